#pragma once

#include <string_view>

#include "host/design/strength/standard.hpp"

namespace bucklemap::detail {

/// The rows of Table B4.1-1 that depend on the section and its load alone.
std::vector<LimitedRatio> limited_ratios(const std::vector<Element>& elements);

/// Whether it has more elements than a C, a Z or a box in each part, and so intermediate
/// stiffeners. The table has limits for those which are not checked here.
bool has_stiffeners(const std::vector<Element>& elements, const Topology& topology);

}  // namespace bucklemap::detail
