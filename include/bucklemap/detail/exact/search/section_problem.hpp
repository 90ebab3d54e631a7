#pragma once

#include <bucklemap/detail/exact/modes/mode_name.hpp>
#include <bucklemap/detail/exact/modes/shares.hpp>
#include <bucklemap/detail/exact/search/family_root.hpp>
#include <bucklemap/detail/exact/search/weakest_plate.hpp>
#include <bucklemap/detail/numeric/curve.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>
#include <bucklemap/detail/numeric/wave_minimum.hpp>

namespace bucklemap::detail {

/// Thin-wall theory ends at a stress of E/10.
inline constexpr double strain_limit = 0.1;

/// Contraction makes a wall unstable at the control point of too wide a span, at any load.
template <class Real>
BUCKLEMAP_INLINE Mask<Real> withstands_contraction(const Wave<Real>& wave, const Real& nu) {
  return wave.theta4() > square(max(nu, Real(0.1)) * wave.theta2);
}

/// One section's roots, as a `WaveProblem`. Its load is the strain, which is the peak compressive
/// stress over E, and the section's size is 1.
template <class Memory>
struct SectionProblem {
  using Real = typename Memory::Real;

  const Program& program;
  Workspace<Memory> space;
  /// The greatest of the walls' √(ν₁₂ν₂₁), which is Poisson's ratio if they are isotropic.
  Real nu;
  Real length;
  /// The least radius of gyration squared, for the estimate alone.
  Real gyration2;
  Guide<Memory> guide;
  /// Whether the guide takes each trial that it serves. Roots and counts are then not exact.
  bool is_guided = false;
  /// Counts, and so `stable`, are for the whole and the local space only.
  Space shapes = Space::whole;

  BUCKLEMAP_INLINE SectionProblem within(Space other) const {
    return {program, space, nu, length, gyration2, guide, is_guided, other};
  }
  BUCKLEMAP_INLINE SectionProblem exact() const {
    return {program, space, nu, length, gyration2, guide, false, shapes};
  }
  BUCKLEMAP_INLINE SectionProblem guided() const {
    return {program, space, nu, length, gyration2, guide, true, shapes};
  }

  /// With a fine mesh, which is one and the same up to a little beyond `point`.
  BUCKLEMAP_INLINE SectionProblem focused_on(const CurvePoint<Real>& point) const {
    const Mask<Real> exists = is_finite(point.load);
    const Mesh<Real> mesh{Fineness::fine, select(exists, 1.1 * point.theta2, Real(0.0)),
                          select(exists, 1.05 * point.load, Real(0.0))};
    return {program, space, nu, length, gyration2, {guide.space, mesh}, is_guided, shapes};
  }

  BUCKLEMAP_INLINE SectionProblem sketched() const {
    return {program,   space, nu, length, gyration2, {guide.space, {Fineness::sketch}},
            is_guided, shapes};
  }

  /// What a ceiling must be raised by, for the counts to speak of the exact curve too.
  BUCKLEMAP_INLINE double margin() const { return is_guided ? 1.0 + guide_error : 1.0; }

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return m * pi / length; }

  BUCKLEMAP_INLINE Mask<Real> could_be_stable(const Wave<Real>& wave) const {
    return withstands_contraction(wave, nu);
  }

  BUCKLEMAP_OUTLINE Mask<Real> stable(const Wave<Real>& wave, const Real& strain) const {
    const Mask<Real> hopeful = could_be_stable(wave);
    if (!any(hopeful)) return hopeful;
    const Trial<Real> trial(
        {select(hopeful, wave.theta2, Real(1.0)), select(hopeful, wave.deficit, Real(0.0))},
        select(hopeful, strain, Real(0.0)));
    // What is stable as a whole is stable in part, and that count is cheap at very short waves.
    const Mask<Real> as_a_whole = hopeful && trial.theta2 > (shapes == Space::local ? 1e4 : 0.0);
    Mask<Real> holds = as_a_whole;
    if (any(as_a_whole)) holds = holds && probe(trial, Purpose::count, as_a_whole).stable;
    const Mask<Real> open = hopeful && !holds;
    if (shapes != Space::local || !any(open)) return holds;
    const Trial<Real> at_rest(
        {select(open, wave.theta2, Real(1.0)), select(open, wave.deficit, Real(0.0))},
        select(open, strain, Real(0.0)));
    return holds || (open && probe(at_rest, Purpose::flats, open).stable);
  }

