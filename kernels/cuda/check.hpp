#pragma once

#include <cuda_runtime_api.h>

namespace bucklemap::detail {

/// Throws a `GpuFault` for an error.
void check(cudaError_t error, const char* action);

/// Some versions of CUB clear the error of an earlier launch, so ours are checked at once.
inline void check_launches() { check(cudaGetLastError(), "launch a kernel"); }

}  // namespace bucklemap::detail
