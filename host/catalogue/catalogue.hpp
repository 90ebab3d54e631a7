#pragma once

#include "host/catalogue/designation.hpp"

namespace bucklemap::detail {

/// The SFIA's studs and then its tracks, by depth, flange and thickness.
const std::vector<Designation>& catalogue();

}  // namespace bucklemap::detail
