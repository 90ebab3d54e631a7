#pragma once

#include "host/design/strength/designer.hpp"
#include "host/text/calculation.hpp"

namespace bucklemap::detail {

/// `design` has the status `ok`.
Calculation write_calculation(const Designer& designer, const std::vector<Parameter>& parameters,
                              std::span<const double> point, const Design& design);

}  // namespace bucklemap::detail
