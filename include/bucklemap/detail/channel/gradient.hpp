#pragma once

#include <bucklemap/detail/channel/flange_web.hpp>
#include <bucklemap/detail/channel/overall.hpp>
#include <bucklemap/detail/channel/web.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

/// ∂k/∂α, ∂k/∂η, ∂k/∂γ, ∂k/∂τ and ∂k/∂ν.
template <class Real>
using ChannelGradient = std::array<Real, 5>;

/// By implicit differentiation: where D(k, p) = 0, dk/dp = −(∂D/∂p) / (∂D/∂k), as theory (8.1).
/// Replaces `gradient` in the `lanes` where this `condition(channel, θ, k)` governs.
template <class Real, class Condition>
BUCKLEMAP_OUTLINE void differentiate_root(const Condition& condition, const Channel<Real>& channel,
                                          const Real& half_waves, const Real& k,
                                          const Mask<Real>& lanes,
                                          ChannelGradient<Real>& gradient) {
  // A pack takes all six directions at once. A GPU thread has the registers for only one.
  constexpr int width = std::is_same_v<Mask<Real>, bool> ? 1 : 6;
  using Number = Dual<Real, width>;
  std::array<Real, 6> slopes;
  BUCKLEMAP_KEEP_LOOP
  for (int first = 0; first < 6; first += width) {
    const auto variable = [first](const Real& x, int direction) {
      return Number::variable(x, direction - first);
    };
    const Channel<Number> varied{variable(channel.alpha, 0), variable(channel.eta, 1),
                                 variable(channel.gamma, 2), variable(channel.tau, 3),
                                 variable(channel.nu, 4)};
    const Number residual =
        condition(varied, varied.theta(variable(half_waves, -1)), variable(k, 5));
    for (int i = 0; i < width; ++i) slopes[first + i] = residual.slopes[i];
  }
  const Real scale = -1.0 / slopes[5];
  for (int i = 0; i < 5; ++i) gradient[i] = select(lanes, scale * slopes[i], gradient[i]);
}

struct FlangeWebCondition {
  template <class Number>
  BUCKLEMAP_OUTLINE_ON_GPU Number operator()(const Channel<Number>& channel, const Number& theta,
                                             const Number& k) const {
    return FlangeWebProblem<Number>(channel).probe(Wave<Number>::of(theta), k).determinant;
  }
};

template <class Real>
struct WebCondition {
  Mask<Real> symmetric;

  template <class Number>
  BUCKLEMAP_OUTLINE_ON_GPU Number operator()(const Channel<Number>& channel, const Number& theta,
                                             const Number& k) const {
    const RibbedWeb<Number> half(channel, Wave<Number>::of(theta), k);
    const Number even = half.symmetric().determinant;
    return any(!symmetric) ? select(symmetric, even, half.antisymmetric().determinant) : even;
  }
};

template <class Real>
struct OverallCondition {
  Mask<Real> flexural;

  template <class Number>
  BUCKLEMAP_OUTLINE_ON_GPU Number operator()(const Channel<Number>& channel, const Number& theta,
                                             const Number& k) const {
    const OverallFactors<Number> factors = overall_factors(channel, theta);
    return select(flexural, factors.flexural, factors.flexural_torsional) - k;
  }
};

}  // namespace bucklemap::detail
