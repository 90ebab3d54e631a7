#pragma once

#include <bucklemap/detail/exact/mode_name.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>
#include <bucklemap/detail/numeric/wave_minimum.hpp>

namespace bucklemap::detail {

/// Thin-wall theory ends at a stress of E/10.
inline constexpr double strain_limit = 0.1;

/// One section's roots. Loads are the peak compressive stress over E, and the section's size is 1.
template <class Memory>
struct SectionModel {
  using Real = typename Memory::Real;

  const Program& program;
  Workspace<Memory> space;
  Real nu;
  Real length;
  /// The least radius of gyration squared, for the estimate alone.
  Real gyration2;

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return m * pi / length; }

  BUCKLEMAP_INLINE Trial<Real> trial_at(const Wave<Real>& wave, const Real& strain) const {
    Trial<Real> trial(nu, wave);
    trial.strain = strain;
    return trial;
  }

  BUCKLEMAP_OUTLINE Mask<Real> stable(const Wave<Real>& wave, const Real& strain) const {
    return probe_section(program, space, trial_at(wave, strain)).stable;
  }

  /// Above this θ², every wall is stable at `strain` on its own with free edges: out of its plane
  /// by its thickness, and in its plane by its width. A sliver is taken as carried by its
  /// neighbours.
  BUCKLEMAP_INLINE Real stable_theta2(const Real& strain) const {
    Real least(infinity);
    for (int i = 0; i < program.walls; ++i) {
      const Wall<Real> wall = space.wall(i);
      const Real depth = clamp(0.7 * wall.width, 0.2 * wall.thickness, wall.thickness);
      least = select(wall.width > 0.0, min(least, depth), least);
    }
    return 12.0 * strain / square(least);
  }

  /// The weakest wall's load as a partly restrained plate: at `theta2`, or with 0 at its own best
  /// wave. Returns that load and that wave.
  BUCKLEMAP_OUTLINE Vector2<Real> plate_estimate(const Real& theta2) const {
    Vector2<Real> weakest{Real(infinity), Real(1.0)};
    for (int i = 0, index = 0; i < program.step_count; ++i) {
      if (program.steps[i].kind != Step::Kind::wall) continue;
      const Wall<Real> wall = space.wall(index++);
      const bool outstand = program.steps[i - 1].kind == Step::Kind::edge;
      const bool halved = program.symmetry != Symmetry::none && index == program.walls;
      const Real end_stress = wall.start_stress + wall.stress_rise;
      const Real stress = max(wall.start_stress, end_stress) - 0.3 * abs(wall.stress_rise);
      const Real inverse_width2 = (halved ? 0.25 : 1.0) / square(wall.width);
      const Real bending = (outstand ? 4.0 : 130.0) * square(inverse_width2);
      const Real wave = select(theta2 > 0.0, theta2, (outstand ? 2.0 : 11.4) * inverse_width2);
      const Real load = square(wall.thickness) *
                        (bending + ((outstand ? 4.6 : 20.0) * inverse_width2 + wave) * wave) /
                        (11.0 * wave * stress);
      const auto weaker = stress > 0.0 && load < weakest.x;
      weakest = {select(weaker, load, weakest.x), select(weaker, wave, weakest.y)};
    }
    return weakest;
  }

  BUCKLEMAP_INLINE Real estimate(const Real& theta2) const {
    return min(plate_estimate(theta2).x, gyration2 * theta2);
  }

  BUCKLEMAP_INLINE Real likely_half_waves() const {
    const Vector2<Real> plate = plate_estimate(Real(0.0));
    const Real single = square(theta(Real(1.0)));
    return select(gyration2 * single < plate.x, Real(1.0), best_whole_waves(plate.y / single));
  }

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    return root_near(square(theta), estimate(square(theta)), tolerance, active);
  }

  /// The lowest root, or `strain_limit` if there is none below that.
  BUCKLEMAP_OUTLINE Root<Real> root_near(const Real& theta2, const Real& guess, double tolerance,
                                         const Mask<Real>& active) const {
    Trial<Real> trial(nu, Wave<Real>{theta2, Real(0.0)});
    Mask<Real> capped = active && guess > strain_limit / 4;
    if (any(capped)) capped = capped && stable({theta2, Real(0.0)}, Real(strain_limit));
    const Mask<Real> sought = active && !capped;

    // The first trial is far below the root. Scaled by their values there, both families'
    // determinants fall like 1 − load / root, so the lesser belongs to the lower root.
    bool first = true;
    SectionProbe<Real> scale{};
    const auto probe = [&](const Real& strain) {
      trial.strain = select(sought, strain, Real(0.0));
      const SectionProbe<Real> here = probe_section(program, space, trial);
      if (first) {
        scale = {
            {1.0 / abs(here.determinants.x), 1.0 / abs(here.determinants.y)}, here.exponent, {}};
        first = false;
      }
      const Real shift =
          select(here.exponent > scale.exponent, Real(determinant_base),
                 select(here.exponent < scale.exponent, Real(1.0 / determinant_base), Real(1.0)));
      return Probe<Real>{shift * min(here.determinants.x * scale.determinants.x,
                                     here.determinants.y * scale.determinants.y),
                         here.stable};
    };
    const Real start = min(guess, Real(strain_limit));
    const Root<Real> found = lowest_root<Real>(
        probe, {1e-15 * start, Real(1.2 * strain_limit), start * (1.0 / 32), start * (31.0 / 32)},
        tolerance, sought);
    capped = capped || found.stable_to >= strain_limit;
    return select_root(capped, {Real(strain_limit), Real(strain_limit), active}, found);
  }

  BUCKLEMAP_INLINE Trial<Real> just_below(const Real& theta2, const Root<Real>& root) const {
    return trial_at({theta2, Real(0.0)},
                    select(root.found, root.stable_to * (1.0 - 1e-9), Real(0.0)));
  }

  BUCKLEMAP_OUTLINE NamedMode<Real> name_mode(const Real& theta2, const Root<Real>& root) const {
    const Trial<Real> trial = just_below(theta2, root);
    ModeNamer<Real> namer(program.symmetry, space.wall(program.walls - 1).direction, trial.theta);
    trace_shape(program, space, trial, ModeNamer<Real>::segments, namer);
    return namer.name();
  }
};

}  // namespace bucklemap::detail
