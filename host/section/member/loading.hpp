#pragma once

#include <bucklemap/detail/section/stress_pattern.hpp>

#include "host/section/geometry/geometry.hpp"

namespace bucklemap::detail {

/// The [load] of a config.
class Loading {
 public:
  using Kind = StressPattern::Kind;

  /// Top, bottom, left and right.
  static constexpr std::array<Vector2<double>, 4> sides{{{0, 1}, {0, -1}, {-1, 0}, {1, 0}}};

  /// Uniform compression.
  Loading() = default;
  Loading(Parameters& parameters, const Geometry& geometry);

  static std::vector<Key> keys();

  /// A moment that compresses one of the `sides`.
  static Loading bending(const Vector2<double>& side, bool restrained);

  Kind kind() const { return pattern_.kind; }
  /// Towards the side that bending compresses; zero for any other load.
  const Vector2<double>& side() const { return pattern_.side; }
  std::string_view side_name() const;
  bool is_restrained() const { return pattern_.restrained; }

  /// Bending that compresses the side that `side` names, restrained as this is.
  Loading bent_towards(const Value& side) const;

  /// It borrows from this.
  StressPattern pattern() const;

  /// Whether the stress on a folded sheet always has that sheet's symmetry.
  bool keeps(const SectionSymmetry& symmetry) const;

 private:
  void read_nodal(const Value& stress, const Topology& topology);

  StressPattern pattern_;
  std::vector<double> nodal_;
};

}  // namespace bucklemap::detail
