#pragma once

// Fused multiply-adds are chosen here and never by the compiler, whose contraction is off. A
// product fuses with the sum or difference that it is written in, and of two products the right one
// does. Giving a product a name of type `Real` rounds it. So the source alone fixes every bit.

#include <type_traits>

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

/// What `operator*` returns for a `Real` that has `add_product` and `subtract_product`. It is the
/// rounded product, and remembers its factors; the compiler drops whichever part goes unused.
template <class Real>
struct Product : Real {
  Real left, right;

  BUCKLEMAP_INLINE Product(const Real& rounded, const Real& a, const Real& b)
      : Real(rounded), left(a), right(b) {}

  BUCKLEMAP_INLINE friend Product operator-(const Product& p) {
    return {-static_cast<const Real&>(p), -p.left, p.right};
  }

  BUCKLEMAP_INLINE friend Real operator+(const Product& p, const Real& c) {
    return add_product(c, p.left, p.right);
  }
  BUCKLEMAP_INLINE friend Real operator-(const Product& p, const Real& c) {
    return add_product(-c, p.left, p.right);
  }
  BUCKLEMAP_INLINE friend Real operator+(const Real& c, const Product& p) {
    return add_product(c, p.left, p.right);
  }
  BUCKLEMAP_INLINE friend Real operator-(const Real& c, const Product& p) {
    return subtract_product(c, p.left, p.right);
  }
  BUCKLEMAP_INLINE friend Real operator+(const Product& p, const Product& q) {
    return add_product(p, q.left, q.right);
  }
  BUCKLEMAP_INLINE friend Real operator-(const Product& p, const Product& q) {
    return subtract_product(p, q.left, q.right);
  }
};

template <class Real>
struct RoundedType<Product<Real>> {
  using Type = Real;
};

}  // namespace bucklemap::detail
