#pragma once

// A member's lowest root, with the help of its section's signature curve: theory, section 18.

#include <bucklemap/detail/exact/search/curve_layout.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>
#include <bucklemap/detail/numeric/wave_minimum.hpp>

namespace bucklemap::detail {

/// A number of half-waves, and about its root.
template <class Real>
struct LikelyRoot {
  Real half_waves{0.0};
  /// It is infinite if nothing is known.
  Real load{infinity};
};

/// The least and the greatest of some numbers of half-waves.
template <class Real>
struct WaveRange {
  Real fewest, most;
};

/// One member's view of a curve, whose `Entries` are read by octave and entry.
template <class Real, class Entries>
class SharedCurve : CurveLayout {
 public:
  /// `single` is the θ of one half-wave along the member.
  BUCKLEMAP_INLINE SharedCurve(const Entries& all, const Real& single)
      : all_(all),
        first_(all(0, start)),
        single_(single),
        per_single_(1.0 / single),
        single_ratio_(single / first_) {}

  /// Tells whether there is a curve, and it reaches the member's length.
  BUCKLEMAP_INLINE Mask<Real> serves() const { return first_ > 0.0 && single_ >= first_; }

  /// The lowest root is at the m nearest to one of the curve's minima, or at m = 1.
  BUCKLEMAP_INLINE LikelyRoot<Real> likely_root(const Mask<Real>& lanes) const {
    LikelyRoot<Real> best;
    const auto consider = [&](const Real& m, const Mask<Real>& open) BUCKLEMAP_LAMBDA {
      const Real load = load_at(m, best.load, open);
      best = {select(load < best.load, m, best.half_waves), min(load, best.load)};
    };
    for (int octave = octaves - 2; octave >= 0; --octave) {
      const Real theta = all_(octave, dip);
      if (!any(lanes && theta > single_)) continue;
      consider(best_whole_waves<Real>(square(theta * per_single_)),
               lanes && theta > single_ && all_(octave, lower_bound) < best.load);
    }
    consider(Real(1.0), lanes && !(best.half_waves > 0.5 && best.half_waves < 1.5));
    return best;
  }

  /// Interpolates the root at m. It is infinite where it is unknown, or surely over `ceiling`.
  BUCKLEMAP_INLINE Real load_at(const Real& m, const Real& ceiling, Mask<Real> lanes) const {
    Real load(infinity);
    Real ratio = m * single_ratio_;
    for (int octave = 0; octave < octaves - 1 && any(lanes); ++octave, ratio = 0.5 * ratio) {
      Mask<Real> within = lanes && ratio < 2.0;
      if (!any(within)) continue;
      lanes = lanes && !within;
      const Real least = all_(octave, lower_bound);
      within = within && least > 0.0 && least < ceiling;
      if (!any(within)) continue;
      const auto of_node = [&](int node)
                               BUCKLEMAP_LAMBDA { return all_(octave, first_node + node); };
      load = select(within, max(interpolate(of_node, ratio), least), load);
    }
    return load;
  }

  /// Returns a range, about `m`, outside which the load is stable at every number of half-waves.
  BUCKLEMAP_INLINE WaveRange<Real> open_waves(const Real& m, const Real& load,
                                              const Mask<Real>& lanes) const {
    WaveRange<Real> open{m, m};
    // From here on, a wave is measured by its number of half-waves along the member.
    Real from = first_ * per_single_;
    for (int octave = 0; octave < octaves - 1; ++octave, from = 2.0 * from) {
      const Mask<Real> is_low = lanes && from > 0.499 && all_(octave, lower_bound) < load;
      if (any(is_low)) add_cells(octave, from, load, is_low, open);
    }
    open.most = select(lanes && all_(octaves - 1, lower_bound) < load, Real(infinity), open.most);
    return open;
  }

 private:
  /// Returns the whole numbers between two waves, with room for rounding.
  BUCKLEMAP_INLINE static WaveRange<Real> whole_waves(const Real& from, const Real& to) {
    return {floor((1.0 - 1e-9) * from) + 1.0, floor((1.0 + 1e-9) * to)};
  }

  BUCKLEMAP_INLINE static Mask<Real> widens(const WaveRange<Real>& added,
                                            const WaveRange<Real>& open) {
    return added.fewest <= added.most && (added.fewest < open.fewest || added.most > open.most);
  }

  /// Widens `open` to hold each m in the octave at which a cell's bound (18.1) is under the load.
  BUCKLEMAP_INLINE void add_cells(int octave, const Real& first, const Real& load, Mask<Real> lanes,
                                  WaveRange<Real>& open) const {
    lanes = lanes && widens(whole_waves(first, 2.0 * first), open);
    if (!any(lanes)) return;
    const Real unit = all_(0, strain_unit);
    const Real raised = (1.0 + 2 * node_tolerance) * load;
    Real at_to = all_(octave, first_node);
    for (int cell = 0; cell < cells; ++cell) {
      const Real at_from = at_to;
      at_to = all_(octave, first_node + cell + 1);
      const Real at_control = all_(octave, first_control + cell);
      const Real least = min(min(at_from, at_to), at_control);
      const Real spread = max(max(at_from, at_to), at_control) - least;
      const Real needed = raised + raised * (unit * spread);
      if (!any(lanes && least < needed)) continue;
      const Real from = first * place(cell);
      const Real to = first * place(cell + 1);
      Mask<Real> adds = lanes && least < needed && widens(whole_waves(from, to), open);
      if (!any(adds)) continue;

      // The bound less the load is a parabola across the cell, with these Bézier coefficients.
      const Real from2 = square(from);
      const Real to2 = square(to);
      const Real before = (at_from - needed) * from2;
      const Real between = (at_control - needed) * (0.5 * (from2 + to2));
      const Real after = (at_to - needed) * to2;
      const Real curvature = before - 2.0 * between + after;
      const Real discriminant = square(between) - before * after;
      const Mask<Real> is_convex = curvature > 1e-6 * needed * from2;
      adds = adds && (!is_convex || discriminant > 0.0);
      const Real reach = sqrt(max(discriminant, Real(0.0)));
      const Real scale = (to2 - from2) / curvature;
      const Real lowest = max(from2 + (before - between - reach) * scale, from2);
      const Real highest = min(from2 + (before - between + reach) * scale, to2);
      adds = adds && (!is_convex || lowest <= highest);
      const WaveRange<Real> added =
          whole_waves(select(is_convex, sqrt(lowest), from), select(is_convex, sqrt(highest), to));
      adds = adds && added.fewest <= added.most;
      open = {select(adds, min(added.fewest, open.fewest), open.fewest),
              select(adds, max(added.most, open.most), open.most)};
    }
  }

