#pragma once

// The number of half-waves with the lowest root, proved without trying each one.
//
// A model offers:
//   root(m, tolerance, active)  its lowest root at m half-waves
//   stable_at(m, k)             whether k is below that root
//   stable_between(m1, m2, k)   true only if, with both ends stable, all between them is too
//   stable_from(k)              an m at and above which k is stable

#include <bucklemap/detail/numeric/lowest_root.hpp>

namespace bucklemap::detail {

/// As the value of m, asks for the governing one.
inline constexpr double governing = infinity;

template <class Real>
struct WaveRoot {
  Root<Real> root;
  Real half_waves;
};

/// An m from `first` to `last` at which `load` is unstable, or 0 with the proof that none is.
/// Each pass clears a whole span of m or halves it.
template <class Real, class Model>
BUCKLEMAP_INLINE Real find_unstable(const Model& model, const Real& load, const Real& first,
                                    const Real& last, double direction, Mask<Real> active) {
  Real unstable(0.0);
  Real cleared = first - direction;
  Real target = first;
  while (any(active)) {
    // Going up, `last` is stable by construction.
    const auto unknown = active && (target < last || Real(direction) < 0.0);
    if (any(unknown)) {
      const auto fails = unknown && !model.stable_at(target, load);
      unstable = select(fails, target, unstable);
      active = active && !fails;
    }
    auto holds = abs(target - cleared) < 1.5;
    if (any(active && !holds)) holds = holds || model.stable_between(cleared, target, load);

    const Real middle = clamp(floor(sqrt(cleared * target) + 0.5), min(cleared, target) + 1.0,
                              max(cleared, target) - 1.0);
    cleared = select(holds, target, cleared);
    target = select(holds, last, middle);
    active = active && abs(last - cleared) > 0.5;
  }
  return unstable;
}

/// From one unstable m towards the middle of its unstable run, where the lowest root will be.
template <class Real, class Model>
BUCKLEMAP_INLINE Real middle_of_run(const Model& model, const Real& load, const Real& unstable,
                                    const Real& direction, Mask<Real> active) {
  Real best = unstable;
  Real farthest = unstable;
  for (double stride = 1.0; any(active); stride *= 2.0) {
    const Real trial = farthest + direction * stride;
    active = active && trial > 0.5 && !model.stable_at(max(trial, Real(1.0)), load);
    best = select(active, farthest, best);
    farthest = select(active, trial, farthest);
  }
  return best;
}

/// The root at `start` half-waves or, in the lanes of `search`, the lowest over every m.
template <class Real, class Model>
BUCKLEMAP_INLINE WaveRoot<Real> governing_root(const Model& model, const Real& start,
                                               double tolerance, Mask<Real> active,
                                               const Mask<Real>& search) {
  constexpr int max_rounds = 100;
  WaveRoot<Real> best{{Real(not_a_number), Real(0.0), Real(1.0) < 0.0}, start};
  for (int round = 0; round < max_rounds && any(active); ++round) {
    const Real m = best.half_waves;
    best.root = select_root(active, model.root(m, tolerance, active), best.root);
    active = active && search && best.root.found;
    if (!any(active)) break;

    // A rival must be lower by the tolerance, or rounding could swap two tied roots for ever.
    const Real load = best.root.stable_to * (1.0 - tolerance);
    const Real top = model.stable_from(load);
    Real rival = find_unstable(model, load, m + 1.0, top, 1.0, active && m + 1.0 < top);
    rival = rival +
            find_unstable(model, load, m - 1.0, Real(1.0), -1.0, active && rival < 0.5 && m > 1.5);
    active = active && rival > 0.5;
    const Real direction = select(rival > m, Real(1.0), Real(-1.0));
    best.half_waves = select(active, middle_of_run(model, load, rival, direction, active), m);
  }
  best.root.found = best.root.found && !active;
  return best;
}

}  // namespace bucklemap::detail
