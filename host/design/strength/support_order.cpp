#include "host/design/strength/support_order.hpp"

namespace bucklemap::detail {
namespace {

/// Strengths that are closer than this differ only by the error of a bound's interpolation.
constexpr double noticed = 1.001;
/// Strengths that are closer than this count as equal.
constexpr double rounding = 1.0002;

/// A change that is too slight to notice keeps the buckle that the strength is reported with.
void set_bound(CaseDesign& result, double strength, MixedBuckle::Rule why) {
  const double before = result.strengths.nominal;
  if (result.is_bounded() && max(strength / before, before / strength) < noticed) {
    result.mixed.strength = strength;
  } else {
    result.mixed = {{}, strength, why};
  }
  result.strengths = result.curves.of(result.elastic);
  result.strengths.bound_by(strength);
}

/// Whether one design is stronger than another by this factor, in any load case.
bool exceeds(const Design& design, const Design& other, double factor) {
  return !std::ranges::equal(design.cases, other.cases, [factor](const auto& a, const auto& b) {
    return !(a.strengths.nominal > factor * b.strengths.nominal);
  });
}

/// Whether any bound has fallen from one step to the next, to near the `strength` that stands. It
/// looks at every wave, so that a longer member is searched at least as finely as a shorter one.
bool has_fallen(const CaseDesign& softer, const CaseDesign& stiffer, double strength) {
  const auto holds = [strength](double before, double after) {
    return before <= 1.003 * after || after > 1.05 * strength;
  };
  const std::size_t count = std::min(softer.bounds_by_wave.size(), stiffer.bounds_by_wave.size());
  return !holds(softer.strength_with(infinity), stiffer.strength_with(infinity)) ||
         !holds(softer.strengths.nominal, stiffer.strengths.nominal) ||
         !std::ranges::equal(std::span(softer.bounds_by_wave).first(count),
                             std::span(stiffer.bounds_by_wave).first(count), holds);
}

/// One member, whose springs are stiffened step by step.
class Stiffening {
 public:
  Stiffening(std::span<const double> start, Design& design)
      : start_(start), point_(start.begin(), start.end()), design_(&design), latest_(design) {}

  std::span<const double> point() const { return point_; }

  /// False once they are rigid.
  bool step(std::span<const SpringInput> springs) {
    const LoadedSection<double>& loaded = design_->cases.front().section->gross.loaded;
    const double thickness = loaded.section.walls.front().thickness;
    bool has_moved = false;
    for (const auto& [parameter, freedom] : springs) {
      const double rigid =
          10 * loaded.modulus * (freedom == Freedom::rotation ? square(thickness) : 1);
      double& stiffness = point_[parameter];
      if (stiffness == 0 || stiffness >= rigid) continue;
      // The steps are the same from any start. Little changes over the last two decades.
      const double left = std::ceil(steps_to_a_decade_ * std::log10(rigid / stiffness) - 1e-6) - 1;
      stiffness = may_leap_ || left < 2 * steps_to_a_decade_
                      ? rigid
                      : rigid * std::pow(10, -left / steps_to_a_decade_);
      has_moved = true;
    }
    return has_moved;
  }

  void take(Design stiffer, std::size_t cases) {
    may_leap_ = stiffer.status != Status::ok || exceeds(stiffer, *design_, 1.15);
    if (stiffer.status != Status::ok) return;
    bool falls = false;
    for (std::size_t i = 0; i < cases; ++i) {
      CaseDesign& result = design_->cases.at(i);
      const double strength = stiffer.cases.at(i).strengths.nominal;
      falls =
          falls || has_fallen(latest_.cases.at(i), stiffer.cases.at(i), result.strengths.nominal);
      if (rounding * strength >= result.strengths.nominal) continue;
      set_bound(result, strength, MixedBuckle::Rule::stiffer_springs);
      may_leap_ = false;
    }
    // A strength that has fallen may dip between the steps, so they begin again, and finer.
    if (steps_to_a_decade_ < fine_steps && falls) {
      steps_to_a_decade_ = fine_steps;
      point_.assign(start_.begin(), start_.end());
      may_leap_ = false;
    }
    latest_ = std::move(stiffer);
  }

 private:
  static constexpr double fine_steps = 10;

  std::span<const double> start_;
  std::vector<double> point_;
  Design* design_;
  /// At the step before.
  Design latest_;
  double steps_to_a_decade_ = 2;
  /// Only rigid springs are likely to take its gain away.
  bool may_leap_ = false;
};

}  // namespace

void order_by_supports(const DesignInputs& inputs, std::span<const std::span<const double>> points,
                       std::span<const Design> unsupported, const SolveStrengths& solve,
                       std::span<Design> designs) {
  std::vector<Stiffening> open;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool gains =
        unsupported[i].status != Status::ok || exceeds(designs[i], unsupported[i], rounding);
    if (designs[i].status == Status::ok && gains) open.emplace_back(points[i], designs[i]);
  }
  const std::vector<SpringInput> springs = inputs.springs();
  while (!open.empty()) {
    std::vector<Stiffening> moved;
    for (Stiffening& each : open) {
      if (each.step(springs)) moved.push_back(std::move(each));
    }
    open = std::move(moved);
    std::vector<std::span<const double>> stiffened(open.size());
    std::ranges::transform(open, stiffened.begin(), &Stiffening::point);
    std::vector<Design> stiffer = solve(stiffened);
    for (std::size_t i = 0; i < open.size(); ++i)
      open[i].take(std::move(stiffer[i]), inputs.cases.size());
  }

  for (std::size_t i = 0; i < points.size(); ++i) {
    if (designs[i].status != Status::ok || unsupported[i].status != Status::ok) continue;
    for (std::size_t index = 0; index < inputs.cases.size(); ++index) {
      CaseDesign& result = designs[i].cases.at(index);
      const double least = unsupported[i].cases.at(index).strengths.nominal;
      if (result.is_bounded() && rounding * result.mixed.strength < least)
        set_bound(result, least, MixedBuckle::Rule::without_supports);
    }
  }
}

}  // namespace bucklemap::detail
