#include "host/ritz/shear/sheared_section.hpp"

#include "host/ritz/shear/shear_curve.hpp"
#include "host/ritz/shear/shear_flow.hpp"
#include "host/ritz/shear/shear_search.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {
namespace {

/// The first is for searches too.
constexpr std::array shear_richness{2.5, 3.5, 5.0, 7.0, 10.0, 14.0};

class ShearSolver {
 public:
  ShearSolver(const ShearedSection& job, const ExactSection& section)
      : job_(job),
        section_(section),
        panels_(section.families().front()),
        prestrain_(section.input(ExactJob::prestrain)),
        force_(add_shear_flow(panels_, job.axis, job.restrained)) {
    if (!is_finite(force_)) throw Unsure();
  }

  /// `pinned` is the lowest root of the normal stress alone, among the waves that are searched.
  SampledCurve curve(double pinned) {
    const double reserve = max(1 - prestrain_ / pinned, 1e-3);
    const double spare = max(1 - prestrain_ / min(pinned, strain_limit), 0.0);
    return {[this](double theta2, double guess) { return rough_root(sqrt(theta2), guess); },
            [this, spare](double strain) { return stable_theta2(strain, spare); },
            1.1 / ((1 - section_.coupling()) * reserve)};
  }

  /// In ever richer spaces, until two agree.
  ShearRoot converged(double theta, double guess, Buckle* buckle) const {
    double earlier = infinity;
    for (const double richness : shear_richness) {
      ShearCurve curve(panels_, prestrain_, max(theta, first_resolved), richness);
      const auto [strain, shape] = curve.lowest(theta, guess, 0.1 * job_.tolerance);
      const double estimate =
          (strain == earlier ? 0 : abs(earlier / strain - 1)) + 0.1 * job_.tolerance;
      if (strain > 0) guess = strain;
      earlier = strain;
      if (!(estimate <= job_.tolerance)) continue;
      if (strain >= strain_limit) return {Status::above_limit};
      ShearRoot root{Status::ok, strain, strain * force_, pi / theta, 0, estimate};
      if (strain == 0) return root;
      root.named = curve.space().name(curve.section_at(shape, 0), theta);
      if (buckle != nullptr) *buckle = drawn(curve, shape, theta);
      return root;
    }
    throw Unsure();
  }

 private:
  static constexpr double first_resolved = 8;

  double rough_root(double theta, double guess) {
    if (!rough_ || theta > resolved_) {
      while (theta > resolved_) resolved_ *= 4;
      rough_.emplace(panels_, prestrain_, resolved_, shear_richness.front());
    }
    return rough_->lowest(theta, guess, 1e-6).root;
  }

  /// Each wall carries its own thrust and its flow: theory (12.3). Or the section as a whole
  /// carries the thrust, and leaves a `spare` share of its stiffness, which is far better beside a
  /// sliver.
  double stable_theta2(double strain, double spare) const {
    double with_thrust = 0;
    double without = 0;
    for (const Panel& panel : panels_.panels) {
      const Wall<double>& wall = panel.wall;
      if (wall.width == 0) continue;
      const double flow = strain * min(wall.thickness, abs(panel.flow[0]) + abs(panel.flow[1]) +
                                                           abs(panel.flow[2]));
      const double for_flow = flow / sqrt(wall.bending.along_free * wall.bending.twist);
      with_thrust = max(with_thrust, wall.stable_theta2(prestrain_) + for_flow);
      without = max(without, for_flow);
    }
    return min(with_thrust, without / spare);
  }

  Buckle drawn(const ShearCurve& curve, const DenseVector& shape, double theta) const {
    const double phases = theta * section_.input(ExactJob::length);
    const int steps = Buckle::steps_for(phases / pi);
    const auto movement = [&](double phase) {
      return curve.space().drawn(curve.section_at(shape, phase));
    };
    Buckle buckle{{}, movement(0)};
    for (int step = 0; step <= steps; ++step)
      buckle.sections.push_back(movement(phases * step / steps - pi / 2));
    return buckle;
  }

  const ShearedSection& job_;
  const ExactSection& section_;
  Panels panels_;
  double prestrain_;
  /// For a unit of peak stress.
  double force_;
  double resolved_ = first_resolved;
  std::optional<ShearCurve> rough_;
};

}  // namespace

ShearRoot ShearedSection::at_length(const ExactSection& section, Buckle* buckle) const {
  precondition(tolerance >= least_tolerance, "a tolerance can be reached");
  try {
    ShearSolver solver(*this, section);
    const double single = pi / section.input(ExactJob::length);
    double m = section.input(ExactJob::m);
    if (m == governing) {
      const double pinned = section.input(ExactJob::prestrain) > 0 ? section.lowest_root() : 1;
      m = solver.curve(pinned).governing_half_waves(square(single), tolerance);
    }
    ShearRoot root = solver.converged(m * single, 1e-3, buckle);
    if (root.status == Status::ok) root.half_waves = m;
    return root;
  } catch (const Unsure&) {
    return {};
  }
}

std::vector<ShearRoot> ShearedSection::minima(const ExactSection& section) const {
  constexpr double longest = 100;
  try {
    ShearSolver solver(*this, section);
    const double prestrain = section.input(ExactJob::prestrain);
    CurvePoint<double> weakest{0, 1};
    if (prestrain > 0) {
      for (const CurvePoint<double>& minimum : section.minima()) keep_lower(true, minimum, weakest);
    }
    if (weakest.load <= prestrain) return {{Status::ok, 0, 0, pi / sqrt(weakest.theta2), 0, 0}};
    std::vector<ShearRoot> found;
    for (const auto& [theta2, strain] : solver.curve(weakest.load).minima(square(pi / longest)))
      found.push_back(solver.converged(sqrt(theta2), max(strain, 1e-9), nullptr));
    std::erase_if(found, [](const ShearRoot& root) { return root.status != Status::ok; });
    if (found.empty()) throw Unsure();
    return found;
  } catch (const Unsure&) {
    return {ShearRoot{}};
  }
}

}  // namespace bucklemap::detail
