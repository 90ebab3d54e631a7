#include "host/design/elastic/section/critical_loads.hpp"

#include "host/design/elastic/section/tied_parts.hpp"

namespace bucklemap::detail {
namespace {

/// From a kernel's strain and half-wave, which are NaN where there is none.
Critical critical_of(const LoadedSection<double>& loaded, double strain, double half_wave) {
  if (std::isnan(strain)) return {};
  return {strain * loaded.factor(Reading::resultant), half_wave * loaded.size};
}

constexpr Critical not_found{not_a_number};

std::vector<ExactSolver::Request> requests_of(std::span<const CriticalLoads::Query> queries) {
  std::vector<ExactSolver::Request> requests;
  requests.reserve(queries.size());
  for (const CriticalLoads::Query& query : queries)
    requests.push_back(
        {.point = query.point, .loaded = query.loaded, .ignored_flats = query.ignored_flats});
  return requests;
}

std::vector<ExactSolver::Request> requests_at_waves(std::span<const CriticalLoads::Query> queries) {
  std::vector<ExactSolver::Request> requests = requests_of(queries);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    // A shorter wave is stiffer in every use made of it here.
    const double relative =
        max(queries[i].half_wave / queries[i].loaded->size, Member::half_wave_range.low);
    requests[i].length = Member::half_wave_range.contains(relative) ? relative : not_a_number;
  }
  return requests;
}

}  // namespace

std::vector<CriticalLoads::ForDesign> CriticalLoads::values_for_design(
    std::span<const Query> queries, Worker& worker) const {
  using Entry = ExactJob::MinimumOutput;
  const std::vector<ExactSolver::ModeValues> found =
      solver_.mode_values(requests_of(queries), ExactJob::Minima::for_design, worker);
  std::vector<ForDesign> values(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const auto critical = [&](const ExactSolver::ModeValue& value) {
      if (found[i].status != Status::ok) return not_found;
      return critical_of(*queries[i].loaded, value[static_cast<std::size_t>(Entry::strain)],
                         value[static_cast<std::size_t>(Entry::half_wave)]);
    };
    values[i] = {critical(found[i].local), critical(found[i].distortional)};
  }
  return values;
}

std::vector<Critical> CriticalLoads::roots(std::span<const Query> queries, Space space,
                                           Worker& worker) const {
  const std::vector<ExactSolver::Root> found =
      solver_.roots(requests_at_waves(queries), {.space = space}, worker);
  std::vector<Critical> loads(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const double strain = found[i].status == Status::above_limit ? strain_limit : found[i].strain;
    loads[i] = {strain * queries[i].loaded->factor(Reading::resultant), queries[i].half_wave};
  }
  return loads;
}

std::vector<CriticalLoads::SharedRoot> CriticalLoads::try_shares(std::span<const Query> queries,
                                                                 Worker& worker) const {
  std::vector<SharedRoot> found;
  found.reserve(queries.size());
  for (const auto& [status, strain, share] :
       solver_.roots(requests_at_waves(queries), {.finds_shares = true}, worker))
    found.push_back(status == Status::above_limit ? SharedRoot{strain_limit, 0}
                                                  : SharedRoot{strain, share});
  return found;
}

std::vector<CriticalLoads::SharedRoot> CriticalLoads::try_stations(std::span<const Query> queries,
                                                                   Worker& worker) const {
  const std::vector<ExactSolver::Request> waves = requests_at_waves(queries);
  ExactSolver::StationValues none{};
  none.fill(not_a_number);
  std::vector<ExactSolver::StationRequest> requests;
  for (std::size_t i = 0, station = 0; i < queries.size(); ++i) {
    station = queries[i].follows ? station + 1 : 0;
    if (station == 0) requests.emplace_back(waves[i], none, none).section.length = 1;
    requests.back().half_waves.at(station) = waves[i].length.value_or(not_a_number);
    requests.back().guesses.at(station) = queries[i].likely_strain;
  }
  const std::vector<ExactSolver::Stations> solved = solver_.stations(requests, worker);
  std::vector<SharedRoot> found;
  found.reserve(queries.size());
  for (const auto& [strains, shares] : solved) {
    for (std::size_t station = 0;
         found.size() < queries.size() && (station == 0 || queries[found.size()].follows);
         ++station)
      found.push_back({strains.at(station), shares.at(station)});
  }
  return found;
}

