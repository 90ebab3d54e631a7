#pragma once

#include <bucklemap/solver.hpp>

namespace bucklemap {

struct LimitOptions {
  /// What changes across the curves: "mode" (or limit state), "half-waves", or "euler" (whether
  /// Euler's formula is within 10% of the web model).
  std::string kind = "mode";
  /// The swept parameter to search along; by default `eta` or `flange`, or a design's `length`.
  std::string along = {};
  Compute compute = {};
};

/// A row for each crossing, for every combination of the other swept parameters. Only the ends of
/// the searched parameter's range matter.
BUCKLEMAP_API ResultTable limits(const Config& config, const LimitOptions& options = {});

}  // namespace bucklemap
