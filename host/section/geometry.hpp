#pragma once

#include "host/section/drawing.hpp"
#include "host/section/proportions.hpp"

namespace bucklemap::detail {

struct Shape;

/// The [section] of a config: a shape by name with dimensions that may be swept, or a custom one.
class Geometry {
 public:
  explicit Geometry(Parameters& parameters);

  static std::vector<Key> keys();

  bool is_custom() const { return shape_ == nullptr; }
  /// Whether lengths are in the user's units, and not ratios to the web.
  bool has_units() const { return is_custom() || web_.has_value(); }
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
    return web_ ? point[*web_] : Number(1.0);
  }

  /// γ as given, to which k refers.
  template <class Number>
  Number web_slenderness(std::span<const Number> point) const {
    return thicknesses_->gamma(point, web_width(point));
  }

 private:
  /// The dimension that is too small, if one is.
  template <class Number>
  OptionalParameter build_named(std::span<const Number> point, Section<Number>& section) const;
  void read_custom(Parameters& parameters);
  void read_radius(Parameters& parameters);
  void describe(const Section<double>& section);

  const Shape* shape_ = nullptr;
  std::optional<Drawing> drawing_;
  Topology topology_;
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
