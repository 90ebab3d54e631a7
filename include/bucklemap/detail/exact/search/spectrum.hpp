#pragma once

// A member's lowest few buckling loads, or natural frequencies: theory, section 10.

#include <array>

#include <bucklemap/detail/exact/search/section_problem.hpp>

namespace bucklemap::detail {

inline constexpr int max_roots = 20;

/// Its load is a strain, or the square of a circular frequency.
template <class Memory>
class Spectrum {
  using Real = typename Memory::Real;

 public:
  struct Entry {
    /// Infinite if there is no such root below the limit.
    Real load;
    Real stable_to, half_waves;
  };

  /// It seeks the roots of buckling, unless it is told to vibrate.
  BUCKLEMAP_INLINE Spectrum(const SectionProblem<Memory>& problem, int wanted, double tolerance)
      : problem_(problem), wanted_(wanted), tolerance_(tolerance) {}

  /// Seeks the roots of vibration under this strain instead. A root is 0 where that strain makes it
  /// unstable.
  BUCKLEMAP_INLINE void vibrate(const Real& prestrain) {
    vibrates_ = true;
    prestrain_ = prestrain;
    // Thin-wall theory ends where a wave is not many thicknesses long.
    limit_ = Real(0.0);
    for (int i = 0; i < problem_.program.walls; ++i) {
      const Wall<Real> wall = problem_.space.wall(i);
      limit_ = max(limit_, 0.01 / (wall.thickness * wall.mass));
    }
  }

  /// From the lowest.
  BUCKLEMAP_INLINE const Entry& operator[](int place) const { return entries_[place]; }

  /// The roots at `half_waves` and, where it `searches`, at every other m. Tells where all is sure.
  BUCKLEMAP_OUTLINE Mask<Real> find(const Real& half_waves, const Mask<Real>& searches,
                                    const Mask<Real>& active) {
    for (int i = 0; i < wanted_; ++i) entries_[i] = {Real(infinity), Real(0.0), Real(0.0)};
    sound_ = active;
    const Real first = select(active, half_waves, Real(1.0));
    take_roots(first, active);
    BUCKLEMAP_KEEP_LOOP
    for (int direction = 1; direction >= -1; direction -= 2)
      search(first, direction, active && searches);
    return sound_;
  }

 private:
  /// Only a root below this would be kept.
  BUCKLEMAP_INLINE Real ceiling() const {
    return min(entries_[wanted_ - 1].load * (1.0 - 2.0 * tolerance_), limit_);
  }

  BUCKLEMAP_INLINE SectionProbe<Real> probe(const Wave<Real>& wave, const Real& load,
                                            const Mask<Real>& lanes, Purpose purpose) const {
    const Real tried = select(lanes, load, Real(0.0));
    Trial<Real> trial(
        {select(lanes, wave.theta2, Real(1.0)), select(lanes, wave.deficit, Real(0.0))},
        vibrates_ ? select(lanes, prestrain_, Real(0.0)) : tried);
    if (vibrates_) trial.frequency2 = tried;
    return probe_section(problem_.program, problem_.space, trial, purpose);
  }

  BUCKLEMAP_OUTLINE Mask<Real> is_clear(const Wave<Real>& wave, const Mask<Real>& lanes) const {
    const Mask<Real> hopeful = lanes && problem_.could_be_stable(wave);
    if (!any(hopeful)) return hopeful;
    return hopeful && probe(wave, ceiling(), hopeful, Purpose::count).stable;
  }

  /// An m at and beyond which every wall is stable on its own: theory (4.6) and (10.3).
  BUCKLEMAP_OUTLINE Real last_half_waves() const {
    Real bound = problem_.stable_theta2(ceiling());
    if (vibrates_) {
      bound = Real(0.0);
      for (int i = 0; i < problem_.program.walls; ++i)
        bound =
            max(bound, problem_.space.wall(i).still_theta2(prestrain_, ceiling(), strain_limit));
    }
    return floor(sqrt(bound) / problem_.theta(Real(1.0))) + 1.0;
  }

