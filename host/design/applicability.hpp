#pragma once

#include <string_view>

#include "host/design/elements.hpp"

namespace bucklemap::detail {

/// One row of the standard's Table B4.1-1, at the element where it is highest.
struct LimitedRatio {
  std::string_view symbol;
  std::string_view meaning;
  double limit;
  /// 0 if the section has no such part.
  double value = 0;

  bool holds() const { return value <= limit * (1 + 1e-9); }
};

/// Those that depend on the section and its load alone.
std::vector<LimitedRatio> limited_ratios(const std::vector<Element>& elements);

/// Whether it has more elements than a C, a Z or a box in each part, and so intermediate
/// stiffeners. The table has limits for those which are not checked here.
bool has_stiffeners(const std::vector<Element>& elements, const Topology& topology);

/// The narrower flat of each lip or fold that is under two thicknesses deep.
/// That is too little to stiffen a wall, but enough to change the name of its buckle.
FlatSet shallow_folds(const std::vector<Element>& elements);

}  // namespace bucklemap::detail
