#pragma once

// The mechanics are written once over a `Real`: one number on a GPU, a SIMD pack on a CPU. This
// file gives double the vocabulary of a pack. Comparisons yield a `Mask`, `select` stands for `if`,
// and `any` guards work that no lane needs. A lane's result must never depend on its neighbours.

#include <cmath>
#include <limits>
#include <numbers>
#include <type_traits>
#include <utility>

// Code is inlined into a few large functions, each marked OUTLINE. Where those are cut decides the
// build time. On a GPU, whatever crosses a cut by reference is in memory, not in registers.
#ifdef __CUDACC__
#define BUCKLEMAP_INLINE __host__ __device__ __forceinline__
#define BUCKLEMAP_OUTLINE __host__ __device__ __noinline__
#define BUCKLEMAP_OUTLINE_ON_GPU BUCKLEMAP_OUTLINE
#define BUCKLEMAP_OUTLINE_ON_CPU BUCKLEMAP_INLINE
#define BUCKLEMAP_UNROLL
#else
#define BUCKLEMAP_OUTLINE_ON_GPU BUCKLEMAP_INLINE
#define BUCKLEMAP_OUTLINE_ON_CPU BUCKLEMAP_OUTLINE
#define BUCKLEMAP_UNROLL _Pragma("GCC unroll 8")
// Forced inlining makes a build with sanitizers very slow.
#if defined(__OPTIMIZE__) && !defined(BUCKLEMAP_SANITIZE)
#define BUCKLEMAP_OUTLINE [[gnu::noinline, gnu::flatten]]
// GCC flattens to any depth. Forcing each level as well would treble its time.
#ifdef __clang__
#define BUCKLEMAP_INLINE [[gnu::always_inline]] inline
#else
#define BUCKLEMAP_INLINE inline
#endif
#else
#define BUCKLEMAP_INLINE inline
#define BUCKLEMAP_OUTLINE
#endif
#endif
#ifdef __CUDA_ARCH__
#define BUCKLEMAP_KEEP_LOOP _Pragma("unroll 1")
#define BUCKLEMAP_UNROLL_ON_GPU _Pragma("unroll")
#else
#define BUCKLEMAP_KEEP_LOOP
#define BUCKLEMAP_UNROLL_ON_GPU
#endif
/// After a lambda's parameters, inlines it as BUCKLEMAP_INLINE does a function.
#define BUCKLEMAP_LAMBDA __attribute__((always_inline))

namespace bucklemap::detail {

inline constexpr double pi = std::numbers::pi;
inline constexpr double pi_squared = pi * pi;
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <class Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

template <class Real>
struct RoundedType {
  using Type = Real;
};

/// The `Real` that an expression stands for: a product may have a type of its own (product.hpp).
template <class Expression>
using Rounded = typename RoundedType<Expression>::Type;

/// What a caller lends. A GPU takes a copy, which it can keep in registers.
template <class Value>
#ifdef __CUDACC__
using Borrowed = const Value;
#else
using Borrowed = const Value&;
#endif

/// A parameter that takes no part in deducing `Real`, and so may be given a product.
template <class Real>
using Same = std::type_identity_t<Real>;

BUCKLEMAP_INLINE bool any(bool mask) { return mask; }
BUCKLEMAP_INLINE double select(bool mask, double yes, double no) { return mask ? yes : no; }
BUCKLEMAP_INLINE double min(double a, double b) { return a < b ? a : b; }
BUCKLEMAP_INLINE double max(double a, double b) { return a > b ? a : b; }
BUCKLEMAP_INLINE double abs(double x) { return std::fabs(x); }
BUCKLEMAP_INLINE double sqrt(double x) { return std::sqrt(x); }
BUCKLEMAP_INLINE double floor(double x) { return std::floor(x); }

template <class Real>
BUCKLEMAP_INLINE auto square(const Real& x) {
  return x * x;
}

template <class Real>
BUCKLEMAP_INLINE auto cube(const Real& x) {
  return x * x * x;
}

template <class Real>
BUCKLEMAP_INLINE Rounded<Real> clamp(const Real& x, const Rounded<Real>& low,
                                     const Rounded<Real>& high) {
  return min(max(x, low), high);
}

template <class Real>
BUCKLEMAP_INLINE Mask<Real> exceeds(const Real& x, double noise) {
  return abs(x) > noise;
}

/// False for NaN too.
template <class Real>
BUCKLEMAP_INLINE Mask<Real> is_finite(const Real& x) {
  return abs(x) < infinity;
}

/// `select` for masks.
template <class Flags>
BUCKLEMAP_INLINE Flags select_mask(const Flags& mask, const Flags& yes, const Flags& no) {
  return (mask && yes) || (!mask && no);
}

/// An enumerator as kernels output it.
template <class Enum>
BUCKLEMAP_INLINE constexpr double code(Enum value) {
  return static_cast<double>(static_cast<std::underlying_type_t<Enum>>(value));
}

/// The lower root of a x² − b x + c, with b, c > 0, in the form that survives a → 0.
template <class Real>
BUCKLEMAP_INLINE Real lower_quadratic_root(const Real& a, const Same<Real>& b,
                                           const Same<Real>& c) {
  return 2.0 * c / (b + sqrt(max(b * b - 4.0 * a * c, Real(0.0))));
}

}  // namespace bucklemap::detail