  /// Goes one way from `m`. It clears ever longer spans, and stops at each m that is not clear.
  BUCKLEMAP_INLINE void search(Real m, int direction, const Mask<Real>& lanes) {
    Real stride(1.0);
    while (true) {
      const Real last = direction > 0 ? last_half_waves() : Real(1.0);
      sound_ = sound_ && (is_finite(last) || !lanes);
      const Real room = static_cast<double>(direction) * (last - m);
      const Mask<Real> active = lanes && sound_ && room > 0.5 && ceiling() > 0.0;
      if (!any(active)) return;
      stride = select(active, min(stride, room), Real(1.0));
      const Real target = m + static_cast<double>(direction) * stride;
      const Mask<Real> is_next = stride < 1.5;
      Mask<Real> clear = is_clear(Wave<Real>::of(problem_.theta(target)), active);
      clear = clear &&
              (is_next || is_clear(Wave<Real>::between(problem_.theta(m), problem_.theta(target)),
                                   clear && !is_next));
      take_roots(target, active && is_next && !clear);
      m = select(clear || (active && is_next), target, m);
      stride = select(clear, 2.0 * stride, max(floor(0.5 * stride), Real(1.0)));
    }
  }

  BUCKLEMAP_OUTLINE void take_roots(const Real& m, Mask<Real> active) {
    if (!any(active)) return;
    const Real theta2 = select(active, square(problem_.theta(m)), Real(1.0));
    Real guess = min(problem_.estimate(theta2), Real(strain_limit));
    if (vibrates_) guess = guess * theta2;
    for (int below = 0; below < wanted_ && any(active); ++below) {
      const Root<Real> root = root_above(below, theta2, guess, active);
      sound_ = sound_ && (root.found || !active);
      active = active && root.found && is_finite(root.value);
      Entry moving{select(active, root.value, Real(infinity)), root.stable_to, m};
      Mask<Real> displaces = Real(1.0) < 0.0;
      for (int i = 0; i < wanted_; ++i) {
        const Entry was = entries_[i];
        displaces = displaces || moving.load < was.load * (1.0 - 2.0 * tolerance_);
        entries_[i] = select_entry(displaces, moving, was);
        moving = select_entry(displaces, was, moving);
      }
      guess = select(active && root.value > 0.0, 2.0 * root.value, guess);
    }
  }

  /// The root that has so many below it; infinite if that is above the ceiling.
  BUCKLEMAP_INLINE Root<Real> root_above(int below, const Real& theta2, const Real& guess,
                                         const Mask<Real>& lanes) const {
    const Wave<Real> wave{theta2, Real(0.0)};
    const Real top = ceiling();
    Real low(0.0);
    Real high(infinity);
    Real load = min(guess, top);
    Mask<Real> counted = lanes;
    for (Mask<Real> open = lanes && top > 0.0; any(open);) {
      const SectionProbe<Real> here = probe(wave, load, open, Purpose::root);
      counted = counted && (!open || is_finite(here.determinants.symmetric.value));
      const Mask<Real> under = here.roots_below < below + 0.5;
      low = select(open && under, load, low);
      high = select(open && !under, load, high);
      open = open && counted &&
             select_mask(under, !is_finite(high) && load < top, low <= 0.0 && load > 1e-15 * guess);
      load = select(under, min(4.0 * load, top), 0.125 * load);
    }

    const Mask<Real> bracketed = counted && low > 0.0 && is_finite(high);
    bool is_first = true;
    Real exponent(0.0);
    const auto probe_at = [&](const Real& x) {
      const SectionProbe<Real> here = probe(wave, x, bracketed, Purpose::root);
      Scaled<Real> product = here.determinants.symmetric;
      if (family_count(problem_.program) > 1) {
        product.multiply(here.determinants.antisymmetric.value);
        product.exponent = product.exponent + here.determinants.antisymmetric.exponent;
      }
      if (is_first) exponent = product.exponent;
      is_first = false;
      return Probe<Real>{(below % 2 == 0 ? 1.0 : -1.0) * product.with_exponent(exponent),
                         here.roots_below < below + 0.5};
    };
    const Root<Real> root =
        lowest_root<Real>(probe_at, {0.99 * low, 1.01 * high, sqrt(low * high), 0.1 * low},
                          Real(tolerance_), bracketed);
    const Real beyond = select(is_finite(high), Real(0.0), Real(infinity));
    return select_root(bracketed, root, {beyond, Real(0.0), counted});
  }

  BUCKLEMAP_INLINE static Entry select_entry(const Mask<Real>& mask, const Entry& yes,
                                             const Entry& no) {
    return {select(mask, yes.load, no.load), select(mask, yes.stable_to, no.stable_to),
            select(mask, yes.half_waves, no.half_waves)};
  }

  const SectionProblem<Memory>& problem_;
  int wanted_;
  double tolerance_;
  bool vibrates_ = false;
  Real prestrain_{0.0};
  Real limit_{strain_limit};
  std::array<Entry, max_roots> entries_;
  Mask<Real> sound_{};
};

}  // namespace bucklemap::detail