  /// Above this θ², every wall is stable at `strain` on its own, however narrow it is.
  BUCKLEMAP_OUTLINE Real stable_theta2(const Real& strain) const {
    Real bound(0.0);
    for (int i = 0; i < program.walls; ++i) bound = max(bound, space.wall(i).stable_theta2(strain));
    return bound;
  }

  BUCKLEMAP_INLINE CurvePoint<Real> plate_estimate(const Real& theta2) const {
    return weakest_plate(program, space, theta2);
  }

  /// That estimate is seldom too low by more than this factor.
  static constexpr double plate_allowance = 2;

  BUCKLEMAP_INLINE static Real limit() { return Real(strain_limit); }

  /// The greatest strain in any wall, in tension or compression, for a unit of load.
  BUCKLEMAP_INLINE Real greatest_strain() const {
    Real greatest(0.0);
    for (int i = 0; i < program.walls; ++i) {
      const Wall<Real> wall = space.wall(i);
      greatest =
          max(greatest, max(abs(wall.start_stress), abs(wall.start_stress + wall.stress_rise)));
    }
    return greatest;
  }

  BUCKLEMAP_INLINE Real estimate(const Real& theta2) const {
    return min(plate_estimate(theta2).load, gyration2 * theta2);
  }

  BUCKLEMAP_INLINE Real likely_half_waves() const {
    const CurvePoint<Real> plate = plate_estimate(Real(0.0));
    const Real single = square(theta(Real(1.0)));
    return select(gyration2 * single < plate.load, Real(1.0),
                  best_whole_waves(plate.theta2 / single));
  }

