#pragma once

#include <bucklemap/solver.hpp>

#include "host/section/member/member.hpp"

namespace bucklemap::detail {

/// A row for each minimum of the signature curve, from short waves to long.
ResultTable list_minima(const Member& member, std::span<const double> point);

}  // namespace bucklemap::detail
