#pragma once

// The two plate models as plain products of boundary matrices. They define the models; the forms
// that sweeps use are these products multiplied out, and tests hold them to these.

#include <bucklemap/detail/channel/channel.hpp>
#include <bucklemap/detail/transfer/boundary_matrix.hpp>

namespace bucklemap::detail {

/// V-1: flange, step, support, web, support, step, flange, between two free edges.
template <class Real>
BUCKLEMAP_INLINE Real flange_web_product(const Channel<Real>& channel, const Real& theta,
                                         const Real& k) {
  const auto flange =
      field_matrix(field_equation(theta, k / square(channel.tau), channel.nu), channel.eta);
  auto state = transfer(flange, edge_vector<Real>(Edge::free));
  state = transfer(thickness_matrix(channel.tau), state);
  state = transfer(support_matrix<Real>(), state);
  state = transfer(field_matrix(field_equation(theta, k, channel.nu), Real(1.0)), state);
  state = transfer(support_matrix<Real>(), state);
  state = transfer(thickness_matrix(1.0 / channel.tau), state);
  return edge_determinant(transfer(flange, state), Edge::free);
}

/// V-8: rib, web, rib, between two free edges.
template <class Real>
BUCKLEMAP_INLINE Real web_product(const Channel<Real>& channel, const Real& theta, const Real& k) {
  const Rib<Real> flange = flange_rib(channel, Wave<Real>::of(theta));
  const auto rib =
      rib_matrix(flange.deflection.at(k * pi_squared), flange.rotation.at(k * pi_squared));
  auto state = transfer(rib, edge_vector<Real>(Edge::free));
  state = transfer(field_matrix(field_equation(theta, k, channel.nu), Real(1.0)), state);
  return edge_determinant(transfer(rib, state), Edge::free);
}

}  // namespace bucklemap::detail
