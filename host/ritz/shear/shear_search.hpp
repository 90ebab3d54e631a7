#pragma once

// Searches of a curve of ln(root) against x = ln θ², whose slope grows at a rate of at most `bend`.

#include <functional>
#include <vector>

#include "host/ritz/shear/shear_curve.hpp"

namespace bucklemap::detail {

struct SampledCurve {
  /// Solves several waves at once. A root may be 0.
  std::function<std::vector<double>(std::span<const SoughtRoot>)> roots;
  /// A θ² above which the curve is above a load.
  std::function<double(double)> stable_theta2;
  double bend;
  /// Gives a first guess of the root at a θ.
  std::function<double(double)> estimate;

  /// From `first` θ² on: each that is over about 0.5% deep, up to where none could be the lowest.
  std::vector<CurvePoint<double>> minima(double first) const;

  /// Returns the m with the lowest root, and that root, where m = 1 has this θ.
  std::pair<double, double> governing_half_waves(double single, double tolerance) const;
};

}  // namespace bucklemap::detail
