#include "host/design/elastic/section/tied_parts.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>

#include "host/section/geometry/parts.hpp"
#include "host/section/properties/properties.hpp"

namespace bucklemap::detail {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::RowVectorXd;

struct NodeTie {
  std::size_t first, second;
  Freedom freedom;
};

/// The node at a tie, which splits the wall that it is on.
std::size_t node_at(const Support& tie, const Section<double>& drawn, Section<double>& section) {
  if (!tie.on_wall) return tie.index;
  const Vector2<double> place = tie.place_on(drawn);
  std::size_t wall = tie.index;
  // The pieces of a split wall follow each other from its first node.
  while (dot(place - section.nodes[section.walls[wall].to], drawn.span(drawn.walls[tie.index])) > 0)
    wall = std::ranges::find(section.walls, section.walls[wall].to, &MidLine<double>::from) -
           section.walls.begin();
  const auto [from, to, thickness] = section.walls[wall];
  if (const Vector2<double> gap = place - section.nodes[to]; dot(gap, gap) == 0) return to;
  const MidLine<double>& whole = drawn.walls[tie.index];
  section.nodes.push_back(place);
  section.stress.push_back(std::lerp(drawn.stress[whole.from], drawn.stress[whole.to], tie.along));
  section.walls[wall].to = section.nodes.size() - 1;
  section.walls.push_back({section.nodes.size() - 1, to, thickness});
  return section.nodes.size() - 1;
}

/// Each part has two translations and a twist. Lengths are in section sizes, and E is 1.
class RigidParts {
 public:
  RigidParts(const Section<double>& drawn, std::span<const Support> ties) : section_(drawn) {
    for (std::size_t i = 0; i < ties.size(); i += 2) {
      const std::size_t first = node_at(ties[i], drawn, section_);
      ties_.push_back({first, node_at(ties[i + 1], drawn, section_), ties[i].freedom});
    }
    const double size = drawn.size();
    for (Vector2<double>& node : section_.nodes) node = (1 / size) * (node - drawn.nodes.front());
    for (MidLine<double>& wall : section_.walls) wall.thickness /= size;
    Groups parts = parts_of(section_);
    first_freedom_.assign(section_.nodes.size(), -1);
    for (std::size_t node = 0; node < section_.nodes.size(); ++node) {
      Index& first = first_freedom_[parts.leader(node)];
      if (first < 0) {
        first = std::exchange(freedoms_, freedoms_ + 3);
        shear_centres_.push_back(SectionProperties(part_with(section_, node)).shear_centre);
      }
      first_freedom_[node] = first;
    }
  }

  /// The stiffness is flexure θ⁴ + torsion θ², and the load does work θ².
  struct Energy {
    MatrixXd flexure, torsion, work;
  };

  Energy energy(double nu) const {
    const MatrixXd warping = centred(least_warping());
    Energy sum{none(), none(), none()};
    for (const MidLine<double>& wall : section_.walls) {
      const double width = section_.width(wall);
      const double t = wall.thickness;
      if (width < shortest) continue;
      const RowVectorXd start = warping.row(index(wall.from));
      const RowVectorXd rise = warping.row(index(wall.to)) - start;
      sum.torsion += (t / width * squared(rise + slide(wall)) +
                      width * cube(t) / 3 * squared(movement(wall.from, Freedom::rotation))) /
                     (2 + 2 * nu);
      // As for a section in one part, a wall's own bending resists a translation and not a twist.
      const Vector2<double> tangent = (1 / width) * section_.span(wall);
      const Vector2<double>& pole = shear_centres_[first_freedom_[wall.from] / 3];
      sum.flexure += width * cube(t) / 12 *
                     squared(tangent.x * movement(wall.from, Freedom::y, pole) -
                             tangent.y * movement(wall.from, Freedom::x, pole));
      // Simpson's rule is exact for these cubics.
      for (const double along : {0.0, 0.5, 1.0}) {
        const auto moves = [&](Freedom freedom) -> RowVectorXd {
          return (1 - along) * movement(wall.from, freedom) + along * movement(wall.to, freedom);
        };
        const double area = width * t * (along == 0.5 ? 4 : 1) / 6;
        sum.flexure += area * squared(start + along * rise);
        sum.work += area * std::lerp(section_.stress[wall.from], section_.stress[wall.to], along) *
                    (squared(moves(Freedom::x)) + squared(moves(Freedom::y)));
      }
    }
    return sum;
  }

