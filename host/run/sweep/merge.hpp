#pragma once

#include <bucklemap/sweep.hpp>

namespace bucklemap::detail {

/// Joins every shard of a sweep into `output`, which appears only once it is whole. Refuses a shard
/// that is missing, repeated, foreign, unfinished or damaged, by name. Returns the points.
std::uint64_t merge_shards(const std::vector<std::string>& paths,
                           const std::filesystem::path& output, bool force,
                           const std::function<bool(const Progress&)>& on_progress);

}  // namespace bucklemap::detail
