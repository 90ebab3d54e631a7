#include "host/section/properties/properties.hpp"

#include <Eigen/Cholesky>

#include <utility>

#include "host/section/geometry/groups.hpp"
#include "host/section/geometry/parts.hpp"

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

/// The sectorial coordinate of each node about `pole`, up to a constant in each part.
std::vector<double> sectorial(const Section<double>& section, const std::vector<double>& slips,
                              const Vector2<double>& pole) {
  std::vector<double> omega(section.nodes.size(), not_a_number);
  for (const std::size_t node : first_nodes_of_parts(section)) omega[node] = 0;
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

/// ∫ a b dA, for two fields that are linear along each wall.
double product(const Section<double>& section, const std::vector<double>& a,
               const std::vector<double>& b) {
  double sum = 0;
  for (const auto& wall : section.walls) {
    const auto& [i, j, thickness] = wall;
    sum +=
        section.width(wall) * thickness * (a[i] * (2 * b[i] + b[j]) + a[j] * (b[i] + 2 * b[j])) / 6;
  }
  return sum;
}

/// A field less its mean over each part.
std::vector<double> centred(const Section<double>& section, std::vector<double> field) {
  Groups parts(field.size());
  for (const auto& wall : section.walls) parts.join(wall.from, wall.to);
  std::vector<double> areas(field.size());
  std::vector<double> sums(field.size());
  for (const auto& wall : section.walls) {
    const double area = section.width(wall) * wall.thickness;
    areas[parts.leader(wall.from)] += area;
    sums[parts.leader(wall.from)] += area * (field[wall.from] + field[wall.to]) / 2;
  }
  for (std::size_t i = 0; i < field.size(); ++i)
    field[i] -= sums[parts.leader(i)] / areas[parts.leader(i)];
  return field;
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

  const auto coordinate = [&](double Vector2<double>::* axis) {
    std::vector<double> field(section.nodes.size());
    std::ranges::transform(section.nodes, field.begin(),
                           [&](const Vector2<double>& node) { return (node - centroid).*axis; });
    return centred(section, field);
  };
  const std::vector<double> x = coordinate(&Vector2<double>::x);
  const std::vector<double> y = coordinate(&Vector2<double>::y);
  std::vector<double> omega = centred(section, sectorial(section, slips, centroid));
  // About the shear centre, warping makes no bending moment. A flat plate's is its centroid.
  const AreaMoments<double> line{moments.area, centroid, product(section, x, x),
                                 product(section, x, y), product(section, y, y)};
  if (line.xx * line.yy - square(line.xy) > 1e-14 * square(line.xx + line.yy)) {
    const Vector2<double> slope =
        line.stress_gradient({product(section, omega, x), product(section, omega, y)});
    shear_centre = centroid + Vector2<double>{slope.y, -slope.x};
    omega = centred(section, sectorial(section, slips, shear_centre));
  }

  warping = product(section, omega, omega);
  thickness_warping = integral(section, shear_centre, omega, [&](auto p, double, const auto& wall) {
    return square(wall.thickness * dot(p, section.span(wall)) / section.width(wall)) / 12;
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
