#pragma once

#include <bucklemap/detail/exact/program.hpp>

#include "host/section/proportions.hpp"
#include "host/section/section.hpp"

namespace bucklemap::detail {

/// An axis or centre of symmetry, through the middle of a wall.
struct SectionSymmetry {
  Symmetry kind = Symmetry::none;
  std::size_t wall = 0;
};

/// What is the same at every point of a sweep.
struct Topology {
  std::size_t node_count = 0;
  std::vector<std::pair<std::size_t, std::size_t>> walls;
  /// The node and the wall that each of the user's numbers stands for. They differ from those only
  /// where corners are rounded.
  std::vector<std::size_t> user_nodes;
  std::vector<std::size_t> user_walls;
  /// A wall that never has zero width.
  std::size_t main_wall = 0;
};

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
  void describe(const Section<double>& section);

  const Shape* shape_ = nullptr;
  Section<double> custom_;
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
