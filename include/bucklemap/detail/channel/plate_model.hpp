#pragma once

#include <bucklemap/detail/channel/estimates.hpp>
#include <bucklemap/detail/numeric/governing_waves.hpp>

namespace bucklemap::detail {

/// Puts a plate model, which knows waves, in the terms of `governing_root`, which counts them.
template <class Model, class Real>
struct CountedWaves {
  Model model;

  BUCKLEMAP_INLINE Real theta(const Real& m) const { return model.channel.theta(m); }

  BUCKLEMAP_INLINE Root<Real> root(const Real& m, double tolerance,
                                   const Mask<Real>& active) const {
    return model.root(theta(m), tolerance, active);
  }

  BUCKLEMAP_INLINE Mask<Real> stable_at(const Real& m, const Real& k) const {
    return model.stable(Wave<Real>::of(theta(m)), k);
  }

  BUCKLEMAP_INLINE Mask<Real> stable_between(const Real& m1, const Real& m2, const Real& k) const {
    return model.stable(Wave<Real>::between(theta(m1), theta(m2)), k);
  }

  BUCKLEMAP_INLINE Real stable_from(const Real& k) const {
    return floor(sqrt(model.stable_theta2(k)) * model.channel.alpha * (1.0 / pi)) + 1.0;
  }
};

/// A plate model's lowest root at `m` half-waves, or over all of them where m is `governing`.
template <class Model, class Real>
BUCKLEMAP_INLINE WaveRoot<Real> solve_plate_model(const Model& model, const Real& m,
                                                  double tolerance, const Mask<Real>& active) {
  const Mask<Real> search = m >= governing;
  Real start = m;
  if (any(search)) {
    const auto estimate = [&model](const Real& theta2) { return model.estimate(theta2); };
    start = select(search, likely_half_waves(model.channel, estimate), m);
  }
  return governing_root(CountedWaves<Model, Real>{model}, start, tolerance, active, search);
}

}  // namespace bucklemap::detail
