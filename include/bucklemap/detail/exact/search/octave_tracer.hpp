#pragma once

// Solves one octave of a signature curve, for members to share: theory, section 18.

#include <bucklemap/detail/exact/search/curve_layout.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

namespace bucklemap::detail {

/// Estimates decide only how much is solved. Every load that it keeps has been counted at.
template <class Real, WaveProblem<Real> Problem>
class OctaveTracer : CurveLayout {
 public:
  /// The octave begins at the θ `first`. It is traced for members whose single half-wave has a θ
  /// of at most `shortest`.
  BUCKLEMAP_INLINE OctaveTracer(const Problem& problem, const Real& first, const Real& shortest)
      : problem_(problem), first_(first), ceiling_(governing_ceiling(min(shortest, 2.0 * first))) {}

  /// Calls `set(entry, value)` for each entry of the octave.
  template <class Set>
  BUCKLEMAP_INLINE void trace(const Mask<Real>& lanes, const Mask<Real>& is_last, const Set& set) {
    const Mask<Real> is_high = find_high(lanes, is_last);
    sound_ = lanes && !is_high && !is_last;
    if (any(sound_)) {
      solve_nodes();
      solve_controls();
    }
    const Real level = select(is_high, ceiling_, Real(0.0));
    Real lowest(infinity);
    Real highest(0.0);
    const auto keep = [&](int entry, const Real& solved) {
      const Real load = select(sound_, solved, level);
      lowest = min(lowest, load);
      highest = max(highest, load);
      set(entry, load);
    };
    for (int node = 0; node <= cells; ++node) keep(first_node + node, nodes_[node]);
    for (int cell = 0; cell < cells; ++cell) keep(first_control + cell, controls_[cell]);
    const Real unit = problem_.greatest_strain();
    set(start, select(lanes, first_, Real(0.0)));
    set(strain_unit, unit);
    set(lower_bound, lowest * (1.0 - node_tolerance) / (1.0 + unit * (highest - lowest)));
    set(dip, any(sound_) ? find_dip() : Real(not_a_number));
  }

 private:
  BUCKLEMAP_INLINE Real theta(int node) const { return first_ * place(node); }
  BUCKLEMAP_INLINE CurvePoint<Real> point(int node) const {
    return {square(theta(node)), nodes_[node]};
  }

  /// Estimates the highest load at which a member buckles, if its single half-wave has a θ of at
  /// most `shortest`. A long one has some m within the octave about the walls' own best wave.
  BUCKLEMAP_INLINE Real governing_ceiling(const Real& shortest) const {
    const Real best = problem_.plate_estimate(Real(0.0)).theta2;
    const Real highest = max(problem_.plate_estimate(0.5 * best).load,
                             problem_.plate_estimate(max(2.0 * best, square(shortest))).load);
    return min(Problem::plate_allowance * highest, problem_.limit());
  }

  /// Tells where the whole octave is stable at the ceiling.
  BUCKLEMAP_INLINE Mask<Real> find_high(const Mask<Real>& lanes, const Mask<Real>& is_last) const {
    const Mask<Real> is_beyond = lanes && square(first_) > problem_.stable_theta2(ceiling_);
    return is_beyond || is_stable_between(problem_, first_, 2.0 * first_, ceiling_,
                                          lanes && !is_beyond && !is_last);
  }

  BUCKLEMAP_INLINE void solve_nodes() {
    BUCKLEMAP_KEEP_LOOP
    for (int node = 0; node <= cells && any(sound_); ++node) {
      const Real wave = select(sound_, theta(node), Real(1.0));
      const Root<Real> root =
          node == 0 ? problem_.root(wave, node_tolerance, sound_) : next_root(node, wave);
      sound_ = sound_ && root.found;
      nodes_[node] = select(sound_, root.value, ceiling_);
    }
  }

  BUCKLEMAP_INLINE Root<Real> next_root(int node, const Real& wave) const {
    const Real& last = nodes_[node - 1];
    Real guess = last;
    if (node == 2) guess = last + (last - nodes_[0]) * ((place(2) - place(1)) / (place(1) - 1));
    if (node > 2) {
      guess =
          BranchFit<Real>(point(node - 3), point(node - 2), point(node - 1)).at(square(wave)).load;
    }
    guess = clamp(guess, 0.7 * last, 1.4 * last);
    return problem_.root_from(wave, {guess, (node > 1 ? 0.001 : 0.03) * guess}, node_tolerance,
                              sound_);
  }

  BUCKLEMAP_INLINE Real load_at(const Real& theta2) const {
    return interpolate([this](int node) { return nodes_[node]; }, sqrt(theta2) / first_);
  }

  /// Each control point is first tried a little under the load that would make its cell's bound
  /// follow the curve. That matters most where the curve is level, since rivals nearly tie there.
  BUCKLEMAP_INLINE void solve_controls() {
    constexpr double least_gap = 2e-4;
    BUCKLEMAP_KEEP_LOOP
    for (int cell = 0; cell < cells && any(sound_); ++cell) {
      const CurvePoint<Real> from = point(cell);
      const CurvePoint<Real> to = point(cell + 1);
      const Wave<Real> control = Wave<Real>::between_squares(from.theta2, to.theta2);
      const Real ideal = 2.0 * load_at(control.theta2) -
                         (from.load * from.theta2 + to.load * to.theta2) / (2.0 * control.theta2);
      const Real highest = min(ideal, max(from.load, to.load));
      Real gap = least_gap + 0.1 * abs(log_ratio(from.load, to.load));
      for (Mask<Real> open = sound_; any(open); gap = 4.0 * gap) {
        controls_[cell] = select(open, highest * (1.0 - gap), controls_[cell]);
        sound_ = sound_ && controls_[cell] > 0.0;
        open = open && sound_;
        const Wave<Real> tried{select(open, control.theta2, Real(1.0)),
                               select(open, control.deficit, Real(0.0))};
        open = open && !problem_.stable(tried, select(open, controls_[cell], Real(1e-9)));
      }
    }
  }

  /// One just beyond an end counts too, so that none falls between two octaves.
  BUCKLEMAP_INLINE Real find_dip() const {
    Real lowest = nodes_[0];
    Real theta2 = square(first_);
    for (int node = 1; node <= cells; ++node) {
      theta2 = select(nodes_[node] < lowest, point(node).theta2, theta2);
      lowest = min(nodes_[node], lowest);
    }
    Mask<Real> exists = sound_;
    for (const double ratio : {1.05, 1.005}) {
      const auto at = [this](const Real& wave) { return CurvePoint<Real>{wave, load_at(wave)}; };
      const BranchFit<Real> fit(at(theta2 * (1 / ratio)), at(theta2), at(theta2 * ratio));
      theta2 = fit.best_theta2();
      exists = exists && fit.has_minimum() && theta2 > 0.99 * square(first_) &&
               theta2 < 4.04 * square(first_);
    }
    return select(exists, sqrt(theta2), Real(not_a_number));
  }

  const Problem& problem_;
  Real first_, ceiling_;
  /// These lanes are solved node by node, and nothing has failed in them.
  Mask<Real> sound_{};
  std::array<Real, cells + 1> nodes_{};
  std::array<Real, cells> controls_{};
};

}  // namespace bucklemap::detail
