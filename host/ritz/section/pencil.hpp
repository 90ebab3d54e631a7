#pragma once

#include <Eigen/SparseCholesky>

#include "host/ritz/section/algebra.hpp"

namespace bucklemap::detail {

struct Eigenpair {
  double root;
  DenseVector shape;
};

/// The roots of stiffness − load · work, for sparse matrices whose patterns never change.
class Pencil {
 public:
  void set(Sparse stiffness, Sparse work);
  const Sparse& stiffness() const { return stiffness_; }

  /// Whether the load is below every root. The two functions that follow need one that is.
  bool factor(double load);
  Dense solve(const Dense& forces) const { return factors_.solve(forces); }
  /// Upper bounds of up to `count` roots, from the lowest, by Lanczos's method.
  std::vector<Eigenpair> lowest_pairs(int count) const;

 private:
  Sparse stiffness_, work_;
  Eigen::SimplicialLLT<Sparse> factors_;
  bool is_ordered_ = false;
  double load_ = 0;
};

}  // namespace bucklemap::detail
