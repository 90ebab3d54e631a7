#pragma once

// The lowest minimum of the pure local curve, and of the pure distortional one.

#include <bucklemap/detail/exact/search/minimum.hpp>

namespace bucklemap::detail {

/// Its load is infinite if the curve has no minimum below the strain limit.
template <class Real>
struct PureMinimum {
  CurvePoint<Real> point;
  Mask<Real> found;
};

inline constexpr double descent_tolerance = 2e-2;

/// Goes downhill from `guess` until there is a dip. Tells where there is.
template <class Memory, class Real>
BUCKLEMAP_INLINE Mask<Real> descend(MinimumSolver<Memory>& solver, const CurvePoint<Real>& guess,
                                    const Mask<Real>& lanes, Dip<Real>& dip) {
  constexpr double ratio = 1.45;
  constexpr int max_steps = 13;
  const Real within(descent_tolerance);
  const auto beside = [&](const CurvePoint<Real>& point, const Real& factor, const Real& rise,
                          const Mask<Real>& active) {
    return solver.solve({point.theta2 * factor, rise * point.load}, 0.1 * point.load, active,
                        within);
  };
  const CurvePoint<Real> first = solver.solve(guess, 0.2 * guess.load, lanes, within);
  const CurvePoint<Real> second = beside(first, Real(ratio), Real(1.0), lanes);
  const Mask<Real> shortens = second.load < first.load;
  const Real factor = select(shortens, Real(ratio), Real(1.0 / ratio));
  CurvePoint<Real> behind = select_point(shortens, first, second);
  CurvePoint<Real> here = select_point(shortens, second, first);
  CurvePoint<Real> ahead = here;
  Mask<Real> moves = lanes;
  for (int step = 0; step < max_steps && any(moves); ++step) {
    const Real rise = 1.12 * here.load / behind.load;
    ahead = select_point(moves, beside(here, factor, rise, moves), ahead);
    moves = moves && solver.sound() && ahead.load <= here.load;
    behind = select_point(moves, here, behind);
    here = select_point(moves, ahead, here);
  }
  dip = {select_point(shortens, behind, ahead), here, select_point(shortens, ahead, behind)};
  return lanes && solver.sound() && !moves;
}

/// The local space does not change with the wave, so counts can prove that the minimum downhill
/// from an estimate is the lowest. Where they do not, the whole curve is walked.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_OUTLINE PureMinimum<Real> pure_local_minimum(const SectionProblem<Memory>& whole,
                                                       const Mask<Real>& active) {
  const SectionProblem<Memory> local = whole.within(Space::local);
  MinimumSolver<Memory> rough(local, active);
  const CurvePoint<Real> guess = local.plate_estimate(Real(0.0));
  Dip<Real> dip{};
  const Mask<Real> dips = descend(rough, guess, active && guess.load < strain_limit, dip);
  const SectionProblem<Memory> fine = focused_on(local, dip);
  MinimumSolver<Memory> solver(fine, rough.sound());
  CurvePoint<Real> lowest = solver.bottom_of(dip, descent_tolerance, dips);
  const Mask<Real> exists = solver.sound() && lowest.load < strain_limit;
  lowest = select_point(exists, lowest, no_point<Real>());

  // Another minimum within a thousandth of this one is a tie.
  const Real ceiling = 0.999 * lowest.load;
  Mask<Real> proved =
      no_minimum_below(local, lowest.theta2, local.stable_theta2(ceiling), ceiling, exists);
  proved =
      no_minimum_below(local, lowest.theta2, longest_that_matters(local, ceiling), ceiling, proved);
  if (!any(active && !proved)) return {lowest, active};

  Minima<Memory> minima(local, active && !proved);
  for (CurvePoint<Real> minimum = no_point<Real>(); minima.next({lowest.load}, minimum);) {
    keep_lower(!proved, minimum, lowest);
  }
  return {lowest, active && (proved || minima.sound())};
}

template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE Real thinnest_wall(const SectionProblem<Memory>& problem) {
  Real thinnest(infinity);
  for (int i = 0; i < problem.program.walls; ++i)
    thinnest = min(thinnest, problem.space.wall(i).thickness);
  return thinnest;
}

enum class Towards : std::uint8_t { longer, shorter };

