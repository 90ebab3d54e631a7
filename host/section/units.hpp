#pragma once

#include <string_view>

namespace bucklemap::detail {

/// A consistent set of units, and what the design standard gives in it.
struct Units {
  std::string_view length, force, stress, moment, weight;
  double inch, ksi;
  /// Of steel.
  double modulus, weight_per_area;
  /// The highest yield stress within the limits of applicability.
  double yield_limit;
};

inline constexpr Units kip_inch{"in", "kip", "ksi",  "kip-in",    "lb/ft",
                                1,    1,     29'500, 490.0 / 144, 95};
inline constexpr Units newton_millimetre{
    "mm", "N", "MPa", "N-mm", "kg/m", 25.4, 6.894757293168361, 203'000, 7.85e-3, 655};

}  // namespace bucklemap::detail
