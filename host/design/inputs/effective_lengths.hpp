#pragma once

#include "host/design/inputs/design_inputs.hpp"

namespace bucklemap::detail {

/// As shares of the member's length, for bending about x, about y, and twist.
struct LengthFactors {
  std::array<double, 3> effective;
  /// As `RigidMember::spring_factors`.
  std::array<double, 3> for_springs;

  /// The inputs have a length. `spacing` is that of the bridging, and is infinite without any.
  static LengthFactors of(const DesignInputs& inputs, std::span<const double> point,
                          double spacing) {
    const std::array<double, 3> of_ends = inputs.restraint->length_factors(point);
    const double bay = spacing / point[*inputs.length];
    LengthFactors factors{};
    for (std::size_t i = 0; i < of_ends.size(); ++i) {
      const double k = of_ends.at(i);
      const double span = i == 0 ? infinity : bay;
      // Fixity at the ends does not reach the inner bays, so a bay is pinned. One with a free end
      // is an overhang, whose factor is 2.7 where a cantilever's is 2.
      factors.effective.at(i) = min(k, span * max(1 + 1.7 * (k - 1), 1.0));
      factors.for_springs.at(i) = min(factors.effective.at(i) / max(k, 1.0), 1.0);
    }
    return factors;
  }
};

}  // namespace bucklemap::detail
