#include "host/design/elastic/member/curve_finder.hpp"

#include "host/design/elastic/member/real_member.hpp"

namespace bucklemap::detail {
namespace {

/// Below the shortest of its named half-waves the curve only rises, and its overall share falls.
int first_octave(const ElasticSection& section) {
  const double size = section.gross.loaded.size;
  const double shortest =
      std::fmin(size, std::fmin(section.local.half_wave, section.distortional.half_wave));
  return std::ilogb(shortest / size);
}

int last_octave(const ElasticSection& section, double reach) {
  return std::min(std::ilogb(reach / section.gross.loaded.size) + 1, MemberCurve::last_octave);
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
                                                    std::span<const double> reaches,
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
    if (is_new) {
      const int first = first_octave(*section);
      requests.push_back(
          {{point, &section->gross.loaded, not_a_number, section->shallow_folds.flats},
           first,
           first});
      identities.push_back(identify(point));
    }
    request_of[i] = entry->second;
    int& last = requests[entry->second].last;
    last = std::max(last, last_octave(*section, reaches[i]));
  }
  for (std::size_t i = 0; i < requests.size(); ++i) identities[i].push_back(requests[i].last);

  const std::vector<CurveCache::Solved> solved =
      cache.get(identities, [&](const std::vector<std::size_t>& wanted) {
        std::vector<MemberCurve::Request> chosen(wanted.size());
        for (std::size_t i = 0; i < wanted.size(); ++i) chosen[i] = requests[wanted[i]];
        return trace(chosen, worker);
      });
  std::vector<CurveCache::Solved> of_members(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) of_members[i] = solved[request_of[i]];
  return of_members;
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

  std::vector<CriticalLoads::SharedRoot> roots;
  if (!inputs.restraint->has_supports()) roots = gross.shared_roots(queries, worker);
  while (roots.size() < queries.size()) {
    const std::size_t first = roots.size();
    std::size_t count = 1;
    while (first + count < owners.size() && owners[first + count] == owners[first]) ++count;
    std::ranges::copy(
        with_fibre(queries[first]).shared_roots(std::span(queries).subspan(first, count), worker),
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
