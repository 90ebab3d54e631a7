#include "host/ritz/ends/fixed_ends.hpp"

#include "host/ritz/ends/reduced_member.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {
namespace {

/// Each is finer than the one before in every way.
struct Refinement {
  double richness, threshold;
  /// θ times an element's length.
  double element;
};
constexpr std::array<Refinement, 7> refinements{{{1.5, 1e-3, 0.5},
                                                 {2.5, 5e-5, 0.2},
                                                 {4, 3e-6, 0.08},
                                                 {6.5, 2e-7, 0.03},
                                                 {10, 2e-8, 0.012},
                                                 {15, 2e-9, 0.005},
                                                 {22, 2e-10, 0.002}}};

/// θ L of a rigid column's buckle.
double first_wave(Ends ends) {
  if (ends == Ends::fixed) return 2 * pi;
  return ends == Ends::fixed_pinned ? 4.4934 : ends == Ends::fixed_guided ? pi : pi / 2;
}

/// The waves that a basis must hold.
struct Waves {
  /// The first of a rigid column, and each minimum of the signature curve that is shorter.
  std::vector<KnownWave> leading;
  /// These are the leading waves and others, from long to short.
  std::vector<KnownWave> all;
  /// The shortest of the leading ones, or a section's size.
  double shortest = pi;

  Waves(const ExactSection& section, Ends ends) {
    constexpr double ratio = 2.5;
    const double first = first_wave(ends) / section.input(ExactJob::length);
    std::vector<double> thetas{first};
    for (const CurvePoint<double>& minimum : section.minima()) {
      if (minimum.theta2 > square(first)) thetas.push_back(sqrt(minimum.theta2));
    }
    const std::size_t count = thetas.size();
    shortest = max(shortest, std::ranges::max(thetas));
    const auto is_near = [&](double theta) {
      return std::ranges::any_of(std::span(thetas).first(count), [theta](double other) {
        return max(theta, other) < 1.3 * min(theta, other);
      });
    };
    for (double theta = first / ratio; theta < 8 * shortest; theta *= ratio) {
      if (!is_near(theta)) thetas.push_back(theta);
    }
    const std::vector<double> roots = section.roots(thetas);
    for (std::size_t i = 0; i < thetas.size(); ++i) all.push_back({thetas[i], roots[i]});
    leading.assign(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count));
    std::ranges::sort(all, {}, &KnownWave::theta);
  }

  double lowest_root() const { return std::ranges::min(leading, {}, &KnownWave::root).root; }
};

using FamilyMembers = std::vector<std::unique_ptr<ReducedMember>>;

/// Whether the bases give the exact pinned root at every leading wave. One that is far above
/// `strain` may be further out.
bool hold_the_waves(const FamilyMembers& members, const Waves& waves, double strain,
                    double tolerance) {
  return std::ranges::all_of(waves.leading, [&](const KnownWave& wave) {
    const double slack = 0.5 * tolerance * square(max(1.0, wave.root / strain));
    return wave.root >= strain_limit || std::ranges::any_of(members, [&](const auto& member) {
             return member->buckles_at(wave.theta, wave.root * (1 + slack));
           });
  });
}

FixedEndsRoot refine(const FixedEnds& job, const ExactSection& section, Buckle* buckle) {
  const Waves waves(section, job.ends);
  std::vector<Panels> families = section.families();
  const double bracket = job.tolerance / 20;
  double strain = waves.lowest_root();
  double earlier = infinity;
  double change = infinity;
  for (const auto& [richness, threshold, element] : refinements) {
    const double leading_strain = max(strain, waves.lowest_root());
    const ReducedMember::Fineness fineness{
        waves.shortest,
        richness,
        element / waves.shortest,
        {waves.all, leading_strain, threshold, 4 * waves.shortest / element,
         job.ends == Ends::fixed_free}};
    FamilyMembers members;
    std::size_t lowest = 0;
    for (const Panels& family : families) {
      ReducedMember& member = *members.emplace_back(std::make_unique<ReducedMember>(
          family, section.input(ExactJob::length), job.ends, fineness));
      if (members.size() > 1 && member.is_stable(strain)) continue;
      const bool is_known = members.size() == 1 && earlier < infinity;
      // A first step that is just within the bracket may close it.
      strain = member.find_root(strain * (is_known ? 1 - 0.5 * bracket : 1),
                                is_known ? 0.99 * bracket : 0.01, bracket);
      lowest = members.size() - 1;
    }

    // Two levels may agree by chance, so a change is not trusted to shrink faster than this.
    change = max(abs(earlier / strain - 1), is_finite(change) ? change / 8 : 0);
    const double estimate = 3 * change + 2 * bracket;
    if (estimate <= job.tolerance &&
        hold_the_waves(members, waves, leading_strain, job.tolerance)) {
      if (strain >= strain_limit) return {Status::above_limit};
      FixedEndsRoot root{Status::ok, strain, estimate};
      members[lowest]->describe(root,
                                section.has_shares() ? job.naming : FixedEnds::Naming::by_shape);
      if (!is_finite(root.shares.named.margin)) throw Unsure();
      if (buckle != nullptr) *buckle = members[lowest]->buckle();
      return root;
    }
    earlier = strain;
    members.clear();
    std::swap(families.front(), families[lowest]);
  }
  throw Unsure();
}

}  // namespace

FixedEndsRoot FixedEnds::solve(const ExactSection& section, Buckle* buckle) const {
  precondition(ends != Ends::pinned, "pinned ends are for the exact kernel");
  precondition(tolerance >= least_tolerance, "a tolerance can be reached");
  try {
    // These ends hold all that pins do.
    const double least =
        ends == Ends::fixed || ends == Ends::fixed_pinned ? section.lowest_root() : 0;
    if (least >= strain_limit) return {Status::above_limit};
    FixedEndsRoot root = refine(*this, section, buckle);
    if (root.strain < least) root.strain = least;
    return root;
  } catch (const Unsure&) {
    return {};
  }
}

}  // namespace bucklemap::detail
