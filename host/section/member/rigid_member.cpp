#include "host/section/member/rigid_member.hpp"

#include <Eigen/Eigenvalues>

namespace bucklemap::detail {
namespace {

using Matrix3 = Eigen::Matrix3d;

/// How far the fibre at `arm` from the shear centre moves, for a unit of each freedom.
Eigen::RowVector3d movement(Freedom freedom, const Vector2<double>& arm) {
  if (freedom == Freedom::x) return {1, 0, -arm.y};
  if (freedom == Freedom::y) return {0, 1, arm.x};
  return {0, 0, 1};
}

/// Narrows `basis` to the motions that leave `fixed` at zero, by making one of its columns zero.
void prescribe(const Eigen::RowVector3d& fixed, Matrix3& basis) {
  const Eigen::RowVector3d row = fixed * basis;
  for (int i = 0; i < 3; ++i) {
    if (std::abs(row[i]) <= 1e-12 * fixed.norm()) continue;
    basis -= Matrix3(basis.col(i) * row / row[i]);
    basis.col(i).setZero();
    return;
  }
}

/// Its columns span the motions that the fixed holds leave free.
Matrix3 free_motions(const RigidMember& member) {
  Matrix3 basis = Matrix3::Identity();
  for (const RigidMember::Hold& hold : member.holds) {
    if (hold.stiffness == infinity)
      prescribe(movement(hold.freedom, hold.place - member.shear_centre), basis);
  }
  return basis;
}

Matrix3 squared(const Eigen::RowVector3d& line) { return line.transpose() * line; }

Matrix3 work_of_stress(const RigidMember& member) {
  const auto& [force, moments, polar] = member.stress;
  const Vector2<double> arm{member.coupling.x * moments.x, member.coupling.y * moments.y};
  return Matrix3{{force, 0, -arm.y}, {0, force, arm.x}, {-arm.y, arm.x, polar}};
}

/// Whether bending about x, bending about y and twist each strain a spring.
std::array<bool, 3> straining(const RigidMember& member, const RigidMember::Hold& spring) {
  const Eigen::RowVector3d line = movement(spring.freedom, spring.place - member.shear_centre);
  const double gyration = sqrt((member.moments.xx + member.moments.yy) / member.moments.area);
  return {line[1] != 0, line[0] != 0,
          spring.freedom == Freedom::rotation || abs(line[2]) > 1e-9 * gyration};
}

/// A spring does less in a shorter wave, by the square of its length. Each is given the shortest
/// effective length of the motions that strain it.
Matrix3 spring_stiffness(const RigidMember& member) {
  Matrix3 springs = Matrix3::Zero();
  for (const RigidMember::Hold& hold : member.holds) {
    if (!hold.is_spring()) continue;
    const std::array<bool, 3> strains = straining(member, hold);
    double factor = 1;
    for (std::size_t i = 0; i < strains.size(); ++i)
      factor = strains.at(i) ? min(factor, member.spring_factors.at(i)) : factor;
    springs += hold.stiffness * square(factor) *
               squared(movement(hold.freedom, hold.place - member.shear_centre));
  }
  return springs;
}

/// On springs, only pinned ends keep a buckle to whole half-waves of the effective length. Other
/// ends are safe with the lowest root at any wave: theory (7.2).
bool needs_every_wave(const RigidMember& member) {
  return std::ranges::any_of(member.holds, [&member](const RigidMember::Hold& hold) {
    if (!hold.is_spring()) return false;
    const std::array<bool, 3> strains = straining(member, hold);
    for (std::size_t i = 0; i < strains.size(); ++i) {
      if (strains.at(i) && member.length_factors.at(i) != 1) return true;
    }
    return member.takes_any_wave;
  });
}

}  // namespace

RigidMember RigidMember::of(const SectionProperties& properties, const Section<double>& section,
                            double nu) {
  RigidMember rigid;
  rigid.moments = properties.moments;
  rigid.shear_centre = properties.shear_centre - properties.moments.centroid;
  rigid.torsional_rigidity = properties.torsion / (2 + 2 * nu);
  rigid.warping = properties.warping;
  rigid.stress = StressResultants::of(section, properties.shear_centre);
  return rigid;
}

void RigidMember::hold(const Support& support, const Section<double>& section,
                       std::span<const double> point, double modulus) {
  holds.push_back({support.freedom, support.place_on(section) - moments.centroid,
                   support.stiffness ? point[*support.stiffness] / modulus : infinity});
}

bool RigidMember::can_buckle() const {
  if (std::ranges::count(holds, infinity, &Hold::stiffness) == 0) return true;
  // With the twist measured as a length, so that all entries are alike in size.
  const Eigen::DiagonalMatrix<double, 3> scale(1, 1,
                                               sqrt(moments.area / (moments.xx + moments.yy)));
  const Matrix3 work = work_of_stress(*this);
  const Matrix3 basis = free_motions(*this) * scale;
  Eigen::SelfAdjointEigenSolver<Matrix3> solver;
  solver.compute(basis.transpose() * work * basis, Eigen::EigenvaluesOnly);
  // Less than this comes from the walls' own bending, which the pattern of stress leaves out.
  return solver.eigenvalues().maxCoeff() > 1e-6 * Matrix3(scale * work * scale).norm();
}

void RigidMember::write(Columns& inputs, std::size_t row) const {
  const Eigen::Vector3d shortening(1 / length_factors[1], 1 / length_factors[0],
                                   1 / length_factors[2]);
  const Matrix3 section{{moments.xx, moments.xy, 0}, {moments.xy, moments.yy, 0}, {0, 0, warping}};
  const Matrix3 basis = free_motions(*this);
  const auto put = [&](OverallKernel::Matrix which, Matrix3 matrix, double eliminated = 0) {
    if (!holds.empty()) matrix = basis.transpose() * matrix * basis;
    for (int i = 0; i < 3 && !holds.empty(); ++i) {
      if (basis.col(i).isZero(0)) matrix(i, i) = eliminated;
    }
    int column = OverallKernel::entry(which, 0);
    for (const double entry :
         {matrix(0, 0), matrix(0, 1), matrix(0, 2), matrix(1, 1), matrix(1, 2), matrix(2, 2)})
      inputs[column++][row] = entry;
  };
  const Vector2<double> to_centroid = -1.0 * shear_centre;
  const Matrix3 twist = squared(movement(Freedom::rotation, {0, 0}));
  inputs[OverallKernel::length][row] = length;
  inputs[OverallKernel::m][row] = half_waves;
  // These steps leave a root under 1e-6 too high.
  constexpr double fine_steps = 1024;
  inputs[OverallKernel::steps][row] = needs_every_wave(*this) ? fine_steps : 1;
  put(OverallKernel::Matrix::flexure, section.cwiseProduct(shortening * shortening.transpose()),
      moments.xx + moments.yy);
  put(OverallKernel::Matrix::torsion, torsional_rigidity * twist);
  put(OverallKernel::Matrix::springs, spring_stiffness(*this));
  put(OverallKernel::Matrix::work, work_of_stress(*this));
  put(OverallKernel::Matrix::translation,
      squared(movement(Freedom::x, to_centroid)) + squared(movement(Freedom::y, to_centroid)));
  put(OverallKernel::Matrix::twist, (moments.xx + moments.yy) / moments.area * twist);
}

}  // namespace bucklemap::detail
