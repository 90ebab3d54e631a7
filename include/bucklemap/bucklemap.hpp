#pragma once

#include <bucklemap/channel.hpp>
#include <bucklemap/limits.hpp>
#include <bucklemap/solver.hpp>
#include <bucklemap/sweep.hpp>

namespace bucklemap {

/// Such as "0.2.0".
BUCKLEMAP_API std::string_view version();

}  // namespace bucklemap
