#pragma once

#include <cassert>

#include <bucklemap/detail/exact/condensation/program.hpp>
#include <bucklemap/detail/exact/wall/stiffness.hpp>
#include <bucklemap/detail/exact/wall/wall.hpp>
#include <bucklemap/detail/numeric/scratch_matrix.hpp>

namespace bucklemap::detail {

/// A straight run of wall outside the bends. With symmetry, x runs along the wall on the axis.
template <class Real>
struct Flat {
  /// 0 for one of no width, as are the rest.
  Real inverse_width;
  /// The force of a unit load spread over it.
  Vector2<Real> direction;
  /// That load's moment about the centroid, over the polar radius of gyration.
  Real arm;
};

/// `count` records of `size` values each, in a point's scratch space.
struct ScratchArray {
  int first = 0;
  int count = 0;
  int size = 1;

  BUCKLEMAP_INLINE int operator[](int index) const {
    assert(index >= 0 && index < count);
    return first + index * size;
  }
  /// Finds a record in a table with `columns` records to a row.
  BUCKLEMAP_INLINE int at(int row, int column, int columns) const {
    assert(column >= 0 && column < columns);
    return (*this)[row * columns + column];
  }
  BUCKLEMAP_INLINE int end() const { return first + count * size; }
};

/// Where each array of the exact method lies in that space.
///
/// The border is the set of extra unknowns that ride along with the condensation: a multiplier for
/// each constraint, and then either a load on each flat or, while the buckled shape is sought, an
/// excitation and four tracers.
struct WorkspacePlan {
  static constexpr int shape_unknowns = 5;

  int flat_count;
  /// How many unknowns a segment records, and the most that the border holds.
  int recorded, unknowns;
  ScratchArray walls, springs, flats, gaps, branches, borders, corner, segments;
  /// Square in the flats, and with a column for each rigid motion.
  ScratchArray squares, columns;

  /// `segments_per_wall` is 0 if no shape is sought.
  BUCKLEMAP_INLINE WorkspacePlan(const Program& program, int segments_per_wall)
      : flat_count(program.flats),
        recorded(program.constraints + (segments_per_wall > 0 ? shape_unknowns : 0)),
        unknowns(recorded > program.constraints + flat_count ? recorded
                                                             : program.constraints + flat_count),
        walls{0, program.walls, sizeof(Wall<double>) / sizeof(double)},
        springs{walls.end(), program.springs, 1},
        flats{springs.end(), flat_count, sizeof(Flat<double>) / sizeof(double)},
        gaps{flats.end(), program.gaps, 2},
        branches{gaps.end(), program.depth, 12},
        borders{branches.end(), program.depth * unknowns, 4},
        corner{borders.end(), unknowns * unknowns, 1},
        segments{corner.end(), (program.walls + program.gaps) * segments_per_wall * recorded, 4},
        squares{segments.end(), 3, flat_count * flat_count},
        columns{squares.end(), 2, flat_count * 3} {}

  /// The section itself comes first, alike in every plan.
  BUCKLEMAP_INLINE int section_size() const { return gaps.end(); }
  BUCKLEMAP_INLINE int size() const { return columns.end(); }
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

  BUCKLEMAP_INLINE const Memory& memory() const { return memory_; }
  BUCKLEMAP_INLINE const WorkspacePlan& plan() const { return plan_; }

  BUCKLEMAP_INLINE Wall<Real> wall(int index) const {
    Reader in{memory_, plan_.walls[index]};
    return {in(),
            {in(), in()},
            in(),
            in(),
            in(),
            in(),
            in(),
            {in(), in(), in(), in(), in()},
            {in(), in(), in(), in(), in()},
            in(),
            in()};
  }
  BUCKLEMAP_INLINE void set_wall(int index, const Wall<Real>& wall) const {
    const auto& [width, direction, thickness, mass, start, rise, load, a, d, repeats, spread] =
        wall;
    write(plan_.walls[index], width, direction.x, direction.y, thickness, mass, start, rise, load,
          a.along_free, a.along_restrained, a.poisson, a.across_compliance, a.shear_compliance,
          d.along_free, d.along_restrained, d.poisson, d.across_compliance, d.twist, repeats,
          spread);
  }

  BUCKLEMAP_INLINE Real spring(int index) const { return memory_.read(plan_.springs[index]); }
  BUCKLEMAP_INLINE void set_spring(int index, const Real& stiffness) const {
    write(plan_.springs[index], stiffness);
  }

  BUCKLEMAP_INLINE Flat<Real> flat(int index) const {
    Reader in{memory_, plan_.flats[index]};
    return {in(), {in(), in()}, in()};
  }
  BUCKLEMAP_INLINE void set_flat(int index, const Flat<Real>& flat) const {
    write(plan_.flats[index], flat.inverse_width, flat.direction.x, flat.direction.y, flat.arm);
  }

  /// From the last node of a separate part to that of the program.
  BUCKLEMAP_INLINE Vector2<Real> gap(int index) const {
    Reader in{memory_, plan_.gaps[index]};
    return {in(), in()};
  }
  BUCKLEMAP_INLINE void set_gap(int index, const Vector2<Real>& span) const {
    write(plan_.gaps[index], span.x, span.y);
  }

  /// For the pure modes; flat_spaces.hpp says what they hold.
  BUCKLEMAP_INLINE ScratchMatrix<Memory> flexibility(int held_flats = 0) const {
    return {memory_, plan_.squares[0], plan_.flat_count - held_flats,
            plan_.flat_count - held_flats};
  }
  BUCKLEMAP_INLINE ScratchMatrix<Memory> form(int family) const {
    return {memory_, plan_.squares[1 + family], plan_.flat_count, plan_.flat_count};
  }
  BUCKLEMAP_INLINE ScratchMatrix<Memory> rigid() const {
    return {memory_, plan_.columns[0], plan_.flat_count, 3};
  }
  BUCKLEMAP_INLINE ScratchMatrix<Memory> spare() const {
    return {memory_, plan_.columns[1], plan_.flat_count, 3};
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
    return Reader{memory_, plan_.segments.at(segment, unknown, plan_.recorded)}.vector();
  }
  BUCKLEMAP_INLINE void set_record(int segment, int unknown, const NodeVector<Real>& value) const {
    write_vector(plan_.segments.at(segment, unknown, plan_.recorded), value);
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