/// Keeps the lowest minimum of a pure distortional curve, from samples of it.
template <class Memory>
class DistortionalCurve {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE DistortionalCurve(const SectionProblem<Memory>& problem, const Mask<Real>& lanes)
      : problem_(problem), least_distortion_(least_distortion(problem)), sound_(lanes) {}

  BUCKLEMAP_OUTLINE CurvePoint<Real> sample(const Real& theta2, const Real& guess,
                                            const Mask<Real>& lanes) {
    const SectionProblem<Memory> fine = problem_.focused_on(no_point<Real>());
    MinimumSolver<Memory> solver(fine, sound_);
    const CurvePoint<Real> point = solver.solve({theta2, guess}, 0.2 * guess, lanes);
    sound_ = solver.sound();
    return point;
  }

  /// Goes on from two samples, in steps of `ratio` or more in θ², to where no lower minimum can
  /// lie. It stops sooner once the curve is `rise` times its lowest dip.
  BUCKLEMAP_OUTLINE void sweep(CurvePoint<Real> behind, CurvePoint<Real> here, Towards towards,
                               double ratio, double rise, const Mask<Real>& lanes) {
    const bool shortens = towards == Towards::shorter;
    for (Mask<Real> active = lanes && sound_;;) {
      const Real ceiling = min(margin * lowest_load(), Real(strain_limit));
      const Real left = shortens ? shortest(ceiling) / here.theta2 : here.theta2 / longest(ceiling);
      active = active && sound_ && left > 1.0 && !(here.load > rise * lowest_load());
      if (!any(active)) return;
      // The curve's slope is at most about 1, so where it is high it cannot soon come down.
      const Real height = sqrt(here.load / ceiling);
      const Real step = max(min(height * sqrt(height), left), Real(ratio));
      CurvePoint<Real> fresh{shortens ? here.theta2 * step : here.theta2 / step, here.load};

      // No pure root is below the section's own, and one count tells where that is too high.
      Mask<Real> high = Real(1.0) < 0.0;
      if (shortens) high = active && here.load >= min(behind.load, ceiling);
      if (any(high)) {
        high = high && problem_.within(Space::whole)
                           .stable({fresh.theta2, Real(0.0)}, select(high, ceiling, Real(0.0)));
      }
      const Real guess = here.load * min(step, here.load / behind.load);
      fresh.load = select(high, ceiling, sample(fresh.theta2, guess, active && !high).load);

      consider(shortens ? Dip<Real>{behind, here, fresh} : Dip<Real>{fresh, here, behind},
               active && sound_ && here.load < behind.load && here.load <= fresh.load);
      behind = select_point(active, here, behind);
      here = select_point(active, fresh, here);
    }
  }

  BUCKLEMAP_INLINE PureMinimum<Real> lowest() {
    close_in(is_finite(dip_.lowest.load));
    return {lowest_, sound_};
  }

 private:
  /// A dip's lowest sample is never this many times its minimum.
  static constexpr double margin = 1.2;

  BUCKLEMAP_INLINE Real lowest_load() const { return min(dip_.lowest.load, lowest_.load); }

  /// Much beyond a hundred section sizes, F is too nearly singular to tell the spaces apart.
  BUCKLEMAP_INLINE Real longest(const Real& ceiling) const {
    return max(least_distortion_ / ceiling, Real((pi / 100) * (pi / 100)));
  }
  BUCKLEMAP_INLINE Real shortest(const Real& ceiling) const {
    return 12.0 * ceiling / square(thinnest_wall(problem_));
  }

  /// One dip waits, so that all lanes close in at once, unless another is about as low.
  BUCKLEMAP_INLINE void consider(const Dip<Real>& dip, Mask<Real> lanes) {
    lanes = lanes && dip.lowest.load < margin * min(lowest_load(), Real(strain_limit));
    if (!any(lanes)) return;
    lanes = lanes && dip.curvature() > 1e-4;
    close_in(lanes && dip_.lowest.load < margin * dip.lowest.load);
    dip_ = select_dip(lanes, dip, dip_);
  }

  BUCKLEMAP_OUTLINE void close_in(const Mask<Real>& lanes) {
    if (!any(lanes)) return;
    const SectionProblem<Memory> held = focused_on(problem_, dip_);
    MinimumSolver<Memory> solver(held, sound_);
    const CurvePoint<Real> minimum = solver.close_in(dip_, lanes);
    sound_ = solver.sound();
    keep_lower(lanes && minimum.load < strain_limit, minimum, lowest_);
  }