  /// Its columns span the motions that the ties allow, with some freedoms of every part `held`.
  MatrixXd free_motions(std::initializer_list<Freedom> held) const {
    MatrixXd misfit = none();
    for (const auto& [first, second, freedom] : ties_) {
      if (freedom != Freedom::axial)
        misfit += squared(movement(first, freedom) - movement(second, freedom));
    }
    for (const Freedom freedom : held) {
      for (Index i = static_cast<Index>(freedom) - 1; i < freedoms_; i += 3) misfit(i, i) += 1;
    }
    // Ties that lock a motion by a lever of under 2% of the section's size would only bend a wall.
    const Eigen::SelfAdjointEigenSolver<MatrixXd> modes(misfit);
    return modes.eigenvectors().leftCols((modes.eigenvalues().array() < square(0.02)).count());
  }

 private:
  static constexpr double shortest = 1e-7;

  static Index index(std::size_t node) { return static_cast<Index>(node); }
  static MatrixXd squared(const RowVectorXd& line) { return line.transpose() * line; }
  MatrixXd none() const { return MatrixXd::Zero(freedoms_, freedoms_); }

  RowVectorXd movement(std::size_t node, Freedom freedom) const {
    return movement(node, freedom, section_.nodes[node]);
  }

  /// Returns the movement of a place that moves with the node's part.
  RowVectorXd movement(std::size_t node, Freedom freedom, const Vector2<double>& place) const {
    const auto [x, y] = place;
    RowVectorXd line = RowVectorXd::Zero(freedoms_);
    line.segment<3>(first_freedom_[node]) = freedom == Freedom::x   ? Eigen::RowVector3d(1, 0, -y)
                                            : freedom == Freedom::y ? Eigen::RowVector3d(0, 1, x)
                                                                    : Eigen::RowVector3d(0, 0, 1);
    return line;
  }

  /// A wall's movement along itself, times its width.
  RowVectorXd slide(const MidLine<double>& wall) const {
    const Vector2<double> span = section_.span(wall);
    return span.x * movement(wall.from, Freedom::x) + span.y * movement(wall.from, Freedom::y);
  }

  /// Nodes that are joined by axial ties and, if it is asked, by walls.
  Groups joined(bool by_walls) const {
    Groups groups = by_walls ? parts_of(section_) : Groups(section_.nodes.size());
    for (const auto& [first, second, freedom] : ties_) {
      if (freedom == Freedom::axial) groups.join(first, second);
    }
    return groups;
  }

  /// The axial movement of each node that leaves the least shear, which is none but round a cell.
  MatrixXd least_warping() const {
    const Index count = std::ssize(section_.nodes);
    Groups tied = joined(false);
    Groups bodies = joined(true);
    MatrixXd stiffness = MatrixXd::Zero(count, count);
    MatrixXd force = MatrixXd::Zero(count, freedoms_);
    for (const MidLine<double>& wall : section_.walls) {
      const double weight = wall.thickness / max(section_.width(wall), shortest);
      RowVectorXd rise = RowVectorXd::Zero(count);
      rise[index(tied.leader(wall.to))] += 1;
      rise[index(tied.leader(wall.from))] -= 1;
      stiffness += weight * squared(rise);
      force -= weight * rise.transpose() * slide(wall);
    }
    // Fixes the constant of each body, and each node that another stands for.
    for (std::size_t node = 0; node < section_.nodes.size(); ++node) {
      if (bodies.leader(node) == node) stiffness.diagonal()[index(tied.leader(node))] += 1;
      if (tied.leader(node) != node) stiffness.diagonal()[index(node)] = 1;
    }
    MatrixXd warping = stiffness.llt().solve(force);
    for (std::size_t node = 0; node < section_.nodes.size(); ++node)
      warping.row(index(node)) = warping.row(index(tied.leader(node)));
    return warping;
  }

