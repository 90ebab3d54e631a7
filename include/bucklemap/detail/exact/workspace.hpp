#pragma once

#include <bucklemap/detail/exact/program.hpp>
#include <bucklemap/detail/exact/stiffness.hpp>
#include <bucklemap/detail/exact/wall.hpp>

namespace bucklemap::detail {

/// Where each array of the exact method lies in a point's scratch space.
///
/// The border is the set of extra unknowns that ride along with the condensation: a multiplier for
/// each constraint and, while the buckled shape is sought, a load and four tracers.
struct WorkspacePlan {
  static constexpr int wall_size = 7;
  static constexpr int shape_columns = 5;

  int columns = 0;
  int springs = 0;
  int branches = 0;
  int branch_size = 0;
  int flexibilities = 0;
  int segments = 0;
  int segment_size = 0;
  int size = 0;

  WorkspacePlan() = default;
  BUCKLEMAP_INLINE WorkspacePlan(const Program& program, int segments_per_wall)
      : columns(program.constraints + shape_columns),
        springs(program.walls * wall_size),
        branches(springs + program.springs),
        branch_size(12 + 4 * columns),
        flexibilities(branches + program.depth * branch_size),
        segments(flexibilities + columns * columns),
        segment_size(4 * columns),
        size(segments + program.walls * segments_per_wall * segment_size) {}
};

/// Typed access to that space. `Memory` has `load(index)` and `store(index, value)`.
template <class Memory>
struct Workspace {
  using Real = typename Memory::Real;

  Memory memory;
  WorkspacePlan plan;

  BUCKLEMAP_INLINE Vector2<Real> pair(int at) const {
    return {memory.read(at), memory.read(at + 1)};
  }
  BUCKLEMAP_INLINE void set_pair(int at, const Vector2<Real>& value) const {
    memory.write(at, value.x);
    memory.write(at + 1, value.y);
  }
  BUCKLEMAP_INLINE NodeVector<Real> vector(int at) const { return {pair(at), pair(at + 2)}; }
  BUCKLEMAP_INLINE void set_vector(int at, const NodeVector<Real>& value) const {
    set_pair(at, value.membrane);
    set_pair(at + 2, value.bending);
  }

  BUCKLEMAP_INLINE Wall<Real> wall(int index) const {
    const int at = index * WorkspacePlan::wall_size;
    return {memory.read(at),     pair(at + 1),        memory.read(at + 3),
            memory.read(at + 4), memory.read(at + 5), memory.read(at + 6)};
  }
  BUCKLEMAP_INLINE void set_wall(int index, const Wall<Real>& wall) const {
    const int at = index * WorkspacePlan::wall_size;
    memory.write(at, wall.width);
    set_pair(at + 1, wall.direction);
    set_pair(at + 3, {wall.thickness, wall.inverse_thickness});
    set_pair(at + 5, {wall.start_stress, wall.stress_rise});
  }

  BUCKLEMAP_INLINE int branch(int level) const { return plan.branches + level * plan.branch_size; }

  /// Sets a branch aside, with the direction of the axes that it is in.
  BUCKLEMAP_INLINE void set_branch(int level, const NodeStiffness<Real>& z,
                                   const Vector2<Real>& axis) const {
    set_vector(branch(level), {{z.membrane.a, z.membrane.b}, {z.membrane.d, z.bending.a}});
    set_vector(branch(level) + 4, {{z.coupling.a, z.coupling.b}, {z.coupling.c, z.coupling.d}});
    set_vector(branch(level) + 8, {{z.bending.b, z.bending.d}, axis});
  }
  BUCKLEMAP_INLINE NodeStiffness<Real> branch_stiffness(int level) const {
    const auto at = [this, level](int i) { return memory.read(branch(level) + i); };
    return {
        {at(0), at(1), at(1), at(2)}, {at(4), at(5), at(6), at(7)}, {at(3), at(8), at(8), at(9)}};
  }
  BUCKLEMAP_INLINE Vector2<Real> branch_axis(int level) const { return pair(branch(level) + 10); }

  /// The force at a branch's node for a unit of one border unknown.
  BUCKLEMAP_INLINE NodeVector<Real> border(int level, int column) const {
    return vector(branch(level) + 12 + 4 * column);
  }
  BUCKLEMAP_INLINE void set_border(int level, int column, const NodeVector<Real>& force) const {
    set_vector(branch(level) + 12 + 4 * column, force);
  }

  /// The border's own symmetric matrix, for `row` ≤ `column`.
  BUCKLEMAP_INLINE Real corner(int row, int column) const {
    return memory.read(plan.flexibilities + row * plan.columns + column);
  }
  BUCKLEMAP_INLINE void set_corner(int row, int column, const Real& value) const {
    memory.write(plan.flexibilities + row * plan.columns + column, value);
  }

  BUCKLEMAP_INLINE int segment(int index) const {
    return plan.segments + index * plan.segment_size;
  }
};

}  // namespace bucklemap::detail
