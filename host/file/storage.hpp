#pragma once

#include <span>

#include <bucklemap/solver.hpp>

#include "kernels/stored.hpp"

namespace bucklemap::detail {

Storage storage_of(Output::Type type);

void store(std::span<const double> values, Storage storage, void* target);

}  // namespace bucklemap::detail
