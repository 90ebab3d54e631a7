#pragma once

// A toolkit that was installed in parts may lack NVTX.
#if __has_include(<nvtx3/nvToolsExt.h>)
#include <nvtx3/nvToolsExt.h>
#endif

namespace bucklemap::detail {

/// Names a stretch of the host's work on a profiler's time line, such as that of Nsight Systems.
struct NamedRange {
#ifdef NVTX_VERSION
  explicit NamedRange(const char* name) { nvtxRangePushA(name); }
  ~NamedRange() { nvtxRangePop(); }
#else
  explicit NamedRange(const char* /*name*/) {}
#endif
  NamedRange(const NamedRange&) = delete;
  NamedRange& operator=(const NamedRange&) = delete;
};

}  // namespace bucklemap::detail
