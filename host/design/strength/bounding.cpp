#include "host/design/strength/bounding.hpp"

namespace bucklemap::detail {
namespace {

BoundRule rule_of(const CurveFinder& finder, std::span<const double> point,
                  const CaseDesign& result) {
  BoundRule rule{result.curves, result.elastic, result.moment_gradient, result.fastener_compliance};
  rule.limits.local = result.elastic.for_local_curve();
  if (result.is_unqualified) rule.shoulder_start = result.section->distortional.half_wave;
  if (result.section->brace_gain > 1) {
    rule.brace_gain = result.section->brace_gain;
    rule.brace_spacing = point[*finder.inputs.brace_spacing];
    rule.distortional_half_wave = result.section->distortional.half_wave;
  }
  return rule;
}

/// The rigid member takes full credit for supports against a wall's rotation, in waves up to its
/// length in twist. So the credit must be earned there too, or else be given up.
void bound_in_twist(const MixedBound& bound, CaseDesign& result) {
  ElasticLimits<double> free = result.elastic;
  free.overall = result.moment_gradient * result.overall.with_walls_free;
  const double without_credit = bound.rule().curves.of(free).local.value;
  const double length = result.overall.twist_length();
  const MixedBuckle twisting = lower_of(bound.short_of(length), bound.at(length));
  if (max(twisting.strength, without_credit) >= result.mixed.strength) return;
  result.is_as_with_free_walls = without_credit > twisting.strength;
  result.mixed = twisting;
  result.mixed.strength = max(twisting.strength, without_credit);
}

}  // namespace

void bound_strengths(const CurveFinder& finder, std::span<const MemberToSolve> members,
                     std::span<Design* const> designs, CurveCache& cache, Worker& worker) {
  const auto result_of = [&](std::size_t i) -> CaseDesign& {
    return designs[i]->cases.at(finder.load_case);
  };
  const bool turns_walls = finder.inputs.holds_a_wall_from_turning();
  std::vector<double> reaches(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    const OverallBuckling& overall = result_of(i).overall;
    reaches[i] = turns_walls ? overall.twist_length() : overall.least_length();
  }
  const std::vector<CurveCache::Solved> curves = finder.curves(members, reaches, cache, worker);

  std::map<std::tuple<const MemberCurve*, double, double, double>, MixedBound> shared;
  std::vector<const MixedBound*> bounds(members.size());
  std::vector<std::size_t> ending;
  std::vector<CurveFinder::Wanted> ends;
  for (std::size_t i = 0; i < members.size(); ++i) {
    Design& design = *designs[i];
    if (design.status == Status::ok && !curves[i]->is_sound_to(reaches[i]))
      design.status = Status::no_root;
    if (design.status != Status::ok) continue;
    CaseDesign& result = result_of(i);
    const std::tuple key{curves[i].get(), design.yield_stress, result.moment_gradient,
                         result.fastener_compliance};
    bounds[i] = &shared.try_emplace(key, *curves[i], rule_of(finder, members[i].point, result))
                     .first->second;
    result.curve = curves[i];
    const double length = result.overall.least_length();
    const MixedBuckle longest = bounds[i]->at(length);
    result.mixed = bounds[i]->short_of(length);
    // The longest wave most often governs. Solved exactly, it keeps a strength and its gradient
    // smooth.
    if (longest.strength < 1.005 * min(result.named_strength(), result.mixed.strength)) {
      ending.push_back(i);
      ends.push_back({members[i], curves[i].get(), length});
    } else {
      result.mixed = lower_of(result.mixed, longest);
    }
  }

  const std::vector<WaveBuckle> solved = finder.buckles(ends, worker);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const std::size_t i = ending[end];
    if (std::isnan(solved[end].value)) designs[i]->status = Status::no_root;
    result_of(i).mixed = lower_of(result_of(i).mixed, bounds[i]->rule()(solved[end]));
  }
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (designs[i]->status != Status::ok) continue;
    CaseDesign& result = result_of(i);
    if (turns_walls && reaches[i] > result.overall.least_length())
      bound_in_twist(*bounds[i], result);
    result.strengths.bound_by(result.mixed.strength);
  }
}

}  // namespace bucklemap::detail
