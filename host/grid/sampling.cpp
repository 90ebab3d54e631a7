#include "host/grid/sampling.hpp"

#include <boost/random/sobol.hpp>

#include <bit>
#include <cmath>

#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr Key design_key{"sampling", "design", "sobol, latin_hypercube or random",
                         Key::Kind::option};
constexpr Key count_key{"sampling", "count", "the number of samples", Key::Kind::option};
constexpr Key seed_key{"sampling", "seed", "a whole number that fixes the samples",
                       Key::Kind::option};
constexpr Key near_limits_key{"sampling", "near_limits",
                              "extra samples near the limits between modes", Key::Kind::option};
constexpr Key split_key{"sampling", "split", "shares of train, validation and test",
                        Key::Kind::option};

constexpr std::int64_t max_samples = 4'000'000'000;
constexpr std::size_t max_dimensions = 16;

/// The finaliser of SplitMix64.
std::uint64_t mixed(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15U;
  x = (x ^ x >> 30U) * 0xBF58476D1CE4E5B9U;
  x = (x ^ x >> 27U) * 0x94D049BB133111EBU;
  return x ^ x >> 31U;
}

std::uint32_t reversed_bits(std::uint32_t x) {
  x = (x & 0x55555555U) << 1U | (x >> 1U & 0x55555555U);
  x = (x & 0x33333333U) << 2U | (x >> 2U & 0x33333333U);
  x = (x & 0x0F0F0F0FU) << 4U | (x >> 4U & 0x0F0F0F0FU);
  return __builtin_bswap32(x);
}

/// Owen's scrambling by a hash in which each bit depends only on those above it, so that the points
/// keep their even spread.
std::uint32_t scrambled(std::uint32_t value, std::uint64_t key) {
  std::uint32_t x = reversed_bits(value);
  for (int round = 0; round < 3; ++round, key = key * 0x9E3779B97F4A7C15U + 1) {
    x += static_cast<std::uint32_t>(key >> 32U);
    x ^= x * (static_cast<std::uint32_t>(key >> 8U) & ~1U);
  }
  return reversed_bits(x);
}

using Directions = std::array<std::array<std::uint32_t, 32>, max_dimensions>;

/// Joe and Kuo's, from Boost: the point whose Gray code is one bit is that bit's direction.
const Directions& sobol_directions() {
  static const Directions table = [] {
    Directions directions{};
    boost::random::sobol engine(max_dimensions);
    for (unsigned bit = 0; bit < 32; ++bit) {
      engine.seed((std::uint64_t{2} << bit) - 2);  // Boost leaves out the point at zero
      for (auto& dimension : directions)
        dimension.at(bit) = static_cast<std::uint32_t>(engine() >> 32U);
    }
    return directions;
  }();
  return table;
}

/// The place of `index` in a shuffle of `count` things that is never stored: a Feistel network over
/// the next power of four, applied again until it lands in range.
std::uint64_t shuffled(std::uint64_t index, std::uint64_t count, std::uint64_t key) {
  const auto half_bits = static_cast<unsigned>(std::bit_width(count - 1) + 1) / 2;
  const std::uint64_t half = (std::uint64_t{1} << half_bits) - 1;
  do {
    for (std::uint64_t round = 0; round < 4; ++round) {
      const std::uint64_t low = index & half;
      index = low << half_bits | ((index >> half_bits ^ mixed(key + (round << 32U) + low)) & half);
    }
  } while (index >= count);
  return index;
}

}  // namespace

std::vector<Key> Sampling::keys() {
  return {design_key, count_key, seed_key, near_limits_key, split_key};
}

std::optional<Sampling> Sampling::read(Settings& settings) {
  const Value* design = settings.take(design_key);
  if (design == nullptr && settings.peek(count_key) == nullptr) return {};
  Sampling sampling;
  if (design != nullptr)
    sampling.design =
        static_cast<Design>(design->as_choice({"sobol", "latin_hypercube", "random"}));
  sampling.count = settings.require(count_key).as_whole(1, max_samples);
  if (const Value* seed = settings.take(seed_key))
    sampling.seed = seed->as_whole(0, 999'999'999'999'999);
  if (const Value* extra = settings.take(near_limits_key))
    sampling.near_limits = extra->as_whole(0, max_samples);
  if (const Value* split = settings.take(split_key)) {
    const std::vector<Value>& shares = split->as_list("[0.8, 0.1, 0.1]");
    for (std::size_t i = 0; i < 3; ++i)
      sampling.split.at(i) = shares.size() == 3 ? shares[i].as_number() : -1;
    const auto [train, validation, test] = sampling.split;
    if (std::ranges::min(sampling.split) < 0 || std::abs(train + validation + test - 1) > 1e-9) {
      refuse(split->place,
             "split needs three shares that add up to 1. Write it like [0.8, 0.1, 0.1].");
    }
  }
  return sampling;
}

double Sampling::chance(std::uint64_t stream, std::uint64_t sample) const {
  const std::uint64_t bits = mixed(mixed(mixed(seed) + stream + 2 * max_dimensions) + sample);
  return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
}

void Sampling::fill(std::size_t dimension, std::uint64_t first, std::span<double> values) const {
  const std::uint64_t key = mixed(mixed(seed) + dimension);
  if (design == Design::sobol) {
    const auto& directions = sobol_directions().at(dimension);
    std::uint32_t point = 0;
    for (unsigned bit = 0; bit < 32; ++bit)
      point ^= ((first ^ first >> 1U) >> bit & 1U) != 0 ? directions.at(bit) : 0;
    for (double& value : values) {
      value = (scrambled(point, key) + 0.5) * 0x1p-32;
      point ^= directions[std::countr_zero(++first) % 32];
    }
    return;
  }
  for (double& value : values) {
    // Streams count up from 0 for other uses, so the design's count down.
    value = chance(~dimension, first);
    if (design == Design::latin_hypercube) {
      value =
          (static_cast<double>(shuffled(first, count, key)) + value) / static_cast<double>(count);
    }
    ++first;
  }
}

}  // namespace bucklemap::detail
