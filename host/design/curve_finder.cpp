#include "host/design/curve_finder.hpp"

#include "host/design/real_member.hpp"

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

std::vector<MemberCurve> trace_each(const Brief& brief, const Member& member,
                                    std::span<const MemberCurve::Request> requests,
                                    Worker& worker) {
  std::vector<MemberCurve> curves;
  curves.reserve(requests.size());
  for (const MemberCurve::Request& request : requests) {
    const ExactQueries exact(
        member, route_with_fibre(brief, member, request.section.point, *request.section.loaded));
    curves.push_back(std::move(MemberCurve::trace(exact, {&request, 1}, worker).front()));
  }
  return curves;
}

}  // namespace

std::vector<CurveCache::Solved> find_curves(const Brief& brief, std::size_t load_case,
                                            const ExactQueries& gross,
                                            std::span<const MemberToSolve> members,
                                            std::span<const double> reaches, CurveCache& cache,
                                            Worker& worker) {
  const std::vector<std::size_t> of_fibre = brief.restraint->fibre_parameters();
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
      requests.push_back({{point, &section->gross.loaded}, first, first});
      brief.identify_section(point, identities.emplace_back());
      identities.back().insert(identities.back().end(), fibre.begin(), fibre.end());
    }
    request_of[i] = entry->second;
    int& last = requests[entry->second].last;
    last = std::max(last, last_octave(*section, reaches[i]));
  }
  for (std::size_t i = 0; i < requests.size(); ++i)
    identities[i].insert(identities[i].end(), {1.0 * load_case, 1.0 * requests[i].last});

  const std::vector<CurveCache::Solved> solved =
      cache.get(identities, [&](const std::vector<std::size_t>& wanted) {
        std::vector<MemberCurve::Request> chosen(wanted.size());
        for (std::size_t i = 0; i < wanted.size(); ++i) chosen[i] = requests[wanted[i]];
        return brief.restraint->has_supports()
                   ? trace_each(brief, brief.cases[load_case].member, chosen, worker)
                   : MemberCurve::trace(gross, chosen, worker);
      });
  std::vector<CurveCache::Solved> curves(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) curves[i] = solved[request_of[i]];
  return curves;
}

}  // namespace bucklemap::detail
