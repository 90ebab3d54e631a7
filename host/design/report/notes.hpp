#pragma once

#include "host/design/strength/design.hpp"

namespace bucklemap::detail {

/// What a reader of one member's calculation might otherwise take for granted. `design` has the
/// status `ok`.
std::vector<std::string> notes_on(const DesignInputs& inputs, std::span<const double> point,
                                  const Design& design);

}  // namespace bucklemap::detail
