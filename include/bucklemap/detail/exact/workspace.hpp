#pragma once

#include <cassert>

#include <bucklemap/detail/exact/program.hpp>
#include <bucklemap/detail/exact/stiffness.hpp>
#include <bucklemap/detail/exact/wall.hpp>

namespace bucklemap::detail {

/// `count` records of `size` values each, in a point's scratch space.
struct ScratchArray {
  int first = 0;
  int count = 0;
  int size = 1;

  BUCKLEMAP_INLINE int operator[](int index) const {
    assert(index >= 0 && index < count);
    return first + index * size;
  }
  /// Of a table with `columns` records to a row.
  BUCKLEMAP_INLINE int at(int row, int column, int columns) const {
    assert(column >= 0 && column < columns);
    return (*this)[row * columns + column];
  }
  BUCKLEMAP_INLINE int end() const { return first + count * size; }
};

/// Where each array of the exact method lies in that space.
///
/// The border is the set of extra unknowns that ride along with the condensation: a multiplier for
/// each constraint and, while the buckled shape is sought, an excitation and four tracers.
struct WorkspacePlan {
  static constexpr int shape_unknowns = 5;

  /// The most that the border holds.
  int unknowns;
  ScratchArray walls, springs, branches, borders, corner, segments;

  /// `segments_per_wall` is 0 if no shape is sought.
  BUCKLEMAP_INLINE WorkspacePlan(const Program& program, int segments_per_wall)
      : unknowns(program.constraints + (segments_per_wall > 0 ? shape_unknowns : 0)),
        walls{0, program.walls, sizeof(Wall<double>) / sizeof(double)},
        springs{walls.end(), program.springs, 1},
        branches{springs.end(), program.depth, 12},
        borders{branches.end(), program.depth * unknowns, 4},
        corner{borders.end(), unknowns * unknowns, 1},
        segments{corner.end(), program.walls * segments_per_wall * unknowns, 4} {}

  BUCKLEMAP_INLINE int size() const { return segments.end(); }
};

/// A branch of the section that waits to be joined, with the direction of the axes that it is in.
template <class Real>
struct Branch {
  NodeStiffness<Real> stiffness;
  Vector2<Real> axis;
};

/// Where the buckled shape is taken up again, once one branch has been traced.
template <class Real>
struct Junction {
  NodeVector<Real> displacement;
  Vector2<Real> axis, position;
};

/// Typed access to the scratch space. `Memory` has `read(index)` and `write(index, value)`.
template <class Memory>
class Workspace {
 public:
  using Real = typename Memory::Real;

  BUCKLEMAP_INLINE Workspace(const Memory& memory, const WorkspacePlan& plan)
      : memory_(memory), plan_(plan) {}

  BUCKLEMAP_INLINE Wall<Real> wall(int index) const {
    Reader in{memory_, plan_.walls[index]};
    return {in(),
            {in(), in()},
            in(),
            in(),
            in(),
            in(),
            {in(), in(), in(), in(), in()},
            {in(), in(), in(), in(), in()}};
  }
  BUCKLEMAP_INLINE void set_wall(int index, const Wall<Real>& wall) const {
    const auto& [width, direction, thickness, mass, start, rise, a, d] = wall;
    write(plan_.walls[index], width, direction.x, direction.y, thickness, mass, start, rise,
          a.along_free, a.along_held, a.poisson, a.across_compliance, a.shear_compliance,
          d.along_free, d.along_held, d.poisson, d.across_compliance, d.twist);
  }

  BUCKLEMAP_INLINE Real spring(int index) const { return memory_.read(plan_.springs[index]); }
  BUCKLEMAP_INLINE void set_spring(int index, const Real& stiffness) const {
    write(plan_.springs[index], stiffness);
  }

  BUCKLEMAP_INLINE Branch<Real> branch(int level) const {
    Reader in{memory_, plan_.branches[level]};
    return {{in.symmetric(), {in(), in(), in(), in()}, in.symmetric()}, {in(), in()}};
  }
  BUCKLEMAP_INLINE void set_branch(int level, const Branch<Real>& branch) const {
    const auto& [m, c, b] = branch.stiffness;
    write(plan_.branches[level], m.a, m.b, m.d, c.a, c.b, c.c, c.d, b.a, b.b, b.d, branch.axis.x,
          branch.axis.y);
  }

  /// Junctions take the place of the branches, which are all joined by then.
  BUCKLEMAP_INLINE Junction<Real> junction(int level) const {
    Reader in{memory_, plan_.branches[level]};
    return {in.vector(), {in(), in()}, {in(), in()}};
  }
  BUCKLEMAP_INLINE void set_junction(int level, const Junction<Real>& junction) const {
    const auto& [node, axis, position] = junction;
    write(plan_.branches[level], node.axial(), node.slide(), node.deflection(), node.slope(),
          axis.x, axis.y, position.x, position.y);
  }

  /// The force at a branch's node for a unit of one border unknown.
  BUCKLEMAP_INLINE NodeVector<Real> border(int level, int unknown) const {
    return Reader{memory_, plan_.borders.at(level, unknown, plan_.unknowns)}.vector();
  }
  BUCKLEMAP_INLINE void set_border(int level, int unknown, const NodeVector<Real>& force) const {
    write_vector(plan_.borders.at(level, unknown, plan_.unknowns), force);
  }

  /// The border's own symmetric matrix, by its upper triangle.
  BUCKLEMAP_INLINE Real corner(int row, int column) const {
    assert(row <= column);
    return memory_.read(plan_.corner.at(row, column, plan_.unknowns));
  }
  BUCKLEMAP_INLINE void set_corner(int row, int column, const Real& value) const {
    assert(row <= column);
    write(plan_.corner.at(row, column, plan_.unknowns), value);
  }

  /// What a segment of wall records for one border unknown; buckled_shape.hpp says what.
  BUCKLEMAP_INLINE NodeVector<Real> record(int segment, int unknown) const {
    return Reader{memory_, plan_.segments.at(segment, unknown, plan_.unknowns)}.vector();
  }
  BUCKLEMAP_INLINE void set_record(int segment, int unknown, const NodeVector<Real>& value) const {
    write_vector(plan_.segments.at(segment, unknown, plan_.unknowns), value);
  }

 private:
  /// Reads one value after another. Braces keep the calls in order.
  struct Reader {
    const Memory& memory;
    int at;

    BUCKLEMAP_INLINE Real operator()() { return memory.read(at++); }
    BUCKLEMAP_INLINE NodeVector<Real> vector() {
      return {{(*this)(), (*this)()}, {(*this)(), (*this)()}};
    }
    BUCKLEMAP_INLINE Matrix2<Real> symmetric() {
      const Real a = (*this)();
      const Real b = (*this)();
      return {a, b, b, (*this)()};
    }
  };

  template <class... Values>
  BUCKLEMAP_INLINE void write(int at, const Values&... values) const {
    (memory_.write(at++, values), ...);
  }
  BUCKLEMAP_INLINE void write_vector(int at, const NodeVector<Real>& v) const {
    write(at, v.axial(), v.slide(), v.deflection(), v.slope());
  }

  Memory memory_;
  WorkspacePlan plan_;
};

}  // namespace bucklemap::detail
