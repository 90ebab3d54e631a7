#include "host/design/elastic/section/elastic_section.hpp"

#include "host/design/elastic/section/shallow_folds.hpp"
#include "host/ritz/shear/sheared_section.hpp"
#include "host/section/geometry/parts.hpp"
#include "host/section/properties/moduli.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

using Queries = std::vector<CriticalLoads::Query>;

bool lacks_a_root(const ElasticSection& section) {
  return std::ranges::any_of(
      std::array{section.local.value, section.distortional.value, section.net_local.value,
                 section.thinned_distortional.value, section.brace_gain},
      [](double value) { return std::isnan(value); });
}

/// The legs of an angle or a tee buckle locally with no minimum: their curve levels out.
std::vector<CriticalLoads::ForDesign> values_or_level(const CriticalLoads& exact,
                                                      const Queries& queries, Worker& worker) {
  constexpr double level_at = 100;
  std::vector<CriticalLoads::ForDesign> values = exact.values_for_design(queries, worker);
  std::vector<Critical*> lacking;
  Queries level;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (values[i].local.value != infinity) continue;
    lacking.push_back(&values[i].local);
    level.push_back(queries[i]);
    level.back().half_wave = level_at * queries[i].loaded->size;
  }
  const std::vector<Critical> roots = exact.roots(level, Space::local, worker);
  for (std::size_t i = 0; i < roots.size(); ++i) *lacking[i] = roots[i];
  return values;
}

/// The lower of those with every flat, and those without the ones that each query ignores.
std::vector<CriticalLoads::ForDesign> safest_values(const CriticalLoads& exact, Queries queries,
                                                    Worker& worker) {
  const std::size_t count = queries.size();
  std::vector<std::size_t> repeated;
  for (std::size_t i = 0; i < count; ++i) {
    if (queries[i].ignored_flats.none()) continue;
    repeated.push_back(i);
    queries.push_back(queries[i]);
    queries[i].ignored_flats.reset();
  }
  std::vector<CriticalLoads::ForDesign> values = values_or_level(exact, queries, worker);
  for (std::size_t i = 0; i < repeated.size(); ++i) {
    values[repeated[i]].local.keep_lower(values[count + i].local);
    values[repeated[i]].distortional.keep_lower(values[count + i].distortional);
  }
  values.resize(count);
  return values;
}

}  // namespace

SectionSolver::SectionSolver(const DesignInputs& inputs, const ElasticRules& rules,
                             const LoadCase& load)
    : inputs_(inputs),
      rules_(rules),
      member_(load.member),
      gross_(member_, member_.elimination_order(member_.usable_symmetry(), WithFlats::yes)) {
  if (inputs.shears_whole_section && &load == &inputs.cases.front())
    sheared_.emplace(member_, member_.elimination_order({}), ExactSection::tolerance);
  Member bare = member_;
  if (inputs.safeguards &&
      std::erase_if(bare.supports, [](const Support& s) { return !s.tie; }) > 0)
    unsupported_.emplace(member_, bare.elimination_order(bare.usable_symmetry(), WithFlats::yes));
  if (!inputs.holes) return;
  net_.emplace(member_, plan_elimination(inputs.holes->cut(member_.geometry.topology()),
                                         member_.supports, {}));
}

std::vector<ElasticSection> SectionSolver::solve(std::span<const std::span<const double>> points,
                                                 Worker& worker) const {
  std::vector<ElasticSection> sections(points.size());
  std::vector<Open> open;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (member_.build(points[i], sections[i].gross.loaded)) {
      describe(points[i], sections[i]);
      open.push_back({points[i], &sections[i]});
    } else {
      sections[i].status = Status::bad_input;
    }
  }
  const auto close_failures = [&open] {
    std::erase_if(open, [](const Open& each) {
      if (lacks_a_root(*each.section)) each.section->status = Status::no_root;
      if (each.section->unruled) each.section->status = Status::outside_rules;
      return each.section->status != Status::ok;
    });
  };

  find_values_for_design(open, worker);
  if (inputs_.brace_spacing) find_brace_gains(open, worker);
  if (inputs_.holes) {
    close_failures();
    for (const Open& each : open) each.section->unruled = holes_outside_rules(each);
    close_failures();
    find_net_local_values(open, worker);
    find_thinned_values(open, worker);
  }
  close_failures();
  if (sheared_) find_critical_shears(open, worker);
  if (inputs_.length && member_.geometry.topology().parts > 1) find_long_waves(open, worker);
  return sections;
}

double SectionSolver::yield_modulus(const LoadedSection<double>& loaded) const {
  if (member_.loading.kind() != Loading::Kind::bending) return loaded.moments.area;
  return elastic_modulus(loaded.section, loaded.moments.centroid,
                         member_.loading.pattern().bending_gradient(loaded.moments));
}

