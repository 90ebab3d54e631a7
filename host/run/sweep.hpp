#pragma once

#include <bucklemap/sweep.hpp>

#include "kernels/backend.hpp"

namespace bucklemap::detail {

/// `bucklemap::sweep`, on a back end of the caller's making.
SweepSummary sweep_on(const Backend& backend, const Config& config,
                      const std::filesystem::path& output, const SweepOptions& options);

}  // namespace bucklemap::detail
