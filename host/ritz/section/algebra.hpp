#pragma once

#include <Eigen/Cholesky>
#include <Eigen/SparseCore>

namespace bucklemap::detail {

using Index = Eigen::Index;
using Dense = Eigen::MatrixXd;
using Sparse = Eigen::SparseMatrix<double>;
using DenseVector = Eigen::VectorXd;

/// Irregular, so that it has a part of every buckle.
inline DenseVector irregular_vector(Index size) {
  DenseVector values(size);
  for (Index i = 0; i < size; ++i)
    values[i] = std::fmod(0.6180339887 * static_cast<double>((i + 1) * (i + 3)), 1.0) - 0.45;
  return values;
}

inline Dense block_diagonal(const Dense& first, const Dense& second) {
  Dense both = Dense::Zero(first.rows() + second.rows(), first.cols() + second.cols());
  both.topLeftCorner(first.rows(), first.cols()) = first;
  both.bottomRightCorner(second.rows(), second.cols()) = second;
  return both;
}

}  // namespace bucklemap::detail