  const Entries& all_;
  Real first_, single_, per_single_, single_ratio_;
};

/// A problem whose roots do not depend on where their search starts, in the lanes of its lattice.
template <class Real, class Problem>
struct RepeatableProblem : Problem {
  Lattice<Real> lattice;
  /// A root at this m is sought from this load, which is good to about a thousandth.
  LikelyRoot<Real> likely = {};

  BUCKLEMAP_INLINE Root<Real> root(const Real& theta, double tolerance,
                                   const Mask<Real>& active) const {
    const Mask<Real> is_likely = abs(this->theta(likely.half_waves) - theta) <= 0.0;
    const RootGuess<Real> own = this->guess_at(theta);
    return this->root_from(theta,
                           {select(is_likely, likely.load, own.guess),
                            select(is_likely, 1e-4 * likely.load, own.miss)},
                           tolerance, active, lattice);
  }
};

/// Finds the governing root, and keeps it only where `solve_waves` is sure to end at the same one.
/// That is so where every other m is higher by far more than rounding and the tolerance.
template <class Real, class Problem, class Entries>
BUCKLEMAP_OUTLINE WaveRoot<Real> solve_on_curve(const RepeatableProblem<Real, Problem>& problem,
                                                const Entries& entries, double tolerance,
                                                Mask<Real> active) {
  constexpr int max_rounds = 3;
  const Real single = problem.theta(Real(1.0));
  const SharedCurve<Real, Entries> curve(entries, single);
  WaveRoot<Real> best{{Real(not_a_number), Real(0.0), Real(1.0) < 0.0}, Real(1.0)};
  active = active && curve.serves();
  LikelyRoot<Real> likely = curve.likely_root(active);
  const Real highest = 0.75 * problem.limit();
  for (int round = 0; round < max_rounds; ++round) {
    active = active && likely.load < highest;
    if (!any(active)) break;
    const Real m = select(active, likely.half_waves, Real(1.0));
    const Real guess = select(active, likely.load, 0.01 * highest);
    const Root<Real> root =
        problem.root_from(problem.theta(m), {guess, 0.55 * problem.lattice.spacing * guess},
                          tolerance, active, problem.lattice);
    active = active && root.found && root.value < highest &&
             problem.rounding(square(single), root.value) < 1e-9;

    const Real load = select(active, (1.0 + 1e-7 + 3 * tolerance) * root.value, guess);
    const WaveRange<Real> open = curve.open_waves(m, load, active);
    Real rival(0.0);
    if (const Mask<Real> has_rivals = active && open.fewest < open.most; any(has_rivals)) {
      const Real top = min(open.most + 1.0, stable_half_waves(problem, load));
      active = active && is_finite(top);
      rival =
          RivalSearch<Real, Problem>(problem, m, open.fewest, top, active && has_rivals).run(load);
    }
    const Mask<Real> wins = active && rival < 0.5;
    best = {select_root(wins, root, best.root), select(wins, m, best.half_waves)};
    active = active && !wins;
    if (!any(active)) break;
    likely = {rival, curve.load_at(rival, Real(infinity), active)};
  }
  return best;
}

/// As `solve_waves`. Each lane that seeks the governing root must have a lattice, and that root
/// then has the same bits with the point's curve as without one. `likely_root(lanes)` gives one to
/// start at without it.
template <class Real, class Problem, class Point, class Likely>
BUCKLEMAP_INLINE WaveRoot<Real> solve_sharing_curve(RepeatableProblem<Real, Problem>& problem,
                                                    const Point& point, const Real& half_waves,
                                                    double tolerance, const Mask<Real>& active,
                                                    const Likely& likely_root) {
  const Mask<Real> searches = active && half_waves >= governing;
  WaveRoot<Real> shared{{Real(not_a_number), Real(0.0), Real(1.0) < 0.0}, half_waves};
  if (point.has_curve()) shared = solve_on_curve(problem, point.curve(), tolerance, searches);
  const Mask<Real> left = active && !shared.root.found;
  if (point.has_curve() && !any(left)) return shared;
  problem.likely = likely_root(left);
  const WaveRoot<Real> alone =
      solve_waves(problem, half_waves, tolerance, left, problem.likely.half_waves);
  return {select_root(shared.root.found, shared.root, alone.root),
          select(shared.root.found, shared.half_waves, alone.half_waves)};
}

}  // namespace bucklemap::detail
