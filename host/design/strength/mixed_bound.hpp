#pragma once

// Every buckle of the real member bounds its strength, whatever its name: theory, section 15.

#include "host/design/elastic/member/member_curve.hpp"
#include "host/design/strength/standard.hpp"

namespace bucklemap::detail {

struct MixedBuckle : WaveBuckle {
  /// The bound that it sets. It is infinite where there is no buckle.
  double strength = infinity;
  /// The distortional curve alone sets that.
  bool is_on_shoulder = false;
};

inline MixedBuckle lower_of(const MixedBuckle& a, const MixedBuckle& b) {
  return b.strength < a.strength ? b : a;
}

/// What turns a buckle into a bound. None of it depends on the member's length.
struct BoundRule {
  StrengthCurves curves;
  /// `local` is the one for the local curve. The overall and distortional values are not used.
  ElasticLimits<double> limits;
  double moment_gradient = 1;
  /// What a built-up member's fasteners add to 1 / Pcre.
  double fastener_compliance = 0;
  /// Of braces against distortion, and the half-wave that it has without them.
  double brace_gain = 1;
  double brace_spacing = infinity;
  double distortional_half_wave = infinity;
  /// From this half-wave on, a buckle that is mostly not overall is taken for a distortional one.
  double shoulder_start = infinity;

  MixedBuckle operator()(const WaveBuckle& buckle) const;
};

/// The lowest bound among a curve's buckles, up to any half-wave.
class MixedBound {
 public:
  /// Keeps a reference to `curve`.
  MixedBound(const MemberCurve& curve, const BoundRule& rule);

  const BoundRule& rule() const { return rule_; }
  /// The lowest at the stations and the dips up to this half-wave.
  MixedBuckle short_of(double half_wave) const;
  /// That of the buckle at this one, between the stations.
  MixedBuckle at(double half_wave) const;

 private:
  void add_stretch(const MemberCurve::Stretch& stretch);
  void add_if_lowest(const MixedBuckle& buckle);

  const MemberCurve& curve_;
  BoundRule rule_;
  /// From short waves to long, each with a lower bound than all before it.
  std::vector<MixedBuckle> lowest_;
};

}  // namespace bucklemap::detail
