#include "host/design/overall_buckling.hpp"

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

/// What the rigid member is given, of all that it could have.
struct Features {
  Holes holes;
  /// Supports against the rotation of a wall, which bends under them.
  bool wall_rotation;
};

void prepare(const Brief& brief, const LoadCase& load, const MemberToSolve& member,
             const Features& with, RigidMember& rigid) {
  const auto& [point, section] = member;
  const LoadedSection<double>& loaded = section->gross.loaded;
  const LengthFactors factors = LengthFactors::of(brief, point);
  rigid = section->gross.rigid;
  if (with.holes != Holes::none) {
    weigh_in_holes(with.holes == Holes::sliding_halves ? section->net->rigid : section->bridged_net,
                   share_through_holes(brief, point, factors.effective), load.bends(), rigid);
  }
  rigid.length = point[*brief.length];
  brief.restraint->apply(point, loaded.modulus, rigid);
  rigid.length_factors = factors.effective;
  rigid.spring_factors = factors.for_springs;
  // With whole half-waves alone, a longer member could be stronger.
  if (brief.safeguards) rigid.takes_any_wave = true;
  for (const Support& support : load.member.supports) {
    const bool counts = support.freedom == Freedom::rotation ? with.wall_rotation
                                                             : support.freedom != Freedom::axial;
    if (counts && !support.tie) rigid.hold(support, loaded.section, point, loaded.modulus);
  }
  rigid.half_waves =
      std::ranges::any_of(rigid.holds, &RigidMember::Hold::is_spring) ? governing : 1;
  if (brief.standard == Standard::s100_24) rigid.coupling = coupling_2024(rigid);
}

std::vector<OverallBuckling> solve_rigid(const Brief& brief, const LoadCase& load,
                                         std::span<const MemberToSolve> members,
                                         const Features& with, Worker& worker) {
  std::vector<OverallBuckling> results(members.size());
  Columns inputs;
  Columns outputs;
  inputs.resize(OverallKernel::input_count(), members.size());
  outputs.resize(OverallKernel::output_count(), members.size());
  std::vector<bool> can_buckle(members.size());
  RigidMember rigid;
  for (std::size_t row = 0; row < members.size(); ++row) {
    prepare(brief, load, members[row], with, rigid);
    can_buckle[row] = rigid.can_buckle();
    if (load.bends()) results[row].zed_factor = zed_factor(rigid, load.member.loading.side());
    rigid.write(inputs, row);
  }
  worker.run(OverallKernel{}, inputs, outputs);
  for (std::size_t row = 0; row < members.size(); ++row) {
    if (!can_buckle[row]) continue;
    results[row].value = results[row].zed_factor * outputs[OverallKernel::strain][row] *
                         members[row].section->gross.loaded.modulus;
    results[row].mode = static_cast<Mode>(outputs[mode_column][row]);
  }
  return results;
}

/// Averaged properties can make holes look like a gain, so the lowest of three readings is kept.
std::vector<OverallBuckling> solve_with_holes(const Brief& brief, const LoadCase& load,
                                              std::span<const MemberToSolve> members,
                                              bool wall_rotation, Worker& worker) {
  std::vector<OverallBuckling> lowest =
      solve_rigid(brief, load, members, {Holes::none, wall_rotation}, worker);
  if (!brief.holes) return lowest;
  for (const Holes holes : {Holes::sliding_halves, Holes::bridged_halves}) {
    const std::vector<OverallBuckling> holed =
        solve_rigid(brief, load, members, {holes, wall_rotation}, worker);
    for (std::size_t row = 0; row < members.size(); ++row) {
      if (std::isnan(holed[row].value) || holed[row].value < lowest[row].value)
        lowest[row] = holed[row];
    }
  }
  return lowest;
}

std::array<double, 3> effective_lengths(const Brief& brief, std::span<const double> point) {
  std::array<double, 3> lengths = LengthFactors::of(brief, point).effective;
  for (double& length : lengths) length *= point[*brief.length];
  return lengths;
}

/// Separate parts do not move as one rigid section. But an overall root falls as the wave grows,
/// and the signature curve is below it, so the curve at any longer wave is a lower bound.
std::vector<OverallBuckling> solve_parts(const Brief& brief, const ExactQueries& exact,
                                         std::span<const MemberToSolve> members, Worker& worker) {
  std::vector<ExactQueries::Query> queries;
  queries.reserve(members.size());
  for (const auto& [point, section] : members) {
    queries.push_back(
        {point, &section->gross.loaded, std::ranges::max(effective_lengths(brief, point))});
  }
  const std::vector<Critical> roots = exact.roots(queries, Space::whole, worker);
  std::vector<OverallBuckling> results(members.size());
  for (std::size_t row = 0; row < members.size(); ++row) {
    double& value = results[row].value = roots[row].value;
    for (const Critical& longer : members[row].section->long_waves) {
      if (longer.half_wave > roots[row].half_wave && longer.value > value) value = longer.value;
    }
  }
  return results;
}

}  // namespace

std::vector<OverallBuckling> solve_overall(const Brief& brief, const LoadCase& load,
                                           const ExactQueries& exact,
                                           std::span<const MemberToSolve> members, Worker& worker) {
  if (!brief.length || members.empty()) return std::vector<OverallBuckling>(members.size());
  const bool is_rigid = load.member.geometry.topology().parts == 1;
  // Only the safeguards allow for the bending of a wall under a support against its rotation.
  const bool wall_rotation = brief.safeguards && brief.holds_a_wall_from_turning();
  std::vector<OverallBuckling> results =
      is_rigid ? solve_with_holes(brief, load, members, wall_rotation, worker)
               : solve_parts(brief, exact, members, worker);
  const std::vector<OverallBuckling> with_walls_free =
      wall_rotation ? solve_with_holes(brief, load, members, false, worker)
                    : std::vector<OverallBuckling>();
  for (std::size_t row = 0; row < members.size(); ++row) {
    results[row].effective_lengths = effective_lengths(brief, members[row].point);
    results[row].with_walls_free = (wall_rotation ? with_walls_free : results)[row].value;
  }
  return results;
}

}  // namespace bucklemap::detail
