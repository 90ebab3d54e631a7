#include "bench/textbook.hpp"

#include <Eigen/Core>

#include <bucklemap/detail/transfer/boundary_matrix.hpp>

namespace bucklemap::detail {
namespace {

using Matrix6 = Eigen::Matrix<double, 6, 6, Eigen::RowMajor>;
using Vector6 = Eigen::Matrix<double, 6, 1>;

Matrix6 as_eigen(const BoundaryMatrix<double>& matrix) { return Matrix6(matrix[0].data()); }

/// cosh(√z b) and sinh(√z b)/√z from the standard library.
std::pair<double, double> cosh_and_sinh(double z, double width) {
  const double root = std::sqrt(std::abs(z));
  if (z > 0) return {std::cosh(root * width), std::sinh(root * width) / root};
  return {std::cos(root * width), z == 0 ? width : std::sin(root * width) / root};
}

Matrix6 textbook_field(double theta, double k, double width) {
  const FieldEquation<double> equation = field_equation(theta, k, 0.3);
  const double delta = std::sqrt(equation.delta_squared);
  const auto [c1, s1] = cosh_and_sinh(equation.mean + delta, width);
  const auto [c2, s2] = cosh_and_sinh(equation.mean - delta, width);
  return as_eigen(field_matrix(
      equation, FieldFunctions<double>{
                    1, c1 * c2, s1 * s2, (c1 * s2 + s1 * c2) / 2, (c1 * s2 - s1 * c2) / (2 * delta),
                    (1 - c1 * c2 + equation.mean * s1 * s2) / (2 * equation.delta_squared)}));
}

}  // namespace

double textbook_flange_web(double alpha, double eta) {
  const Matrix6 support = as_eigen(support_matrix<double>());
  const Matrix6 step = as_eigen(thickness_matrix(1.0));
  const auto positive = [&](double k) {
    const Matrix6 flange = textbook_field(pi / alpha, k, eta);
    const Matrix6 web = textbook_field(pi / alpha, k, 1);
    // From a free edge: seven dense matrices times a vector, as Ghobarah advises.
    Vector6 state = flange.col(0);
    for (const Matrix6* matrix : {&step, &support, &web, &support, &step, &flange}) {
      state = *matrix * state;
    }
    return state[5] > 0;
  };
  double low = 0.01;
  while (positive(low + 0.01)) low += 0.01;
  double high = low + 0.01;
  while (high - low > 1e-12 * low) {
    const double middle = (low + high) / 2;
    (positive(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace bucklemap::detail
