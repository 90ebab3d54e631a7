// Stands in for mpi.cpp in a build without MPI.

#include "host/cluster/cluster.hpp"

namespace bucklemap::detail {

std::optional<SweepSummary> sweep_across_ranks(const std::string& /*config_name*/,
                                               const std::function<Config()>& /*read_config*/,
                                               const std::filesystem::path& /*output*/,
                                               const SweepOptions& /*options*/) {
  throw std::runtime_error(
      "this build has no MPI. Install MPI and build again, use --shard and merge, or give --no-mpi "
      "to each of several separate sweeps.");
}

}  // namespace bucklemap::detail
