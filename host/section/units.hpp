#pragma once

#include <optional>
#include <string_view>

#include "host/config/value.hpp"

namespace bucklemap::detail {

/// A consistent set of units, and what the design standard gives in it.
struct Units {
  std::string_view name, length, force, stress, moment, weight;
  double inch, ksi;
  /// Of steel.
  double modulus, weight_per_area;
  /// The highest yield stress within the limits of applicability.
  double yield_limit;

  /// Of the key `units`. Null if it is not given.
  static const Units* named_by(const Value* given);

  /// A warning, if `key` is E or the yield stress and its value looks to be in other units.
  std::optional<std::string> implausible(std::string_view key, double value, bool is_steel) const;
};

inline constexpr Units kip_inch{"kip_in", "in", "kip",  "ksi",       "kip-in", "lb/ft",
                                1,        1,    29'500, 490.0 / 144, 95};
inline constexpr Units newton_millimetre{
    "N_mm", "mm", "N", "MPa", "N-mm", "kg/m", 25.4, 6.894757293168361, 203'000, 7.85e-3, 655};

}  // namespace bucklemap::detail
