#pragma once

#include "kernels/backend.hpp"

namespace bucklemap::detail {

struct SelftestCheck {
  std::string name;
  /// The largest relative error; infinite if a mode, a count or a status was wrong.
  double error;
  double allowed;

  bool passed() const { return error <= allowed; }
};

enum class SelftestDepth : std::uint8_t { quick, full };

/// Checks each of a back end's workers against known values, and one against the scalar CPU code.
std::vector<SelftestCheck> selftest(const Backend& backend, SelftestDepth depth);

/// Throws unless the quick form passes.
void require_selftest(const Backend& backend);

}  // namespace bucklemap::detail
