#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <bucklemap/detail/section/section.hpp>

namespace bucklemap::detail {

/// How a load's stress varies over a section.
struct StressPattern {
  enum class Kind : std::uint8_t { uniform, bending, eccentric, nodal };

  Kind kind = Kind::uniform;
  /// Towards the side that bending compresses; zero for any other load.
  Vector2<double> side{0, 0};
  bool restrained = false;
  std::optional<std::size_t> ex = {}, ey = {};
  std::span<const double> nodal = {};

  /// Returns the gradient of the stress under a unit moment.
  template <class Number>
  BUCKLEMAP_INLINE Vector2<Number> bending_gradient(const AreaMoments<Number>& moments) const {
    const Vector2<Number> towards{Number(side.x), Number(side.y)};
    return restrained ? Vector2<Number>{towards.x / moments.xx, towards.y / moments.yy}
                      : moments.stress_gradient(towards);
  }

  /// Fills the nodal stresses. Returns their moment for bending, and otherwise their force.
  template <class Number, template <class...> class List>
  BUCKLEMAP_INLINE Number apply(std::span<const Number> point, const AreaMoments<Number>& moments,
                                Section<Number, List>& section) const {
    section.stress.resize(section.nodes.size());
    if (kind == Kind::uniform) {
      for (Number& stress : section.stress) stress = 1.0;
      return moments.area;
    }
    if (kind == Kind::nodal) {
      for (std::size_t i = 0; i < nodal.size(); ++i) section.stress[i] = nodal[i];
      Number force(0.0);
      for (const auto& wall : section.walls) {
        force = force +
                section.width(wall) * wall.thickness * (0.5 * (nodal[wall.from] + nodal[wall.to]));
      }
      return force;
    }
    const bool bends = kind == Kind::bending;
    const Vector2<Number> gradient = bends
                                         ? bending_gradient(moments)
                                         : moments.stress_gradient({ex ? point[*ex] : Number(0.0),
                                                                    ey ? point[*ey] : Number(0.0)});
    const Number mean = bends ? Number(0.0) : 1.0 / moments.area;
    Number peak(0.0);
    for (std::size_t i = 0; i < section.nodes.size(); ++i) {
      section.stress[i] = mean + dot(gradient, section.nodes[i] - moments.centroid);
      peak = max(peak, section.stress[i]);
    }
    const Number scale = 1.0 / peak;
    for (Number& stress : section.stress) stress = stress * scale;
    return scale;
  }
};

}  // namespace bucklemap::detail
