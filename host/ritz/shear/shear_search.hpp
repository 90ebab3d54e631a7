#pragma once

// Searches of a curve of ln(root) against x = ln θ², whose slope grows at a rate of at most `bend`.

#include <functional>
#include <vector>

#include <bucklemap/detail/numeric/curve.hpp>

namespace bucklemap::detail {

struct SampledCurve {
  /// At a θ², from a guess. It may be 0.
  std::function<double(double, double)> root;
  /// A θ² above which the curve is above a load.
  std::function<double(double)> stable_theta2;
  double bend;

  /// From `first` θ² on: each that is over about 0.5% deep, up to where none could be the lowest.
  std::vector<CurvePoint<double>> minima(double first) const;

  /// The m with the lowest root, where m = 1 has this θ².
  double governing_half_waves(double single, double tolerance) const;
};

}  // namespace bucklemap::detail
