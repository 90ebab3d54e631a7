#pragma once

#include <vector>

#include "kernels/columns.hpp"
#include "kernels/kernels.hpp"

namespace bucklemap::detail {

/// The rows of a kernel's `inputs`, in an order that puts sections of like proportions side by
/// side. Their searches then take much the same turns, so fewer SIMD lanes wait. It is empty where
/// that would not pay.
std::vector<std::size_t> alike_rows(const AnyKernel& kernel, const Columns& inputs);

}  // namespace bucklemap::detail
