#pragma once

#include <cstdlib>

#include <bucklemap/sweep.hpp>

namespace bucklemap::detail {

/// Whether mpirun or srun started this as one of several ranks.
inline bool started_as_rank() {
  const auto several = [](const char* name) {
    const char* const size = std::getenv(name);
    return size != nullptr && std::string_view(size) != "1";
  };
  return several("OMPI_COMM_WORLD_SIZE") || several("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && several("SLURM_STEP_NUM_TASKS"));
}

/// Rank 0 reads the config, hands out tiles and writes the one file, so the others need no shared
/// disk. Only rank 0 gets a summary or an input error.
std::optional<SweepSummary> sweep_across_ranks(const std::function<Config()>& read_config,
                                               const std::filesystem::path& output,
                                               const SweepOptions& options);

}  // namespace bucklemap::detail
