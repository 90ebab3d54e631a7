#pragma once

#include "kernels/backend.hpp"

namespace bucklemap::detail {

struct SelftestCheck {
  std::string name;
  /// The largest relative error. A mode, a count or a status that is wrong makes it large.
  double error;
  double allowed;

  bool passed() const { return error <= allowed; }
};

enum class SelftestDepth : std::uint8_t { quick, full };

/// Checks each of a back end's workers against known values. One on each device then runs every
/// kernel, beside the scalar CPU code.
std::vector<SelftestCheck> selftest(const Backend& backend, SelftestDepth depth);

/// Throws unless the quick form passes.
void require_selftest(const Backend& backend);

}  // namespace bucklemap::detail
