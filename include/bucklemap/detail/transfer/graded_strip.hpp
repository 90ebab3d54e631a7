#pragma once

// The transfer matrix across a strip whose stress is linear, by Taylor series about its middle.

#include <array>
#include <cstdint>

#include <bucklemap/detail/transfer/strip.hpp>

namespace bucklemap::detail {

/// One solution's state.
template <class Real>
struct StripState {
  Vector2<Real> d, f;

  BUCKLEMAP_INLINE StripState plus(const Real& weight, const StripState& other) const {
    return {d.plus(weight, other.d), f.plus(weight, other.f)};
  }
};

struct TaylorTerm {
  /// The widest strip takes 26.
  static constexpr int max_order = 40;

  /// (1/2)ⁿ / n!
  double weight;
  /// How the last two terms have shrunk what is left, over a quarter of the reach. Small entries
  /// begin at the third power, and a stress gradient slows the series a little.
  double shrinkage;

  BUCKLEMAP_INLINE static const TaylorTerm& of(int order) {
    static constexpr auto terms = [] {
      std::array<TaylorTerm, max_order + 1> all{{{1, 0}}};
      for (int n = 1; n <= max_order; ++n)
        all[n] = {all[n - 1].weight * (0.5 / n), n > 5 ? 1.0 / ((n - 4) * (n - 5)) : 0};
      return all;
    }();
    return terms[order];
  }
};

/// The weights of as many terms as any lane needs. A lane that needs fewer gets zeros, which leave
/// its sums as they are.
template <class Real>
class TaylorWeights {
 public:
  /// `reach` bounds |z| h².
  BUCKLEMAP_INLINE explicit TaylorWeights(const Real& reach) {
    const Real growth = 0.25 * reach;
    Real tail(1.0);
    while (last_ < TaylorTerm::max_order && any(tail > 1e-12)) {
      last_ += 2;
      if constexpr (has_lanes) {
        for (int order = last_ - 1; order <= last_; ++order)
          values_[order] = select(tail > 1e-12, Real(TaylorTerm::of(order).weight), Real(0.0));
      }
      if (last_ > 4) tail = tail * growth * TaylorTerm::of(last_).shrinkage;
    }
  }

  BUCKLEMAP_INLINE int last() const { return last_; }
  BUCKLEMAP_INLINE Real operator[](int order) const {
    if constexpr (has_lanes) {
      return values_[order];
    } else {
      return Real(TaylorTerm::of(order).weight);
    }
  }

 private:
  static constexpr bool has_lanes = !std::is_same_v<Mask<Real>, bool>;

  std::array<Real, has_lanes ? TaylorTerm::max_order + 1 : 0> values_;
  int last_ = 0;
};

/// A solution's derivatives at the middle of a graded strip. Each follows from the two before:
/// theory (5.8).
template <class Real>
struct GradedDerivative {
  StripState<Real> state;
  /// n times the d of the derivative before.
  Vector2<Real> earlier;

  BUCKLEMAP_INLINE void advance(const StripEquation<Real>& e, const StripGrade<Real>& grade,
                                int order) {
    const auto [d, f] = state;
    state = {{e.a12 * d.y + e.b11 * f.x, e.a21 * d.x + e.b22 * f.y},
             {grade.c11 * earlier.x + e.c11 * d.x - e.a21 * f.y,
              grade.c22 * earlier.y + e.c22 * d.y - e.a12 * f.x}};
    earlier = Real(static_cast<double>(order)) * d;
  }
};

/// The sums of a solution's even and odd terms, which give it at both ends of the strip.
template <class Real>
struct EvenAndOdd {
  StripState<Real> even, odd;

  BUCKLEMAP_INLINE StripState<Real> start() const { return {even.d - odd.d, even.f - odd.f}; }
  BUCKLEMAP_INLINE StripState<Real> end() const { return {even.d + odd.d, even.f + odd.f}; }
};

/// Sums the series of the solution that has some state at the middle of the strip.
template <class Real>
class GradedSolution {
 public:
  BUCKLEMAP_INLINE GradedSolution(const StripEquation<Real>& equation,
                                  const StripGrade<Real>& grade, const StripState<Real>& state)
      : equation_(equation),
        grade_(grade),
        derivative_{state, {Real(0.0), Real(0.0)}},
        sums_{state, {derivative_.earlier, derivative_.earlier}} {}

  /// Adds the term of this odd order, and the next.
  BUCKLEMAP_INLINE void add_terms(int order, const TaylorWeights<Real>& weights) {
    derivative_.advance(equation_, grade_, order);
    sums_.odd = sums_.odd.plus(weights[order], derivative_.state);
    derivative_.advance(equation_, grade_, order + 1);
    sums_.even = sums_.even.plus(weights[order + 1], derivative_.state);
  }

  BUCKLEMAP_INLINE EvenAndOdd<Real> sums() const { return sums_; }

