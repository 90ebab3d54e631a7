#include "host/design/elastic/member/free_end.hpp"

#include "host/design/elastic/member/real_member.hpp"
#include "host/ritz/ends/fixed_ends.hpp"

namespace bucklemap::detail {
namespace {

constexpr double steps_to_an_octave = 3;

/// The buckle has died away within three of the longest named half-waves.
double longest_that_matters(const ElasticSection& section) {
  const double size = section.gross.loaded.size;
  const double named = std::fmax(section.local.half_wave, section.distortional.half_wave);
  return 3 * min(std::fmax(size, named), 10 * size);
}

/// Solves a cantilever that is so many steps shorter than the longest that matters.
double solve_cantilever(const CurveFinder& finder, const MemberToSolve& member, int step,
                        Worker& worker) {
  const Member& loading = finder.load().member;
  LoadedSection<double> loaded = member.section->gross.loaded;
  const ExactSolver solver(loading,
                           finder.inputs.restraint->has_supports()
                               ? order_with_fibre(finder.inputs, loading, member.point, loaded)
                               : loading.elimination_order(loading.usable_symmetry()),
                           ExactSection::tolerance);
  loaded.length = longest_that_matters(*member.section) * std::exp2(-step / steps_to_an_octave);
  constexpr FixedEnds cantilever{Ends::fixed_free, 4e-4};
  const FixedEndsRoot root = cantilever.solve({solver, member.point, loaded, worker});
  const double strain = root.status == Status::above_limit ? strain_limit : root.strain;
  return strain * loaded.factor(Reading::resultant);
}

}  // namespace

/// It is taken between the next two cantilevers that are longer, and so weaker.
double free_end_buckle(const CurveFinder& finder, const MemberToSolve& member, FreeEndCache& cache,
                       Worker& worker) {
  const auto at_step = [&](int step) {
    Identity identity = finder.identify(member.point);
    identity.push_back(step);
    return *cache
                .get({identity},
                     [&](const std::vector<std::size_t>& wanted) {
                       return wanted.empty()
                                  ? std::vector<double>()
                                  : std::vector{solve_cantilever(finder, member, step, worker)};
                     })
                .front();
  };
  const double length = member.point[*finder.inputs.length];
  const double steps =
      steps_to_an_octave * std::log2(longest_that_matters(*member.section) / length) - 1;
  if (steps <= 0) return at_step(0);
  const int longer = static_cast<int>(steps);
  return std::lerp(at_step(longer), at_step(longer + 1), steps - longer);
}

}  // namespace bucklemap::detail
