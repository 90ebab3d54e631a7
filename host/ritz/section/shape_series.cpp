#include "host/ritz/section/shape_series.hpp"

#include <array>
#include <vector>

namespace bucklemap::detail {
namespace {

constexpr Index shapes = most_bubbles + 4;
constexpr Index degrees = shapes + 2;
constexpr std::size_t series_count = 5;
constexpr int powers = 3;

using Terms = std::vector<Eigen::Triplet<double>>;

Sparse matrix_of(const Terms& terms, Index columns) {
  Sparse matrix(degrees, columns);
  matrix.setFromTriplets(terms.begin(), terms.end());
  return matrix;
}

/// Has Pₙ in column n + `shift`, for each n from `least` on.
Sparse shifted(Index least, Index shift) {
  Terms terms;
  for (Index n = least; n + shift < shapes; ++n) terms.emplace_back(n, n + shift, 1);
  return matrix_of(terms, shapes);
}

/// Takes a series with no constant to its integral from −1, which is 0 at both ends.
Sparse integration() {
  Terms terms;
  for (Index n = 1; n + 1 < degrees; ++n) {
    const double share = 1 / static_cast<double>(2 * n + 1);
    terms.insert(terms.end(), {{static_cast<int>(n + 1), static_cast<int>(n), share},
                               {static_cast<int>(n - 1), static_cast<int>(n), -share}});
  }
  return matrix_of(terms, degrees);
}

/// Takes a series to its product with ξ.
Sparse times_place() {
  Terms terms;
  for (Index n = 0; n + 1 < degrees; ++n) {
    const double share = static_cast<double>(n) / static_cast<double>(2 * n + 1);
    terms.emplace_back(n + 1, n, 1 - share);
    if (n > 0) terms.emplace_back(n - 1, n, share);
  }
  return matrix_of(terms, degrees);
}

std::array<Sparse, series_count> all_series() {
  const Sparse integral = integration();
  const Sparse line = matrix_of({{0, 0, 1}, {1, 1, 1}}, shapes);
  // The curvatures of the two shapes that complete the cubic are 1 and ξ.
  const Sparse slope =
      matrix_of({{0, 1, 1}, {1, 2, 1}, {2, 3, 1.0 / 3}}, shapes) + Sparse(integral * shifted(2, 2));
  return {line + Sparse(integral * shifted(1, 1)), shifted(0, 1), line + Sparse(integral * slope),
          slope, shifted(0, 2)};
}

std::vector<Sparse> all_integrals() {
  Terms norms;
  for (Index n = 0; n < degrees; ++n) norms.emplace_back(n, n, 2 / static_cast<double>(2 * n + 1));
  const Sparse by_place = times_place();
  std::vector<Sparse> all;
  Sparse weight = matrix_of(norms, degrees);
  for (int power = 0; power < powers; ++power, weight = Sparse(weight * by_place)) {
    for (std::size_t first = 0; first < series_count; ++first) {
      const Sparse rows =
          Sparse(coefficients_of(static_cast<ShapeSeries>(first)).transpose()) * weight;
      for (std::size_t second = 0; second < series_count; ++second)
        all.emplace_back(rows * coefficients_of(static_cast<ShapeSeries>(second)));
    }
  }
  return all;
}

}  // namespace

const Sparse& coefficients_of(ShapeSeries series) {
  static const std::array<Sparse, series_count> all = all_series();
  return all.at(static_cast<std::size_t>(series));
}

const Sparse& integrals_of(ShapeSeries first, ShapeSeries second, int power) {
  static const std::vector<Sparse> all = all_integrals();
  return all[(power * series_count + static_cast<std::size_t>(first)) * series_count +
             static_cast<std::size_t>(second)];
}

}  // namespace bucklemap::detail
