#include "host/ritz/section/pencil.hpp"

#include <Eigen/Eigenvalues>

#include <utility>

namespace bucklemap::detail {

void Pencil::set(Sparse stiffness, Sparse work) {
  stiffness_.swap(stiffness);
  work_.swap(work);
}

bool Pencil::factor(double load) {
  const Sparse loaded = stiffness_ - load * work_;
  if (!std::exchange(is_ordered_, true)) factors_.analyzePattern(loaded);
  factors_.factorize(loaded);
  load_ = load;
  return factors_.info() == Eigen::Success;
}

/// With the loaded stiffness as L Lᵀ, the eigenvalues of L⁻¹ work L⁻ᵀ are 1 / (root − load).
std::vector<Eigenpair> Pencil::lowest_pairs(int count) const {
  const auto shape_of = [this](const DenseVector& whitened) {
    return DenseVector(factors_.permutationPinv() * factors_.matrixU().solve(whitened));
  };
  const Index size = stiffness_.rows();
  const Index most_steps = std::min<Index>(size, 8 + count);
  Dense krylov(size, most_steps);
  DenseVector diagonal(most_steps);
  DenseVector beside(most_steps);
  DenseVector next = irregular_vector(size).normalized();
  Index steps = 0;
  while (steps < most_steps) {
    krylov.col(steps) = next;
    next = factors_.permutationP() * DenseVector(work_ * shape_of(next));
    factors_.matrixL().solveInPlace(next);
    diagonal[steps] = krylov.col(steps).dot(next);
    const double before = next.norm();
    const auto so_far = krylov.leftCols(++steps);
    for (int pass = 0; pass < 2; ++pass) next -= so_far * DenseVector(so_far.transpose() * next);
    beside[steps - 1] = next.norm();
    if (!(next.norm() > 1e-10 * before)) break;
    next.normalize();
  }

  Eigen::SelfAdjointEigenSolver<Dense> small;
  // It takes entries to be negligible by their absolute size.
  const double scale = std::max(diagonal.head(steps).norm() + beside[0], 1e-300);
  small.computeFromTridiagonal(diagonal.head(steps) / scale, beside.head(steps - 1) / scale);
  std::vector<Eigenpair> pairs;
  for (Index i = steps - 1; i >= 0 && std::ssize(pairs) < count && small.eigenvalues()[i] > 0;
       --i) {
    pairs.push_back({load_ + 1 / (scale * small.eigenvalues()[i]),
                     shape_of(krylov.leftCols(steps) * small.eigenvectors().col(i))});
  }
  return pairs;
}

}  // namespace bucklemap::detail
