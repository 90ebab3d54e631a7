#pragma once

#include <cmath>

#include "host/ritz/section/algebra.hpp"

namespace bucklemap::detail {

/// Legendre's polynomials at each x, in columns up to the degree `last`, which is 1 or more.
inline Dense legendre_table(const Eigen::ArrayXd& x, Index last) {
  Dense table(x.size(), last + 1);
  table.col(0).setOnes();
  table.col(1) = x;
  for (Index n = 1; n < last; ++n) {
    const double share = static_cast<double>(n) / static_cast<double>(n + 1);
    table.col(n + 1) = (1 + share) * x * table.col(n).array() - share * table.col(n - 1).array();
  }
  return table;
}

/// On −1 to 1.
struct GaussRule {
  Eigen::ArrayXd points, weights;

  explicit GaussRule(Index count) {
    const auto n = static_cast<double>(count);
    points = (Eigen::ArrayXd::LinSpaced(count, 0.75, n - 0.25) * (M_PI / (n + 0.5))).cos();
    for (int newton_step = 0; newton_step < 5; ++newton_step) {
      const Dense table = legendre_table(points, count);
      const Eigen::ArrayXd sine2 = 1 - points.square();
      const Eigen::ArrayXd slope =
          n * (table.col(count - 1).array() - points * table.col(count).array()) / sine2;
      weights = 2 / (sine2 * slope.square());
      points -= table.col(count).array() / slope;
    }
  }
};

}  // namespace bucklemap::detail