  const SectionProblem<Memory>& problem_;
  Real least_distortion_;
  Mask<Real> sound_;
  Dip<Real> dip_{no_point<Real>(), no_point<Real>(), no_point<Real>()};
  CurvePoint<Real> lowest_ = no_point<Real>();
};

/// This space changes with the wave, but it is small and its curve is smooth: theory, section 9.
/// `local` is the pure local minimum.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE PureMinimum<Real> pure_distortional_minimum(const SectionProblem<Memory>& whole,
                                                              const CurvePoint<Real>& local,
                                                              const Mask<Real>& active) {
  if (whole.program.distortions == 0) return {no_point<Real>(), active};
  const SectionProblem<Memory> distortional = whole.within(Space::distortional);
  const Real guess(0.1 * strain_limit);

  CurvePoint<Real> lowest = no_point<Real>();
  const Mask<Real> simple = active && is_finite(local.load);
  if (whole.program.distortions <= 2 && whole.program.is_free && any(simple)) {
    constexpr double ratio = 3;
    DistortionalCurve<Memory> curve(distortional, simple);
    const CurvePoint<Real> first = curve.sample(local.theta2 / ratio, guess, simple);
    const CurvePoint<Real> second = curve.sample(first.theta2 / ratio, 0.4 * first.load, simple);
    curve.sweep(second, first, Towards::shorter, ratio, 1.0, simple && first.load <= second.load);
    curve.sweep(first, second, Towards::longer, ratio, 1.5, simple);
    const PureMinimum<Real> found = curve.lowest();
    lowest = select_point(found.found, found.point, lowest);
  }
  const Mask<Real> open = active && !is_finite(lowest.load);
  if (!any(open)) return {lowest, active};

  constexpr double ratio = 1.6;
  DistortionalCurve<Memory> curve(distortional, open);
  // A half-wave of one section size.
  const CurvePoint<Real> first = curve.sample(Real(pi_squared), guess, open);
  const CurvePoint<Real> second = curve.sample(first.theta2 / ratio, first.load, open);
  curve.sweep(first, second, Towards::longer, ratio, infinity, open);
  curve.sweep(second, first, Towards::shorter, ratio, infinity, open);
  const PureMinimum<Real> thorough = curve.lowest();
  return {select_point(open, thorough.point, lowest), active && (!open || thorough.found)};
}

/// The lowest root over m in the distortional or the overall space. Its curve is sampled in steps
/// of a fifth, up to where the whole section is stable, and each dip is followed down.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE WaveRoot<Real> sample_for_half_waves(const SectionProblem<Memory>& problem,
                                                       const Real& half_waves,
                                                       const Mask<Real>& lanes) {
  Mask<Real> sound = lanes;
  const auto strain_at = [&](const Real& m, const Mask<Real>& active) {
    const Root<Real> root = problem.root(problem.theta(m), 0, active);
    sound = sound && (root.found || !active);
    return select(active, root.value, Real(infinity));
  };
  const Mask<Real> search = half_waves >= governing;
  Real best_m = select(search, Real(1.0), half_waves);
  Real best = strain_at(best_m, lanes);
  const Real thinnest = thinnest_wall(problem);

  Real m(1.0);
  Real here = best;
  Mask<Real> falling = Real(1.0) < 0.0;
  for (Mask<Real> active = lanes && search; any(active);) {
    const Real next_m = max(m + 1.0, floor(1.2 * m));
    const Real next = strain_at(next_m, active);
    Real low_m = m;
    Real low = here;
    const Mask<Real> dips = active && falling && here <= next;
    for (Real stride = next_m - m; any(dips && stride > 1.0);) {
      const Mask<Real> narrowing = dips && stride > 1.0;
      stride = floor(0.5 * stride + 0.5);
      const Real centre = low_m;
      for (const double side : {-1.0, 1.0}) {
        const Real strain = strain_at(centre + side * stride, narrowing);
        low_m = select(strain < low, centre + side * stride, low_m);
        low = min(strain, low);
      }
    }
    best_m = select(active && low < best, low_m, best_m);
    best = select(active, min(low, best), best);
    falling = next < here;
    active = active && sound &&
             square(problem.theta(m) * thinnest) < 12.0 * min(best, Real(strain_limit));
    m = next_m;
    here = next;
  }
  return {{best, best, sound}, best_m};
}

}  // namespace bucklemap::detail