std::vector<CriticalLoads::SharedRoot> CriticalLoads::shared_roots(std::span<const Query> queries,
                                                                   Precision precision,
                                                                   Worker& worker) const {
  std::vector<Query> both_ways(queries.begin(), queries.end());
  std::vector<std::size_t> repeated;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (queries[i].ignored_flats.none()) continue;
    repeated.push_back(i);
    both_ways.emplace_back(queries[i]).ignored_flats.reset();
  }
  std::vector<SharedRoot> found = sure_shares(both_ways, precision, worker);
  for (std::size_t i = 0; i < repeated.size(); ++i) {
    double& share = found[repeated[i]].overall_share;
    share = max(share, found[queries.size() + i].overall_share);
  }
  found.resize(queries.size());
  if (member_.geometry.topology().parts > 1) count_parts_as_overall(queries, found);
  return found;
}

std::vector<CriticalLoads::SharedRoot> CriticalLoads::sure_shares(std::span<const Query> queries,
                                                                  Precision precision,
                                                                  Worker& worker) const {
  std::vector<SharedRoot> found(queries.size(), {not_a_number, not_a_number});
  if (precision == Precision::of_stations) found = try_stations(queries, worker);
  // Calls `keep(root, result)` for each root that has no share yet, solved at a multiple of its
  // wave.
  const auto retry = [&](double multiple, const auto& solve, const auto& keep) {
    std::vector<SharedRoot*> failed;
    std::vector<Query> again;
    for (std::size_t row = 0; row < queries.size(); ++row) {
      if (!std::isnan(found[row].overall_share)) continue;
      failed.push_back(&found[row]);
      again.emplace_back(queries[row]).half_wave *= multiple;
    }
    if (again.empty()) return;
    const std::vector<SharedRoot> solved = solve(again);
    for (std::size_t i = 0; i < again.size(); ++i) keep(*failed[i], solved[i]);
  };
  const auto with_shares = [&](std::span<const Query> again) { return try_shares(again, worker); };
  const auto without_shares = [&](std::span<const Query> again) {
    std::vector<SharedRoot> alone;
    for (const Critical& root : roots(again, Space::whole, worker))
      alone.push_back(
          {root.value / again[alone.size()].loaded->factor(Reading::resultant), not_a_number});
    return alone;
  };
  const auto keep_both = [](SharedRoot& root, const SharedRoot& solved) { root = solved; };
  retry(1, with_shares, keep_both);
  retry(1, without_shares, keep_both);
  // Shares fail at rare waves, where a pivot of a closed cell or a support passes through zero.
  for (const double multiple : {1.002, 1.022, 1.124}) {
    retry(multiple, with_shares, [](SharedRoot& root, const SharedRoot& beside) {
      root.overall_share = beside.overall_share;
    });
  }
  for (SharedRoot& root : found) root.overall_share = std::fmin(root.overall_share, 1.0);
  return found;
}

/// Parts that move against each other have a distortional share, but no reserve. The nearer a root
/// is to that of the rigid parts, the more it is such a buckle.
void CriticalLoads::count_parts_as_overall(std::span<const Query> queries,
                                           std::span<SharedRoot> roots) const {
  std::optional<TiedParts> parts;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Query& query = queries[i];
    if (i == 0 || query.loaded != queries[i - 1].loaded)
      parts.emplace(query.loaded->section, member_.supports, query.point[member_.nu]);
    const double wave = query.half_wave;
    const double nearness = min(roots[i].strain / parts->buckle({wave, wave, wave}).strain, 1.0);
    roots[i].overall_share = max(roots[i].overall_share, square(nearness) * (3 - 2 * nearness));
  }
}

std::vector<bool> CriticalLoads::are_stable_octaves(std::span<const Query> queries,
                                                    std::span<const double> loads,
                                                    Worker& worker) const {
  std::vector<double> strains(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i)
    strains[i] = loads[i] / queries[i].loaded->factor(Reading::resultant);
  return solver_.are_stable_octaves(requests_at_waves(queries), strains, worker);
}

std::vector<Critical> CriticalLoads::lowest_up_to(std::span<const Query> queries,
                                                  Worker& worker) const {
  std::vector<Critical> lowest = roots(queries, Space::whole, worker);
  const std::vector<ExactSolver::Curve> curves =
      solver_.minima(requests_at_waves(queries), ExactSolver::Naming::no, worker);
  for (std::size_t row = 0; row < queries.size(); ++row) {
    if (curves[row].status != Status::ok) lowest[row] = not_found;
    for (const ExactSolver::Minimum& minimum : curves[row].minima) {
      const Critical dip = critical_of(*queries[row].loaded, minimum.strain, minimum.half_wave);
      if (dip.half_wave <= queries[row].half_wave && dip.value < lowest[row].value)
        lowest[row] = dip;
    }
  }
  return lowest;
}

}  // namespace bucklemap::detail
