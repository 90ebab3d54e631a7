#pragma once

#include "host/design/elastic/member/curve_finder.hpp"

namespace bucklemap::detail {

using FreeEndCache = SolvedCache<double>;

/// Returns the load or moment at which a cantilever's free end buckles, or NaN if it was not found.
/// That takes milliseconds, so it is solved at a ladder of lengths, which all members of one
/// section share.
double free_end_buckle(const CurveFinder& finder, const MemberToSolve& member, FreeEndCache& cache,
                       Worker& worker);

}  // namespace bucklemap::detail
