#pragma once

#include <map>
#include <string>

#include "tests/ptxrun/grid.hpp"

namespace ptxrun {

/// What a run has done. It goes as JSON to the file that PTXRUN_REPORT names.
struct Report {
  std::map<std::string, double> totals;
  std::map<std::string, Counts> kernels;

  Report() = default;
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;
  ~Report();
};

/// Of this thread, or else of the process.
double cpu_seconds(bool of_thread);

}  // namespace ptxrun
