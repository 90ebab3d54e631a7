#pragma once

#include <bucklemap/detail/numeric/lattice.hpp>

namespace bucklemap::detail {

/// What a structure says of one trial load.
template <class Real>
struct Probe {
  /// Smooth, positive below the root that is sought, and negative just above it.
  Real determinant;
  /// Whether the load is below that root, decided by a count and not by the sign alone.
  Mask<Real> stable;
};

/// Where to look. A poor guess costs time; wrong bounds cost the result, never its safety.
template <class Real>
struct RootSearch {
  Real lower;
  Real upper;
  Real guess;
  /// How far from the guess the second trial goes.
  Real step;
  /// Until both ends of the bracket have been probed, a blind trial goes no further than this
  /// factor from the other end. The factor is squared each time.
  Real stride{infinity};
};

/// A root is first sought within `miss` of `guess`.
template <class Real>
struct RootGuess {
  Real guess, miss;
};

template <class Real>
struct Root {
  Real value;
  /// The top of the range that was proved stable.
  Real stable_to;
  Mask<Real> found;
};

template <class Real>
BUCKLEMAP_INLINE Root<Real> select_root(const Mask<Real>& mask, const Root<Real>& yes,
                                        const Root<Real>& no) {
  return {select(mask, yes.value, no.value), select(mask, yes.stable_to, no.stable_to),
          select_mask(mask, yes.found, no.found)};
}

/// The loads x and determinants f of the three latest probes, newest first.
template <class Real>
struct RecentProbes {
  Real x0, x1, x2;
  Real f0, f1, f2;

  BUCKLEMAP_INLINE void push(const Real& x, const Real& f) { *this = {x, x0, x1, f, f0, f1}; }

  BUCKLEMAP_INLINE Real secant_step() const { return f0 * (x1 - x0) / (f0 - f1); }

  /// To the zero of the hyperbola through all three, which follows poles and exponentials better
  /// than a parabola does. Its order of convergence is 1.84.
  BUCKLEMAP_INLINE Real hyperbola_step() const {
    const Real d1 = x1 - x0;
    const Real d2 = x2 - x0;
    return f0 * (f1 - f2) * d1 * d2 / ((f1 - f0) * f2 * d2 - (f2 - f0) * f1 * d1);
  }
};

/// The load at which `probe` turns unstable, in a bracket no wider than `tolerance` of it.
/// Interpolation only proposes trials. The bracket moves by `stable` alone, and a root is `found`
/// only if both its ends were probed, so no pair of close roots can be stepped over.
template <class Real, class ProbeAt, class Trials = NoLattice>
BUCKLEMAP_INLINE Root<Real> lowest_root(const ProbeAt& probe, const RootSearch<Real>& search,
                                        const Same<Real>& tolerance, Mask<Real> active,
                                        const Trials& lattice = {}) {
  constexpr int max_trials = 200;
  Real low = search.lower;
  Real high = search.upper;
  Real x =
      lattice.nearest(clamp(search.guess, low + 0.001 * search.step, high - 0.001 * search.step));
  const Real least_step = lattice.least_step() * tolerance;
  Real value(not_a_number);
  Real last_step(infinity);
  Real earlier_step(infinity);
  Real stride = search.stride;
  RecentProbes<Real> recent{x, x, x, x, x, x};

  for (int trial = 0; trial < max_trials && any(active); ++trial) {
    const Probe<Real> answer = probe(x);
    active = active && is_finite(answer.determinant);
    low = select(active && answer.stable, x, low);
    high = select(active && !answer.stable, x, high);
    recent.push(x, answer.determinant);

    const Real step = trial == 0   ? select(answer.stable, search.step, -search.step)
                      : trial == 1 ? recent.secant_step()
                                   : recent.hyperbola_step();
    const Real margin = least_step * x;
    const Real proposal = x + step;
    const auto inside = proposal > low - margin && proposal < high + margin;

    const auto closed = active && high - low <= tolerance * low;
    value = select(closed, select(inside, clamp(proposal, low, high), low), value);
    active = active && !closed;
    if (!any(active)) break;

    // Keeping a margin from both ends makes the trial after a good one land across the root.
    Real next = clamp(proposal, low + margin, high - margin);
    const auto past_two_roots = !answer.stable && answer.determinant > 0.0;
    const auto bisect = !(inside && abs(step) < 0.5 * earlier_step && next > low) || past_two_roots;
    if (any(active && bisect)) {
      Real middle = sqrt(low * high);
      if (any(stride < infinity)) {
        middle = select(low > search.lower, middle, max(middle, high / stride));
        middle = select(high < search.upper, middle, min(middle, low * stride));
        stride = select(bisect, square(stride), stride);
      }
      next = select(bisect, middle, next);
    }

    earlier_step = last_step;
    if (trial > 0) last_step = abs(next - x);
    x = select(active, lattice.nearest(next), x);
  }
  const auto found = is_finite(value) && low > search.lower && high < search.upper;
  return {select(found, value, Real(not_a_number)), low, found};
}

}  // namespace bucklemap::detail
