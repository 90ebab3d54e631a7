#pragma once

#include <bucklemap/detail/section/named_shape.hpp>

#include "host/catalogue/designation.hpp"
#include "host/section/geometry/drawing.hpp"
#include "host/section/geometry/proportions.hpp"
#include "host/units/steel_units.hpp"

namespace bucklemap::detail {

struct Shape;

/// The [section] of a config: a shape by name with dimensions that may be swept, one from the
/// catalogue, or a custom one.
class Geometry {
 public:
  explicit Geometry(Parameters& parameters);

  static std::vector<Key> keys();

  bool is_custom() const { return shape_ == nullptr; }
  /// Whether its dimensions are to the outer faces.
  bool is_outside() const { return named_.outside; }
  /// Whether lengths are in the user's units, and not ratios to the web.
  bool has_units() const { return is_custom() || named_.web || named_.designation; }
  /// Null unless the config names them, or has a designation.
  const SteelUnits* units() const { return units_; }
  /// Null for a custom section. Every designation is a lipped channel, whose lips may be 0.
  const Shape* shape() const { return shape_; }
  const OptionalParameter& designation() const { return named_.designation; }
  const Topology& topology() const { return topology_; }
  /// Of a named shape. That of a custom one is found from its nodes.
  SectionSymmetry symmetry() const;

  /// Of a custom one.
  const Drawing& drawing() const { return *drawing_; }

  const NamedShape& named() const { return named_; }
  /// It has no nodes unless the section is custom.
  DrawnShape drawn() const { return drawing_ ? drawing_->form(named_.radius) : DrawnShape{}; }

  /// Fills the nodes and walls. False if the dimensions do not fit together.
  bool build(std::span<const double> point, Section<double>& section) const;

  std::optional<Fault> fault(std::span<const double> point) const;

 private:
  void read_designation(Parameters& parameters);
  void read_dimensions(Parameters& parameters);
  void read_custom(Parameters& parameters);
  void read_radius(Parameters& parameters);
  void read_segments(Settings& settings);
  void describe(const Section<double>& section);

  const Shape* shape_ = nullptr;
  std::optional<Drawing> drawing_;
  Topology topology_;
  const SteelUnits* units_ = nullptr;
  /// A custom section uses its radius and its segments too.
  NamedShape named_;
};

}  // namespace bucklemap::detail
