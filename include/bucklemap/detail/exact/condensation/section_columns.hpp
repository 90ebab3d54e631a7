#pragma once

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

/// The input columns that describe a loaded section. Lengths are in section sizes, stiffnesses are
/// over E, and stresses are shares of the peak compression.
struct SectionColumns {
  enum WallInput : unsigned char { dx, dy, thickness, start_stress, end_stress, wall_inputs };
  /// As in `Material`.
  enum MaterialInput : unsigned char { along, across, shear, poisson, density, material_inputs };
  enum FlatInput : unsigned char { inverse_width, force_x, force_y, arm, flat_inputs };

  const Program& program;
  /// The kernel's own columns come before this one.
  int first;

  /// With materials, it is the greatest of their couplings.
  BUCKLEMAP_INLINE int nu() const { return first; }
  /// Walls and springs are in the program's order.
  BUCKLEMAP_INLINE int wall(int index, WallInput input) const {
    return first + 1 + index * wall_inputs + input;
  }
  BUCKLEMAP_INLINE int spring(int index) const { return wall(program.walls, dx) + index; }
  /// Along x for `axis` 0, and along y for 1.
  BUCKLEMAP_INLINE int gap(int index, int axis) const {
    return spring(program.springs) + 2 * index + axis;
  }
  BUCKLEMAP_INLINE int flat(int index, FlatInput input) const {
    return gap(program.gaps, 0) + index * flat_inputs + input;
  }
  BUCKLEMAP_INLINE int material(int wall_index, MaterialInput input) const {
    return flat(program.flats, inverse_width) + wall_index * material_inputs + input;
  }
  BUCKLEMAP_INLINE int end() const {
    return material(program.has_materials ? program.walls : 0, along);
  }

  /// The greatest share by which a dimension, a stress or a stiffness changes, given each column's
  /// value and slope.
  template <class Value, class Slope>
  BUCKLEMAP_OUTLINE auto relative_rate(const Value& value, const Slope& slope) const {
    auto rate = abs(slope(nu()));
    const auto include = [&rate](const auto& change, const auto& size) {
      rate = max(rate, select(size > 1e-10, abs(change) / size, rate));
    };
    for (int i = 0; i < program.walls; ++i) {
      include(abs(slope(wall(i, dx))) + abs(slope(wall(i, dy))),
              abs(value(wall(i, dx), 1)) + abs(value(wall(i, dy), 0)));
      include(slope(wall(i, thickness)), value(wall(i, thickness), 1));
      rate = max(rate, max(abs(slope(wall(i, start_stress))), abs(slope(wall(i, end_stress)))));
    }
    for (int i = 0; i < program.springs; ++i) include(slope(spring(i)), value(spring(i), 0));
    for (int i = material(0, along); i < end(); ++i) include(slope(i), value(i, 0));
    return rate;
  }

  /// Fills the workspace's section. `input(column, harmless)` reads a column, and gives
  /// the harmless value in a lane that has no point.
  template <class Memory, class Input>
  BUCKLEMAP_OUTLINE void place(const Workspace<Memory>& space, const Input& input) const {
    using Real = typename Memory::Real;
    const Real ratio = input(nu(), 0);
    Vector2<Real> axis{Real(1.0), Real(0.0)};
    if (program.symmetry != Symmetry::none) {
      const Vector2<Real> last{input(wall(program.walls - 1, dx), 1),
                               input(wall(program.walls - 1, dy), 0)};
      axis = (1.0 / sqrt(dot(last, last))) * last;
    }
    for (int i = 0; i < program.flats; ++i) {
      const Vector2<Real> force{input(flat(i, force_x), 1), input(flat(i, force_y), 0)};
      space.set_flat(
          i, {input(flat(i, inverse_width), 1), force.seen_from(axis), input(flat(i, arm), 0)});
    }
    for (int i = 0; i < program.gaps; ++i)
      space.set_gap(i, {input(gap(i, 0), 0), input(gap(i, 1), 0)});
    for (int i = 0; i < program.walls; ++i) {
      const Vector2<Real> span{input(wall(i, dx), 1), input(wall(i, dy), 0)};
      const Real width = sqrt(dot(span, span));
      const Real t = input(wall(i, thickness), 1);
      const Real start = input(wall(i, start_stress), 1);
      const Real rise = input(wall(i, end_stress), 1) - start;
      Real load(0.0);
      if (program.flats > 0 && program.flat_of[i] != Program::no_flat) {
        const Flat<Real> its = space.flat(program.flat_of[i]);
        load = select(dot(span.seen_from(axis), its.direction) < 0.0, -its.inverse_width,
                      its.inverse_width);
      }
      // A wall of no width, such as a zero lip, is stepped over.
      const Mask<Real> exists = width > 1e-10;
      Wall<Real> here{
          .width = select(exists, width, Real(0.0)),
          .direction = select_vector(exists, (1.0 / width) * span, {Real(1.0), Real(0.0)}),
          .thickness = t,
          .mass = t,
          .start_stress = start,
          .stress_rise = select(exceeds(rise, 1e-14), rise, Real(0.0)),
          .flat_load = load,
          .membrane = MembraneRigidity<Real>::isotropic(t, ratio),
          .bending = BendingRigidity<Real>::isotropic(t, ratio)};
      if (program.has_materials) {
        here.set_material({input(material(i, along), 1), input(material(i, across), 1),
                           input(material(i, shear), 0.5), input(material(i, poisson), 0),
                           input(material(i, density), 1)});
      }
      // Equal walls may have unequal derivatives.
      if constexpr (!is_dual<Real>) {
        if (i > 0) mark_repeat(space.wall(i - 1), here);
      }
      space.set_wall(i, here);
    }
    for (int i = 0; i < program.springs; ++i) space.set_spring(i, input(spring(i), 0));
  }

 private:
  /// A wall that repeats another to within rounding is made to repeat it exactly.
  template <class Real>
  BUCKLEMAP_INLINE static void mark_repeat(const Wall<Real>& before, Wall<Real>& wall) {
    const Real difference = abs(wall.thickness - before.thickness) +
                            abs(wall.start_stress - before.start_stress) + abs(wall.stress_rise) +
                            abs(before.stress_rise);
    const Real unlike = abs(wall.mass - before.mass) +
                        abs(wall.membrane.along_free - before.membrane.along_free) +
                        abs(wall.membrane.poisson - before.membrane.poisson) +
                        abs(wall.membrane.across_compliance - before.membrane.across_compliance) +
                        abs(wall.membrane.shear_compliance - before.membrane.shear_compliance);
    const Mask<Real> same = abs(wall.width - before.width) < 1e-15 && difference + unlike <= 0.0;
    wall.width = select(same, before.width, wall.width);
    wall.repeats = select(same, Real(1.0), Real(0.0));
  }
};

}  // namespace bucklemap::detail
