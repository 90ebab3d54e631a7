#pragma once

#include <functional>

#include <bucklemap/solver.hpp>

#include "host/design/strength/designer.hpp"

namespace bucklemap::detail {

struct DesignOutput {
  Output output;
  /// This reads the output from a design with the status `ok`.
  std::function<double(const Design&)> of;
};

/// The nominal strength comes first.
std::vector<DesignOutput> design_outputs(const DesignInputs& inputs);

}  // namespace bucklemap::detail
