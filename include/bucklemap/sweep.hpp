#pragma once

#include <array>
#include <filesystem>
#include <optional>

#include <bucklemap/compute.hpp>
#include <bucklemap/config.hpp>
#include <bucklemap/outcome.hpp>

namespace bucklemap {

/// One of `count` equal shares of a sweep, counted from 0.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

struct SweepOptions {
  Compute compute = {};
  /// Start afresh, in place of any file that is there.
  bool force = false;
  std::optional<Shard> shard = {};
  /// Points in a unit of work; 0 lets the method choose. Results do not depend on it.
  std::uint64_t tile_points = 0;
  /// Leave a finished file of the same config as it is, in place of refusing it.
  bool skip_finished = false;
};

struct SweepSummary {
  std::uint64_t points = 0;
  /// An earlier run had done so many of the points.
  std::uint64_t resumed = 0;
  double seconds = 0;
  std::string backend;
  /// Points in each `Mode` and with each `Status`. Those of a reduction have no mode.
  std::array<std::uint64_t, mode_names.size()> modes{};
  std::array<std::uint64_t, status_names.size()> statuses{};
};

/// Solves every point of the config and streams the results into an HDF5 file. If `output` is an
/// unfinished sweep of the same config, it goes on from where that stopped.
BUCKLEMAP_API SweepSummary sweep(const Config& config, const std::filesystem::path& output,
                                 const SweepOptions& options = {});

/// How much of a result file is done. Refuses a file that is not one.
BUCKLEMAP_API Progress inspect(const std::filesystem::path& result);

}  // namespace bucklemap
