#pragma once

#include <bucklemap/detail/exact/kernels/gradient.hpp>
#include <bucklemap/detail/exact/search/shared_curve.hpp>
#include <bucklemap/detail/exact/search/spectrum.hpp>
#include <bucklemap/detail/exact/search/values_for_design.hpp>

namespace bucklemap::detail {

/// The exact method: a member's lowest roots and frequencies, and the minima of its section's
/// signature curve.
struct ExactKernel : ExactJob {
  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    solve<true>(point);
  }

  /// Calls `work(problem, lanes)` with the point's section, and the lanes that have one.
  template <class Point, class Work>
  BUCKLEMAP_INLINE void with_problem(const Point& point, const Work& work) const {
    const auto valid = is_finite(point.input(length));
    work(problem_of(point, valid), valid);
  }

  bool wants_root_alone() const {
    return minima == Minima::none && roots == 1 && !vibrates && directions == 0;
  }

  /// Outputs the margin of the member's name, and its shares if they are asked for.
  template <class Point, class Real>
  BUCKLEMAP_INLINE void write_description(const Outputs<Point>& out,
                                          const Shares<Real>& shares) const {
    out.real(naming_margin, margin_beyond_rounding(shares.named));
    if (!finds_shares) return;
    out.real(share(Space::local), shares.local);
    out.real(share(Space::distortional), shares.distortional);
    out.real(share(Space::overall), shares.overall);
  }

 protected:
  /// Without `Extras`, it has the code for a job that `wants_root_alone`, and no more.
  template <bool Extras, class Point>
  BUCKLEMAP_OUTLINE void solve(Point& point) const {
    using Real = typename Point::Real;
    const Mask<Real> valid = is_finite(point.input(length));
    const auto problem = problem_of(point, valid);

    SolvedMember<Real> member{{{Real(not_a_number), Real(0.0), valid}, Real(0.0)}, {}};
    member.shares.named = {Real(code(Mode::none)), Real(0.0)};
    if (has_length) member = solve_member(point, problem, valid);
    DesignValues<Real> values{{no_point<Real>()}, {no_point<Real>()}, valid};
    if (Extras && minima != Minima::none) values = solve_minima(problem, valid);

    const Root<Real>& root = member.lowest.root;
    const NamedMode<Real>& named = member.shares.named;
    const Mask<Real> too_high = root.value >= strain_limit;
    Mask<Real> found = root.found && values.found && (too_high || is_finite(named.margin));
    if (has_length && !program.is_free) {
      const Real theta2 = square(problem.theta(member.lowest.half_waves));
      found = found && problem.rounding(theta2, root.value) < greatest_rounding;
    }
    if (Extras && (roots > 1 || vibrates)) {
      const Mask<Real> sure =
          write_spectra(point, problem, member.lowest.half_waves, found && !too_high);
      found = found && (too_high || sure);
    }
    const Real status = status_of<Real>(valid, found);
    const Outputs out(point,
                      select(status < 0.5 && too_high, Real(code(Status::above_limit)), status),
                      named.mode);
    out.real(strain, root.value);
    out.whole(half_waves, member.lowest.half_waves);
    write_description(out, member.shares);
    if (!Extras) return;
    if (minima != Minima::none) {
      write_minimum(out, Target::local, values.local);
      write_minimum(out, Target::distortional, values.distortional);
    }
    if (directions == 0) return;

    const Gradient gradient(*this, point, problem);
    const SolvedRoot<Real> at_length{root.value, member.lowest.half_waves, Real(0.0), out.ok};
    if (has_length && space == Space::whole) gradient.write(Target::member, at_length);
    if (has_length && space != Space::whole) gradient.write_pure(at_length);
    if (minima == Minima::none) return;
    gradient.write(Target::local, solved_root(values.local, out.ok));
    gradient.write(Target::distortional, solved_root(values.distortional, out.ok));
  }

 private:
  static constexpr double greatest_rounding = 1e-4;

  template <class Real>
  struct SolvedMember {
    WaveRoot<Real> lowest;
    Shares<Real> shares;
  };

  /// A section on which the guide fails, or proves wrong, is searched again without it.
  template <class Memory, class Real = typename Memory::Real>
  BUCKLEMAP_OUTLINE DesignValues<Real> solve_minima(const SectionProblem<Memory>& exact,
                                                    const Mask<Real>& valid) const {
    DesignValues<Real> values{{no_point<Real>()}, {no_point<Real>()}, Real(1.0) < 0.0};
    BUCKLEMAP_KEEP_LOOP
    for (int pass = is_guided ? 0 : 1;
         pass < (searches_again ? 2 : 1) && any(valid && !values.found); ++pass) {
      const SectionProblem<Memory> problem = pass == 0 ? exact.guided() : exact;
      const Mask<Real> open = valid && !values.found;
      values = select_values(
          open,
          minima == Minima::for_design ? design_values(problem, open) : own_minima(problem, open),
          values);
    }
    return values;
  }

  /// Returns the root that governs by the guide, for the exact search to start at.
  template <class Memory, class Real>
  BUCKLEMAP_INLINE LikelyRoot<Real> guided_root(const SectionProblem<Memory>& problem,
                                                const Real& waves, const Mask<Real>& valid) const {
    const Mask<Real> searches = valid && waves >= governing;
    if (!guides_waves() || !any(searches)) return {};
    const WaveRoot<Real> lowest = solve_waves(problem.guided(), waves, 1e-4, searches);
    return {select(searches && lowest.root.found, lowest.half_waves, Real(0.0)), lowest.root.value};
  }

