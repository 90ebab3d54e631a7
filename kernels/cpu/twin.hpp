#pragma once

#include <cstddef>

#include <bucklemap/detail/numeric/product.hpp>

namespace bucklemap::detail {

template <class Half>
struct TwinMask {
  Mask<Half> low, high;

  BUCKLEMAP_INLINE friend TwinMask operator&&(const TwinMask& a, const TwinMask& b) {
    return {a.low && b.low, a.high && b.high};
  }
  BUCKLEMAP_INLINE friend TwinMask operator||(const TwinMask& a, const TwinMask& b) {
    return {a.low || b.low, a.high || b.high};
  }
  BUCKLEMAP_INLINE friend TwinMask operator!(const TwinMask& a) { return {!a.low, !a.high}; }
  BUCKLEMAP_INLINE friend bool any(const TwinMask& a) { return any(a.low || a.high); }
};

/// Two packs as one. A small kernel is one long chain of dependent operations, and this gives the
/// core a second to overlap with it. A large kernel would only run out of registers.
template <class Half>
struct Twin {
  using Flags = TwinMask<Half>;
  static constexpr std::size_t lanes = 2 * Half::lanes;

  Half low, high;

  Twin() = default;
  BUCKLEMAP_INLINE Twin(Half first, Half second) : low(first), high(second) {}
  BUCKLEMAP_INLINE Twin(double value) : low(value), high(low) {}

  BUCKLEMAP_INLINE static Twin read(const double* source) {
    return {Half::read(source), Half::read(source + Half::lanes)};
  }
  BUCKLEMAP_INLINE void write(double* target) const {
    low.write(target);
    high.write(target + Half::lanes);
  }

  BUCKLEMAP_INLINE friend Twin operator-(const Twin& a) { return {-a.low, -a.high}; }
  BUCKLEMAP_INLINE friend Twin operator+(const Twin& a, const Twin& b) {
    return {a.low + b.low, a.high + b.high};
  }
  BUCKLEMAP_INLINE friend Twin operator-(const Twin& a, const Twin& b) {
    return {a.low - b.low, a.high - b.high};
  }
  BUCKLEMAP_INLINE friend Product<Twin> operator*(const Twin& a, const Twin& b) {
    return {{a.low * b.low, a.high * b.high}, a, b};
  }
  BUCKLEMAP_INLINE friend Twin add_product(const Twin& c, const Twin& a, const Twin& b) {
    return {add_product(c.low, a.low, b.low), add_product(c.high, a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Twin subtract_product(const Twin& c, const Twin& a, const Twin& b) {
    return {subtract_product(c.low, a.low, b.low), subtract_product(c.high, a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Twin operator/(const Twin& a, const Twin& b) {
    return {a.low / b.low, a.high / b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<(const Twin& a, const Twin& b) {
    return {a.low < b.low, a.high < b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<=(const Twin& a, const Twin& b) {
    return {a.low <= b.low, a.high <= b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator>(const Twin& a, const Twin& b) {
    return {a.low > b.low, a.high > b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator>=(const Twin& a, const Twin& b) {
    return {a.low >= b.low, a.high >= b.high};
  }

  BUCKLEMAP_INLINE friend Twin select(const Flags& mask, const Twin& yes, const Twin& no) {
    return {select(mask.low, yes.low, no.low), select(mask.high, yes.high, no.high)};
  }
  BUCKLEMAP_INLINE friend Twin min(const Twin& a, const Twin& b) {
    return {min(a.low, b.low), min(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Twin max(const Twin& a, const Twin& b) {
    return {max(a.low, b.low), max(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Twin abs(const Twin& a) { return {abs(a.low), abs(a.high)}; }
  BUCKLEMAP_INLINE friend Twin sqrt(const Twin& a) { return {sqrt(a.low), sqrt(a.high)}; }
  BUCKLEMAP_INLINE friend Twin floor(const Twin& a) { return {floor(a.low), floor(a.high)}; }
};

}  // namespace bucklemap::detail
