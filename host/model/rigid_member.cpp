#include "host/model/rigid_member.hpp"

#include <Eigen/Core>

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

}  // namespace

void RigidMember::write(TileWork& tile, Launch overall, std::size_t row) const {
  const Eigen::Vector3d shortening(1 / length_factors[1], 1 / length_factors[0],
                                   1 / length_factors[2]);
  const Matrix3 section{{moments.xx, moments.xy, 0}, {moments.xy, moments.yy, 0}, {0, 0, warping}};
  const Vector2<double> arm = coupling * stress.moments;
  const Matrix3 work{
      {stress.force, 0, -arm.y}, {0, stress.force, arm.x}, {-arm.y, arm.x, stress.polar}};
  const auto squared = [](const Eigen::RowVector3d& line) {
    return Matrix3(line.transpose() * line);
  };

  Matrix3 springs = Matrix3::Zero();
  Matrix3 basis = Matrix3::Identity();
  for (const Hold& hold : holds) {
    const Eigen::RowVector3d line = movement(hold.freedom, hold.place - shear_centre);
    if (hold.stiffness == infinity) {
      prescribe(line, basis);
    } else {
      springs += hold.stiffness * squared(line);
    }
  }

  const auto put = [&](OverallKernel::Matrix which, const Matrix3& matrix, double eliminated = 0) {
    Matrix3 reduced = basis.transpose() * matrix * basis;
    for (int i = 0, entry = 0; i < 3; ++i) {
      if (basis.col(i).isZero(0)) reduced(i, i) = eliminated;
      for (int j = i; j < 3; ++j)
        tile[overall.input(OverallKernel::entry(which, entry++))][row] = reduced(i, j);
    }
  };
  const Vector2<double> to_centroid = -1.0 * shear_centre;
  const Matrix3 twist = squared(movement(Freedom::rotation, {0, 0}));
  tile[overall.input(OverallKernel::length)][row] = length;
  tile[overall.input(OverallKernel::m)][row] = half_waves;
  put(OverallKernel::Matrix::flexure, section.cwiseProduct(shortening * shortening.transpose()),
      moments.xx + moments.yy);
  put(OverallKernel::Matrix::torsion, torsional_rigidity * twist);
  put(OverallKernel::Matrix::springs, springs);
  put(OverallKernel::Matrix::work, work);
  put(OverallKernel::Matrix::translation,
      squared(movement(Freedom::x, to_centroid)) + squared(movement(Freedom::y, to_centroid)));
  put(OverallKernel::Matrix::twist, (moments.xx + moments.yy) / moments.area * twist);
}

}  // namespace bucklemap::detail