 private:
  const StripEquation<Real>& equation_;
  const StripGrade<Real>& grade_;
  GradedDerivative<Real> derivative_;
  EvenAndOdd<Real> sums_;
};

/// This is the series where b₁₁ and the grade of c₂₂ are zero, as in bending. Then d₁ alone obeys
/// d₁⁗ = trace · d₁″ − (determinant − g y) d₁, whose series takes half the work: theory (5.15).
template <class Real>
class GradedDeflection {
 public:
  BUCKLEMAP_INLINE GradedDeflection(const StripEquation<Real>& e, const StripGrade<Real>& grade,
                                    const StripState<Real>& state)
      : a12_(e.a12),
        p_(e.a12 * e.a21),
        q_(p_ + e.b22 * e.c22),
        moment_(e.a12 * e.b22),
        shear_(e.a12 * moment_),
        trace_(p_ + q_),
        determinant_(square(p_) + shear_ * e.c11),
        g_(-(shear_ * grade.c11)) {
    const Real slope = e.a12 * state.d.y;
    w_ = even_ = {state.d.x, slope, p_ * state.d.x + moment_ * state.f.y,
                  q_ * slope - shear_ * state.f.x};
  }

  BUCKLEMAP_INLINE void add_terms(int order, const TaylorWeights<Real>& weights) {
    advance(weights[order], odd_);
    advance(weights[order + 1], even_);
  }

  BUCKLEMAP_INLINE EvenAndOdd<Real> sums() const {
    const Real per_shear = 1.0 / shear_;
    const auto state_of = [&](const Derivatives& d) BUCKLEMAP_LAMBDA {
      return StripState<Real>{
          {d[0], d[1] * (moment_ * per_shear)},
          {(q_ * d[1] - d[3]) * per_shear, (d[2] - p_ * d[0]) * (a12_ * per_shear)}};
    };
    return {state_of(even_), state_of(odd_)};
  }

 private:
  using Derivatives = std::array<Real, 4>;

  BUCKLEMAP_INLINE void advance(const Real& weight, Derivatives& sums) {
    const Real next = n_g_ * earlier_ - determinant_ * w_[0] + trace_ * w_[2];
    earlier_ = w_[0];
    n_g_ = n_g_ + g_;
    w_ = {w_[1], w_[2], w_[3], next};
    sums = {sums[0] + weight * w_[0], sums[1] + weight * w_[1], sums[2] + weight * w_[2],
            sums[3] + weight * w_[3]};
  }

  Real a12_, p_, q_, moment_, shear_, trace_, determinant_, g_;
  Derivatives w_, even_, odd_{Real(0.0), Real(0.0), Real(0.0), Real(0.0)};
  Real earlier_{0.0}, n_g_{0.0};
};

enum class Action : std::uint8_t { membrane, bending };

/// T = Φ(end) Φ(start)⁻¹. The system is Hamiltonian, so that inverse is a transpose. `reach` bounds
/// |z| h².
template <Action Kind, class Real>
BUCKLEMAP_OUTLINE_ON_CPU StripTransfer<Real> graded_transfer(const StripEquation<Real>& equation,
                                                             const StripGrade<Real>& grade,
                                                             const Same<Real>& reach) {
  const TaylorWeights<Real> weights(reach);
  std::array<StripState<Real>, 4> start;
  std::array<StripState<Real>, 4> end;
  using Solution =
      std::conditional_t<Kind == Action::bending, GradedDeflection<Real>, GradedSolution<Real>>;
  const auto from_unit = [&](int i) BUCKLEMAP_LAMBDA {
    const auto unit = [i](int place) { return Real(i == place ? 1.0 : 0.0); };
    return Solution(equation, grade, {{unit(0), unit(1)}, {unit(2), unit(3)}});
  };
  const auto keep = [&](int i, const EvenAndOdd<Real>& sums) BUCKLEMAP_LAMBDA {
    start[i] = sums.start();
    end[i] = sums.end();
  };
  // Each term waits for the one before it, so a CPU is given two solutions to overlap.
  constexpr bool is_paired = !std::is_same_v<Mask<Real>, bool>;
  BUCKLEMAP_UNROLL_ON_GPU
  for (int i = 0; i < 4; i += is_paired ? 2 : 1) {
    Solution first = from_unit(i);
    Solution second = from_unit(i + 1);
    BUCKLEMAP_KEEP_LOOP
    for (int order = 1; order < weights.last(); order += 2) {
      first.add_terms(order, weights);
      if (is_paired) second.add_terms(order, weights);
    }
    keep(i, first.sums());
    if (is_paired) keep(i + 1, second.sums());
  }
  // The blocks of Φ: displacements or forces, from a unit displacement or force at the middle.
  const auto blocks = [](const std::array<StripState<Real>, 4>& s) BUCKLEMAP_LAMBDA {
    return StripTransfer<Real>{{s[0].d.x, s[1].d.x, s[0].d.y, s[1].d.y},
                               {s[2].d.x, s[3].d.x, s[2].d.y, s[3].d.y},
                               {s[0].f.x, s[1].f.x, s[0].f.y, s[1].f.y},
                               {s[2].f.x, s[3].f.x, s[2].f.y, s[3].f.y}};
  };
  const StripTransfer<Real> a = blocks(start);
  const StripTransfer<Real> b = blocks(end);
  return {(b.dd * a.ff.transposed()).minus(b.df, a.fd.transposed()),
          (b.df * a.dd.transposed()).minus(b.dd, a.df.transposed()),
          (b.fd * a.ff.transposed()).minus(b.ff, a.fd.transposed()),
          (b.ff * a.dd.transposed()).minus(b.fd, a.df.transposed())};
}

}  // namespace bucklemap::detail
