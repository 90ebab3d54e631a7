#pragma once

#include "host/design/member_curve.hpp"
#include "host/design/overall_buckling.hpp"
#include "host/design/solved_cache.hpp"

namespace bucklemap::detail {

using CurveCache = SolvedCache<MemberCurve>;

/// Each member's curve under one load case, up to its `reach`. Members of one section with the
/// same supports share one. `gross` solves that case without the supports of a fibre.
std::vector<CurveCache::Solved> find_curves(const Brief& brief, std::size_t load_case,
                                            const ExactQueries& gross,
                                            std::span<const MemberToSolve> members,
                                            std::span<const double> reaches, CurveCache& cache,
                                            Worker& worker);

}  // namespace bucklemap::detail