  /// With only the estimate to go by, the first trial is far below it, and the second is at it.
  BUCKLEMAP_INLINE RootGuess<Real> guess_from_afar(const Real& theta2) const {
    const Real guess = min(estimate(theta2), Real(strain_limit));
    return {guess * (1.0 / 32), guess * (31.0 / 32)};
  }
  BUCKLEMAP_INLINE RootGuess<Real> guess_at(const Real& theta) const {
    return guess_from_afar(square(theta));
  }

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    return root_from_afar(square(theta), tolerance, active);
  }
  BUCKLEMAP_INLINE Root<Real> root_from_afar(const Real& theta2, double tolerance,
                                             const Mask<Real>& active) const {
    const auto [guess, miss] = guess_from_afar(theta2);
    return root_near(theta2, guess, miss, tolerance, active);
  }
  BUCKLEMAP_INLINE Root<Real> root_from(const Real& theta, const RootGuess<Real>& start,
                                        double tolerance, const Mask<Real>& active,
                                        const Lattice<Real>& lattice = {}) const {
    return root_near(square(theta), start.guess, start.miss, tolerance, active, lattice);
  }

  /// The lowest root, or `strain_limit` if there is none below that. It is first sought within
  /// `miss` of `guess`. The distortional and overall spaces need no guess, and have 1 for a limit.
  BUCKLEMAP_OUTLINE Root<Real> root_near(const Real& theta2, const Real& guess, const Real& miss,
                                         const Real& tolerance, const Mask<Real>& active,
                                         const Lattice<Real>& lattice = {}) const {
    const Wave<Real> wave{select(active, theta2, Real(1.0)), Real(0.0)};
    if (shapes == Space::distortional || shapes == Space::overall) {
      const Real strain = pure_root(wave.theta2, {guess, miss, tolerance}, active);
      const Real value = select(strain > 1.0, Real(1.0), strain);
      return {value, value, active && value > 0.0};
    }
    Mask<Real> capped = active && guess + 4.0 * miss > strain_limit;
    if (any(capped)) capped = capped && stable(wave, select(capped, Real(strain_limit), Real(0.0)));
    const Mask<Real> sought = active && !capped;

    Trial<Real> trial(wave, Real(0.0));
    const Real start = min(guess, Real(strain_limit));
    // So that the trials of one root see one mesh.
    const Real meshed = select(sought, start + 2.0 * miss, Real(0.0));
    const auto probe_at = [&](const Real& strain, const Mask<Real>& lanes) {
      trial.strain = select(lanes, strain, Real(0.0));
      return probe(trial, shapes == Space::local ? Purpose::flats : Purpose::root, lanes, meshed);
    };
    const Root<Real> found = family_root<Real>(
        probe_at,
        {1e-15 * start, Real(1.2 * strain_limit), start, miss, 1.1 + min(miss / start, Real(3.0))},
        tolerance, lattice, sought);
    capped = capped || found.stable_to >= strain_limit;
    return select_root(capped, {Real(strain_limit), Real(strain_limit), active}, found);
  }

  /// The margin is NaN if the shape could not be traced.
  BUCKLEMAP_OUTLINE NamedMode<Real> name_by_shape(const Real& theta2,
                                                  const Root<Real>& root) const {
    const Trial<Real> trial({select(root.found, theta2, Real(1.0)), Real(0.0)},
                            select(root.found, just_below(root.stable_to), Real(0.0)));
    ModeNamer<Real> namer(program.symmetry, space.wall(program.walls - 1).direction, trial.theta);
    trace_shape(program, space, trial, ModeNamer<Real>::segments, namer);
    return namer.name();
  }

  /// The share by which rounding may move a root. A support or a tie adds its large stiffness to
  /// the small one of a long rigid motion: theory (5.16).
  BUCKLEMAP_INLINE Real rounding(const Real& theta2, const Real& strain) const {
    if (program.is_free) return Real(0.0);
    return 1e-17 / (theta2 * strain);
  }

  /// Whether rounding lets the wave of a pure minimum be placed, where the whole curve has the
  /// point `below`. A pure root rounds as the softest shape does, which may be far softer than
  /// itself.
  BUCKLEMAP_INLINE Mask<Real> places_pure_wave(const CurvePoint<Real>& below) const {
    const Real rounding = is_guided ? guide.space.rounding() : Real(0.0);
    return !(rounding > 1e-8 * below.theta2 * below.load);
  }

  /// The shares and the name of the buckle at an exact root, which is known to `naming_tolerance`.
  /// A section that has no shares, or whose shares are lost in rounding, is named by its shape and
  /// has NaN for them. Without `wants_shares`, only the name can be relied on.
  BUCKLEMAP_OUTLINE Shares<Real> describe(const Real& theta2, const Root<Real>& root,
                                          bool wants_shares) const {
    Shares<Real> found = Shares<Real>::unknown();
    const Mask<Real> lanes = root.found && has_shares();
    if (any(lanes)) {
      found = BuckleShares<Memory>(program, space)
                  .of_one_buckle(
                      select(lanes, theta2, Real(1.0)), select(lanes, root.value, Real(0.0)),
                      select(lanes, rounding(theta2, softest_strain(theta2, root)), Real(0.0)),
                      wants_shares);
    }
    const Mask<Real> known = lanes && is_finite(found.named.margin);
    if (!any(root.found && !known)) return found;
    found.named = select_name(known, found.named, name_by_shape(theta2, root));
    return found.only_where(known);
  }

  BUCKLEMAP_INLINE Mask<Real> has_shares() const {
    return has_shares_of_flats<Real>(program.flats, program.symmetry, program.is_free,
                                     [this](int i) { return space.flat(i); });
  }

  /// Finds the shares at a root that is known only roughly, such as a guide's. They are the mean of
  /// any buckles that tie, and so change smoothly with the section.
  BUCKLEMAP_INLINE Shares<Real> mean_shares(const Real& theta2, const Root<Real>& root) const {
    const Real softest = softest_strain(theta2, root);
    const Real wave = select(root.found, theta2, Real(1.0));
    const Real strain = select(root.found, root.value, Real(0.0));
    if (!is_guided) {
      return BuckleShares<Memory>(program, space)
          .of_tied_buckles(wave, strain, select(root.found, rounding(theta2, softest), Real(0.0)));
    }
    const Real blur = select(root.found, guide.space.rounding() / (theta2 * softest), Real(0.0));
    Shares<Real> found =
        BuckleShares<Memory>(program, space, &guide).of_tied_buckles(wave, strain, blur);
    // Rounding keeps the trials away from the root, where other buckles then count too.
    found.named.margin = found.named.margin - 3e5 * blur;
    return found;
  }

 private:
  /// A buckle may be coupled to the softest flexure, and then has that one's rounding.
  BUCKLEMAP_INLINE Real softest_strain(const Real& theta2, const Root<Real>& root) const {
    return min(root.value, max(gyration2, Real(1e-3)) * theta2);
  }

  /// The guide rounds as a stiffness method does, in proportion to the softest flexure: theory
  /// (16.6). Supports and ties leave that unknown, so with them it stops at 100 section sizes.
  BUCKLEMAP_INLINE Mask<Real> guide_keeps_digits(const Real& theta2, const Real& strain) const {
    const Real softest = shapes == Space::local ? strain : min(strain, gyration2 * theta2);
    return guide.keeps_digits(theta2, softest) &&
           theta2 > (program.is_free ? 0.0 : (pi / 100) * (pi / 100));
  }

  /// A guide's mesh is fine enough for the strain `meshed` too.
  BUCKLEMAP_INLINE SectionProbe<Real> probe(const Trial<Real>& trial, Purpose purpose,
                                            const Mask<Real>& lanes,
                                            const Real& meshed = Real(0.0)) const {
    if (!is_guided) return probe_section(program, space, trial, purpose);
    return guided_probe(trial, purpose, lanes, meshed);
  }

  /// By the guide in the lanes that it serves, and exactly in the rest. A lane with no strain gets
  /// no answer.
  BUCKLEMAP_OUTLINE SectionProbe<Real> guided_probe(Borrowed<Trial<Real>> trial, Purpose purpose,
                                                    Borrowed<Mask<Real>> lanes,
                                                    Borrowed<Real> meshed) const {
    const Mask<Real> tried = lanes && guide_keeps_digits(trial.theta2, trial.strain);
    SectionProbe<Real> cheap{{{Real(not_a_number)}, {Real(not_a_number)}}, tried, Real(0.0)};
    if (any(tried)) cheap = guide.probe(program, space, trial, purpose, tried, meshed);
    const Mask<Real> left = lanes && trial.strain > 0.0 && !cheap.is_number();
    if (!any(left)) return cheap;
    const Trial<Real> rest(
        {select(left, trial.theta2, Real(1.0)), select(left, trial.deficit, Real(0.0))},
        select(left, trial.strain, Real(0.0)));
    return select_probe(left, probe_section(program, space, rest, purpose), cheap);
  }

  /// In the distortional or the overall space.
  BUCKLEMAP_INLINE Real pure_root(const Real& theta2, const PencilStart<Real>& start,
                                  const Mask<Real>& lanes) const {
    Real strain(not_a_number);
    if (is_guided) {
      strain = FlatSpaces(program, space, &guide).root(shapes, theta2, start).strain;
      strain = select(guide_keeps_digits(theta2, strain), strain, Real(not_a_number));
    }
    const Mask<Real> left = lanes && !(strain > 0.0);
    if (!any(left)) return strain;
    return select(left,
                  FlatSpaces(program, space).root(shapes, select(left, theta2, Real(1.0))).strain,
                  strain);
  }
};

}  // namespace bucklemap::detail
