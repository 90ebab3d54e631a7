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
  /// "auto" (a GPU if one would be faster), "cpu" or "cuda".
  std::string backend = "auto";
  /// "auto" (the fastest), "avx512", "avx2", "sse2", "neon" or "scalar".
  std::string simd = "auto";
  /// CPU threads, also to feed a GPU; 0 means one for each core.
  int threads = 0;
  /// Called on the calling thread about ten times a second. Return false to stop.
  std::function<bool(const Progress&)> on_progress = {};
  /// Told why a GPU goes unused, and by a `Solver` of a value that looks to be in the wrong units.
  /// It may be called on any thread.
  std::function<void(const std::string&)> on_notice = {};
};

}  // namespace bucklemap
