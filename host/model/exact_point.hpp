#pragma once

// What the exact method tells of a single point, beyond its outputs.

#include <bucklemap/solver.hpp>

#include "host/section/member.hpp"

namespace bucklemap::detail {

/// Of a member that has a length.
ResultTable trace_buckled_shape(const Member& member, std::span<const double> point);

/// A row for each minimum of the signature curve, from short waves to long.
ResultTable list_minima(const Member& member, std::span<const double> point);

}  // namespace bucklemap::detail
