#include "host/design/overall_buckling.hpp"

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

std::array<double, 3> length_factors(const Brief& brief, std::span<const double> point) {
  std::array<double, 3> factors = brief.restraint->length_factors(point);
  const double bay = brief.bridging ? min(point[*brief.bridging] / point[*brief.length], 1.0) : 1;
  return {factors[0], factors[1] * bay, factors[2] * bay};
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

/// The standard gives a Z half of √(Pey (G J + π² E Cw / Lt²)), which is less than the theory does.
double zed_factor(const RigidMember& rigid) {
  const AreaMoments<double>& moments = rigid.moments;
  const double polar = moments.xx + moments.yy;
  if (abs(moments.xy) < 1e-6 * polar ||
      dot(rigid.shear_centre, rigid.shear_centre) * moments.area > 1e-12 * polar) {
    return 1;
  }
  const auto [about_x, about_y, twist] = rigid.length_factors;
  const Vector2<double> work{-rigid.stress.moments.y * about_y, rigid.stress.moments.x * about_x};
  const double flexibility = dot(work, moments.stress_gradient(work));
  return min(0.5 * sqrt(moments.xx / square(about_y) * flexibility), 1.0);
}

void prepare(const Brief& brief, const LoadCase& load, const MemberToSolve& member,
             RigidMember& rigid) {
  const auto& [point, section] = member;
  const LoadedSection<double>& loaded = section->gross.loaded;
  const std::array<double, 3> factors = length_factors(brief, point);
  rigid = section->gross.rigid;
  if (section->net)
    weigh_in_holes(section->net->rigid, share_through_holes(brief, point, factors), load.bends(),
                   rigid);
  rigid.length = point[*brief.length];
  brief.restraint->apply(point, loaded.modulus, rigid);
  rigid.length_factors = factors;
  for (const Support& support : load.member.supports) {
    // A wall bends under a spring against its rotation, and so passes on little of it.
    const bool is_sideways = support.freedom == Freedom::x || support.freedom == Freedom::y;
    if (is_sideways && !support.tie) rigid.hold(support, loaded.section, point, loaded.modulus);
  }
  const bool has_springs = std::ranges::any_of(rigid.holds, [](const RigidMember::Hold& hold) {
    return hold.stiffness > 0 && hold.stiffness < infinity;
  });
  rigid.half_waves = has_springs ? governing : 1;
  if (brief.standard == Standard::s100_24) rigid.coupling = coupling_2024(rigid);
}

void solve_rigid(const Brief& brief, const LoadCase& load, std::span<const MemberToSolve> members,
                 Worker& worker, std::span<OverallBuckling> results) {
  Columns inputs;
  Columns outputs;
  inputs.resize(OverallKernel::input_count(), members.size());
  outputs.resize(OverallKernel::output_count(), members.size());
  std::vector<bool> can_buckle(members.size());
  RigidMember rigid;
  for (std::size_t row = 0; row < members.size(); ++row) {
    prepare(brief, load, members[row], rigid);
    can_buckle[row] = rigid.can_buckle();
    if (load.member.loading.side().y != 0) results[row].zed_factor = zed_factor(rigid);
    rigid.write(inputs, row);
  }
  worker.run(OverallKernel{}, inputs, outputs);
  for (std::size_t row = 0; row < members.size(); ++row) {
    if (!can_buckle[row]) continue;
    results[row].value = results[row].zed_factor * outputs[OverallKernel::strain][row] *
                         members[row].section->gross.loaded.modulus;
    results[row].mode = static_cast<Mode>(outputs[mode_column][row]);
  }
}

/// Separate parts do not move as one rigid section. But an overall root falls as the wave grows,
/// and the signature curve is below it, so the curve at any longer wave is a lower bound.
void solve_parts(const ExactQueries& exact, std::span<const MemberToSolve> members, Worker& worker,
                 std::span<OverallBuckling> results) {
  std::vector<ExactQueries::Query> queries;
  queries.reserve(members.size());
  for (std::size_t row = 0; row < members.size(); ++row) {
    queries.push_back({members[row].point, &members[row].section->gross.loaded,
                       std::ranges::max(results[row].effective_lengths)});
  }
  const std::vector<Critical> roots = exact.roots(queries, Space::whole, worker);
  for (std::size_t row = 0; row < members.size(); ++row) {
    double& value = results[row].value = roots[row].value;
    for (const Critical& longer : members[row].section->long_waves) {
      if (longer.half_wave > roots[row].half_wave && longer.value > value) value = longer.value;
    }
  }
}

}  // namespace

std::vector<OverallBuckling> solve_overall(const Brief& brief, const LoadCase& load,
                                           const ExactQueries& exact,
                                           std::span<const MemberToSolve> members, Worker& worker) {
  std::vector<OverallBuckling> results(members.size());
  if (!brief.length || members.empty()) return results;
  for (std::size_t row = 0; row < members.size(); ++row) {
    results[row].effective_lengths = length_factors(brief, members[row].point);
    for (double& length : results[row].effective_lengths)
      length *= members[row].point[*brief.length];
  }
  if (load.member.geometry.topology().parts > 1) {
    solve_parts(exact, members, worker, results);
  } else {
    solve_rigid(brief, load, members, worker, results);
  }
  return results;
}

}  // namespace bucklemap::detail
