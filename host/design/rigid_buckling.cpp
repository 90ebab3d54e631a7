#include "host/design/rigid_buckling.hpp"

#include "host/design/effective_lengths.hpp"

namespace bucklemap::detail {
namespace {

/// Each property is averaged along the member, but for the warping constant: a hole lets the two
/// halves slide past each other.
void weigh_in_holes(const RigidMember& net, double share, bool bends, RigidMember& rigid) {
  const auto weigh = [share](auto& gross, const auto& holed) {
    gross = gross + share * (holed - gross);
  };
  AreaMoments<double>& moments = rigid.moments;
  weigh(moments.area, net.moments.area);
  weigh(moments.centroid, net.moments.centroid);
  weigh(moments.xx, net.moments.xx);
  weigh(moments.xy, net.moments.xy);
  weigh(moments.yy, net.moments.yy);
  weigh(rigid.shear_centre, net.shear_centre);
  weigh(rigid.torsional_rigidity, net.torsional_rigidity);
  weigh(rigid.stress.moments, net.stress.moments);
  weigh(rigid.stress.polar, net.stress.polar);
  rigid.warping = net.warping;
  if (bends) return;
  rigid.stress.polar =
      dot(rigid.shear_centre, rigid.shear_centre) + (moments.xx + moments.yy) / moments.area;
}

double share_through_holes(const Brief& brief, std::span<const double> point,
                           const std::array<double, 3>& factors) {
  const WebHoles& holes = *brief.holes;
  if (brief.standard == Standard::s100_24) return point[holes.length] / point[holes.spacing];
  double share = 0;
  for (const double factor : factors)
    share = max(share, holes.share_of(point, min(factor, 1.0) * point[*brief.length]));
  return share;
}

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

/// Where the shear centre of the section through a hole is taken to be, if there are holes.
enum class Holes : std::uint8_t { none, sliding_halves, bridged_halves };

/// One way to take a member as rigid.
struct RigidReading {
  WallRotation rotation;
  Holes holes;
  /// Every motion has the least effective length, in place of its own.
  bool has_one_wave;
};

void prepare(const Brief& brief, const LoadCase& load, const BridgedMember& bridged,
             const RigidReading& reading, RigidMember& rigid) {
  const auto [rotation, holes, has_one_wave] = reading;
  const auto& [point, section] = bridged.member;
  const LoadedSection<double>& loaded = section->gross.loaded;
  const LengthFactors factors = LengthFactors::of(brief, point, bridged.spacing);
  rigid = section->gross.rigid;
  if (holes != Holes::none) {
    weigh_in_holes(holes == Holes::sliding_halves ? section->net->rigid : section->bridged_net,
                   share_through_holes(brief, point, factors.effective), load.bends(), rigid);
  }
  rigid.length = point[*brief.length];
  brief.restraint->apply(point, loaded.modulus, rigid);
  rigid.length_factors = factors.effective;
  rigid.spring_factors = factors.for_springs;
  if (has_one_wave) {
    rigid.length_factors.fill(std::ranges::min(factors.effective));
    rigid.spring_factors.fill(std::ranges::min(factors.for_springs));
  }
  for (const Support& support : load.member.supports) {
    const bool counts = support.freedom == Freedom::rotation ? rotation == WallRotation::held
                                                             : support.freedom != Freedom::axial;
    if (counts && !support.tie) rigid.hold(support, loaded.section, point, loaded.modulus);
  }
  if (brief.standard == Standard::s100_24) rigid.coupling = coupling_2024(rigid);

  rigid.half_waves = 1;
  if (std::ranges::none_of(rigid.holds, &RigidMember::Hold::is_spring)) return;
  rigid.half_waves = governing;
  // With whole half-waves alone, a longer member could be stronger.
  if (brief.safeguards) rigid.takes_any_wave = true;
  // An angle has no warping on its mid-line, and so would have its lowest root at no wave at all.
  // This is about a ten-thousandth of what it has through its thickness.
  const AreaMoments<double>& moments = rigid.moments;
  rigid.warping = max(rigid.warping,
                      1e-4 * rigid.torsional_rigidity * (moments.xx + moments.yy) / moments.area);
}

std::vector<OverallBuckling> solve_with(const Brief& brief, const LoadCase& load,
                                        std::span<const BridgedMember> members,
                                        const RigidReading& reading, Worker& worker) {
  std::vector<OverallBuckling> results(members.size());
  Columns inputs;
  Columns outputs;
  inputs.resize(OverallKernel::input_count(), members.size());
  outputs.resize(OverallKernel::output_count(), members.size());
  std::vector<bool> can_buckle(members.size());
  RigidMember rigid;
  for (std::size_t row = 0; row < members.size(); ++row) {
    prepare(brief, load, members[row], reading, rigid);
    can_buckle[row] = rigid.can_buckle();
    if (load.bends()) results[row].zed_factor = zed_factor(rigid, load.member.loading.side());
    rigid.write(inputs, row);
  }
  worker.run(OverallKernel{}, inputs, outputs);
  for (std::size_t row = 0; row < members.size(); ++row) {
    if (!can_buckle[row]) continue;
    results[row].value = results[row].zed_factor * outputs[OverallKernel::strain][row] *
                         members[row].member.section->gross.loaded.modulus;
    results[row].mode = static_cast<Mode>(outputs[mode_column][row]);
  }
  return results;
}

}  // namespace

std::vector<OverallBuckling> solve_rigid(const Brief& brief, const LoadCase& load,
                                         std::span<const BridgedMember> members,
                                         WallRotation rotation, Worker& worker) {
  // Averaged properties can make holes look like a gain, and supports that join motions of unequal
  // lengths can hide the buckle in which they all share one wave. So the lowest reading is kept.
  std::vector<RigidReading> readings{{rotation, Holes::none, false}};
  if (brief.holes) {
    readings.push_back({rotation, Holes::sliding_halves, false});
    readings.push_back({rotation, Holes::bridged_halves, false});
  }
  if (brief.has_supports() && (brief.bridging || brief.restraint->has_own_factors())) {
    for (const RigidReading& reading : std::vector(readings))
      readings.push_back({rotation, reading.holes, true});
  }
  std::vector<OverallBuckling> lowest = solve_with(brief, load, members, readings.front(), worker);
  for (const RigidReading& reading : std::span(readings).subspan(1)) {
    const std::vector<OverallBuckling> other = solve_with(brief, load, members, reading, worker);
    for (std::size_t row = 0; row < members.size(); ++row) {
      if (std::isnan(other[row].value) || other[row].value < lowest[row].value)
        lowest[row] = other[row];
    }
  }
  return lowest;
}

}  // namespace bucklemap::detail
