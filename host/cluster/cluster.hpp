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

/// Ranks that were given the same sweep form a team, and each team runs apart. Its first rank hands
/// out tiles and writes the one file, so the others need no shared disk. Only that rank gets a
/// summary or an input error. `config_name` is as it was typed.
std::optional<SweepSummary> sweep_across_ranks(const std::string& config_name,
                                               const std::function<Config()>& read_config,
                                               const std::filesystem::path& output,
                                               const SweepOptions& options);

}  // namespace bucklemap::detail
