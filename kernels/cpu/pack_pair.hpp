#pragma once

#include <cstddef>

#include <bucklemap/detail/numeric/product.hpp>

namespace bucklemap::detail {

template <class Half>
struct MaskPair {
  Mask<Half> low, high;

  BUCKLEMAP_INLINE friend MaskPair operator&&(const MaskPair& a, const MaskPair& b) {
    return {a.low && b.low, a.high && b.high};
  }
  BUCKLEMAP_INLINE friend MaskPair operator||(const MaskPair& a, const MaskPair& b) {
    return {a.low || b.low, a.high || b.high};
  }
  BUCKLEMAP_INLINE friend MaskPair operator!(const MaskPair& a) { return {!a.low, !a.high}; }
  BUCKLEMAP_INLINE friend bool any(const MaskPair& a) { return any(a.low || a.high); }
};

/// Two packs as one. A small kernel is one long chain of dependent operations, and this gives the
/// core a second to overlap with it. A large kernel would only run out of registers.
template <class Half>
struct PackPair {
  using Flags = MaskPair<Half>;
  static constexpr std::size_t lanes = 2 * Half::lanes;

  Half low, high;

  PackPair() = default;
  BUCKLEMAP_INLINE PackPair(Half first, Half second) : low(first), high(second) {}
  BUCKLEMAP_INLINE PackPair(double value) : low(value), high(low) {}

  BUCKLEMAP_INLINE static PackPair read(const double* source) {
    return {Half::read(source), Half::read(source + Half::lanes)};
  }
  BUCKLEMAP_INLINE void write(double* target) const {
    low.write(target);
    high.write(target + Half::lanes);
  }

  BUCKLEMAP_INLINE friend PackPair operator-(const PackPair& a) { return {-a.low, -a.high}; }
  BUCKLEMAP_INLINE friend PackPair operator+(const PackPair& a, const PackPair& b) {
    return {a.low + b.low, a.high + b.high};
  }
  BUCKLEMAP_INLINE friend PackPair operator-(const PackPair& a, const PackPair& b) {
    return {a.low - b.low, a.high - b.high};
  }
  BUCKLEMAP_INLINE friend Product<PackPair> operator*(const PackPair& a, const PackPair& b) {
    return {{a.low * b.low, a.high * b.high}, a, b};
  }
  BUCKLEMAP_INLINE friend PackPair add_product(const PackPair& c, const PackPair& a,
                                               const PackPair& b) {
    return {add_product(c.low, a.low, b.low), add_product(c.high, a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend PackPair subtract_product(const PackPair& c, const PackPair& a,
                                                    const PackPair& b) {
    return {subtract_product(c.low, a.low, b.low), subtract_product(c.high, a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend PackPair operator/(const PackPair& a, const PackPair& b) {
    return {a.low / b.low, a.high / b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<(const PackPair& a, const PackPair& b) {
    return {a.low < b.low, a.high < b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<=(const PackPair& a, const PackPair& b) {
    return {a.low <= b.low, a.high <= b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator>(const PackPair& a, const PackPair& b) {
    return {a.low > b.low, a.high > b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator>=(const PackPair& a, const PackPair& b) {
    return {a.low >= b.low, a.high >= b.high};
  }

  BUCKLEMAP_INLINE friend PackPair select(const Flags& mask, const PackPair& yes,
                                          const PackPair& no) {
    return {select(mask.low, yes.low, no.low), select(mask.high, yes.high, no.high)};
  }
  BUCKLEMAP_INLINE friend PackPair min(const PackPair& a, const PackPair& b) {
    return {min(a.low, b.low), min(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend PackPair max(const PackPair& a, const PackPair& b) {
    return {max(a.low, b.low), max(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend PackPair abs(const PackPair& a) { return {abs(a.low), abs(a.high)}; }
  BUCKLEMAP_INLINE friend PackPair sqrt(const PackPair& a) { return {sqrt(a.low), sqrt(a.high)}; }
  BUCKLEMAP_INLINE friend PackPair floor(const PackPair& a) {
    return {floor(a.low), floor(a.high)};
  }
};

}  // namespace bucklemap::detail
