#pragma once

#include <array>
#include <filesystem>

#include <bucklemap/compute.hpp>
#include <bucklemap/config.hpp>
#include <bucklemap/outcome.hpp>

namespace bucklemap {

struct SweepOptions {
  Compute compute = {};
  /// Replace a file that is already there.
  bool force = false;
};

struct SweepSummary {
  std::uint64_t points = 0;
  double seconds = 0;
  std::string backend;
  /// Points in each `Mode` and with each `Status`.
  std::array<std::uint64_t, mode_names.size()> modes{};
  std::array<std::uint64_t, status_names.size()> statuses{};
};

/// Solves every point of the config and streams the results into an HDF5 file.
BUCKLEMAP_API SweepSummary sweep(const Config& config, const std::filesystem::path& output,
                                 const SweepOptions& options = {});

/// How much of a result file is done. Refuses a file that is not one.
BUCKLEMAP_API Progress inspect(const std::filesystem::path& result);

}  // namespace bucklemap
