#include "host/section/properties.hpp"

#include <Eigen/Cholesky>

#include <utility>

namespace bucklemap::detail {
namespace {

/// Twice the area that each wall sweeps about `pole`.
double swept(const Section<double>& section, const MidLine<double>& wall,
             const Vector2<double>& pole) {
  return cross(section.nodes[wall.from] - pole, section.span(wall));
}

/// The shear strain times the width of each wall, for a unit twist: zero but round closed cells.
/// The warping at the nodes is whatever makes the energy of these strains least.
std::vector<double> cell_slips(const Section<double>& section) {
  std::vector<double> slips(section.walls.size());
  const std::vector<std::size_t> parts = first_nodes_of_parts(section);
  if (section.walls.size() + parts.size() == section.nodes.size()) return slips;
  const auto count = std::ssize(section.nodes);
  const double shortest = 1e-7 * section.size();
  const Vector2<double>& pole = section.nodes.front();
  Eigen::MatrixXd stiffness = Eigen::MatrixXd::Zero(count, count);
  Eigen::VectorXd force = Eigen::VectorXd::Zero(count);
  for (const auto& wall : section.walls) {
    const double weight = wall.thickness / max(section.width(wall), shortest);
    const auto from = static_cast<Eigen::Index>(wall.from);
    const auto to = static_cast<Eigen::Index>(wall.to);
    stiffness(from, from) += weight;
    stiffness(to, to) += weight;
    stiffness(from, to) -= weight;
    stiffness(to, from) -= weight;
    force[to] += weight * swept(section, wall, pole);
    force[from] -= weight * swept(section, wall, pole);
  }
  // Fixes the constant of each part.
  for (const std::size_t node : parts) stiffness.diagonal()[static_cast<Eigen::Index>(node)] *= 2;
  const Eigen::VectorXd warping = stiffness.llt().solve(force);
  for (std::size_t i = 0; i < slips.size(); ++i) {
    const auto& wall = section.walls[i];
    slips[i] = swept(section, wall, pole) - warping[static_cast<Eigen::Index>(wall.to)] +
               warping[static_cast<Eigen::Index>(wall.from)];
  }
  return slips;
}

/// The sectorial coordinate of each node about `pole`, up to a constant.
std::vector<double> sectorial(const Section<double>& section, const std::vector<double>& slips,
                              const Vector2<double>& pole) {
  std::vector<double> omega(section.nodes.size(), not_a_number);
  omega[section.walls.front().from] = 0;
  for (bool grew = true; std::exchange(grew, false);) {
    for (std::size_t i = 0; i < slips.size(); ++i) {
      const auto& wall = section.walls[i];
      const double rise = swept(section, wall, pole) - slips[i];
      if (std::isnan(omega[wall.from]) == std::isnan(omega[wall.to]) || std::isnan(rise)) continue;
      if (std::isnan(omega[wall.to])) {
        omega[wall.to] = omega[wall.from] + rise;
      } else {
        omega[wall.from] = omega[wall.to] - rise;
      }
      grew = true;
    }
  }
  return omega;
}

/// ∫ f(place from `origin`, a field with the `nodal` values, wall) dA by Simpson's rule, which is
/// exact for cubics.
template <class Integrand>
double integral(const Section<double>& section, const Vector2<double>& origin,
                const std::vector<double>& nodal, const Integrand& f) {
  double sum = 0;
  for (const auto& wall : section.walls) {
    const double area = section.width(wall) * wall.thickness;
    if (area == 0) continue;
    for (const double along : {0.0, 0.5, 1.0}) {
      const Vector2<double> place = section.nodes[wall.from] + along * section.span(wall) - origin;
      sum += area * (along == 0.5 ? 4 : 1) / 6 *
             f(place, std::lerp(nodal[wall.from], nodal[wall.to], along), wall);
    }
  }
  return sum;
}

}  // namespace

SectionProperties::SectionProperties(const Section<double>& section)
    : moments(area_moments(section)), shear_centre(moments.centroid), torsion(0) {
  const Vector2<double> centroid = moments.centroid;
  const std::vector<double> slips = cell_slips(section);
  for (std::size_t i = 0; i < slips.size(); ++i) {
    const double width = section.width(section.walls[i]);
    const double t = section.walls[i].thickness;
    if (width > 0) torsion += width * cube(t) / 3 + square(slips[i]) * t / width;
  }

  std::vector<double> omega = sectorial(section, slips, centroid);
  const auto over_area = [&](const auto& f) { return integral(section, centroid, omega, f); };
  // About the shear centre, warping makes no bending moment. A flat plate's is its centroid.
  const AreaMoments<double> line = area_moments(section, true);
  if (line.xx * line.yy - square(line.xy) > 1e-14 * square(line.xx + line.yy)) {
    const Vector2<double> slope =
        line.stress_gradient({over_area([](auto p, double w, const auto&) { return w * p.x; }),
                              over_area([](auto p, double w, const auto&) { return w * p.y; })});
    shear_centre = centroid + Vector2<double>{slope.y, -slope.x};
    omega = sectorial(section, slips, shear_centre);
  }

  const double mean = over_area([](auto, double w, const auto&) { return w; }) / moments.area;
  warping = over_area([mean](auto, double w, const auto&) { return square(w - mean); });
  thickness_warping = over_area([&](auto p, double, const auto& wall) {
    return square(wall.thickness * dot(p + centroid - shear_centre, section.span(wall)) /
                  section.width(wall)) /
           12;
  });
}

StressResultants StressResultants::of(const Section<double>& section,
                                      const Vector2<double>& shear_centre) {
  const auto weighted = [&](const auto& f) {
    return integral(section, shear_centre, section.stress,
                    [&f](auto p, double stress, const auto& wall) { return stress * f(p, wall); });
  };
  return {
      weighted([](auto, const auto&) { return 1.0; }),
      {weighted([](auto p, const auto&) { return p.x; }),
       weighted([](auto p, const auto&) { return p.y; })},
      weighted([](auto p, const auto& wall) { return dot(p, p) + square(wall.thickness) / 12; })};
}

}  // namespace bucklemap::detail
