#include "host/design/elastic/member/overall_buckling.hpp"

#include "host/design/elastic/member/rigid_buckling.hpp"
#include "host/design/elastic/section/tied_parts.hpp"
#include "host/design/inputs/effective_lengths.hpp"

namespace bucklemap::detail {
namespace {

std::array<double, 3> effective_lengths(const DesignInputs& inputs, std::span<const double> point) {
  std::array<double, 3> lengths =
      LengthFactors::of(inputs, point, inputs.bridging_spacing(point)).effective;
  for (double& length : lengths) length *= point[*inputs.length];
  return lengths;
}

std::vector<OverallBuckling> solve_parts(const DesignInputs& inputs, const ElasticRules& rules,
                                         const LoadCase& load,
                                         std::span<const MemberToSolve> members) {
  std::vector<OverallBuckling> results;
  for (const auto& [point, section] : members) {
    const LoadedSection<double>& loaded = section->gross.loaded;
    const std::array<double, 3> lengths = effective_lengths(inputs, point);
    const double nu = point[load.member.nu];
    RigidMember as_one = section->gross.rigid;
    as_one.length_factors = lengths;
    OverallBuckling& result = results.emplace_back();
    result.rule_factor = rules.adjust_overall(as_one, load.member.loading.side());
    const double unit = result.rule_factor * loaded.factor(Reading::resultant);
    const TiedParts::Buckle tied =
        TiedParts(loaded.section, load.member.supports, nu).buckle(lengths);
    result.value = unit * tied.strain;
    result.mode = tied.mode;
    if (inputs.fastener_spacing)
      result.untied = unit * TiedParts(loaded.section, {}, nu).buckle(lengths).strain;
  }
  return results;
}

/// Spacings in steps of a third of an octave, from the last that is no wider than the bridging's up
/// to the length, and then none. They do not move with either.
std::vector<double> other_spacings(const DesignInputs& inputs, const MemberToSolve& member) {
  constexpr int most_steps = 30;
  const double size = member.section->gross.loaded.size;
  const double length = member.point[*inputs.length];
  const double first = floor(3 * std::log2(member.point[*inputs.bridging] / size));
  std::vector<double> spacings;
  for (int step = 0; step < most_steps && (step == 0 || spacings.back() < length); ++step)
    spacings.push_back(size * std::exp2((first + step) / 3));
  spacings.push_back(infinity);
  return spacings;
}

/// Effective lengths that differ take too little from supports, and so can lower the load as the
/// bridging gets closer. But the load with any wider bridging is a lower bound too.
std::vector<OverallBuckling> solve_bridged(const DesignInputs& inputs, const ElasticRules& rules,
                                           const LoadCase& load,
                                           std::span<const MemberToSolve> members, Counted counted,
                                           Worker& worker) {
  const bool tries_others = counted != Counted::none && inputs.bridging && inputs.has_supports();
  std::vector<BridgedMember> bridged;
  std::vector<std::size_t> starts;
  for (const MemberToSolve& member : members) {
    starts.push_back(bridged.size());
    bridged.push_back({member, inputs.bridging_spacing(member.point)});
    if (!tries_others) continue;
    for (const double spacing : other_spacings(inputs, member))
      bridged.push_back({member, spacing});
  }
  starts.push_back(bridged.size());
  std::vector<OverallBuckling> solved = solve_rigid(inputs, rules, load, bridged, counted, worker);
  if (!tries_others) return solved;

  std::vector<OverallBuckling> results;
  results.reserve(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    const auto all = std::span(solved).subspan(starts[i], starts[i + 1] - starts[i]);
    // As for a section in parts, a peak between two spacings is cut off.
    OverallBuckling& result = results.emplace_back(all[1].value < all[0].value ? all[1] : all[0]);
    for (const OverallBuckling& wider : all.subspan(2)) {
      if (wider.value > result.value) result = wider;
    }
  }
  return results;
}

/// A support along y joins the bending that bridging shortens to the bending that it does not. With
/// skew axes, the load can then rise with the length.
bool may_rise_with_length(const DesignInputs& inputs, const MemberToSolve& member) {
  const auto is_along_y = [](const auto& support) { return support.freedom == Freedom::y; };
  return inputs.bridging && has_skew_axes(*member.section) &&
         (std::ranges::any_of(inputs.member().supports, is_along_y) ||
          std::ranges::any_of(inputs.restraint->fibre_supports(), is_along_y));
}

/// No higher than a shorter member's, at lengths in steps of a third of an octave.
std::vector<OverallBuckling> solve_whole(const DesignInputs& inputs, const ElasticRules& rules,
                                         const LoadCase& load,
                                         std::span<const MemberToSolve> members, Counted counted,
                                         Worker& worker) {
  std::vector<OverallBuckling> results =
      solve_bridged(inputs, rules, load, members, counted, worker);
  for (std::size_t i = 0; i < members.size() && counted != Counted::none; ++i) {
    if (!may_rise_with_length(inputs, members[i])) continue;
    const auto& [point, section] = members[i];
    std::vector<std::vector<double>> points;
    for (const double length : other_spacings(inputs, members[i])) {
      if (length < infinity)
        points.emplace_back(point.begin(), point.end())[*inputs.length] = length;
    }
    std::vector<MemberToSolve> others;
    others.reserve(points.size());
    for (const std::vector<double>& other : points) others.push_back({other, section});
    const std::vector<OverallBuckling> solved =
        solve_bridged(inputs, rules, load, others, counted, worker);
    // The last is longer than the member. It cuts off a dip between two steps.
    if (points.back()[*inputs.length] >= point[*inputs.length] && solved.size() > 1 &&
        solved.back().value > results[i].value)
      results[i] = solved.back();
    for (const OverallBuckling& shorter : std::span(solved).first(solved.size() - 1)) {
      if (shorter.value < results[i].value) results[i] = shorter;
    }
  }
  return results;
}

}  // namespace

std::vector<OverallBuckling> solve_overall(const DesignInputs& inputs, const ElasticRules& rules,
                                           const LoadCase& load,
                                           std::span<const MemberToSolve> members, Worker& worker) {
  if (!inputs.length || members.empty()) return std::vector<OverallBuckling>(members.size());
  // Only the safeguards allow for the bending of a wall under a support against its rotation.
  const bool holds_walls = inputs.safeguards && inputs.holds_a_wall_from_turning();
  std::vector<OverallBuckling> results =
      load.member.geometry.topology().parts > 1
          ? solve_parts(inputs, rules, load, members)
          : solve_whole(inputs, rules, load, members,
                        holds_walls ? Counted::all : Counted::all_but_wall_rotation, worker);
  const std::vector<OverallBuckling> with_walls_free =
      holds_walls
          ? solve_whole(inputs, rules, load, members, Counted::all_but_wall_rotation, worker)
          : std::vector<OverallBuckling>();
  for (std::size_t row = 0; row < members.size(); ++row) {
    results[row].effective_lengths = effective_lengths(inputs, members[row].point);
    results[row].with_walls_free = (holds_walls ? with_walls_free : results)[row].value;
  }
  if (!inputs.is_supported_beam(load)) return results;
  const std::vector<OverallBuckling> bare =
      solve_whole(inputs, rules, load, members, Counted::none, worker);
  for (std::size_t row = 0; row < members.size(); ++row) results[row].unsupported = bare[row].value;
  return results;
}

}  // namespace bucklemap::detail
