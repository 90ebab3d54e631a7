#pragma once

#include <bucklemap/solver.hpp>

#include "host/section/member.hpp"

namespace bucklemap::detail {

/// Of a member that has a length.
ResultTable trace_buckled_shape(const Member& member, std::span<const double> point);

}  // namespace bucklemap::detail