  /// With no net thrust in any body that can slide.
  MatrixXd centred(MatrixXd warping) const {
    Groups bodies = joined(true);
    MatrixXd sums = MatrixXd::Zero(warping.rows(), freedoms_);
    std::vector<double> areas(section_.nodes.size());
    for (const MidLine<double>& wall : section_.walls) {
      const double area = section_.width(wall) * wall.thickness;
      const std::size_t body = bodies.leader(wall.from);
      areas[body] += area;
      sums.row(index(body)) +=
          area / 2 * (warping.row(index(wall.from)) + warping.row(index(wall.to)));
    }
    for (std::size_t node = 0; node < areas.size(); ++node)
      warping.row(index(node)) -= sums.row(index(bodies.leader(node))) / areas[bodies.leader(node)];
    return warping;
  }

  Section<double> section_;
  std::vector<NodeTie> ties_;
  /// For each node, that of its part.
  std::vector<Index> first_freedom_;
  Index freedoms_ = 0;
  /// For each part.
  std::vector<Vector2<double>> shear_centres_;
};

}  // namespace

TiedParts::TiedParts(const Section<double>& section, std::span<const Support> supports, double nu)
    : size_(section.size()) {
  std::vector<Support> ties;
  std::ranges::copy_if(supports, std::back_inserter(ties),
                       [](const Support& support) { return support.tie.has_value(); });
  const RigidParts parts(section, ties);
  const auto [flexure, torsion, work] = parts.energy(nu);
  const MatrixXd all = parts.free_motions({});
  const MatrixXd along_y = parts.free_motions({Freedom::x, Freedom::rotation});
  const MatrixXd along_x = parts.free_motions({Freedom::y, Freedom::rotation});
  const Index bends = along_y.cols() + along_x.cols();
  const Index twists = all.cols() - bends;
  motions_ = {along_y.cols(), along_x.cols(), twists};

  // A twist is about the shear centre, and so shares no flexure with a translation.
  MatrixXd basis(all.rows(), all.cols());
  basis.leftCols(bends) << along_y, along_x;
  const Eigen::HouseholderQR<MatrixXd> shared(all.transpose() * flexure * basis.leftCols(bends));
  basis.rightCols(twists) = all * MatrixXd(shared.householderQ()).rightCols(twists);
  flexure_ = basis.transpose() * flexure * basis;
  torsion_ = basis.transpose() * torsion * basis;
  work_ = basis.transpose() * work * basis / std::ranges::max(section.stress);
}

TiedParts::Buckle TiedParts::buckle(const std::array<double, 3>& lengths) const {
  const auto waves = [&](std::size_t kind) {
    return Eigen::VectorXd::Constant(motions_.at(kind), pi * size_ / lengths.at(kind));
  };
  Eigen::VectorXd thetas(work_.rows());
  thetas << waves(0), waves(1), waves(2);
  const MatrixXd stiffness = thetas.asDiagonal() * flexure_ * thetas.asDiagonal() + torsion_;
  const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXd> roots(work_, stiffness);
  const double greatest = roots.eigenvalues().maxCoeff();
  if (!(greatest > 1e-12 * roots.eigenvalues().norm())) return {infinity, Mode::none};

  const Eigen::VectorXd shape = roots.eigenvectors().rightCols<1>();
  const Eigen::ArrayXd energies = (shape.array() * (stiffness * shape).array()).abs();
  const NamedMode<double> named = name_rigid_motion(energies.head(motions_[0] + motions_[1]).sum(),
                                                    energies.tail(motions_[2]).sum(), 1e-3);
  return {1 / greatest, static_cast<Mode>(named.mode)};
}

}  // namespace bucklemap::detail