  template <class Point, class Memory, class Real = typename Memory::Real>
  BUCKLEMAP_OUTLINE SolvedMember<Real> solve_member(const Point& point,
                                                    const SectionProblem<Memory>& whole,
                                                    const Mask<Real>& valid) const {
    const Real waves = select(valid, point.input(m), Real(1.0));
    const SectionProblem<Memory> problem = whole.within(space);
    RepeatableProblem<Real, SectionProblem<Memory>> repeatable{
        problem, Lattice<Real>::of(root_tolerance(), waves >= governing)};
    const auto by_guide = [&](const Mask<Real>& lanes) {
      return guided_root(problem, waves, lanes);
    };
    const WaveRoot<Real> lowest =
        space == Space::whole || space == Space::local
            ? solve_sharing_curve(repeatable, point, waves, root_tolerance(), valid, by_guide)
            : sample_for_half_waves(problem, waves, valid);
    const Real theta2 = square(problem.theta(lowest.half_waves));
    if (space == Space::whole && describes_buckle())
      return {lowest, describe(problem, theta2, lowest.root)};

    const auto all_of = [this](Space one) { return Real(space == one ? 1.0 : 0.0); };
    const Mode pure = space == Space::local          ? Mode::local
                      : space == Space::distortional ? Mode::distortional
                                                     : Mode::none;
    NamedMode<Real> named{Real(code(pure)), Real(space == Space::whole ? 0.0 : 1.0)};
    if (space == Space::overall)
      named = FlatSpaces(program, problem.space).root(space, theta2).named;
    return {lowest,
            {all_of(Space::local), all_of(Space::distortional), all_of(Space::overall), named}};
  }

  /// The margin is NaN where shares are asked for and exist, but are lost in rounding.
  template <class Memory, class Real>
  BUCKLEMAP_INLINE Shares<Real> describe(const SectionProblem<Memory>& problem, const Real& theta2,
                                         const Root<Real>& root) const {
    if (averages_shares) return problem.mean_shares(theta2, root);
    Shares<Real> found = problem.describe(
        theta2, {root.value, root.stable_to, root.found && root.value < strain_limit},
        finds_shares);
    if (finds_shares) {
      found.named.margin = select(problem.has_shares() && !is_finite(found.local),
                                  Real(not_a_number), found.named.margin);
    }
    return found;
  }

  /// Outputs the higher roots and the frequencies, and tells where they are sure. `governing_waves`
  /// are those of the lowest root.
  template <class Point, class Memory, class Real>
  BUCKLEMAP_OUTLINE Mask<Real> write_spectra(Point& point, const SectionProblem<Memory>& problem,
                                             const Real& governing_waves, Mask<Real> sure) const {
    const Mask<Real> searches = point.input(m) >= governing;
    Spectrum<Memory> buckling(problem, roots, root_tolerance());
    Spectrum<Memory> vibrating(problem, roots, tolerance);
    if (roots > 1) sure = buckling.find(governing_waves, searches, sure);
    if (vibrates) {
      // Without compression, the lowest frequency is most likely at the longest wave.
      const Real prestress = select(sure, point.input(prestrain), Real(0.0));
      vibrating.vibrate(prestress);
      sure = vibrating.find(select(searches && prestress <= 0.0, Real(1.0), governing_waves),
                            searches, sure);
    }

    for (int place = 0; place < roots; ++place) {
      if (vibrates) {
        const Mask<Real> exists = sure && is_finite(vibrating[place].load);
        point.output(vibration(place, RootOutput::value),
                     number_or_nan(exists, sqrt(vibrating[place].load)));
        point.output(vibration(place, RootOutput::half_waves),
                     select(exists, vibrating[place].half_waves, Real(0.0)));
      }
      if (place == 0) continue;
      const auto& [load, stable_to, waves] = buckling[place];
      const Mask<Real> exists = sure && is_finite(load);
      const NamedMode<Real> named =
          problem.describe(square(problem.theta(waves)), {load, stable_to, exists}, false).named;
      point.output(higher(place, RootOutput::value), number_or_nan(exists, load));
      point.output(higher(place, RootOutput::half_waves), select(exists, waves, Real(0.0)));
      point.output(higher(place, RootOutput::mode),
                   select(exists && is_finite(named.margin), named.mode, Real(code(Mode::none))));
    }
    return sure;
  }

  template <class Point, class Real>
  BUCKLEMAP_INLINE void write_minimum(const Outputs<Point>& out, Target target,
                                      const DesignValue<Real>& value) const {
    const auto write = [&](const CurvePoint<Real>& at, MinimumOutput load, MinimumOutput wave) {
      out.real(minimum(target, load), select(is_finite(at.load), at.load, Real(not_a_number)));
      out.real(minimum(target, wave), pi / sqrt(at.theta2));
    };
    write(value.point, MinimumOutput::strain, MinimumOutput::half_wave);
    write(value.pure, MinimumOutput::pure_strain, MinimumOutput::pure_half_wave);
    out.whole(minimum(target, MinimumOutput::source), value.source());
  }

  template <class Real>
  BUCKLEMAP_INLINE static SolvedRoot<Real> solved_root(const DesignValue<Real>& value,
                                                       const Mask<Real>& ok) {
    return {value.point.load, Real(0.0), sqrt(value.point.theta2),
            ok && is_finite(value.point.load) && !value.is_fading, value.marking_load};
  }
};

}  // namespace bucklemap::detail
