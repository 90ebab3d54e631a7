#pragma once

#include "kernels/columns.hpp"
#include "kernels/cpu/launch.hpp"

namespace bucklemap::detail {

/// Runs the kernel with the CPU's fastest instruction set. `outputs` has the rows of `inputs`.
void run_on_cpu(const SkewPencilKernel& kernel, const Columns& inputs, Columns& outputs);

}  // namespace bucklemap::detail
