#pragma once

#include <bucklemap/detail/exact/dips.hpp>

namespace bucklemap::detail {

/// The lowest minimum of each name; its load is infinite if there is none.
template <class Real>
struct Signature {
  CurvePoint<Real> local{Real(not_a_number), Real(infinity)};
  CurvePoint<Real> distortional{local};
  /// False if any root on the curve failed.
  Mask<Real> found;
};

/// Closes in on each dip of the signature curve, and names it by its shape.
template <class Memory>
class SignatureSearch {
  using Real = typename Memory::Real;

 public:
  BUCKLEMAP_INLINE SignatureSearch(const SectionProblem<Memory>& problem, double tolerance,
                                   const Mask<Real>& active)
      : problem_(problem), tolerance_(min(tolerance, fine)), result_{.found = active} {}

  BUCKLEMAP_OUTLINE Signature<Real> run() {
    DipFinder<Memory> finder(problem_, result_.found);
    while (true) {
      // Once both names are taken, only a minimum below one of them can matter.
      const Real ceiling =
          min(max(result_.local.load, result_.distortional.load), Real(strain_limit));
      const Mask<Real> dips = finder.next(ceiling);
      result_.found = result_.found && finder.sound();
      if (!any(dips)) return result_;
      Dip<Real> dip = finder.dip();
      const Mask<Real> real = confirm(dip, dips && result_.found);
      if (any(real)) keep(close_in(dip, real), real);
    }
  }

 private:
  static constexpr double fine = 1e-11;
  /// The curve is solved this far to each side of a minimum, in ln θ².
  static constexpr double closest = 1e-3;

  BUCKLEMAP_OUTLINE Root<Real> root(const CurvePoint<Real>& guess, const Real& miss,
                                    double tolerance, const Mask<Real>& active) {
    const Root<Real> found = problem_.root_near(guess.theta2, guess.load,
                                                max(miss, 1e-8 * guess.load), tolerance, active);
    result_.found = result_.found && (found.found || !active);
    return found;
  }

  /// Tells a dip from the rounding of a level curve.
  BUCKLEMAP_INLINE Mask<Real> confirm(Dip<Real>& dip, const Mask<Real>& active) {
    const auto sharpen = [this](CurvePoint<Real>& point, const Mask<Real>& lanes) {
      if (!any(lanes)) return;
      point.load = select(lanes, root(point, 1e-6 * point.load, fine, lanes).value, point.load);
    };
    const Real noise = 4.0 * DipFinder<Memory>::tolerance * dip.lowest.load;
    const Mask<Real> doubtful =
        active && dip.longer.load + dip.shorter.load - 2.0 * dip.lowest.load < noise;
    sharpen(dip.lowest, active);
    sharpen(dip.longer, doubtful);
    sharpen(dip.shorter, doubtful);
    return active && result_.found && dip.curvature() > 1e-4;
  }

  /// Narrows the dip, whose middle stays the lowest, and returns the minimum of its last fit.
  BUCKLEMAP_OUTLINE CurvePoint<Real> close_in(Dip<Real> dip, Mask<Real> active) {
    constexpr int max_passes = 60;
    for (int pass = 0;; ++pass) {
      const BranchFit<Real> fit(dip.longer, dip.lowest, dip.shorter);
      const Real before = log_ratio(dip.longer.theta2, dip.lowest.theta2);
      const Real after = log_ratio(dip.lowest.theta2, dip.shorter.theta2);
      const Real to_fit =
          clamp(log_ratio(dip.lowest.theta2, fit.best_theta2()), -0.9 * before, 0.9 * after);
      active = active && result_.found && max(before, after) > 2.5 * closest;
      if (pass == max_passes) result_.found = result_.found && !active;
      if (pass == max_passes || !any(active)) return fit.at(dip.lowest.theta2 * exp_step(to_fit));

      // A point on another branch spoils the fit. Golden sections of the wider side get rid of it.
      const Real wider = select(before > after, -before, after);
      const Real nudge = select(before > after, Real(-closest), Real(closest));
      const Real step = pass > 3 && pass % 2 == 0 ? Real(0.38 * wider)
                                                  : select(abs(to_fit) > closest, to_fit, nudge);
      const CurvePoint<Real> guess = fit.at(dip.lowest.theta2 * exp_step(step));
      const CurvePoint<Real> fresh{
          guess.theta2, root(guess, 0.2 * abs(guess.load - dip.lowest.load), fine, active).value};

      const Mask<Real> lower = active && fresh.load < dip.lowest.load;
      const CurvePoint<Real> outer = select_point(lower, dip.lowest, fresh);
      const Mask<Real> outer_is_longer = select_mask(lower, step > 0.0, step < 0.0);
      dip = {select_point(active && outer_is_longer, outer, dip.longer),
             select_point(lower, fresh, dip.lowest),
             select_point(active && !outer_is_longer, outer, dip.shorter)};
    }
  }

  BUCKLEMAP_INLINE void keep(const CurvePoint<Real>& guess, const Mask<Real>& lanes) {
    Root<Real> lowest = root(guess, Real(0.0), tolerance_, lanes && result_.found);
    lowest.found = lowest.found && lanes && lowest.value < strain_limit;
    const NamedMode<Real> named = problem_.name_mode(guess.theta2, lowest);
    result_.found = result_.found && (is_finite(named.margin) || !lowest.found);
    const auto keep_lower = [&](Mode name, CurvePoint<Real>& kept) {
      const Mask<Real> lower =
          lowest.found && abs(named.mode - code(name)) < 0.5 && lowest.value < kept.load;
      kept = select_point(lower, {guess.theta2, lowest.value}, kept);
    };
    keep_lower(Mode::local, result_.local);
    keep_lower(Mode::distortional, result_.distortional);
  }

  const SectionProblem<Memory>& problem_;
  double tolerance_;
  Signature<Real> result_;
};

}  // namespace bucklemap::detail
