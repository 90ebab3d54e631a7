#pragma once

#include <bucklemap/detail/numeric/product.hpp>

namespace bucklemap::detail {

/// A GPU's `Real`: a double that rounds exactly as one lane of a fused pack does.
struct FusedDouble {
  double value;

  FusedDouble() = default;
  /// Implicit, so that formulas can mix in constants.
  BUCKLEMAP_INLINE FusedDouble(double x) : value(x) {}

  using Real = FusedDouble;
  BUCKLEMAP_INLINE static Real read(const double* source) { return *source; }
  BUCKLEMAP_INLINE void write(double* target) const { *target = value; }

  BUCKLEMAP_INLINE friend Real operator-(Real a) { return -a.value; }
  BUCKLEMAP_INLINE friend Real operator+(const Real& a, const Real& b) { return a.value + b.value; }
  BUCKLEMAP_INLINE friend Real operator-(const Real& a, const Real& b) { return a.value - b.value; }
  BUCKLEMAP_INLINE friend Real operator/(Real a, Real b) { return a.value / b.value; }
  BUCKLEMAP_INLINE friend Real add_product(Real c, Real a, Real b) {
    return std::fma(a.value, b.value, c.value);
  }
  BUCKLEMAP_INLINE friend Real subtract_product(Real c, Real a, Real b) {
    return std::fma(-a.value, b.value, c.value);
  }
  BUCKLEMAP_INLINE friend bool operator<(Real a, Real b) { return a.value < b.value; }
  BUCKLEMAP_INLINE friend bool operator<=(Real a, Real b) { return a.value <= b.value; }
  BUCKLEMAP_INLINE friend bool operator>(Real a, Real b) { return a.value > b.value; }
  BUCKLEMAP_INLINE friend bool operator>=(Real a, Real b) { return a.value >= b.value; }

  BUCKLEMAP_INLINE friend Real select(bool mask, Real yes, Real no) { return mask ? yes : no; }
  BUCKLEMAP_INLINE friend Real min(Real a, Real b) { return a < b ? a : b; }
  BUCKLEMAP_INLINE friend Real max(Real a, Real b) { return a > b ? a : b; }
  BUCKLEMAP_INLINE friend Real abs(Real a) { return std::fabs(a.value); }
  BUCKLEMAP_INLINE friend Real sqrt(Real a) { return std::sqrt(a.value); }
  BUCKLEMAP_INLINE friend Real floor(Real a) { return std::floor(a.value); }
};

BUCKLEMAP_INLINE Product<FusedDouble> operator*(FusedDouble a, FusedDouble b) {
  return {a.value * b.value, a, b};
}

}  // namespace bucklemap::detail
