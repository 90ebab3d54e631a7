#pragma once

#include "host/config/designation.hpp"
#include "host/section/drawing.hpp"
#include "host/section/proportions.hpp"
#include "host/section/units.hpp"

namespace bucklemap::detail {

struct Shape;

/// The [section] of a config: a shape by name with dimensions that may be swept, one from the
/// catalogue, or a custom one.
class Geometry {
 public:
  explicit Geometry(Parameters& parameters);

  static std::vector<Key> keys();

  bool is_custom() const { return shape_ == nullptr; }
  /// Whether lengths are in the user's units, and not ratios to the web.
  bool has_units() const { return is_custom() || web_ || designation_; }
  /// Null unless the config names them, or has a designation.
  const Units* units() const { return units_; }
  /// Null for a custom section. Every designation is a lipped channel, whose lips may be 0.
  const Shape* shape() const { return shape_; }
  const OptionalParameter& designation() const { return designation_; }
  const Topology& topology() const { return topology_; }
  /// Of a named shape. That of a custom one is found from its nodes.
  SectionSymmetry symmetry() const;

  /// Of a custom one.
  const Drawing& drawing() const { return *drawing_; }

  /// Fills the nodes and walls. False if the dimensions do not fit together.
  template <class Number>
  bool build(std::span<const Number> point, Section<Number>& section) const;

  std::optional<Fault> fault(std::span<const double> point) const;

  /// The unit of `alpha`.
  template <class Number>
  Number web_width(std::span<const Number> point) const {
    if (designation_) return catalogue_sizes(point).web;
    return web_ ? point[*web_] : Number(1.0);
  }

  /// γ as given, to which k refers.
  template <class Number>
  Number web_slenderness(std::span<const Number> point) const {
    if (designation_) return web_width(point) / catalogue_sizes(point).web_thickness;
    return thicknesses_->gamma(point, web_width(point));
  }

 private:
  template <class Number>
  struct Sizes {
    Number web, flange, lip, web_thickness, flange_thickness, radius;
  };

  /// NaN for a number that stands for no name.
  template <class Number>
  Sizes<Number> catalogue_sizes(std::span<const Number> point) const {
    const auto name = Designation::of_number(value_of(point[*designation_]));
    const auto [web, flange, lip, t, radius] = name ? name->sizes() : Designation::Sizes{};
    const double inch = name ? units_->inch : not_a_number;
    return {web * inch, flange * inch, lip * inch, t * inch, t * inch, radius * inch};
  }

  template <class Number>
  Sizes<Number> given_sizes(std::span<const Number> point) const;
  /// The dimension that is too small, if one is.
  template <class Number>
  OptionalParameter build_named(std::span<const Number> point, Section<Number>& section) const;
  void read_designation(Parameters& parameters);
  void read_dimensions(Parameters& parameters);
  void read_custom(Parameters& parameters);
  void read_radius(Parameters& parameters);
  void read_segments(Settings& settings);
  void describe(const Section<double>& section);

  const Shape* shape_ = nullptr;
  std::optional<Drawing> drawing_;
  Topology topology_;
  const Units* units_ = nullptr;
  OptionalParameter designation_;
  OptionalParameter web_;
  std::optional<Thicknesses> thicknesses_;
  Measure flange_;
  Measure lip_;
  OptionalParameter lip_angle_;
  OptionalParameter radius_;
  bool outside_ = false;
  int segments_ = 0;
};

}  // namespace bucklemap::detail
