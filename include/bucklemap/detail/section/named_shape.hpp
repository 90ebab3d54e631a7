#pragma once

#include <optional>

#include <bucklemap/detail/channel/measures.hpp>
#include <bucklemap/detail/section/outline.hpp>
#include <bucklemap/detail/section/sfia_name.hpp>

namespace bucklemap::detail {

/// A shape by name, and which of the user's parameters are its dimensions.
struct NamedShape {
  /// As `Shape::legs` spells them. The I has none.
  std::span<const char> legs;
  bool closed = false, lipped = false, outside = false;
  int segments = 0;
  /// If there is one, it gives all the dimensions.
  std::optional<std::size_t> designation;
  double inch = 1;
  std::optional<std::size_t> web, lip_angle, radius;
  Thicknesses thicknesses;
  Measure flange, lip;

  /// The unit of `alpha`.
  template <class Number>
  BUCKLEMAP_INLINE Number web_width(std::span<const Number> point) const {
    if (designation) return catalogue_sizes(point).web;
    return web ? point[*web] : Number(1.0);
  }

  /// γ as given, to which k refers.
  template <class Number>
  BUCKLEMAP_INLINE Number web_slenderness(std::span<const Number> point) const {
    if (designation) return web_width(point) / catalogue_sizes(point).web_thickness;
    return thicknesses.gamma(point, web_width(point));
  }

  /// Fills the nodes and walls. Returns the dimension that does not fit, if one does not: a lip
  /// that is too long, or another that is too small.
  template <class Number, template <class...> class List>
  BUCKLEMAP_OUTLINE std::optional<std::size_t> build(std::span<const Number> point,
                                                     Section<Number, List>& section) const {
    const Sizes<Number> sizes = designation ? catalogue_sizes(point) : given_sizes(point);
    const std::size_t web_parameter =
        designation ? *designation : web.value_or(thicknesses.web.parameter);
    if (legs.empty()) {
      if (build_i(sizes, section)) return {};
      return web_parameter;
    }

    std::size_t anchor = 0;
    while (legs[2 * anchor] != 'w') ++anchor;
    std::array<Leg<Number>, max_legs> sheet = lay_legs(point, sizes, anchor);
    const Folding<Number> folding{closed, lipped, outside, segments, sizes.radius};
    const int short_leg = fold(std::span(sheet).first(leg_count()), anchor, folding, section);
    // Without a flange, a box's sides or a channel's lips would lie on the web.
    const bool needs_flange = closed || (lipped && sheet[0].length > 0.0);
    if (needs_flange && !(sizes.flange > 0.0)) return flange.parameter;
    if (!(section.width(section.walls[anchor * (segments + 1)]) > 1e-9 * sizes.web))
      return web_parameter;
    if (short_leg >= 0) return legs[2 * short_leg] == 'w' ? web_parameter : flange.parameter;
    const bool could_meet = lipped && sizes.lip > 0.4 * min(sizes.web, sizes.flange);
    if (could_meet && lip_meets_a_wall(section)) return designation.value_or(lip.parameter);
    return {};
  }

 private:
  template <class Number>
  struct Sizes {
    Number web, flange, lip, web_thickness, flange_thickness, radius;
  };

  BUCKLEMAP_INLINE std::size_t leg_count() const { return (legs.size() + 1) / 2; }

  template <class Number>
  BUCKLEMAP_OUTLINE Sizes<Number> catalogue_sizes(std::span<const Number> point) const {
    const SfiaName::Sizes of = SfiaName::digits_of(value_of(point[*designation])).sizes();
    const double t = of.thickness * inch;
    return {of.web * inch, of.flange * inch, of.lip * inch, t, t, of.radius * inch};
  }

  template <class Number>
  BUCKLEMAP_INLINE Sizes<Number> given_sizes(std::span<const Number> point) const {
    const Number width = web_width(point);
    const Number web_thickness = width / thicknesses.gamma(point, width);
    const auto length_of = [&](const Measure& measure) {
      return measure.is_dimension ? point[measure.parameter] : point[measure.parameter] * width;
    };
    return {width,
            length_of(flange),
            lipped ? length_of(lip) : Number(0.0),
            web_thickness,
            web_thickness * thicknesses.tau(point, width),
            radius ? point[*radius] : Number(0.0)};
  }

  /// False if the flanges leave no web.
  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE bool build_i(const Sizes<Number>& sizes, Section<Number, List>& section) const {
    const Number depth =
        outside && sizes.flange > 0.0 ? sizes.web - sizes.flange_thickness : sizes.web;
    const Number zero(0.0);
    const Number half = 0.5 * sizes.flange;
    section.nodes.clear();
    section.walls.clear();
    for (std::size_t first = 0; first < 6; first += 3) {
      const Number y = first == 0 ? zero : depth;
      section.nodes.push_back({-half, y});
      section.nodes.push_back({zero, y});
      section.nodes.push_back({half, y});
      if (first > 0) section.walls.push_back({1, 4, sizes.web_thickness});
      section.walls.push_back({first, first + 1, sizes.flange_thickness});
      section.walls.push_back({first + 1, first + 2, sizes.flange_thickness});
    }
    return depth > 0.0;
  }

  /// With leg `anchor` along y.
  template <class Number>
  BUCKLEMAP_INLINE std::array<Leg<Number>, max_legs> lay_legs(std::span<const Number> point,
                                                              const Sizes<Number>& sizes,
                                                              std::size_t anchor) const {
    const std::size_t count = leg_count();
    std::array<Leg<Number>, max_legs> sheet;
    std::array<Vector2<Number>, max_legs> turns;
    for (std::size_t i = 0; i < count; ++i) {
      const char kind = legs[2 * i];
      const double side = 2 * i + 1 < legs.size() && legs[2 * i + 1] == '<' ? 1 : -1;
      sheet[i] = {kind == 'w'   ? sizes.web
                  : kind == 'f' ? sizes.flange
                                : sizes.lip,
                  {Number(0.0), Number(1.0)},
                  kind == 'w' ? sizes.web_thickness : sizes.flange_thickness,
                  Number(side * pi / 2)};
      turns[i] = {Number(0.0), Number(side)};
      if (lip_angle && (i == 0 || i + 2 == count)) {
        sheet[i].turn = point[*lip_angle] * (side * pi / 180);
        turns[i] = unit_vector(sheet[i].turn);
      }
    }
    for (std::size_t i = anchor + 1; i < count; ++i)
      sheet[i].direction = sheet[i - 1].direction.turned(turns[i - 1]);
    for (std::size_t i = anchor; i-- > 0;)
      sheet[i].direction = sheet[i + 1].direction.seen_from(turns[i]);
    return sheet;
  }
};

}  // namespace bucklemap::detail
