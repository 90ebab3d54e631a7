#include "host/design/elastic/section/critical_loads.hpp"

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
  for (const auto& [point, loaded, half_wave, ignored_flats] : queries)
    requests.push_back({.point = point, .loaded = loaded, .ignored_flats = ignored_flats});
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

std::vector<CriticalLoads::SharedRoot> CriticalLoads::shared_roots(std::span<const Query> queries,
                                                                   Worker& worker) const {
  std::vector<SharedRoot> found = try_shares(queries, worker);
  std::vector<SharedRoot*> failed;
  std::vector<Query> again;
  for (std::size_t row = 0; row < queries.size(); ++row) {
    if (!std::isnan(found[row].strain)) continue;
    failed.push_back(&found[row]);
    again.push_back(queries[row]);
  }
  const std::vector<Critical> alone = roots(again, Space::whole, worker);
  // Shares fail at rare waves, where a pivot of a closed cell or a support passes through zero.
  for (Query& query : again) query.half_wave *= 1.002;
  const std::vector<SharedRoot> beside = try_shares(again, worker);
  for (std::size_t i = 0; i < again.size(); ++i) {
    *failed[i] = {alone[i].value / again[i].loaded->factor(Reading::resultant),
                  std::isnan(beside[i].overall_share) ? 1 : beside[i].overall_share};
  }
  return found;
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
