#pragma once

// The minima of the pure distortional curve. Its space changes with the wave, but that is small and
// the curve is smooth, so it is sampled: theory, section 9.

#include <bucklemap/detail/exact/search/pure_readings.hpp>

namespace bucklemap::detail {

/// Above this θ², every wall is stable on its own at `strain`, if it is as wide as it is thick.
template <class Memory, class Real>
BUCKLEMAP_INLINE Real shortest_that_matters(const SectionProblem<Memory>& problem,
                                            const Real& strain) {
  Real thinnest(infinity);
  for (int i = 0; i < problem.program.walls; ++i)
    thinnest = min(thinnest, problem.space.wall(i).thickness);
  return 12.0 * strain / square(thinnest);
}

/// Tension can cancel the work of a pure distortional shape, and its curve then has a pole.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE Mask<Real> has_tension(const SectionProblem<Memory>& problem) {
  Real least(0.0);
  for (int i = 0; i < problem.program.walls; ++i) {
    const Wall<Real> wall = problem.space.wall(i);
    least = min(least, wall.start_stress + min(wall.stress_rise, Real(0.0)));
  }
  return least < 0.0;
}

enum class Towards : std::uint8_t { longer, shorter };

/// Samples whose θ² are whole powers of `ratio` apart, and the minima among them.
template <class Memory>
class DistortionalCurve {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE DistortionalCurve(const SectionProblem<Memory>& problem, double ratio,
                                     bool reads_all, bool is_sketched, const Mask<Real>& lanes)
      : problem_(problem),
        ratio_(ratio),
        reads_all_(reads_all),
        is_sketched_(is_sketched),
        least_distortion_(least_distortion(problem)),
        is_gentle_(!has_tension(problem)),
        sound_(lanes) {}

  BUCKLEMAP_OUTLINE CurvePoint<Real> sample(const Real& theta2, const Real& guess,
                                            const Mask<Real>& lanes) {
    const SectionProblem<Memory> problem = is_sketched_ ? problem_.sketched() : about(theta2);
    MinimumSolver<Memory> solver(problem, sound_);
    const CurvePoint<Real> point = solver.solve({theta2, guess}, 0.2 * guess, lanes);
    sound_ = solver.sound();
    return point;
  }

  /// Looks for a dip among three samples in a row, from long waves to short. One dip waits, so that
  /// all lanes close in at once.
  BUCKLEMAP_INLINE void consider(const Dip<Real>& dip, Mask<Real> lanes) {
    lanes = lanes && sound_ && dip.lowest.load < dip.shorter.load &&
            dip.lowest.load <= dip.longer.load && (dip.lowest.load < ceiling() || !is_gentle_);
    if (!any(lanes)) return;
    lanes = lanes && dip.curvature() > MinimumSolver<Memory>::least_curvature;
    close_in(lanes);
    dip_ = select_dip(lanes, dip, dip_);
  }

  /// Goes on from two samples, to where no minimum can matter. It stops sooner once the curve is
  /// `rise` times its lowest dip.
  BUCKLEMAP_OUTLINE void sweep(CurvePoint<Real> behind, CurvePoint<Real> here, Towards towards,
                               double rise, const Mask<Real>& lanes) {
    const bool shortens = towards == Towards::shorter;
    if (shortens) close_in(lanes);
    for (Mask<Real> active = lanes;;) {
      // Much beyond a hundred section sizes, F is too nearly singular to tell the spaces apart.
      const Real longest = max(least_distortion_ / ceiling(), Real((pi / 100) * (pi / 100)));
      const Real left = shortens ? 0.99 * shortest_that_matters(problem_, to_beat()) / here.theta2
                                 : here.theta2 * ratio_ / longest;
      active = active && sound_ && left > 1.0 && !(here.load > rise * lowest_load());
      if (!any(active)) return;
      const Real step = step_from(here, left / ratio_, active && is_gentle_);
      const Real theta2 = shortens ? Real(here.theta2 * step) : Real(here.theta2 / step);

      // No pure root is below the section's own, and one count tells where that is too high.
      Mask<Real> high = Real(1.0) < 0.0;
      if (shortens && !reads_all_)
        high = active && is_gentle_ && here.load >= min(behind.load, ceiling());
      high = high && ceiling() < strain_limit;
      if (any(high)) {
        high = high && problem_.within(Space::whole)
                           .stable({theta2, Real(0.0)}, select(high, ceiling(), Real(0.0)));
      }
      const Real guess = here.load * min(step, here.load / behind.load);
      const CurvePoint<Real> fresh =
          select_point(high, {theta2, ceiling()}, sample(theta2, guess, active && !high));

      consider(shortens ? Dip<Real>{behind, here, fresh} : Dip<Real>{fresh, here, behind}, active);
      behind = select_point(active, here, behind);
      here = select_point(active, fresh, here);
    }
  }

  BUCKLEMAP_INLINE PureMinima<Real> minima() {
    close_in(sound_);
    return {readings_.lowest_minimum(), readings_.lowest_reading(), sound_};
  }

 private:
  /// On a gentle curve, a dip's lowest sample is never this many times its minimum.
  static constexpr double margin = 1.2;

  BUCKLEMAP_INLINE Real lowest_load() const {
    return min(dip_.lowest.load, readings_.lowest_minimum().load);
  }
  /// No dip above this is wanted.
  BUCKLEMAP_INLINE Real ceiling() const {
    return margin * min(reads_all_ ? Real(infinity) : lowest_load(),
                        Real(DistortionalReadings<Real>::highest_minimum));
  }
  /// Nor is one where the whole curve is above this.
  BUCKLEMAP_INLINE Real to_beat() const { return margin * min(lowest_load(), Real(strain_limit)); }

