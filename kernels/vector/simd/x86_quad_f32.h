/* Four floats, for AVX2 and AVX-512. */
#include <immintrin.h>

typedef __m256 octet;
#define octet_splat _mm256_set1_ps
#define octet_load _mm256_loadu_ps
#define octet_fma _mm256_fmadd_ps

typedef __m128 quad;

#define quad_splat _mm_set1_ps
#define quad_add _mm_add_ps
#define quad_sub _mm_sub_ps
#define quad_mul _mm_mul_ps
#define quad_div _mm_div_ps
#define quad_fma _mm_fmadd_ps
#define quad_fnma _mm_fnmadd_ps
#define quad_max _mm_max_ps

BT_INLINE quad quad_load(const void *from) { return _mm_loadu_ps(from); }
BT_INLINE void quad_store(void *to, quad q) { _mm_storeu_ps(to, q); }
BT_INLINE quad quad_abs(quad q) { return _mm_andnot_ps(_mm_set1_ps(-0.0f), q); }
BT_INLINE quad quad_last(quad q) { return _mm_permute_ps(q, 0xff); }

#include "x86_partial.h"
#define quad_load_first x86_load_floats
#define quad_store_first x86_store_floats
