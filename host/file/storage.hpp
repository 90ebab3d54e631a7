#pragma once

#include <cstdint>
#include <span>

#include <bucklemap/solver.hpp>

namespace bucklemap::detail {

/// How a column of doubles is held outside a tile.
enum class Storage : std::uint8_t { float64, float32, int32, uint8 };

Storage storage_of(Output::Type type);
std::size_t size_of(Storage storage);

/// float32 rounds towards zero, so that storage never raises a k.
void store(std::span<const double> values, Storage storage, void* target);

}  // namespace bucklemap::detail
