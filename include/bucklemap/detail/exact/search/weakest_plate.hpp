#pragma once

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/numeric/curve.hpp>

namespace bucklemap::detail {

/// The weakest wall as a partly restrained plate: at `theta2`, or with 0 at its own best wave.
/// The constants are Rayleigh quotients, and affect speed only.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE CurvePoint<Real> weakest_plate(const Program& program,
                                                 const Workspace<Memory>& space,
                                                 const Real& theta2) {
  CurvePoint<Real> weakest{Real(1.0), Real(infinity)};
  for (int i = 0, index = 0; i < program.step_count; ++i) {
    if (program.steps[i].kind != Step::Kind::wall) continue;
    const Wall<Real> wall = space.wall(index++);
    const bool outstand = program.steps[i - 1].kind == Step::Kind::edge;
    const bool halved = program.symmetry != Symmetry::none && index == program.walls;
    const Real end_stress = wall.start_stress + wall.stress_rise;
    const Real peak = max(wall.start_stress, end_stress);
    const Real fall = abs(wall.stress_rise);
    // Where the stress turns to tension, only the part that is compressed buckles.
    const Real compressed = outstand ? Real(1.0) : min(1.3 * peak / fall, Real(1.0));
    const Real stress = peak - (outstand ? 0.3 : 0.43) * compressed * fall;
    const Real inverse_width2 = (halved ? 0.25 : 1.0) / square(compressed * wall.width);
    const Real bending = (outstand ? 4.0 : 130.0) * square(inverse_width2);
    const Real wave = select(theta2 > 0.0, theta2, (outstand ? 2.0 : 11.4) * inverse_width2);
    const Real strain = wall.thickness * wall.membrane.along_free *
                        (bending + ((outstand ? 4.6 : 20.0) * inverse_width2 + wave) * wave) /
                        (11.0 * wave * stress);
    weakest = select_point(stress > 0.0 && strain < weakest.load, {wave, strain}, weakest);
  }
  return weakest;
}

}  // namespace bucklemap::detail
