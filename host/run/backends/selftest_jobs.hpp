#pragma once

#include <functional>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// A small job whose results any back end should share.
struct SelftestJob {
  std::string name;
  /// As a relative error.
  double allowed;
  /// All its results, by one worker.
  std::function<std::vector<double>(const Backend&, int worker)> solve;
};

/// Between them they launch every kernel that a job can. The longest axes have `count` values.
std::vector<SelftestJob> selftest_jobs(int count);

}  // namespace bucklemap::detail
