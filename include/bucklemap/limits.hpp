#pragma once

#include <bucklemap/solver.hpp>

namespace bucklemap {

struct LimitOptions {
  /// What changes across the curves: "mode", "half-waves", or "euler" (whether Euler's formula is
  /// within 10% of the web model).
  std::string kind = "mode";
  /// The swept parameter to search along; by default `eta`, or `flange`.
  std::string along = {};
  Compute compute = {};
};

/// A column of values for each of `columns`, all of one length.
struct ResultTable {
  std::vector<Output> columns;
  std::vector<std::vector<double>> values;
};

/// A row for each crossing, for every combination of the other swept parameters. Only the ends of
/// the searched parameter's range matter.
BUCKLEMAP_API ResultTable limits(const Config& config, const LimitOptions& options = {});

}  // namespace bucklemap
