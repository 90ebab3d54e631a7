#pragma once

// Small dense matrices whose size is known only at run time, in a point's scratch space.

#include <cassert>

#include <bucklemap/detail/numeric/lowest_root.hpp>

namespace bucklemap::detail {

template <class Memory>
struct ScratchMatrix {
  using Real = typename Memory::Real;

  Memory memory;
  int first;
  int rows, columns;

  BUCKLEMAP_INLINE Real operator()(int row, int column) const {
    return memory.read(at(row, column));
  }
  BUCKLEMAP_INLINE void set(int row, int column, const Real& value) const {
    memory.write(at(row, column), value);
  }
  BUCKLEMAP_INLINE void set_symmetric(int row, int column, const Real& value) const {
    set(row, column, value);
    set(column, row, value);
  }
  BUCKLEMAP_INLINE int at(int row, int column) const {
    assert(row >= 0 && row < rows && column >= 0 && column < columns);
    return first + row * columns + column;
  }

  /// Multiplies a column of this matrix by a column of another.
  BUCKLEMAP_INLINE Real dot(int column, const ScratchMatrix& other, int other_column) const {
    Real sum(0.0);
    for (int i = 0; i < rows; ++i) sum = sum + (*this)(i, column) * other(i, other_column);
    return sum;
  }

  /// Replaces the lower triangle of a symmetric matrix with L and D of L D Lᵀ. It is stable if it
  /// is positive definite.
  BUCKLEMAP_OUTLINE Probe<Real> factor() const {
    // A copy is known not to change as its entries are written.
    const ScratchMatrix a = *this;
    Probe<Real> result{Real(1.0), Real(0.0) < 1.0};
    for (int k = 0; k < a.rows; ++k) {
      // A search can land on a root to the last bit.
      const Real pivot =
          select(exceeds(a(k, k), 0.0) || !is_finite(a(k, k)), a(k, k), Real(-1e-100));
      a.set(k, k, pivot);
      result = {result.determinant * pivot, result.stable && pivot > 0.0};
      const Real inverse = 1.0 / pivot;
      for (int i = a.rows - 1; i > k; --i) {
        const Real multiplier = a(i, k) * inverse;
        for (int j = k + 1; j <= i; ++j) a.set(i, j, a(i, j) - multiplier * a(j, k));
        a.set(i, k, multiplier);
      }
    }
    return result;
  }

  /// Once this is factored: replaces `other` with (L √D)⁻¹ times it. With `upper`, only the entries
  /// on and above its diagonal are wanted.
  BUCKLEMAP_OUTLINE void whiten(const ScratchMatrix other, bool upper = false) const {
    const ScratchMatrix a = *this;
    for (int column = 0; column < other.columns; column += 2) {
      // Two columns at a time, so that neither sum waits for itself.
      const int second = column + 1 < other.columns ? column + 1 : column;
      for (int i = 0; i < (upper ? second + 1 : a.rows); ++i) {
        Real left = other(i, column);
        Real right = other(i, second);
        for (int k = 0; k < i; ++k) {
          left = left - a(i, k) * other(k, column);
          right = right - a(i, k) * other(k, second);
        }
        other.set(i, column, left);
        other.set(i, second, right);
      }
    }
    for (int i = 0; i < a.rows; ++i) {
      const Real scale = 1.0 / sqrt(a(i, i));
      for (int column = upper ? i : 0; column < other.columns; ++column)
        other.set(i, column, scale * other(i, column));
    }
  }

  /// Applies that change of basis on both sides of a symmetric `form`.
  BUCKLEMAP_INLINE void whiten_form(const ScratchMatrix form) const {
    whiten(form);
    form.transpose();
    whiten(form, true);
    for (int i = 0; i < form.rows; ++i) {
      for (int j = 0; j < i; ++j) form.set(i, j, form(j, i));
    }
  }

  BUCKLEMAP_INLINE void transpose() const {
    for (int i = 0; i < rows; ++i) {
      for (int j = 0; j < i; ++j) {
        const Real below = (*this)(i, j);
        set(i, j, (*this)(j, i));
        set(j, i, below);
      }
    }
  }
};

}  // namespace bucklemap::detail
