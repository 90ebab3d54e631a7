#pragma once

#include <array>
#include <optional>

#include "host/config/settings.hpp"

namespace bucklemap::detail {

/// The [sampling] of a config: a design in the unit cube, in which each coordinate of each sample
/// follows from the seed and its numbers alone.
struct Sampling {
  enum class Design : std::uint8_t { sobol, latin_hypercube, random };

  Design design = Design::sobol;
  std::uint64_t count = 0;
  std::uint64_t seed = 0;
  /// How many more samples follow those of the design.
  std::uint64_t near_limits = 0;
  /// The shares of train, validation and test.
  std::array<double, 3> split{0.8, 0.1, 0.1};

  static std::vector<Key> keys();
  static std::optional<Sampling> read(Settings& settings);

  /// Fills one coordinate of the samples from `first` on.
  void fill(std::size_t dimension, std::uint64_t first, std::span<double> values) const;

  /// A number between 0 and 1 that is independent of the design and of every other `stream`.
  double chance(std::uint64_t stream, std::uint64_t sample) const;
};

}  // namespace bucklemap::detail
