#pragma once

#include "host/section/geometry.hpp"

namespace bucklemap::detail {

/// The [load] of a config.
class Loading {
 public:
  enum class Kind : std::uint8_t { uniform, bending, eccentric, nodal };

  /// Uniform compression.
  Loading() = default;
  Loading(Parameters& parameters, const Geometry& geometry);

  static std::vector<Key> keys();

  Kind kind() const { return kind_; }
  /// Towards the side that bending compresses; zero for any other load.
  const Vector2<double>& side() const { return side_; }
  std::string_view side_name() const;
  bool is_restrained() const { return restrained_; }

  /// Bending that compresses the side that `side` names, restrained as this is.
  Loading bent_towards(const Value& side) const;

  /// Of the stress under a unit moment.
  template <class Number>
  Vector2<Number> bending_gradient(const AreaMoments<Number>& moments) const {
    const Vector2<Number> side{Number(side_.x), Number(side_.y)};
    return restrained_ ? Vector2<Number>{side.x / moments.xx, side.y / moments.yy}
                       : moments.stress_gradient(side);
  }

  /// Whether the stress on a named shape always has that shape's symmetry.
  bool keeps(Symmetry symmetry) const;

  /// Fills the nodal stresses. Returns their moment for bending, and otherwise their force.
  template <class Number>
  Number apply(std::span<const Number> point, const AreaMoments<Number>& moments,
               Section<Number>& section) const {
    section.stress.resize(section.nodes.size());
    if (kind_ == Kind::uniform) {
      std::ranges::fill(section.stress, Number(1.0));
      return moments.area;
    }
    if (kind_ == Kind::nodal) {
      std::ranges::copy(nodal_, section.stress.begin());
      Number force(0.0);
      for (const auto& wall : section.walls) {
        force = force + section.width(wall) * wall.thickness *
                            (0.5 * (nodal_[wall.from] + nodal_[wall.to]));
      }
      return force;
    }
    const bool bends = kind_ == Kind::bending;
    const Vector2<Number> gradient =
        bends ? bending_gradient(moments)
              : moments.stress_gradient(
                    {ex_ ? point[*ex_] : Number(0.0), ey_ ? point[*ey_] : Number(0.0)});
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

 private:
  void read_nodal(const Value& stress, const Topology& topology);

  Kind kind_ = Kind::uniform;
  std::vector<double> nodal_;
  Vector2<double> side_{0, 0};
  bool restrained_ = false;
  OptionalParameter ex_;
  OptionalParameter ey_;
};

}  // namespace bucklemap::detail
