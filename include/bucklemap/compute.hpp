#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace bucklemap {

struct Progress {
  std::uint64_t done = 0;
  std::uint64_t total = 0;
};

/// Where and how to compute.
struct Compute {
  /// "auto" (a GPU if there is one), "cpu" or "cuda".
  std::string backend = "auto";
  /// "auto" (the fastest), "avx512", "avx2", "sse2", "neon" or "scalar".
  std::string simd = "auto";
  /// CPU threads; 0 means one for each core.
  int threads = 0;
  /// Called on the calling thread about ten times a second. Return false to stop.
  std::function<bool(const Progress&)> on_progress = {};
};

}  // namespace bucklemap
