#pragma once

// Which ranks of one launcher share a sweep. A task farm starts several sweeps as one set of ranks.

#include <algorithm>
#include <optional>
#include <span>
#include <string>

namespace bucklemap::detail {

/// What one rank was asked to do.
struct RankJob {
  /// The config and the output, as they were typed.
  std::string arguments;
  /// With its folder in full.
  std::string output;
  /// Nothing if the rank cannot read it.
  std::optional<std::string> config;
};

/// A job is sent to every other rank as these digests.
struct JobDigest {
  std::size_t arguments, output, config;
  bool has_config;

  static JobDigest of(const RankJob& job) {
    const std::hash<std::string> digest;
    return {digest(job.arguments), digest(job.output), digest(job.config.value_or("")),
            job.config.has_value()};
  }
};

/// The first rank that has the same config and output as `rank`. One that cannot read its config
/// has no shared disk, and follows the first with the same arguments that can.
inline std::size_t leader_of(std::span<const JobDigest> jobs, std::size_t rank) {
  const JobDigest& mine = jobs[rank];
  const auto first = [jobs](const auto& matches) {
    return static_cast<std::size_t>(std::ranges::find_if(jobs, matches) - jobs.begin());
  };
  if (mine.has_config) {
    return first([&](const JobDigest& job) {
      return job.has_config && job.config == mine.config && job.output == mine.output;
    });
  }
  const std::size_t reader = first(
      [&](const JobDigest& job) { return job.has_config && job.arguments == mine.arguments; });
  if (reader < jobs.size()) return leader_of(jobs, reader);
  return first([&](const JobDigest& job) { return job.arguments == mine.arguments; });
}

}  // namespace bucklemap::detail
