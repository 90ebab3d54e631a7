#include <boost/multiprecision/cpp_bin_float.hpp>

#include "tests/support/products.hpp"

#include "tests/support/channels.hpp"

namespace bucklemap::detail {
namespace {

using Precise = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<260>,
                                              boost::multiprecision::et_off>;
template <class Number>
using StateMatrix = std::array<std::array<Number, 4>, 4>;

template <class Number>
BoundaryMatrix<Number> minors_of(const StateMatrix<Number>& f) {
  constexpr std::array<std::pair<int, int>, 6> pairs{
      {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};
  BoundaryMatrix<Number> minors;
  for (std::size_t row = 0; row < 6; ++row) {
    for (std::size_t column = 0; column < 6; ++column) {
      const auto [i, j] = pairs.at(row);
      const auto [k, l] = pairs.at(column);
      minors[row][column] = f[i][k] * f[j][l] - f[i][l] * f[j][k];
    }
  }
  return minors;
}

/// The 4×4 field matrix, by summing the Taylor series of w⁗ = 2θ²w″ − (θ⁴ − kπ²θ²)w.
StateMatrix<Precise> precise_field(double theta, double k, double nu, double width) {
  const Precise s = Precise(theta) * theta;
  const Precise shear = (2 - Precise(nu)) * s;
  const Precise load = s * (s - Precise(k) * pi_squared);
  StateMatrix<Precise> field;
  for (std::size_t column = 0; column < 4; ++column) {
    std::array<Precise, 4> d{};  // w and its next three derivatives
    d.at(column) = 1;
    d[2] += nu * s * d[0];
    d[3] += shear * d[1];
    std::array<Precise, 4> sum{};
    Precise weight = 1;
    for (int n = 1; n < 400 + 6 * theta * width; ++n) {
      for (std::size_t i = 0; i < 4; ++i) sum.at(i) += weight * d.at(i);
      d = {d[1], d[2], d[3], 2 * s * d[2] - load * d[0]};
      weight = weight * width / n;
    }
    field[0][column] = sum[0];
    field[1][column] = sum[1];
    field[2][column] = sum[2] - nu * s * sum[0];
    field[3][column] = sum[3] - shear * sum[1];
  }
  return field;
}

/// The largest error of an entry, up to a positive factor and with rows and columns balanced.
double field_error(double theta, double k, double width) {
  const auto expected = minors_of(precise_field(theta, k, 0.3, width));
  const auto actual = field_matrix(field_equation(theta, k, 0.3), width);
  const double rate = 1 / width + std::sqrt(theta * (theta + pi * std::sqrt(std::abs(k))));
  constexpr std::array derivatives{1, 2, 3, 3, 4, 5};
  std::vector<Precise> wanted;
  std::vector<double> got;
  for (std::size_t i = 0; i < 36; ++i) {
    const double balance = std::pow(rate, derivatives.at(i % 6) - derivatives.at(i / 6));
    wanted.push_back(expected[i / 6][i % 6] * balance);
    got.push_back(actual[i / 6][i % 6] * balance);
  }
  const auto largest = std::ranges::max_element(got, {}, [](double x) { return std::abs(x); });
  const Precise& reference = wanted[largest - got.begin()];
  double worst = (reference > 0) == (*largest > 0) ? 0 : infinity;
  for (std::size_t i = 0; i < 36; ++i) {
    worst = max(std::abs(got[i] / *largest - static_cast<double>(wanted[i] / reference)), worst);
  }
  return worst;
}

}  // namespace

TEST_CASE("the field matrix is the minors of the 4x4 matrix in all five cases of k") {
  for (const double theta : {pi / 1000, 0.3, pi, 20 * pi}) {
    const double border = square(theta / pi);
    for (const double k : {border + 30, border * (1 + 1e-9), border, 0.5 * border, 1e-12 * border,
                           0.0, -1e-12 * border, -border - 30}) {
      for (const double width : {0.001, 1.0, 3.0}) {
        CAPTURE(theta, k, width);
        CHECK(field_error(theta, k, width) < 1e-12);
      }
    }
  }
}

TEST_CASE("the rib, support and thickness matrices are the minors of theirs") {
  const auto rib = [](double phi, double psi) {
    return minors_of<double>({{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, psi, 1, 0}, {-phi, 0, 0, 1}}});
  };
  CHECK(rib_matrix(3.0, 5.0) == rib(3, 5));
  CHECK(thickness_matrix(2.0) ==
        minors_of<double>({{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 8, 0}, {0, 0, 0, 8}}}));
  for (std::size_t i = 0; i < 36; ++i) {
    CHECK(std::abs(support_matrix<double>()[i / 6][i % 6] - rib(1e20, 0)[i / 6][i % 6] / 1e20) <
          1e-19);
  }
}

TEST_CASE("a hinged square plate buckles at k = 4") {
  const auto determinant = [](double k) {
    const auto field = field_matrix(field_equation(pi, k, 0.3), 1.0);
    return edge_determinant(transfer(field, edge_vector<double>(Edge::hinged)), Edge::hinged);
  };
  CHECK(determinant(4 - 1e-12) > 0);
  CHECK(determinant(4 + 1e-12) < 0);
}

TEST_CASE("each fast form has its root where the plain product changes sign") {
  Random random(3);
  Table points;
  // Where the two symmetries are still far enough apart for the product to show both roots.
  for (int i = 0; i < 2000; ++i) {
    Channel<double> channel = random_channel(random);
    channel.alpha = random.log_uniform(1, 1000);
    append(points, channel, 1);
  }
  const Table results = solve_all(points, classical);
  for (std::size_t row = 0; row < points.at("m").size(); ++row) {
    const Channel<double> channel = channel_in(points, row);
    for (const auto& [name, product] : {std::pair{"k_flange_web", &flange_web_product<double>},
                                        std::pair{"k_web", &web_product<double>}}) {
      const double k = results.at(name)[row];
      CAPTURE(row, name, k);
      for (const double share : {0.1, 0.5, 0.9, 1 - 1e-9}) {
        REQUIRE(product(channel, channel.theta(1.0), share * k) > 0);
      }
      REQUIRE(product(channel, channel.theta(1.0), (1 + 1e-9) * k) < 0);
    }
  }
}

}  // namespace bucklemap::detail
