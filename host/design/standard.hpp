#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace bucklemap::detail {

enum class Standard : std::uint8_t { s100_16, s100_24 };

/// Result files store these numbers. `none` goes with any status but `ok`.
enum class LimitState : std::uint8_t { none, yield, overall, local, distortional, mixed };
inline constexpr auto limit_state_names =
    std::to_array<std::string_view>({"none", "yield", "overall", "local", "distortional", "mixed"});

/// Load and resistance factor design, or allowable strength design.
enum class Basis : std::uint8_t { lrfd, asd };

/// The resistance factor φ and the safety factor Ω.
struct SafetyFactors {
  double phi, omega;

  double available(double nominal, Basis basis) const {
    return basis == Basis::lrfd ? phi * nominal : nominal / omega;
  }
};

inline constexpr SafetyFactors column_factors{0.85, 1.80};
inline constexpr SafetyFactors beam_factors{0.90, 1.67};
inline constexpr SafetyFactors shear_factors{0.95, 1.60};
/// For any action, on a section outside the limits of applicability.
inline constexpr SafetyFactors unqualified_factors{0.80, 2.00};

}  // namespace bucklemap::detail