  /// With one mesh for a sample, and for the points that close in on a dip there.
  BUCKLEMAP_INLINE SectionProblem<Memory> about(const Real& theta2) const {
    return problem_.focused_on({2.0 * theta2, Real(0.0)});
  }

  /// A gentle curve's slope is at most about 1, so where it is high it cannot soon come down. A
  /// slope of 4/3 is allowed for.
  BUCKLEMAP_INLINE Real step_from(const CurvePoint<Real>& here, const Real& most,
                                  const Mask<Real>& lanes) const {
    const Real root = sqrt(here.load / ceiling());
    const Real allowed = min(root * sqrt(root), most);
    Real step(ratio_);
    for (Mask<Real> grows = lanes; any(grows);) {
      grows = grows && step * ratio_ < allowed;
      step = select(grows, step * ratio_, step);
    }
    return step;
  }

  /// Closes in on the dip that waits, in those lanes that have one.
  BUCKLEMAP_OUTLINE void close_in(Mask<Real> lanes) {
    lanes = lanes && is_finite(dip_.lowest.load);
    if (!any(lanes)) return;
    const SectionProblem<Memory> fine = about(select(lanes, dip_.lowest.theta2, Real(1.0)));
    MinimumSolver<Memory> solver(fine, sound_);
    const CurvePoint<Real> minimum =
        is_sketched_ ? solver.bottom_of(dip_, guide_error, lanes) : solver.close_in(dip_, lanes);
    sound_ = solver.sound();
    dip_.lowest = select_point(lanes, no_point<Real>(), dip_.lowest);
    readings_.add(problem_.within(Space::whole), select_point(lanes, minimum, no_point<Real>()),
                  reads_all_, sound_);
  }

  const SectionProblem<Memory>& problem_;
  double ratio_;
  bool reads_all_;
  /// Whether the samples are of a sketch, and so good only to the rough guide's error.
  bool is_sketched_;
  Real least_distortion_;
  Mask<Real> is_gentle_, sound_;
  Dip<Real> dip_{no_point<Real>(), no_point<Real>(), no_point<Real>()};
  DistortionalReadings<Real> readings_;
};

/// In long steps from the pure local wave, up to the first dip that the curve rises well out of.
template <class Memory, class Real>
BUCKLEMAP_INLINE PureMinima<Real> first_distortional_minimum(const SectionProblem<Memory>& problem,
                                                             const Real& local_theta2,
                                                             const Mask<Real>& lanes) {
  constexpr double ratio = 3;
  DistortionalCurve<Memory> curve(problem, ratio, false, false, lanes);
  const CurvePoint<Real> first =
      curve.sample(local_theta2 / ratio, Real(0.1 * strain_limit), lanes);
  const CurvePoint<Real> second = curve.sample(first.theta2 / ratio, 0.4 * first.load, lanes);
  const Mask<Real> rises = lanes && first.load <= second.load;
  curve.consider({second, first, curve.sample(local_theta2, first.load, rises)}, rises);
  curve.sweep(first, second, Towards::longer, 1.5, lanes);
  return curve.minima();
}

/// In short steps, both ways from a half-wave of about one section size.
template <class Memory, class Real = typename Memory::Real>
BUCKLEMAP_INLINE PureMinima<Real> all_distortional_minima(const SectionProblem<Memory>& problem,
                                                          const Mask<Real>& lanes) {
  constexpr double ratio = 1.6;
  Real theta2 = shortest_that_matters(problem, Real(strain_limit));
  while (any(lanes && theta2 > pi_squared))
    theta2 = select(theta2 > pi_squared, theta2 / ratio, theta2);
  // Supports and ties make minima of their own, at overall buckles.
  DistortionalCurve<Memory> curve(problem, ratio, problem.program.is_free, problem.is_guided,
                                  lanes);
  const CurvePoint<Real> first = curve.sample(theta2, Real(0.1 * strain_limit), lanes);
  const CurvePoint<Real> second = curve.sample(theta2 / ratio, first.load, lanes);
  curve.sweep(first, second, Towards::longer, infinity, lanes);
  curve.sweep(second, first, Towards::shorter, infinity, lanes);
  return curve.minima();
}

/// `local` is the pure local minimum.
template <class Memory, class Real>
BUCKLEMAP_OUTLINE PureMinima<Real> pure_distortional_minima(const SectionProblem<Memory>& whole,
                                                            const CurvePoint<Real>& local,
                                                            const Mask<Real>& active) {
  PureMinima<Real> minima{no_point<Real>(), {}, active};
  if (whole.program.distortions == 0) return minima;
  const SectionProblem<Memory> distortional = whole.within(Space::distortional);
  const auto take = [&minima](const Mask<Real>& lanes, const PureMinima<Real>& found)
                        BUCKLEMAP_LAMBDA {
                          minima.lowest = select_point(lanes, found.lowest, minima.lowest);
                          minima.reading.set(lanes, found.reading);
                        };
  const Mask<Real> simple = active && is_finite(local.load);
  if (whole.program.distortions <= 2 && whole.program.is_free && any(simple)) {
    const PureMinima<Real> first = first_distortional_minimum(distortional, local.theta2, simple);
    // Where the pure curve is far above the whole one, a pole may part it from another minimum.
    take(first.found &&
             first.lowest.load < 3.0 * min(first.reading.whole.load, Real(strain_limit / 3)),
         first);
  }
  const Mask<Real> open = active && !is_finite(minima.lowest.load);
  if (!any(open)) return minima;
  const PureMinima<Real> thorough = all_distortional_minima(distortional, open);
  take(open, thorough);
  minima.found = active && (!open || thorough.found);
  return minima;
}

}  // namespace bucklemap::detail
