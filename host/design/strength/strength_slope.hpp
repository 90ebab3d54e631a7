#pragma once

#include "host/design/strength/designer.hpp"

namespace bucklemap::detail {

/// A parameter is moved by this share of its value, to each side.
inline constexpr double slope_step = 1e-4;

/// The derivative of the first load case's nominal strength, from designs with one parameter moved
/// by `step` each way. The elastic values and the mixed bound are differenced, and the strength
/// curves differentiated, so a change of limit state or of formula within the step does not matter.
double strength_slope(const Design& below, const Design& here, const Design& above, double step);

}  // namespace bucklemap::detail
