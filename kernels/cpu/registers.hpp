#pragma once

// The operations for which xsimd will not do, since their bits differ between its versions or
// between processors. A minimum is `a < b ? a : b`, at zeros and NaN too, and a maximum likewise.

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include <bucklemap/detail/numeric/real.hpp>

namespace bucklemap::detail::registers {

#if defined(__AVX512F__)
BUCKLEMAP_INLINE __m512d add_product(__m512d c, __m512d a, __m512d b) {
  return _mm512_fmadd_pd(a, b, c);
}
BUCKLEMAP_INLINE __m512d subtract_product(__m512d c, __m512d a, __m512d b) {
  return _mm512_fnmadd_pd(a, b, c);
}
BUCKLEMAP_INLINE __m512d min(__m512d a, __m512d b) { return _mm512_min_pd(a, b); }
BUCKLEMAP_INLINE __m512d max(__m512d a, __m512d b) { return _mm512_max_pd(a, b); }
#endif

#if defined(__AVX2__) && defined(__FMA__)
BUCKLEMAP_INLINE __m256d add_product(__m256d c, __m256d a, __m256d b) {
  return _mm256_fmadd_pd(a, b, c);
}
BUCKLEMAP_INLINE __m256d subtract_product(__m256d c, __m256d a, __m256d b) {
  return _mm256_fnmadd_pd(a, b, c);
}
BUCKLEMAP_INLINE __m256d min(__m256d a, __m256d b) { return _mm256_min_pd(a, b); }
BUCKLEMAP_INLINE __m256d max(__m256d a, __m256d b) { return _mm256_max_pd(a, b); }
#endif

#if defined(__aarch64__)
BUCKLEMAP_INLINE float64x2_t add_product(float64x2_t c, float64x2_t a, float64x2_t b) {
  return vfmaq_f64(c, a, b);
}
BUCKLEMAP_INLINE float64x2_t subtract_product(float64x2_t c, float64x2_t a, float64x2_t b) {
  return vfmsq_f64(c, a, b);
}
BUCKLEMAP_INLINE float64x2_t min(float64x2_t a, float64x2_t b) {
  return vbslq_f64(vcltq_f64(a, b), a, b);
}
BUCKLEMAP_INLINE float64x2_t max(float64x2_t a, float64x2_t b) {
  return vbslq_f64(vcgtq_f64(a, b), a, b);
}
#endif

#if defined(__x86_64__)
// SSE2 cannot fuse, and rounds twice, as plain doubles do.
BUCKLEMAP_INLINE __m128d add_product(__m128d c, __m128d a, __m128d b) { return c + a * b; }
BUCKLEMAP_INLINE __m128d subtract_product(__m128d c, __m128d a, __m128d b) { return c - a * b; }
BUCKLEMAP_INLINE __m128d min(__m128d a, __m128d b) { return _mm_min_pd(a, b); }
BUCKLEMAP_INLINE __m128d max(__m128d a, __m128d b) { return _mm_max_pd(a, b); }
#endif

}  // namespace bucklemap::detail::registers
