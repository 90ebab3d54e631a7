#pragma once

// How a section's signature curve is kept for its members to share: theory, section 18.

#include <array>

#include <bucklemap/detail/numeric/curve.hpp>

namespace bucklemap::detail {

/// A curve is in octaves of θ, from long waves to short. Each has roots at its nodes, and between
/// each two nodes is a cell. The last octave has no cells, and stands for all shorter waves.
struct CurveLayout {
  static constexpr int octaves = 13;
  static constexpr int cells = 8;
  /// No curve starts at a longer wave, so that every one reaches the local waves.
  static constexpr double least_theta = 1.0 / 128;
  /// A node's load is stable once it is lowered by this share.
  static constexpr double node_tolerance = 1e-5;

  /// What each octave has.
  enum Entry : unsigned char {
    /// Its first θ. That is 0 if there is no curve.
    start,
    /// The greatest strain in any wall, for a unit of load.
    strain_unit,
    /// No root in the octave is under this load. It is 0 if nothing is known.
    lower_bound,
    /// The θ of a minimum in it, or NaN.
    dip,
    /// An octave that is too high to govern has its lower bound at every node and control point.
    first_node,
    /// Each cell has a load at which its control point is stable.
    first_control = first_node + cells + 1,
    entries = first_control + cells
  };

  /// A node's θ over the octave's first.
  BUCKLEMAP_INLINE static double place(int node) { return node_at(node).place; }

  /// Evaluates the polynomial through an octave's loads, at `ratio` times its first θ.
  template <class Real, class NodeLoad>
  BUCKLEMAP_INLINE static Real interpolate(const NodeLoad& load_at_node, const Real& ratio) {
    const Real x = 1.0 / (ratio + pole);
    Real sum(0.0);
    Real product(1.0);
    for (int node = 0; node <= cells; ++node) {
      const Real distance = x - node_at(node).abscissa;
      sum = sum * distance + (node_at(node).weight * product) * load_at_node(node);
      product = product * distance;
    }
    return sum;
  }

 private:
  /// A curve is smoother in 1 / (ratio + pole), which is nearly linear in ln θ, than it is in θ.
  static constexpr double pole = 1.4;

  struct Node {
    double place, abscissa = 0, weight = 1;
  };

  /// The nodes crowd towards an octave's ends, as interpolation needs. The weights are Lagrange's.
  BUCKLEMAP_INLINE static const Node& node_at(int number) {
    static constexpr auto nodes = [] {
      std::array<Node, cells + 1> all{
          {{1}, {1.035}, {1.12}, {1.25}, {1.414}, {1.6}, {1.785}, {1.932}, {2}}};
      for (Node& node : all) node.abscissa = 1 / (node.place + pole);
      for (Node& node : all) {
        for (const Node& other : all)
          node.weight /= &other == &node ? 1 : node.abscissa - other.abscissa;
      }
      return all;
    }();
    return nodes[number];
  }
};

}  // namespace bucklemap::detail
