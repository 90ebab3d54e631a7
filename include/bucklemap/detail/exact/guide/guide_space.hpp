#pragma once

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/exact/guide/element.hpp>

namespace bucklemap::detail {

/// Where the guide's arrays lie in a point's scratch space, from `first` on.
struct GuidePlan {
  /// A bend has the four freedoms of each end, and of one inner node while it is condensed.
  static constexpr int bend_freedoms = 8;
  static constexpr int working_freedoms = 12;

  BUCKLEMAP_INLINE static constexpr int triangle(int rows) { return rows * (rows + 1) / 2; }

  ScratchArray section, walls, reaches, bends;

  /// Each bend is condensed in its own place, and spills over into those that follow.
  BUCKLEMAP_INLINE GuidePlan(const Program& program, int first)
      : section{first, 1, 1},
        walls{section.end(), program.walls, sizeof(WallScales<double>) / sizeof(double)},
        reaches{walls.end(), program.bends, 2},
        bends{reaches.end(),
              program.bends == 0
                  ? 0
                  : (program.bends - 1) * triangle(bend_freedoms) + triangle(working_freedoms),
              Series<double>::size} {}

  BUCKLEMAP_INLINE int end() const { return bends.end(); }
};

/// A bend's reach is `wave` · θ² + `thrust` · √(strain · θ²).
template <class Real>
struct BendReach {
  Real wave, thrust;
};

/// Typed access to those arrays.
template <class Memory>
class GuideSpace {
 public:
  using Real = typename Memory::Real;

  BUCKLEMAP_INLINE GuideSpace(const Memory& memory, const GuidePlan& plan)
      : memory_(memory), plan_(plan) {}

  /// Over strain · θ², it is the share by which rounding may move a root: theory (16.6).
  BUCKLEMAP_INLINE Real rounding() const { return memory_.read(plan_.section[0]); }
  BUCKLEMAP_INLINE void set_rounding(const Real& value) const {
    memory_.write(plan_.section[0], value);
  }

  BUCKLEMAP_INLINE WallScales<Real> scales(int wall) const {
    const int at = plan_.walls[wall];
    return {memory_.read(at), memory_.read(at + 1), memory_.read(at + 2), memory_.read(at + 3)};
  }
  BUCKLEMAP_INLINE void set_scales(int wall, const WallScales<Real>& scales) const {
    write(plan_.walls[wall], scales.membrane, scales.bending, scales.shear, scales.thrust_reach);
  }

  BUCKLEMAP_INLINE BendReach<Real> reach(int bend) const {
    return {memory_.read(plan_.reaches[bend]), memory_.read(plan_.reaches[bend] + 1)};
  }
  BUCKLEMAP_INLINE void set_reach(int bend, const BendReach<Real>& reach) const {
    write(plan_.reaches[bend], reach.wave, reach.thrust);
  }

  /// Reads an entry of the lower triangle of a bend's matrix.
  BUCKLEMAP_INLINE Series<Real> entry(int bend, int row, int column) const {
    const int at = place_of(bend, row, column);
    return {memory_.read(at),     memory_.read(at + 1), memory_.read(at + 2),
            memory_.read(at + 3), memory_.read(at + 4), memory_.read(at + 5)};
  }
  BUCKLEMAP_INLINE void set_entry(int bend, int row, int column, const Series<Real>& x) const {
    write(place_of(bend, row, column), x.one, x.s, x.ss, x.sss, x.p, x.sp);
  }

 private:
  BUCKLEMAP_INLINE int place_of(int bend, int row, int column) const {
    assert(column <= row);
    return plan_.bends[bend * GuidePlan::triangle(GuidePlan::bend_freedoms) +
                       GuidePlan::triangle(row) + column];
  }

  template <class... Values>
  BUCKLEMAP_INLINE void write(int at, const Values&... values) const {
    (memory_.write(at++, values), ...);
  }

  Memory memory_;
  GuidePlan plan_;
};

}  // namespace bucklemap::detail
