#include "host/ritz/section/pencil.hpp"

#include <Eigen/Eigenvalues>

#include "host/ritz/section/exact_section.hpp"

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

Eigenpair Pencil::lowest_pair(double guess, double tolerance) {
  constexpr int max_rounds = 60;
  double stable = 0.85 * guess;
  while (!factor(stable)) {
    if (stable == 0) return {0, irregular_vector(stiffness_.rows())};
    stable = stable > 0.01 * guess ? 0.4 * stable : 0;
  }
  for (int round = 0; round < max_rounds; ++round) {
    const std::vector<Eigenpair> pairs = lowest_pairs(1);
    if (pairs.empty() && work_.norm() == 0) return {infinity, irregular_vector(stiffness_.rows())};
    const double high = pairs.empty() ? 4 * stable + guess : pairs.front().root * (1 - tolerance);
    if (!pairs.empty() && (high <= stable || factor(high))) return pairs.front();
    // From nearer to the root, it stands further apart from the others.
    double step = 0.95 * (high - stable);
    while (!factor(stable + step)) step /= 2;
    stable += step;
  }
  throw Unsure();
}

}  // namespace bucklemap::detail