/// `outline` has the nodes and the stresses of `loaded`.
RigidMember SectionSolver::under_unit_load(std::span<const double> point,
                                           const LoadedSection<double>& loaded,
                                           Section<double> outline) const {
  const double resultant = loaded.factor(Reading::resultant) / loaded.factor(Reading::load_factor);
  for (double& stress : outline.stress) stress /= resultant;
  return RigidMember::of(SectionProperties(outline), outline, point[member_.nu]);
}

void SectionSolver::describe(std::span<const double> point, ElasticSection& section) const {
  section.gross.yield_modulus = yield_modulus(section.gross.loaded);
  const Section<double>& outline = section.gross.loaded.section;
  const Topology& topology = member_.geometry.topology();
  const std::vector<Element>& elements = section.elements = elements_of(outline, topology.flats);
  if (inputs_.safeguards) section.shallow_folds = shallow_folds(elements, topology.flats);
  section.curved_walls = CurvedWalls(outline, topology.flats);
  if (inputs_.length) section.gross.rigid = under_unit_load(point, section.gross.loaded, outline);
  if (inputs_.fastener_spacing) section.part_gyration = least_gyration_of_a_part(outline);

  const Loading& loading = member_.loading;
  if (loading.kind() != Loading::Kind::bending) return;
  section.plastic_modulus = plastic_modulus(outline, loading.side(), loading.is_restrained());
  const Vector2<double> web = outline.span(outline.walls[topology.main_wall]);
  const bool shears_holes = inputs_.holes && 2 * square(dot(web, loading.side())) >= dot(web, web);
  if (!shears_holes) section.webs = ShearWebs::of(elements, outline, loading.side());
}

void SectionSolver::find_values_for_design(std::span<const Open> open, Worker& worker) const {
  Queries queries;
  for (const Open& each : open) {
    queries.push_back(each.at(not_a_number));
    queries.back().ignored_flats = each.section->shallow_folds;
  }
  std::vector<CriticalLoads::ForDesign> values = safest_values(gross_, queries, worker);
  if (unsupported_) {
    // A support only raises the curve. If a value falls, a buckle has changed its name, and the
    // bound on the real member answers for that one.
    const auto without = safest_values(*unsupported_, queries, worker);
    const auto keep_higher = [](const Critical& bare, Critical& supported) {
      if (bare.value > supported.value) supported = {bare.value, bare.half_wave, true};
    };
    for (std::size_t i = 0; i < open.size(); ++i) {
      keep_higher(without[i].local, values[i].local);
      keep_higher(without[i].distortional, values[i].distortional);
    }
  }
  for (std::size_t i = 0; i < open.size(); ++i) {
    open[i].section->local = values[i].local;
    open[i].section->distortional = values[i].distortional;
  }
}

/// A distortional root rises as its wave shortens, and the signature curve is below it. So each
/// point of the curve between the braces' spacing and the natural wave is a lower bound.
void SectionSolver::find_brace_gains(std::span<const Open> open, Worker& worker) const {
  constexpr int steps = 24;
  std::vector<ElasticSection*> braced;
  Queries queries;
  for (const Open& each : open) {
    const double spacing = each.point[*inputs_.brace_spacing];
    double wave = each.section->distortional.half_wave;
    if (!(spacing < wave)) continue;
    each.section->brace_gain =
        rules_.brace_gain(member_, each.point, each.section->gross.loaded.section, spacing,
                          each.section->distortional.value / each.section->gross.yield_modulus);
    for (int step = 0; step < steps && wave > spacing; ++step) {
      wave = max(0.9 * wave, spacing);
      braced.push_back(each.section);
      queries.push_back(each.at(wave));
    }
  }
  const std::vector<Critical> roots = gross_.roots(queries, Space::whole, worker);
  for (std::size_t i = 0; i < braced.size(); ++i) {
    const double gain = roots[i].value / braced[i]->distortional.value;
    if (gain > braced[i]->brace_gain) braced[i]->brace_gain = gain;
  }
}

/// The length over which holes soften the web.
double SectionSolver::distortional_span(const Open& open) const {
  const double natural = open.section->distortional.half_wave;
  return inputs_.brace_spacing ? min(natural, open.point[*inputs_.brace_spacing]) : natural;
}

