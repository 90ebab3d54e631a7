#pragma once

#include <functional>
#include <vector>

#include "kernels/line_points.hpp"

namespace bucklemap::detail {

/// Labels each point from its line and position.
using LabelPoints = std::function<void(std::span<LinePoint>)>;

/// The search for limits on the host. They come in no order.
std::vector<Crossing> find_crossings(const CrossingTask& task, const LabelPoints& label);

}  // namespace bucklemap::detail
