#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace bucklemap::detail {

/// One point on one line of the search.
struct Station {
  std::size_t line = 0;
  double position = 0;

  /// A crossing is a change in any of these.
  std::array<double, 3> label{};
  /// Each falls to zero where the label could change, and so gives away a thin region that the
  /// stations have stepped over. Zero or NaN where it says nothing.
  std::array<double, 6> margins{};

  double value = 0;
  double mode = 0;
};

struct Crossing {
  Station below;
  Station above;
};

/// Fills in each station from its line and position.
using LabelStations = std::function<void(std::span<Station>)>;

/// Starts each line at `positions`, and halves every interval that holds a change of label or a dip
/// in a margin until it is no wider than `width`. In order of line and position.
std::vector<Crossing> find_crossings(std::size_t lines, std::span<const double> positions,
                                     double width, const LabelStations& label);

}  // namespace bucklemap::detail
