#include "host/design/designer.hpp"

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

void identify(const Brief& brief, std::span<const double> point, SectionCache::Identity& identity) {
  const std::span<const double> fixing = point.first(brief.section_parameters);
  identity.assign(fixing.begin(), fixing.end());
  if (const OptionalParameter& named = brief.member().geometry.designation())
    identity[*named] -= Designation::of_number(point[*named])->grade;
}

/// In units that are not named, it is the same share of E as in the standard's.
LimitedRatio yield_limit(const Brief& brief, double yield_stress, double modulus) {
  const double limit = brief.units() != nullptr ? brief.units()->yield_limit
                                                : kip_inch.yield_limit / kip_inch.modulus * modulus;
  return {"Fy", "yield stress", limit, yield_stress};
}

void rule_out(Design& design, Fault why) {
  design.status = Status::outside_rules;
  design.unruled = std::move(why);
}

}  // namespace

Designer::Designer(Parameters& parameters) : brief_(parameters) {
  solvers_.reserve(brief_.cases.size());
  for (const LoadCase& load : brief_.cases) solvers_.emplace_back(brief_, load);
}

std::vector<Design> Designer::design(std::span<const std::span<const double>> points,
                                     SectionCache& cache, Worker& worker) const {
  std::vector<Design> designs(points.size());
  find_sections(points, cache, worker, designs);
  for (std::size_t index = 0; index < brief_.cases.size(); ++index) {
    std::vector<Design*> open;
    std::vector<MemberToSolve> members;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (designs[i].status != Status::ok) continue;
      open.push_back(&designs[i]);
      members.push_back({points[i], designs[i].cases.at(index).section});
    }
    const std::vector<OverallBuckling> overall =
        solve_overall(brief_, brief_.cases[index], solvers_[index].gross(), members, worker);
    for (std::size_t i = 0; i < open.size(); ++i) {
      open[i]->cases.at(index).overall = overall[i];
      finish_case(index, members[i].point, *open[i]);
    }
  }
  for (std::size_t i = 0; i < points.size() && brief_.has_requirements(); ++i) {
    if (designs[i].status == Status::ok) check_requirements(points[i], designs[i]);
  }
  return designs;
}

void Designer::find_sections(std::span<const std::span<const double>> points, SectionCache& cache,
                             Worker& worker, std::span<Design> designs) const {
  std::vector<SectionCache::Identity> identities;
  std::vector<std::span<const double>> examples;
  std::vector<std::optional<std::size_t>> section_of(points.size());
  SectionCache::Identity identity;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i].empty() || brief_.misfit(points[i])) continue;
    identify(brief_, points[i], identity);
    if (identities.empty() || identities.back() != identity) {
      identities.push_back(identity);
      examples.push_back(points[i]);
    }
    section_of[i] = identities.size() - 1;
  }

  const auto solve = [&](const std::vector<std::size_t>& wanted) {
    std::vector<std::span<const double>> chosen(wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) chosen[i] = examples[wanted[i]];
    std::vector<std::vector<ElasticSection>> by_section(wanted.size());
    for (const SectionSolver& solver : solvers_) {
      std::vector<ElasticSection> of_case = solver.solve(chosen, worker);
      for (std::size_t i = 0; i < wanted.size(); ++i)
        by_section[i].push_back(std::move(of_case[i]));
    }
    std::vector<SectionCache::Solved> solved(wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i)
      solved[i] = std::make_shared<std::vector<ElasticSection>>(std::move(by_section[i]));
    return solved;
  };
  const std::vector<SectionCache::Solved> solved = cache.get(identities, solve);

  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!section_of[i]) continue;
    Design& design = designs[i];
    design.sections = solved[*section_of[i]];
    design.status = Status::ok;
    design.yield_stress = brief_.yield_stress(points[i]);
    design.yield_limit =
        yield_limit(brief_, design.yield_stress, points[i][*brief_.member().modulus]);
    for (std::size_t index = 0; index < solvers_.size() && design.status == Status::ok; ++index) {
      const ElasticSection& section = (*design.sections)[index];
      design.cases.at(index).section = &section;
      design.status = section.status;
      design.unruled = section.unruled;
    }
  }
}

void Designer::finish_case(std::size_t index, std::span<const double> point, Design& design) const {
  const LoadCase& load = brief_.cases[index];
  CaseDesign& result = design.cases.at(index);
  const ElasticSection& section = *result.section;
  if (std::isnan(result.overall.value)) {
    design.status = Status::no_root;
    return;
  }
  const double gross = section.gross.yield_modulus;
  const double net = section.net ? min(section.net->yield_modulus, gross) : gross;
  const double cb = index == 0 && brief_.moment_gradient ? point[*brief_.moment_gradient] : 1;
  result.elastic = {design.yield_stress * gross, design.yield_stress * net,
                    cb * result.overall.value, section.critical_local(),
                    section.critical_distortional()};
  result.strengths = strengths(load, result.elastic);

  result.within_limits = design.yield_limit.holds() &&
                         std::ranges::all_of(section.ratios, &LimitedRatio::holds) &&
                         (!section.has_stiffeners || brief_.stiffeners_qualify);
  result.factors = !result.within_limits ? unqualified_factors
                   : load.bends()        ? beam_factors
                                         : column_factors;
  result.factors_for_shear = result.within_limits ? shear_factors : unqualified_factors;
  if (section.webs) {
    result.shear = WebShear::of(*section.webs, design.yield_stress, section.gross.loaded.modulus,
                                point[load.member.nu]);
  }

  const double slenderness =
      max(result.strengths.local.slenderness, result.strengths.distortional.slenderness);
  if (brief_.standard == Standard::s100_24 && slenderness > max_slenderness_2024) {
    rule_out(design, {0, fmt::format("the curves of S100-24 end at a slenderness of {}, and this "
                                     "section has {:.3g}. Take a thicker one.",
                                     max_slenderness_2024, slenderness)});
  }
}

void Designer::check_requirements(std::span<const double> point, Design& design) const {
  const auto used = [&](const OptionalParameter& required, const SafetyFactors& factors,
                        double nominal) {
    return required ? point[*required] / factors.available(nominal, brief_.basis) : 0;
  };
  for (std::size_t index = 0; index < brief_.cases.size(); ++index) {
    const CaseDesign& result = design.cases.at(index);
    design.interaction +=
        used(brief_.cases[index].required, result.factors, result.strengths.nominal);
  }
  if (!brief_.required_shear) return;
  const CaseDesign& beam = design.cases.front();
  if (!beam.shear) {
    rule_out(design, {*brief_.required_shear,
                      "the shear strength is known only for a flat web with no holes, held at both "
                      "edges. Remove required_shear, and check the shear another way."});
    return;
  }
  ElasticLimits<double> braced = beam.elastic;
  braced.overall = infinity;
  design.shear_interaction =
      std::hypot(used(brief_.cases.front().required, beam.factors, beam_strengths(braced).nominal),
                 used(brief_.required_shear, beam.factors_for_shear, beam.shear->strength.value));
}

}  // namespace bucklemap::detail
