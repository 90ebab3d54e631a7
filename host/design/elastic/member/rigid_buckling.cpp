#include "host/design/elastic/member/rigid_buckling.hpp"

#include "host/design/inputs/effective_lengths.hpp"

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

/// Where the shear centre of the section through a hole is taken to be, if there are holes. The
/// shortest take away only warping.
enum class Holes : std::uint8_t { none, shortest, sliding_halves, bridged_halves };

/// One way to take a member as rigid.
struct RigidReading {
  Counted counted;
  Holes holes;
  /// Every motion has the least effective length, in place of its own.
  bool has_one_wave;
  bool is_straightened = false;
};

/// Whether supports or skew axes join the member's motions, whose effective lengths may differ.
bool has_joined_motions(const DesignInputs& inputs, Counted counted, const BridgedMember& bridged) {
  return (counted != Counted::none && inputs.has_supports()) ||
         has_skew_axes(*bridged.member.section);
}

void prepare(const DesignInputs& inputs, const ElasticRules& rules, const LoadCase& load,
             const BridgedMember& bridged, const RigidReading& reading, RigidMember& rigid) {
  const auto [counted, holes, has_one_wave, is_straightened] = reading;
  const auto& [point, section] = bridged.member;
  const LoadedSection<double>& loaded = section->gross.loaded;
  const LengthFactors factors = LengthFactors::of(inputs, point, bridged.spacing);
  rigid = is_straightened && section->straightened ? section->straightened->rigid
                                                   : section->gross.rigid;
  if (holes == Holes::shortest) {
    rigid.warping = section->net->rigid.warping;
  } else if (holes != Holes::none) {
    weigh_in_holes(
        holes == Holes::sliding_halves ? section->net->rigid : section->bridged_net,
        rules.share_through_holes(*inputs.holes, point, point[*inputs.length], factors.effective),
        load.bends(), rigid);
  }
  rigid.length = point[*inputs.length];
  inputs.restraint->apply(point, loaded.modulus, rigid);
  rigid.length_factors = factors.effective;
  rigid.spring_factors = factors.for_springs;
  if (has_one_wave && has_joined_motions(inputs, counted, bridged)) {
    rigid.length_factors.fill(std::ranges::min(factors.effective));
    rigid.spring_factors.fill(std::ranges::min(factors.for_springs));
  }
  for (const Support& support : load.member.supports) {
    const bool counts = support.freedom == Freedom::rotation ? counted == Counted::all
                                                             : support.freedom != Freedom::axial;
    if (counts && !support.tie) rigid.hold(support, loaded.section, point, loaded.modulus);
  }
  if (counted == Counted::none) rigid.holds.clear();

  rigid.half_waves = 1;
  if (std::ranges::none_of(rigid.holds, &RigidMember::Hold::is_spring)) return;
  rigid.half_waves = governing;
  // With whole half-waves alone, a longer member could be stronger.
  if (inputs.safeguards) rigid.takes_any_wave = true;
  // An angle has no warping on its mid-line, and so would have its lowest root at no wave at all.
  // This is about a ten-thousandth of what it has through its thickness.
  const AreaMoments<double>& moments = rigid.moments;
  rigid.warping = max(rigid.warping,
                      1e-4 * rigid.torsional_rigidity * (moments.xx + moments.yy) / moments.area);
}

std::vector<OverallBuckling> solve_with(const DesignInputs& inputs, const ElasticRules& rules,
                                        const LoadCase& load,
                                        std::span<const BridgedMember> members,
                                        const RigidReading& reading, Worker& worker) {
  std::vector<OverallBuckling> results(members.size());
  Columns rows;
  Columns outputs;
  rows.resize(OverallKernel::input_count(), members.size());
  outputs.resize(OverallKernel::output_count(), members.size());
  std::vector<bool> can_buckle(members.size());
  RigidMember rigid;
  for (std::size_t row = 0; row < members.size(); ++row) {
    prepare(inputs, rules, load, members[row], reading, rigid);
    results[row].rule_factor = rules.adjust_overall(rigid, load.member.loading.side());
    can_buckle[row] = rigid.can_buckle();
    rigid.write(rows, row);
  }
  worker.run(OverallKernel{}, rows, outputs);
  for (std::size_t row = 0; row < members.size(); ++row) {
    if (!can_buckle[row]) continue;
    results[row].value = results[row].rule_factor * outputs[OverallKernel::strain][row] *
                         members[row].member.section->gross.loaded.modulus;
    results[row].mode = static_cast<Mode>(outputs[mode_column][row]);
  }
  return results;
}

}  // namespace

bool has_skew_axes(const ElasticSection& section) {
  const AreaMoments<double>& moments = section.gross.loaded.moments;
  return abs(moments.xy) > 1e-6 * (moments.xx + moments.yy);
}

std::vector<OverallBuckling> solve_rigid(const DesignInputs& inputs, const ElasticRules& rules,
                                         const LoadCase& load,
                                         std::span<const BridgedMember> members, Counted counted,
                                         Worker& worker) {
  // Averaged properties can make holes look like a gain, and joined motions of unequal lengths can
  // hide the buckle in which they all share one wave. So the lowest reading is kept.
  std::vector<RigidReading> readings{{counted, Holes::none, false}};
  const auto has_kinks = [](const BridgedMember& each) {
    return each.member.section->straightened.has_value();
  };
  if (std::ranges::any_of(members, has_kinks))
    readings.push_back({counted, Holes::none, false, true});
  if (inputs.holes) {
    for (const Holes holes : {Holes::shortest, Holes::sliding_halves, Holes::bridged_halves})
      readings.push_back({counted, holes, false});
  }
  const auto is_joined = [&](const BridgedMember& each) {
    return has_joined_motions(inputs, counted, each);
  };
  if ((inputs.bridging || inputs.restraint->has_own_factors()) &&
      std::ranges::any_of(members, is_joined)) {
    for (const RigidReading& reading : std::vector(readings))
      readings.push_back({counted, reading.holes, true, reading.is_straightened});
  }
  std::vector<OverallBuckling> lowest =
      solve_with(inputs, rules, load, members, readings.front(), worker);
  for (const RigidReading& reading : std::span(readings).subspan(1)) {
    const std::vector<OverallBuckling> other =
        solve_with(inputs, rules, load, members, reading, worker);
    for (std::size_t row = 0; row < members.size(); ++row) {
      if (std::isnan(other[row].value) || other[row].value < lowest[row].value)
        lowest[row] = other[row];
    }
  }
  return lowest;
}

}  // namespace bucklemap::detail
