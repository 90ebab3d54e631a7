#pragma once

#include "host/config/parameters.hpp"

namespace bucklemap::detail {

/// Calls `visit(point)` at each corner of a grid that has no columns. Names have no order, so each
/// is a corner.
template <class Visit>
void for_each_corner(const std::vector<Parameter>& parameters, const Visit& visit) {
  std::vector<std::vector<double>> ends;
  for (const Parameter& parameter : parameters) {
    const auto [low, high] = std::ranges::minmax(parameter.values);
    const bool has_ends = parameter.is_axis() && !parameter.is_named();
    ends.push_back(has_ends ? std::vector{low, high} : parameter.values);
  }
  std::vector<double> point(ends.size());
  for (std::size_t corner = 0;; ++corner) {
    std::size_t rest = corner;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      point[i] = ends[i][rest % ends[i].size()];
      rest /= ends[i].size();
    }
    if (rest > 0) return;
    visit(point);
  }
}

}  // namespace bucklemap::detail
