#include "host/design/elastic/member/real_member.hpp"

namespace bucklemap::detail {
namespace {

/// As a share of a wall's width. Supports that are nearer than this are at one place.
constexpr double same_place = 1e-3;

Support nearest_to(const Section<double>& section, const Vector2<double>& fibre) {
  Support nearest{true, 0, Freedom::x, {}};
  double least = infinity;
  for (std::size_t i = 0; i < section.walls.size(); ++i) {
    const Vector2<double> span = section.span(section.walls[i]);
    const Vector2<double> offset = fibre - section.nodes[section.walls[i].from];
    if (dot(span, span) < square(1e-9 * section.size())) continue;
    const double along = clamp(dot(offset, span) / dot(span, span), 0.0, 1.0);
    const Vector2<double> gap = offset - along * span;
    // The first of walls that are equally near, whatever the rounding.
    if (dot(gap, gap) >= least * (1 - 1e-9)) continue;
    least = dot(gap, gap);
    nearest.index = i;
    nearest.along = abs(along - 0.5) < same_place ? 0.5 : along;
  }
  if (min(nearest.along, 1 - nearest.along) > same_place) return nearest;
  const MidLine<double>& wall = section.walls[nearest.index];
  return {false, nearest.along < 0.5 ? wall.from : wall.to, Freedom::x, {}};
}

bool repeats(const Section<double>& section, const Support& restraint, const Support& other) {
  const Vector2<double> gap = restraint.place_on(section) - other.place_on(section);
  return !other.stiffness && !other.tie && other.freedom == restraint.freedom &&
         dot(gap, gap) < square(1e-9 * section.size());
}

}  // namespace

EliminationOrder order_with_fibre(const DesignInputs& inputs, const Member& member,
                                  std::span<const double> point,
                                  const LoadedSection<double>& loaded) {
  const Section<double>& section = loaded.section;
  Support added = nearest_to(section, loaded.moments.centroid + inputs.restraint->fibre(point));
  std::vector<Support> supports = member.supports;
  for (const auto& [freedom, stiffness] : inputs.restraint->fibre_supports()) {
    added.freedom = freedom;
    added.stiffness = stiffness;
    const auto is_the_same = [&](const Support& other) { return repeats(section, added, other); };
    if (stiffness || std::ranges::none_of(supports, is_the_same)) supports.push_back(added);
  }
  return plan_elimination(member.geometry.topology(), supports, {}, WithFlats::yes);
}

}  // namespace bucklemap::detail
