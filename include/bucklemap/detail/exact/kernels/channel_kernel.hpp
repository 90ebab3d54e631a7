#pragma once

#include <bucklemap/detail/channel/gradient.hpp>
#include <bucklemap/detail/exact/channel/channel_buckle.hpp>
#include <bucklemap/detail/exact/channel/channel_problem.hpp>
#include <bucklemap/detail/exact/kernels/exact.hpp>

namespace bucklemap::detail {

/// The exact method in closed form, for a plain sharp channel in uniform compression with pinned
/// ends: theory, section 17. A point that it does not serve is left `pending`, for `general`.
struct ExactChannelKernel : ChannelInputs {
  /// The general kernel's job for the same channel, which also says what is asked of this one. If
  /// it has directions, they are the five ratios.
  ExactKernel general;

  /// The outputs are in the columns that `general` has, with k in place of the strain.
  static constexpr int k = ExactJob::strain;
  BUCKLEMAP_INLINE int slope(int ratio) const {
    return general.slope(ExactJob::Target::member, ratio);
  }

  BUCKLEMAP_INLINE static int input_count() { return channel_inputs; }
  BUCKLEMAP_INLINE int output_count() const { return general.output_count(); }
  BUCKLEMAP_INLINE static int scratch_count() { return 0; }

  /// Calls `work(problem, lanes)` with the point's channel, and the lanes that are served.
  template <class Point, class Work>
  BUCKLEMAP_INLINE static void with_problem(const Point& point, const Work& work) {
    using Real = typename Point::Real;
    const Mask<Real> served = serves(
        channel_of<Real>([&point](int column) { return point.input(column); }), point.input(m));
    // A lane that is not served gets a harmless channel.
    const auto input = [&](int column) {
      return select(served, point.input(column), Real(column == nu ? 0.0 : 1.0));
    };
    FoundBuckle<Real> buckle{served, {}};
    work(ExactChannelProblem<Real>{PreparedChannel<Real>(channel_of<Real>(input)), buckle}, served);
  }

  template <class Point>
  BUCKLEMAP_INLINE void operator()(Point& point) const {
    with_problem(point, [&](const auto& problem, const auto& served)
                            BUCKLEMAP_LAMBDA { solve(point, problem, served); });
  }

 private:
  template <class Point, class Real>
  BUCKLEMAP_INLINE void solve(Point& point, const ExactChannelProblem<Real>& problem,
                              const Mask<Real>& served) const {
    const Real wanted = select(served, point.input(m), Real(1.0));
    // A buckle's slides come from its root's cell, so a given m needs a lattice too.
    const Mask<Real> repeatable = general.describes_buckle() ? served : wanted >= governing;
    const double tolerance = general.root_tolerance();
    RepeatableProblem<Real, ExactChannelProblem<Real>> on_lattice{
        problem, Lattice<Real>::of(tolerance, repeatable)};
    const auto [root, waves] =
        solve_sharing_curve(on_lattice, point, wanted, tolerance, served,
                            [](const Mask<Real>&) { return LikelyRoot<Real>(); });
    const Mask<Real> is_symmetric = problem.buckle.is_symmetric;
    const Mask<Real> too_high = root.value >= problem.limit();
    const Mask<Real> buckles = root.found && !too_high;
    const ChannelBuckle<Real> buckle{problem.channel, problem.theta(waves),
                                     select(buckles, root.value, Real(1.0)), is_symmetric,
                                     problem.buckle.slides};
    const Shares<Real> shares = describe(buckle, buckles);

    const Real solved = select(too_high, Real(code(Status::above_limit)), Real(code(Status::ok)));
    const Mask<Real> is_sure = root.found && (too_high || is_finite(shares.named.margin));
    const Outputs out(point, select(is_sure, solved, Real(code(Status::pending))),
                      shares.named.mode);
    out.real(k, root.value);
    out.whole(ExactJob::half_waves, waves);
    general.write_description(out, shares);
    if (general.directions == 0) return;

    ChannelGradient<Real> gradient{};
    if (any(out.ok)) {
      differentiate_root<Real>(Condition<Real>{is_symmetric}, problem.channel, waves, buckle.k,
                               out.ok, gradient);
    }
    for (int ratio = alpha; ratio <= nu; ++ratio) out.real(slope(ratio), gradient[ratio]);
  }

  /// The determinant of the family that buckles.
  template <class Real>
  struct Condition {
    Mask<Real> is_symmetric;

    template <class Number>
    BUCKLEMAP_OUTLINE_ON_GPU Number operator()(const Channel<Number>& channel, const Number& theta,
                                               const Number& load) const {
      const HalfChannel<Number> half(PreparedChannel<Number>(channel), theta, load);
      return half.probe(half.web(is_symmetric)).determinant;
    }
  };

  /// These are the ranges over which it is tested. A flat bar has no shares, and is served only
  /// where its half-wave is so long that its shape is always that of a strut.
  template <class Real>
  BUCKLEMAP_INLINE static Mask<Real> serves(const Channel<Real>& channel, const Real& waves) {
    constexpr ChannelRanges ranges{};
    constexpr Interval half_waves{0.01, 1e4};
    const Real longest = channel.alpha / select(waves >= governing, Real(1.0), waves);
    return ranges.hold_section(channel) && half_waves.contains(longest) &&
           (channel.eta >= 1e-6 || (channel.eta <= 0.0 && longest >= 0.5));
  }

  template <class Real>
  BUCKLEMAP_INLINE Shares<Real> describe(const ChannelBuckle<Real>& buckle,
                                         const Mask<Real>& lanes) const {
    Shares<Real> found = Shares<Real>::unknown();
    found.named.margin = 0.0;
    if (!general.describes_buckle()) return found;
    const Mask<Real> is_flat = buckle.channel.eta <= 0.0;
    if (general.finds_shares) found = buckle.shares().only_where(!is_flat);
    found.named = select_name(is_flat, ChannelBuckle<Real>::flexural(),
                              general.finds_shares ? found.named : buckle.name(lanes && !is_flat));
    return found;
  }
};

}  // namespace bucklemap::detail
