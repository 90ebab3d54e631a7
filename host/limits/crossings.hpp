#pragma once

#include <functional>
#include <vector>

#include "kernels/stations.hpp"

namespace bucklemap::detail {

/// Labels each station from its line and position.
using LabelStations = std::function<void(std::span<Station>)>;

/// The search for limits on the host. They come in no order.
std::vector<Crossing> find_crossings(const CrossingTask& task, const LabelStations& label);

}  // namespace bucklemap::detail
