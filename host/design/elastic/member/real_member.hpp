#pragma once

#include "host/design/inputs/design_inputs.hpp"

namespace bucklemap::detail {

/// The order of elimination for a member with all of its supports. Those of the fibre at (hx, hy)
/// act at the nearest point of a wall, so it may differ from one section to the next.
EliminationOrder order_with_fibre(const DesignInputs& inputs, const Member& member,
                                  std::span<const double> point,
                                  const LoadedSection<double>& loaded);

}  // namespace bucklemap::detail
