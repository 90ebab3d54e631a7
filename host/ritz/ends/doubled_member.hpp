#pragma once

#include <optional>

#include <bucklemap/detail/numeric/lowest_root.hpp>

#include "host/ritz/ends/ends.hpp"
#include "host/ritz/ends/segment.hpp"

namespace bucklemap::detail {

/// A member of equal elements, condensed by doubling a segment until it reaches from end to end:
/// theory (11.4). With both ends fixed it is one half, and its buckles are of two kinds.
class DoubledMember {
 public:
  /// A buckle, by the segments of one level.
  struct Shape {
    /// With both ends fixed: 0 if it is symmetric about the middle, and 1 if not.
    std::size_t kind;
    /// Each is 2 to this power elements long.
    int level;
    EvenOdd segments;
  };

  /// No element is longer than `longest_element`.
  DoubledMember(const EnergyForms<Dense>& forms, double length, double longest_element, Ends ends);

  /// The highest level whose segments are no longer than this, or 0.
  int level_within(double segment_length) const;

  /// Its determinant is over that of the first call.
  Probe<double> probe(double strain);

  /// Returns the shape of the root that lies just above `stable`, and far nearer to it than to
  /// `lower`.
  Shape buckle(double stable, double lower, int level);
  /// The coordinates at the segments' ends, in columns from z = 0 to the member's whole length.
  Dense stations(const Shape& shape) const;

  /// With no load, the forces that hold each segment in its shape.
  EvenOdd forces(const Shape& shape);
  /// With no load, the work of such forces on this member's own response.
  double compliance(const Shape& forces);

 private:
  /// This joins two segments of one level into one of the next.
  struct Doubling {
    Substitution to_even, to_odd;
    Elimination of_even = {}, of_odd = {};
  };

  /// Up to the segments of that level. False if one is unstable with its ends fixed.
  bool condense(double strain, std::size_t top_level);
  void require_stable(double strain);
  Dense closed(std::size_t kind) const;
  double half_length(int level) const { return std::ldexp(half_element_, level); }

  Index in_plane_, warping_;
  Ends ends_;
  double half_element_;
  std::vector<Doubling> doublings_;
  CubicElement element_;
  /// For each kind of buckle: the whole segment's coordinates, by what its ends leave free.
  std::vector<Substitution> closures_;
  /// For each level.
  std::vector<EvenOdd> stiffness_;
  std::optional<double> first_logarithm_;
};

}  // namespace bucklemap::detail
