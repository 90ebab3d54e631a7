#include "host/grid/sampling.hpp"

#include <boost/random/sobol.hpp>

#include <cmath>

#include "host/config/keys.hpp"
#include "host/text/messages.hpp"

namespace bucklemap::detail {
namespace {

constexpr std::int64_t max_samples = 4'000'000'000;

using Directions = std::array<SampleDesign::Directions, SampleDesign::max_dimensions>;

/// Joe and Kuo's, from Boost.
const Directions& sobol_directions() {
  static const Directions table = [] {
    Directions directions{};
    boost::random::sobol engine(directions.size());
    for (unsigned bit = 0; bit < 32; ++bit) {
      engine.seed((std::uint64_t{2} << bit) - 2);  // Boost leaves out the point at zero
      for (auto& dimension : directions)
        dimension.at(bit) = static_cast<std::uint32_t>(engine() >> 32U);
    }
    return directions;
  }();
  return table;
}

}  // namespace

std::vector<Key> Sampling::keys() {
  return {key::sampling_design, key::count, key::seed, key::near_limits, key::split};
}

std::optional<Sampling> Sampling::read(Settings& settings) {
  const Value* design = settings.take(key::sampling_design);
  if (design == nullptr && settings.peek(key::count) == nullptr) return {};
  Sampling sampling;
  sampling.directions = sobol_directions();
  if (design != nullptr)
    sampling.design =
        static_cast<Design>(design->as_choice({"sobol", "latin_hypercube", "random"}));
  sampling.count = settings.require(key::count).as_whole(1, max_samples);
  if (const Value* seed = settings.take(key::seed))
    sampling.seed = seed->as_whole(0, 999'999'999'999'999);
  if (const Value* extra = settings.take(key::near_limits))
    sampling.near_limits = extra->as_whole(0, max_samples);
  if (const Value* split = settings.take(key::split)) {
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

SampleDesign sobol_design(std::uint64_t count, std::uint64_t seed) {
  return {.count = count, .seed = seed, .directions = sobol_directions()};
}

SampledRange sampled_range(const Parameter& parameter) {
  if (parameter.form == Parameter::Form::list) return {};
  const bool is_whole = parameter.domain.is_whole();
  const double low = parameter.values.front();
  const double high = parameter.values.back() + (is_whole ? 1 : 0);
  if (parameter.logarithmic)
    return {SampledRange::Kind::logarithmic, is_whole, std::log(high / low)};
  return {SampledRange::Kind::linear, is_whole, high - low};
}

}  // namespace bucklemap::detail
