#include "tests/support/ritz.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace bucklemap::detail {
namespace {

using Dense = Eigen::MatrixXd;
using Coefficients = Eigen::VectorXd;

Coefficients legendre(int count, double x) {
  Coefficients p(count);
  p[0] = 1;
  p[1] = x;
  for (int n = 1; n + 1 < count; ++n) p[n + 1] = ((2 * n + 1) * x * p[n] - n * p[n - 1]) / (n + 1);
  return p;
}

/// Maps a Legendre series to that of its integral from −1.
Dense integration(int count) {
  Dense matrix = Dense::Zero(count, count);
  matrix(0, 0) = 1;
  for (int n = 0; n + 1 < count; ++n) {
    matrix(n + 1, n) = 1.0 / (2 * n + 1);
    if (n > 0) matrix(n - 1, n) = -1.0 / (2 * n + 1);
  }
  return matrix;
}

/// The unknowns are w and w′ at the first edge, then the Legendre series of w″.
struct RitzPlate {
  int size;
  Dense deflection, slope, curvature;  // Legendre series, a column for each unknown
  Dense stiffness, work;

  RitzPlate(double width, double thickness, double theta, double nu)
      : size(16 + static_cast<int>(5 * std::sqrt(theta * width))),
        curvature(Dense::Zero(size, size)) {
    curvature.topRightCorner(size - 2, size - 2).setIdentity();
    slope = width / 2 * integration(size) * curvature;
    slope(0, 1) = 1;
    deflection = width / 2 * integration(size) * slope;
    deflection(0, 0) = 1;

    Coefficients norms(size);
    for (int n = 0; n < size; ++n) norms[n] = width / (2 * n + 1);
    const auto integral = [&norms](const Dense& a, const Dense& b) {
      return Dense(a.transpose() * Dense(norms.asDiagonal() * b));
    };
    const double s = theta * theta;
    const Dense poisson = integral(deflection, curvature);
    stiffness =
        cube(thickness) *
        (integral(curvature, curvature) + s * s * integral(deflection, deflection) +
         2 * (1 - nu) * s * integral(slope, slope) - nu * s * (poisson + poisson.transpose()));
    work = pi_squared * s * thickness * integral(deflection, deflection);
  }

  /// At x = −1 or 1, as a row over the unknowns.
  Dense at_edge(const Dense& series, double x) const {
    return legendre(size, x).transpose() * series;
  }
};

/// As the largest eigenvalue of the inverse problem, which keeps its relative accuracy.
double lowest_eigenvalue(const Dense& stiffness, const Dense& work) {
  const Eigen::LLT<Dense> factors(stiffness);
  const Dense half = factors.matrixL().solve(work);
  const Dense reduced = factors.matrixL().solve(Dense(half.transpose()));
  return 1 / Eigen::SelfAdjointEigenSolver<Dense>(reduced, Eigen::EigenvaluesOnly)
                 .eigenvalues()
                 .maxCoeff();
}

Dense in_terms_of(const Dense& map, const Dense& form) {
  return map.transpose() * Dense(form * map);
}

}  // namespace

double ritz_flange_web(const Channel<double>& channel, double half_waves) {
  const double theta = channel.theta(half_waves);
  const RitzPlate web(1, 1, theta, channel.nu);
  const RitzPlate flange(channel.eta, channel.tau, theta, channel.nu);
  const int web_free = web.size - 2;
  const int flange_free = channel.eta > 0 ? flange.size - 2 : 0;
  const int unknowns = web_free + 2 * flange_free;

  // Both of the web's edges stay straight, which fixes its first slope.
  Dense to_web = Dense::Zero(web.size, unknowns);
  to_web.block(2, 0, web_free, web_free).setIdentity();
  to_web.row(1) = -Dense(web.at_edge(web.deflection, 1) * to_web);
  Dense stiffness = in_terms_of(to_web, web.stiffness);
  Dense work = in_terms_of(to_web, web.work);
  for (const int side : {0, 1}) {
    Dense to_flange = Dense::Zero(flange.size, unknowns);
    to_flange.block(2, web_free + side * flange_free, flange_free, flange_free).setIdentity();
    to_flange.row(1) = Dense(web.at_edge(web.slope, 2 * side - 1) * to_web);
    stiffness += in_terms_of(to_flange, flange.stiffness);
    work += in_terms_of(to_flange, flange.work);
  }
  return lowest_eigenvalue(stiffness, work);
}

double ritz_web(const Channel<double>& channel, double half_waves) {
  const auto& [alpha, b, gamma, tau, nu] = channel;
  const double s = square(channel.theta(half_waves));
  const RitzPlate web(1, 1, std::sqrt(s), nu);
  // The rib as a beam, in units where the web's rigidity is 1.
  const double t = tau / gamma;
  const double modulus = 12 * (1 - nu * nu) * cube(gamma);
  const double inertia = t * cube(b) / 3;
  const double twist = modulus * (cube(t * b) / 36 * s * s + b * cube(t) / 3 / (2 * (1 + nu)) * s);
  // With the far edge's deflection as an unknown, a stiff rib adds to the diagonal alone.
  Dense map = Dense::Identity(web.size, web.size);
  Dense edges = Dense::Zero(2, web.size);
  edges(0, 0) = 1;
  if (modulus * inertia * s * s > 1) {
    map.row(1) = -web.at_edge(web.deflection, 1);
    map(1, 1) = edges(1, 1) = 1;
  } else {
    edges.row(1) = web.at_edge(web.deflection, 1);
  }
  Dense slopes(2, web.size);
  slopes << Dense(web.at_edge(web.slope, -1) * map), Dense(web.at_edge(web.slope, 1) * map);
  const Dense deflection2 = edges.transpose() * edges;
  const Dense slope2 = slopes.transpose() * slopes;
  return lowest_eigenvalue(
      in_terms_of(map, web.stiffness) + modulus * inertia * s * s * deflection2 + twist * slope2,
      in_terms_of(map, web.work) +
          pi_squared * gamma * s * (b * t * deflection2 + inertia * slope2));
}

}  // namespace bucklemap::detail
