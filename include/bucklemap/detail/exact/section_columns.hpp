#pragma once

#include <bucklemap/detail/exact/workspace.hpp>

namespace bucklemap::detail {

/// The input columns that describe a loaded section. Lengths are in section sizes, stiffnesses are
/// over E, and stresses are shares of the peak compression.
struct SectionColumns {
  enum WallInput : unsigned char { dx, dy, thickness, start_stress, end_stress, wall_inputs };

  const Program& program;
  /// The kernel's own columns come before this one.
  int first;

  BUCKLEMAP_INLINE int nu() const { return first; }
  /// Walls and springs are in the program's order.
  BUCKLEMAP_INLINE int wall(int index, WallInput input) const {
    return first + 1 + index * wall_inputs + input;
  }
  BUCKLEMAP_INLINE int spring(int index) const { return wall(program.walls, dx) + index; }
  BUCKLEMAP_INLINE int end() const { return spring(program.springs); }

  /// Fills the workspace's walls and springs. `input(column, harmless)` reads a column, and gives
  /// the harmless value in a lane that has no point.
  template <class Memory, class Input>
  BUCKLEMAP_OUTLINE void place(const Workspace<Memory>& space, const Input& input) const {
    using Real = typename Memory::Real;
    const Real poisson = input(nu(), 0);
    for (int i = 0; i < program.walls; ++i) {
      const Vector2<Real> span{input(wall(i, dx), 1), input(wall(i, dy), 0)};
      const Real width = sqrt(dot(span, span));
      const Real t = input(wall(i, thickness), 1);
      const Real start = input(wall(i, start_stress), 1);
      const Real rise = input(wall(i, end_stress), 1) - start;
      // A wall of no width, such as a zero lip, is stepped over.
      const Mask<Real> exists = width > 1e-10;
      space.set_wall(
          i, {.width = select(exists, width, Real(0.0)),
              .direction = select_vector(exists, (1.0 / width) * span, {Real(1.0), Real(0.0)}),
              .thickness = t,
              .mass = t,
              .start_stress = start,
              .stress_rise = select(exceeds(rise, 1e-14), rise, Real(0.0)),
              .membrane = MembraneRigidity<Real>::isotropic(t, poisson),
              .bending = BendingRigidity<Real>::isotropic(t, poisson)});
    }
    for (int i = 0; i < program.springs; ++i) space.set_spring(i, input(spring(i), 0));
  }
};

}  // namespace bucklemap::detail
