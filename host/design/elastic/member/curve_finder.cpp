#include "host/design/elastic/member/curve_finder.hpp"

#include "host/design/elastic/member/real_member.hpp"

namespace bucklemap::detail {
namespace {

/// Below the shortest of its named half-waves the curve only rises, and its overall share falls.
int first_octave(const ElasticSection& section, double needed) {
  const double size = section.gross.loaded.size;
  const double shortest =
      std::fmin(size, std::fmin(section.local.half_wave, section.distortional.half_wave));
  return std::ilogb(max(shortest, needed) / size);
}

int last_octave(const ElasticSection& section, double reach) {
  return std::min(std::ilogb(reach / section.gross.loaded.size) + 1, MemberCurve::last_octave);
}

MemberCurve::Request request_for(const MemberToSolve& member, const CurveFinder::Reach& reach) {
  const ElasticSection& section = *member.section;
  const CriticalLoads::Query query{member.point, &section.gross.loaded, not_a_number,
                                   section.shallow_folds.flats};
  if (reach.longest < reach.shortest)
    return {query, MemberCurve::last_octave, -MemberCurve::last_octave};
  return {query, first_octave(section, reach.shortest), last_octave(section, reach.longest)};
}

}  // namespace

CriticalLoads CurveFinder::with_fibre(const CriticalLoads::Query& section) const {
  return {load().member, order_with_fibre(inputs, load().member, section.point, *section.loaded)};
}

Identity CurveFinder::identify(std::span<const double> point) const {
  Identity identity;
  inputs.identify_section(point, identity);
  for (const std::size_t i : inputs.restraint->fibre_parameters()) identity.push_back(point[i]);
  identity.push_back(static_cast<double>(load_case));
  return identity;
}

std::vector<MemberCurve> CurveFinder::trace(std::span<const MemberCurve::Request> requests,
                                            Worker& worker) const {
  if (!inputs.restraint->has_supports()) return MemberCurve::trace(gross, requests, worker);
  std::vector<MemberCurve> traced;
  traced.reserve(requests.size());
  for (const MemberCurve::Request& request : requests) {
    traced.push_back(
        std::move(MemberCurve::trace(with_fibre(request.section), {&request, 1}, worker).front()));
  }
  return traced;
}

std::vector<CurveCache::Solved> CurveFinder::curves(std::span<const MemberToSolve> members,
                                                    std::span<const Reach> reaches,
                                                    CurveCache& cache, Worker& worker) const {
  const std::vector<std::size_t> of_fibre = inputs.restraint->fibre_parameters();
  std::map<std::pair<const ElasticSection*, Identity>, std::size_t> numbers;
  std::vector<MemberCurve::Request> requests;
  std::vector<Identity> identities;
  std::vector<std::size_t> request_of(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    const auto& [point, section] = members[i];
    Identity fibre(of_fibre.size());
    for (std::size_t j = 0; j < fibre.size(); ++j) fibre[j] = point[of_fibre[j]];
    const auto [entry, is_new] = numbers.try_emplace({section, fibre}, requests.size());
    const MemberCurve::Request own = request_for(members[i], reaches[i]);
    if (is_new) {
      requests.push_back(own);
      identities.push_back(identify(point));
    }
    request_of[i] = entry->second;
    MemberCurve::Request& shared = requests[entry->second];
    shared.first = std::min(shared.first, own.first);
    shared.last = std::max(shared.last, own.last);
  }
  for (std::size_t i = 0; i < requests.size(); ++i)
    identities[i].insert(identities[i].end(), {1.0 * requests[i].first, 1.0 * requests[i].last});

  return picked(cache.get(identities,
                          [&](const std::vector<std::size_t>& wanted) {
                            return trace(picked(requests, wanted), worker);
                          }),
                request_of);
}

std::vector<CurveCache::Solved> CurveFinder::needed_curves(std::span<const MemberToSolve> members,
                                                           std::span<const Reach> reaches,
                                                           std::span<const Needs> needs,
                                                           Worker& worker) const {
  std::vector<MemberCurve::Request> requests(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    requests[i] = request_for(members[i], reaches[i]);
    requests[i].ceiling = needs[i].ceiling;
  }
  std::vector<MemberCurve> curves = MemberCurve::outline(gross, requests, worker);
  std::vector<MemberCurve::Octaves> doubtful(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) doubtful[i] = needs[i].doubtful(curves[i]);
  MemberCurve::refine(gross, requests, doubtful, curves, worker);
  std::vector<CurveCache::Solved> solved(members.size());
  for (std::size_t i = 0; i < members.size(); ++i)
    solved[i] = std::make_shared<MemberCurve>(std::move(curves[i]));
  return solved;
}

std::vector<WaveBuckle> CurveFinder::buckles(std::span<const Wanted> wanted, Worker& worker) const {
  std::map<std::pair<const MemberCurve*, double>, std::size_t> numbers;
  std::vector<CriticalLoads::Query> queries;
  std::vector<const MemberCurve*> owners;
  std::vector<std::size_t> query_of;
  query_of.reserve(wanted.size());
  for (const auto& [member, curve, half_wave] : wanted) {
    const auto [entry, is_new] = numbers.try_emplace({curve, half_wave}, queries.size());
    query_of.push_back(entry->second);
    if (!is_new) continue;
    queries.push_back({member.point, &member.section->gross.loaded, half_wave,
                       member.section->shallow_folds.flats});
    owners.push_back(curve);
  }

  constexpr auto exact = CriticalLoads::Precision::exact;
  std::vector<CriticalLoads::SharedRoot> roots;
  if (!inputs.restraint->has_supports()) roots = gross.shared_roots(queries, exact, worker);
  while (roots.size() < queries.size()) {
    const std::size_t first = roots.size();
    std::size_t count = 1;
    while (first + count < owners.size() && owners[first + count] == owners[first]) ++count;
    std::ranges::copy(with_fibre(queries[first])
                          .shared_roots(std::span(queries).subspan(first, count), exact, worker),
                      std::back_inserter(roots));
  }
  std::vector<WaveBuckle> found;
  found.reserve(wanted.size());
  for (const std::size_t i : query_of) {
    found.push_back({queries[i].half_wave,
                     roots[i].strain * queries[i].loaded->factor(Reading::resultant),
                     roots[i].overall_share});
  }
  return found;
}

}  // namespace bucklemap::detail
