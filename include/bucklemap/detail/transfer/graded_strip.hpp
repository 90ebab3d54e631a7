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

/// The solution that is `state` at the middle of the strip, at the strip's start and end.
template <class Real>
BUCKLEMAP_INLINE void graded_solution(const StripEquation<Real>& equation,
                                      const StripGrade<Real>& grade,
                                      const TaylorWeights<Real>& weights,
                                      const StripState<Real>& state, StripState<Real>& start,
                                      StripState<Real>& end) {
  const Vector2<Real> zero{Real(0.0), Real(0.0)};
  GradedDerivative<Real> derivative{state, zero};
  StripState<Real> even = state;
  StripState<Real> odd{zero, zero};
  BUCKLEMAP_KEEP_LOOP
  for (int order = 1; order < weights.last(); order += 2) {
    derivative.advance(equation, grade, order);
    odd = odd.plus(weights[order], derivative.state);
    derivative.advance(equation, grade, order + 1);
    even = even.plus(weights[order + 1], derivative.state);
  }
  start = {even.d - odd.d, even.f - odd.f};
  end = {even.d + odd.d, even.f + odd.f};
}

/// This is the series where b₁₁ and the grade of c₂₂ are zero, as in bending. Then d₁ alone obeys
/// d₁⁗ = trace · d₁″ − (determinant − g y) d₁, whose series takes half the work: theory (5.15).
template <class Real>
BUCKLEMAP_INLINE void graded_deflection(const StripEquation<Real>& e, const StripGrade<Real>& grade,
                                        const TaylorWeights<Real>& weights,
                                        const StripState<Real>& state, StripState<Real>& start,
                                        StripState<Real>& end) {
  const Real p = e.a12 * e.a21;
  const Real q = p + e.b22 * e.c22;
  const Real moment = e.a12 * e.b22;
  const Real shear = e.a12 * moment;
  const Real trace = p + q;
  const Real determinant = square(p) + shear * e.c11;
  const Real g = -(shear * grade.c11);

  using Derivatives = std::array<Real, 4>;
  const Real slope = e.a12 * state.d.y;
  Derivatives w{state.d.x, slope, p * state.d.x + moment * state.f.y,
                q * slope - shear * state.f.x};
  Derivatives even = w;
  Derivatives odd{Real(0.0), Real(0.0), Real(0.0), Real(0.0)};
  Real earlier(0.0);
  Real n_g(0.0);
  const auto advance = [&](const Real& weight, Derivatives& sums) BUCKLEMAP_LAMBDA {
    const Real next = n_g * earlier - determinant * w[0] + trace * w[2];
    earlier = w[0];
    n_g = n_g + g;
    w = {w[1], w[2], w[3], next};
    sums = {sums[0] + weight * w[0], sums[1] + weight * w[1], sums[2] + weight * w[2],
            sums[3] + weight * w[3]};
  };
  BUCKLEMAP_KEEP_LOOP
  for (int order = 1; order < weights.last(); order += 2) {
    advance(weights[order], odd);
    advance(weights[order + 1], even);
  }

  const Real per_shear = 1.0 / shear;
  const auto state_of = [&](const Derivatives& d) BUCKLEMAP_LAMBDA {
    return StripState<Real>{
        {d[0], d[1] * (moment * per_shear)},
        {(q * d[1] - d[3]) * per_shear, (d[2] - p * d[0]) * (e.a12 * per_shear)}};
  };
  const StripState<Real> mean = state_of(even);
  const StripState<Real> half_change = state_of(odd);
  start = {mean.d - half_change.d, mean.f - half_change.f};
  end = {mean.d + half_change.d, mean.f + half_change.f};
}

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
  BUCKLEMAP_UNROLL_ON_GPU
  for (int i = 0; i < 4; ++i) {
    const auto unit = [i](int place) { return Real(i == place ? 1.0 : 0.0); };
    const StripState<Real> middle{{unit(0), unit(1)}, {unit(2), unit(3)}};
    if constexpr (Kind == Action::bending) {
      graded_deflection(equation, grade, weights, middle, start[i], end[i]);
    } else {
      graded_solution(equation, grade, weights, middle, start[i], end[i]);
    }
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
