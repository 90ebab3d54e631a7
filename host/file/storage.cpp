#include "host/file/storage.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace bucklemap::detail {
namespace {

template <class Stored>
void store_as(std::span<const double> values, void* target) {
  std::ranges::transform(values, static_cast<Stored*>(target),
                         [](double value) { return static_cast<Stored>(value); });
}

float towards_zero(double value) {
  const auto nearest = static_cast<float>(value);
  const std::uint32_t overshoot = std::abs(nearest) > std::abs(value) ? 1 : 0;
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(nearest) - overshoot);
}

}  // namespace

Storage storage_of(Output::Type type) {
  if (type == Output::Type::real) return Storage::float64;
  return type == Output::Type::whole ? Storage::int32 : Storage::uint8;
}

std::size_t size_of(Storage storage) {
  if (storage == Storage::float64) return 8;
  return storage == Storage::uint8 ? 1 : 4;
}

void store(std::span<const double> values, Storage storage, void* target) {
  switch (storage) {
    case Storage::float64:
      std::ranges::copy(values, static_cast<double*>(target));
      return;
    case Storage::int32:
      return store_as<std::int32_t>(values, target);
    case Storage::uint8:
      return store_as<std::uint8_t>(values, target);
    case Storage::float32:
      std::ranges::transform(values, static_cast<float*>(target), towards_zero);
  }
}

}  // namespace bucklemap::detail
