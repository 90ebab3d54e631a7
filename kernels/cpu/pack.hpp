#pragma once

#include <cstddef>

// GCC 12 wrongly warns of its own AVX-512 intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail {

// The root finder is one long chain of dependent operations, so each pack is two registers, which
// gives the core independent work to overlap. Named halves compile far faster than an array.

template <class Arch>
struct PackMask {
  xsimd::batch_bool<double, Arch> low, high;

  BUCKLEMAP_INLINE friend PackMask operator&&(PackMask a, PackMask b) {
    return {a.low & b.low, a.high & b.high};
  }
  BUCKLEMAP_INLINE friend PackMask operator||(PackMask a, PackMask b) {
    return {a.low | b.low, a.high | b.high};
  }
  BUCKLEMAP_INLINE friend PackMask operator!(PackMask a) { return {~a.low, ~a.high}; }
  BUCKLEMAP_INLINE friend bool any(PackMask a) { return xsimd::any(a.low | a.high); }
};

/// The CPU's `Real`: one grid point to a lane.
template <class Arch>
struct Pack {
  using Batch = xsimd::batch<double, Arch>;
  using Flags = PackMask<Arch>;
  static constexpr std::size_t lanes = 2 * Batch::size;

  Batch low, high;

  Pack() = default;
  BUCKLEMAP_INLINE Pack(Batch first, Batch second) : low(first), high(second) {}
  /// Implicit, so that formulas can mix in constants.
  BUCKLEMAP_INLINE Pack(double value) : low(value), high(low) {}

  BUCKLEMAP_INLINE static Pack load(const double* source) {
    return {Batch::load_unaligned(source), Batch::load_unaligned(source + Batch::size)};
  }
  BUCKLEMAP_INLINE void store(double* target) const {
    low.store_unaligned(target);
    high.store_unaligned(target + Batch::size);
  }

  BUCKLEMAP_INLINE friend Pack operator-(Pack a) { return {-a.low, -a.high}; }
  BUCKLEMAP_INLINE friend Pack operator+(Pack a, Pack b) {
    return {a.low + b.low, a.high + b.high};
  }
  BUCKLEMAP_INLINE friend Pack operator-(Pack a, Pack b) {
    return {a.low - b.low, a.high - b.high};
  }
  BUCKLEMAP_INLINE friend Pack operator*(Pack a, Pack b) {
    return {a.low * b.low, a.high * b.high};
  }
  BUCKLEMAP_INLINE friend Pack operator/(Pack a, Pack b) {
    return {a.low / b.low, a.high / b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<(Pack a, Pack b) {
    return {a.low < b.low, a.high < b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator<=(Pack a, Pack b) {
    return {a.low <= b.low, a.high <= b.high};
  }
  BUCKLEMAP_INLINE friend Flags operator>(Pack a, Pack b) { return b < a; }
  BUCKLEMAP_INLINE friend Flags operator>=(Pack a, Pack b) { return b <= a; }

  BUCKLEMAP_INLINE friend Pack select(Flags mask, Pack yes, Pack no) {
    return {xsimd::select(mask.low, yes.low, no.low), xsimd::select(mask.high, yes.high, no.high)};
  }
  BUCKLEMAP_INLINE friend Pack min(Pack a, Pack b) {
    return {xsimd::min(a.low, b.low), xsimd::min(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Pack max(Pack a, Pack b) {
    return {xsimd::max(a.low, b.low), xsimd::max(a.high, b.high)};
  }
  BUCKLEMAP_INLINE friend Pack abs(Pack a) { return {xsimd::abs(a.low), xsimd::abs(a.high)}; }
  BUCKLEMAP_INLINE friend Pack sqrt(Pack a) { return {xsimd::sqrt(a.low), xsimd::sqrt(a.high)}; }
  BUCKLEMAP_INLINE friend Pack floor(Pack a) { return {xsimd::floor(a.low), xsimd::floor(a.high)}; }
};

}  // namespace bucklemap::detail
