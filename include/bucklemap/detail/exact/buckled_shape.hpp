#pragma once

#include <bucklemap/detail/exact/condensation.hpp>

namespace bucklemap::detail {

/// The buckle at one place on a wall.
template <class Real>
struct ShapeSample {
  int wall;
  /// From 0 at the wall's start to the number of segments at its end.
  int station;
  /// Measured from the program's last node.
  Vector2<Real> position;
  /// In the wall's axes.
  NodeVector<Real> displacement;
};

/// The last node's response to `force`. In a symmetric section only the family that is buckling
/// responds much, and `symmetric` is set to whether that is the symmetric one.
template <class Real>
BUCKLEMAP_INLINE NodeVector<Real> last_node_response(const NodeStiffness<Real>& z,
                                                     Symmetry symmetry,
                                                     const NodeVector<Real>& force,
                                                     Mask<Real>& symmetric) {
  if (symmetry == Symmetry::none) return Pivot<Real>(z).solve(force);
  const bool mirror = symmetry == Symmetry::mirror;
  const Vector2<Real> even_force{force.membrane.x, mirror ? force.bending.x : force.bending.y};
  const Vector2<Real> odd_force{force.membrane.y, mirror ? force.bending.y : force.bending.x};
  const Vector2<Real> even = family_stiffness(z, symmetry, true).inverse() * even_force;
  const Vector2<Real> odd = family_stiffness(z, symmetry, false).inverse() * odd_force;
  symmetric = abs(dot(even, even_force)) > abs(dot(odd, odd_force));
  const Real zero(0.0);
  const Real even_y = select(symmetric, even.y, zero);
  const Real odd_y = select(symmetric, zero, odd.y);
  return {{select(symmetric, even.x, zero), select(symmetric, zero, odd.x)},
          {mirror ? even_y : odd_y, mirror ? odd_y : even_y}};
}

/// One step of inverse iteration: just below the root, any load excites the buckle alone. Calls
/// `visitor.start(symmetric)`, then `visitor(wall, sample)` from the last node back to the edges.
template <class Memory, class Real, class Visitor>
BUCKLEMAP_OUTLINE void trace_shape(const Program& program, const Workspace<Memory>& space,
                                   const Trial<Real>& trial, int segments, Visitor& visitor) {
  Condensation<Memory> condensation(program, space, trial, segments);
  const Condensed<Real>& all = condensation.run();
  const int load = program.constraints;
  Mask<Real> symmetric = Real(0.0) < 1.0;
  NodeVector<Real> node = NodeVector<Real>::unit(-1).plus(
      Real(-1.0),
      last_node_response(all.stiffness, program.symmetry, space.border(0, load), symmetric));
  visitor.start(symmetric);

  // Each multiplier replaces its own pivot.
  space.set_corner(load, load, Real(1.0));
  for (int row = load - 1; row >= 0; --row) {
    Real sum = dot(space.border(0, row), node);
    for (int i = row + 1; i <= load; ++i) sum = sum + space.corner(row, i) * space.corner(i, i);
    space.set_corner(row, row, -sum / space.corner(row, row));
  }

  Vector2<Real> axis = all.axis;
  Vector2<Real> position{Real(0.0), Real(0.0)};
  for (int i = program.step_count - 1, index = program.walls, level = 0; i > 0; --i) {
    const Step::Kind kind = program.steps[i].kind;
    if (kind == Step::Kind::join) {
      space.set_vector(space.branch(level), node);
      space.set_vector(space.branch(level++) + 4, {axis, position});
    } else if (kind == Step::Kind::edge) {
      node = space.vector(space.branch(--level));
      axis = space.pair(space.branch(level) + 4);
      position = space.pair(space.branch(level) + 6);
    } else if (kind == Step::Kind::wall) {
      const Wall<Real> wall = space.wall(--index);
      node = node.seen_from(wall.direction.seen_from(axis));
      axis = wall.direction;
      for (int station = segments;; --station) {
        visitor(wall, ShapeSample<Real>{index, station, position, node});
        if (station == 0) break;
        const int at = space.segment(index * segments + station - 1);
        node = {{dot(space.vector(at), node), dot(space.vector(at + 4), node)},
                {dot(space.vector(at + 8), node), dot(space.vector(at + 12), node)}};
        for (int row = 0; row <= load; ++row) {
          node = node.plus(space.corner(row, row), space.vector(at + 16 + 4 * row));
        }
        position = position - (wall.width * (1.0 / segments)) * axis;
      }
    }
  }
}

}  // namespace bucklemap::detail
