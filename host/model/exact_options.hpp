#pragma once

#include <bucklemap/detail/exact/job.hpp>

#include "host/section/member.hpp"

namespace bucklemap::detail {

std::vector<Key> exact_option_keys();

/// What a config asks of the exact kernel, with the program left empty.
ExactJob read_exact_options(Settings& settings, const Member& member);

/// Whether the job needs loads on the flats.
inline bool needs_flats(const ExactJob& job) {
  return job.minima != ExactJob::Minima::none || job.finds_shares || job.space != Space::whole;
}

}  // namespace bucklemap::detail
