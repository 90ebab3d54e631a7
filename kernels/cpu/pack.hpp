#pragma once

#include <cstddef>

// GCC 12 wrongly warns of its own AVX-512 intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>

#include "kernels/cpu/registers.hpp"
#pragma GCC diagnostic pop

#include <bucklemap/detail/numeric/product.hpp>

namespace bucklemap::detail {

template <class Arch>
struct PackMask {
  xsimd::batch_bool<double, Arch> bits;

  BUCKLEMAP_INLINE friend PackMask operator&&(PackMask a, PackMask b) { return {a.bits & b.bits}; }
  BUCKLEMAP_INLINE friend PackMask operator||(PackMask a, PackMask b) { return {a.bits | b.bits}; }
  BUCKLEMAP_INLINE friend PackMask operator!(PackMask a) { return {~a.bits}; }
  BUCKLEMAP_INLINE friend bool any(PackMask a) { return xsimd::any(a.bits); }
};

/// The CPU's `Real`: one grid point to each lane of a register. It holds xsimd to the few
/// operations that mean the same in all its versions and on every processor.
template <class Arch>
struct Pack {
  using Batch = xsimd::batch<double, Arch>;
  using Flags = PackMask<Arch>;
  static constexpr std::size_t lanes = Batch::size;

  Batch values;

  Pack() = default;
  BUCKLEMAP_INLINE Pack(Batch batch) : values(batch) {}
  /// Implicit, so that formulas can mix in constants.
  BUCKLEMAP_INLINE Pack(double value) : values(value) {}

  BUCKLEMAP_INLINE static Pack read(const double* source) { return Batch::load_unaligned(source); }
  BUCKLEMAP_INLINE void write(double* target) const { values.store_unaligned(target); }

  BUCKLEMAP_INLINE friend Pack operator-(Pack a) { return Batch(-a.values.data); }
  BUCKLEMAP_INLINE friend Pack operator+(const Pack& a, const Pack& b) {
    return a.values + b.values;
  }
  BUCKLEMAP_INLINE friend Pack operator-(const Pack& a, const Pack& b) {
    return a.values - b.values;
  }
  BUCKLEMAP_INLINE friend Product<Pack> operator*(Pack a, Pack b) {
    return {a.values * b.values, a, b};
  }
  BUCKLEMAP_INLINE friend Pack add_product(Pack c, Pack a, Pack b) {
    return Batch(registers::add_product(c.values.data, a.values.data, b.values.data));
  }
  BUCKLEMAP_INLINE friend Pack subtract_product(Pack c, Pack a, Pack b) {
    return Batch(registers::subtract_product(c.values.data, a.values.data, b.values.data));
  }
  BUCKLEMAP_INLINE friend Pack operator/(Pack a, Pack b) { return a.values / b.values; }
  BUCKLEMAP_INLINE friend Flags operator<(Pack a, Pack b) { return {a.values < b.values}; }
  BUCKLEMAP_INLINE friend Flags operator<=(Pack a, Pack b) { return {a.values <= b.values}; }
  BUCKLEMAP_INLINE friend Flags operator>(Pack a, Pack b) { return b < a; }
  BUCKLEMAP_INLINE friend Flags operator>=(Pack a, Pack b) { return b <= a; }

  BUCKLEMAP_INLINE friend Pack select(Flags mask, Pack yes, Pack no) {
    return xsimd::select(mask.bits, yes.values, no.values);
  }
  BUCKLEMAP_INLINE friend Pack min(Pack a, Pack b) {
    return Batch(registers::min(a.values.data, b.values.data));
  }
  BUCKLEMAP_INLINE friend Pack max(Pack a, Pack b) {
    return Batch(registers::max(a.values.data, b.values.data));
  }
  BUCKLEMAP_INLINE friend Pack abs(Pack a) { return xsimd::abs(a.values); }
  BUCKLEMAP_INLINE friend Pack sqrt(Pack a) { return xsimd::sqrt(a.values); }
  BUCKLEMAP_INLINE friend Pack floor(Pack a) {
    if constexpr (lanes > 2) return xsimd::floor(a.values);
    // SSE2 rounds by way of integers, which hold neither NaN nor huge values.
    const Flags fits = abs(a) < 0x1p52;
    return select(fits, xsimd::floor(select(fits, a, 0.0).values), a);
  }
};

}  // namespace bucklemap::detail
