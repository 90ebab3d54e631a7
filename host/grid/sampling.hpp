#pragma once

#include <optional>

#include "host/config/parameters.hpp"
#include "kernels/sample_design.hpp"

namespace bucklemap::detail {

/// The [sampling] of a config.
struct Sampling : SampleDesign {
  /// How many more samples follow those of the design.
  std::uint64_t near_limits = 0;

  static std::vector<Key> keys();
  static std::optional<Sampling> read(Settings& settings);
};

SampleDesign sobol_design(std::uint64_t count, std::uint64_t seed);

SampledRange sampled_range(const Parameter& parameter);

}  // namespace bucklemap::detail
