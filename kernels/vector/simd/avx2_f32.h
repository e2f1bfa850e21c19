#include "x86_vec4_f32.h"

typedef __m256 wide;
typedef int32_t lane_indices __attribute__((vector_size(sizeof(wide))));
#define BT_WIDE_HOLDS_VEC4S
enum { LANES = 8 };

#define wide_splat _mm256_set1_ps
#define wide_add _mm256_add_ps
#define wide_sub _mm256_sub_ps
#define wide_mul _mm256_mul_ps
#define wide_div _mm256_div_ps
#define wide_fma _mm256_fmadd_ps
#define wide_fnma _mm256_fnmadd_ps
#define wide_max _mm256_max_ps
#define wide_min _mm256_min_ps
#define wide_sqrt _mm256_sqrt_ps

BT_INLINE wide wide_load(const void *from) { return _mm256_loadu_ps(from); }
BT_INLINE void wide_store(void *to, wide x) { _mm256_storeu_ps(to, x); }
BT_INLINE wide wide_abs(wide x) { return _mm256_andnot_ps(_mm256_set1_ps(-0.0f), x); }

BT_INLINE unsigned wide_between_mask(wide low, wide a, wide b, wide high) {
  return (unsigned)_mm256_movemask_ps(
      _mm256_and_ps(_mm256_cmp_ps(a, low, _CMP_GT_OQ), _mm256_cmp_ps(b, high, _CMP_LT_OQ)));
}

BT_INLINE void wide_zip2(wide x, wide y, wide *out) {
  const wide low = _mm256_unpacklo_ps(x, y);
  const wide high = _mm256_unpackhi_ps(x, y);
  out[0] = _mm256_permute2f128_ps(low, high, 0x20);
  out[1] = _mm256_permute2f128_ps(low, high, 0x31);
}

/* 3 and 8 share no factor, so one permutation of each input serves all three outputs. */
BT_INLINE void wide_zip3(wide x, wide y, wide z, wide *out) {
  x = _mm256_permutevar8x32_ps(x, _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5));
  y = _mm256_permutevar8x32_ps(y, _mm256_setr_epi32(5, 0, 3, 6, 1, 4, 7, 2));
  z = _mm256_permutevar8x32_ps(z, _mm256_setr_epi32(2, 5, 0, 3, 6, 1, 4, 7));
  out[0] = _mm256_blend_ps(_mm256_blend_ps(x, y, 0x92), z, 0x24);
  out[1] = _mm256_blend_ps(_mm256_blend_ps(z, x, 0x92), y, 0x24);
  out[2] = _mm256_blend_ps(_mm256_blend_ps(y, z, 0x92), x, 0x24);
}

/* Transposes the 4 x 4 block in each half. */
BT_INLINE void wide_transpose_blocks(const wide *in, wide *out) {
  const wide a = _mm256_unpacklo_ps(in[0], in[1]);
  const wide b = _mm256_unpackhi_ps(in[0], in[1]);
  const wide c = _mm256_unpacklo_ps(in[2], in[3]);
  const wide d = _mm256_unpackhi_ps(in[2], in[3]);
  out[0] = _mm256_shuffle_ps(a, c, 0x44);
  out[1] = _mm256_shuffle_ps(a, c, 0xee);
  out[2] = _mm256_shuffle_ps(b, d, 0x44);
  out[3] = _mm256_shuffle_ps(b, d, 0xee);
}

BT_INLINE void wide_to_vec4s(const wide *in, vec4 *out) {
  wide rows[4];
  wide_transpose_blocks(in, rows);
  for (int i = 0; i < 4; i++) {
    out[i] = _mm256_castps256_ps128(rows[i]);
    out[i + 4] = _mm256_extractf128_ps(rows[i], 1);
  }
}

BT_INLINE void wide_from_vec4s(const vec4 *in, wide *out) {
  wide rows[4];
  for (int i = 0; i < 4; i++)
    rows[i] = _mm256_set_m128(in[i + 4], in[i]);
  wide_transpose_blocks(rows, out);
}

BT_INLINE wide wide_load_uints(const void *from, size_t size) {
  return _mm256_cvtepi32_ps(size == 1 ? _mm256_cvtepu8_epi32(_mm_loadu_si64(from))
                                      : _mm256_cvtepu16_epi32(_mm_loadu_si128(from)));
}

BT_INLINE void wide_store_uints(void *to, wide x, size_t size) {
  const __m256i levels = _mm256_cvtps_epi32(x);
  const __m128i shorts =
      _mm_packus_epi32(_mm256_castsi256_si128(levels), _mm256_extracti128_si256(levels, 1));
  if (size == 1)
    _mm_storeu_si64(to, _mm_packus_epi16(shorts, shorts));
  else
    _mm_storeu_si128(to, shorts);
}

BT_INLINE wide wide_permute(wide x, lane_indices lanes) {
  return _mm256_permutevar8x32_ps(x, (__m256i)lanes);
}

BT_INLINE void wide_transpose_vec4s(wide *rows) {
  const wide first = _mm256_permute2f128_ps(rows[0], rows[1], 0x20);
  rows[1] = _mm256_permute2f128_ps(rows[0], rows[1], 0x31);
  rows[0] = first;
}

BT_INLINE wide wide_splat_w(wide x) { return _mm256_permute_ps(x, 0xff); }

BT_INLINE void wide_transpose(wide *rows) {
  wide blocks[LANES];
  wide_transpose_blocks(rows, blocks);
  wide_transpose_blocks(rows + 4, blocks + 4);
  for (int i = 0; i < 4; i++) {
    wide vec4s[] = {blocks[i], blocks[i + 4]};
    wide_transpose_vec4s(vec4s);
    rows[i] = vec4s[0];
    rows[i + 4] = vec4s[1];
  }
}