std::optional<Fault> SectionSolver::holes_outside_rules(const Open& open) const {
  const WebHoles& holes = *inputs_.holes;
  const std::span<const double> point = open.point;
  const Section<double>& outline = open.section->gross.loaded.section;
  const MidLine<double>& web = outline.walls[holes.web];
  const auto is_wider = [&](const MidLine<double>& wall) {
    return outline.width(wall) > (1 + 1e-9) * outline.width(web);
  };
  if (member_.geometry.finds_its_web() && std::ranges::any_of(outline.walls, is_wider)) {
    return Fault{holes.depth,
                 "holes are in the widest wall, and here another wall is wider than the one that "
                 "has them. Sweep these sections apart, or give a named shape."};
  }
  // A thickness is left to each side, since a narrower strip is not a plate.
  const double room = outline.width(web) - 2 * web.thickness;
  if (point[holes.depth] > room) {
    return Fault{holes.depth, fmt::format("holes {} deep do not fit in the flat of this web, which "
                                          "has room for {:.4g}. Make them smaller.",
                                          point[holes.depth], room)};
  }
  if (open.section->distortional.value == infinity) return {};
  return rules_.uncovered_holes(holes, point, distortional_span(open));
}

void SectionSolver::find_net_local_values(std::span<const Open> open, Worker& worker) const {
  Queries queries;
  for (const Open& each : open) {
    ElasticSection::Cut& net = each.section->net.emplace(each.section->gross);
    inputs_.holes->cut(each.point, net.loaded.section);
    member_.load(each.point, net.loaded);
    net.yield_modulus = yield_modulus(net.loaded);
    if (inputs_.length) {
      const Section<double>& halves = net.loaded.section;
      net.rigid = under_unit_load(each.point, net.loaded, halves);
      RigidMember& bridged = each.section->bridged_net;
      bridged = under_unit_load(each.point, net.loaded, inputs_.holes->bridged(halves));
      bridged.warping = net.rigid.warping;
    }
    queries.push_back({each.point, &net.loaded, each.point[inputs_.holes->length]});
  }
  const std::vector<Critical> lowest = net_->lowest_up_to(queries, worker);
  for (std::size_t i = 0; i < open.size(); ++i) open[i].section->net_local = lowest[i];
}

/// A web that is thinned to nothing would buckle at no load. But holes cannot do worse than a slot
/// all along the member, so the net section's root at the same wave is a floor.
void SectionSolver::find_thinned_values(std::span<const Open> open, Worker& worker) const {
  constexpr double least_share = 0.05;
  std::vector<LoadedSection<double>> thinned;
  thinned.reserve(open.size());
  std::vector<ElasticSection*> distorting;
  Queries queries;
  Queries slotted;
  for (const Open& each : open) {
    ElasticSection& section = *each.section;
    if (section.distortional.value == infinity) continue;
    LoadedSection<double>& loaded = thinned.emplace_back(section.gross.loaded);
    double& thickness = loaded.section.walls[inputs_.holes->web].thickness;
    section.thinned_web = thickness =
        max(rules_.thinned_web(*inputs_.holes, each.point, thickness, distortional_span(each)),
            least_share * thickness);
    member_.load(each.point, loaded);
    distorting.push_back(&section);
    queries.push_back({each.point, &loaded, section.distortional.half_wave});
    slotted.push_back({each.point, &section.net->loaded, section.distortional.half_wave});
  }
  const std::vector<Critical> roots = gross_.roots(queries, Space::whole, worker);
  const std::vector<Critical> floors = net_->roots(slotted, Space::whole, worker);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    ElasticSection& section = *distorting[i];
    section.is_as_if_slotted = floors[i].value > roots[i].value;
    section.thinned_distortional = section.is_as_if_slotted ? floors[i] : roots[i];
  }
}

void SectionSolver::find_critical_shears(std::span<const Open> open, Worker& worker) const {
  const ShearedSection job{member_.loading.side(), member_.loading.is_restrained()};
  for (const auto& [point, section] : open) {
    if (!section->webs) continue;
    const LoadedSection<double>& loaded = section->gross.loaded;
    const ShearRoot root = job.lowest_minimum({*sheared_, point, loaded, worker});
    if (root.status == Status::ok)
      section->webs->of_section = {root.force_on(loaded), root.half_wave * loaded.size};
  }
}

void SectionSolver::find_long_waves(std::span<const Open> open, Worker& worker) const {
  constexpr std::size_t steps = 24;
  Queries queries;
  for (const Open& each : open) {
    for (std::size_t step = 0; step < steps; ++step) {
      queries.push_back(
          each.at(each.section->gross.loaded.size * std::exp2(static_cast<double>(step) / 3)));
    }
  }
  const std::vector<Critical> roots = gross_.roots(queries, Space::whole, worker);
  for (std::size_t i = 0; i < roots.size(); ++i)
    open[i / steps].section->long_waves.push_back(roots[i]);
}

}  // namespace bucklemap::detail
