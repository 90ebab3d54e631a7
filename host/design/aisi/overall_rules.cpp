#include "host/design/aisi/overall_rules.hpp"

#include <cmath>

namespace bucklemap::detail {

namespace {

/// How far a section is a Z, from 0 to 1: its axes are skew, and its shear centre is near its
/// centroid. A channel and an angle have 0, and flanges may be well unequal before it is under 1.
double likeness_to_zed(const RigidMember& rigid) {
  const AreaMoments<double>& moments = rigid.moments;
  const double skew = abs(moments.xy) / sqrt(moments.xx * moments.yy);
  const double offset =
      sqrt(dot(rigid.shear_centre, rigid.shear_centre) * moments.area / (moments.xx + moments.yy));
  // A section with symmetry has some skew from rounding.
  return clamp(5 * (skew - offset - 1e-9), 0.0, 1.0);
}

}  // namespace

/// S100-24 scales the coupling of flexure and twist by the ratio of their effective lengths. That
/// is confirmed for one axis of symmetry; without one it is let lower the load, but not raise it.
Vector2<double> coupling_2024(const RigidMember& rigid) {
  const auto [about_x, about_y, twist] = rigid.length_factors;
  const AreaMoments<double>& moments = rigid.moments;
  const double polar = moments.xx + moments.yy;
  const double offset = min(abs(rigid.shear_centre.x), abs(rigid.shear_centre.y));
  const bool is_symmetric =
      abs(moments.xy) < 1e-6 * polar && square(offset) * moments.area < 1e-12 * polar;
  const double least = is_symmetric ? 0 : 1;
  return {max(twist / about_x, least), max(twist / about_y, least)};
}

/// The standard gives a Z half of √(Pey (G J + π² E Cw / Lt²)), which is less than the theory does.
double zed_factor(const RigidMember& rigid, const Vector2<double>& side) {
  const double likeness = likeness_to_zed(rigid);
  if (likeness == 0) return 1;
  const AreaMoments<double>& moments = rigid.moments;
  const auto [about_x, about_y, twist] = rigid.length_factors;
  const Vector2<double> work{-rigid.stress.moments.y * about_y, rigid.stress.moments.x * about_x};
  const double flexibility = dot(work, moments.stress_gradient(work));
  const double lateral = side.y != 0 ? moments.xx / square(about_y) : moments.yy / square(about_x);
  return std::lerp(1.0, min(0.5 * sqrt(lateral * flexibility), 1.0), likeness);
}

}  // namespace bucklemap::detail
