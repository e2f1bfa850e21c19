#include "x86_vec4_f32.h"

typedef __m512 wide;
typedef int32_t lane_indices __attribute__((vector_size(sizeof(wide))));
#define BT_WIDE_HOLDS_VEC4S
enum { LANES = 16 };

#define wide_splat _mm512_set1_ps
#define wide_load _mm512_loadu_ps
#define wide_store _mm512_storeu_ps
#define wide_add _mm512_add_ps
#define wide_sub _mm512_sub_ps
#define wide_mul _mm512_mul_ps
#define wide_div _mm512_div_ps
#define wide_fma _mm512_fmadd_ps
#define wide_fnma _mm512_fnmadd_ps
#define wide_abs _mm512_abs_ps
#define wide_max _mm512_max_ps
#define wide_min _mm512_min_ps
#define wide_sqrt _mm512_sqrt_ps

BT_INLINE unsigned wide_between_mask(wide low, wide a, wide b, wide high) {
  return _mm512_mask_cmp_ps_mask(_mm512_cmp_ps_mask(a, low, _CMP_GT_OQ), b, high, _CMP_LT_OQ);
}

/* Lanes 0 to 15 are those of a, 16 to 31 those of b. */
#define PERMUTE2(a, b, ...)                                                                        \
  _mm512_permutex2var_ps(a, _mm512_loadu_si512((int32_t[]){__VA_ARGS__}), b)

BT_INLINE void wide_zip2(wide x, wide y, wide *out) {
  out[0] = PERMUTE2(x, y, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  out[1] = PERMUTE2(x, y, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

BT_INLINE void wide_zip3(wide x, wide y, wide z, wide *out) {
  wide ends[2];
  wide_zip2(x, y, ends);
  const wide middle = PERMUTE2(x, y, 5, 21, 6, 22, 7, 23, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28);
  out[0] = PERMUTE2(ends[0], z, 0, 1, 16, 2, 3, 17, 4, 5, 18, 6, 7, 19, 8, 9, 20, 10);
  out[1] = PERMUTE2(middle, z, 1, 21, 2, 3, 22, 4, 5, 23, 6, 7, 24, 8, 9, 25, 10, 11);
  out[2] = PERMUTE2(ends[1], z, 26, 6, 7, 27, 8, 9, 28, 10, 11, 29, 12, 13, 30, 14, 15, 31);
}

/* Transposes the 4 x 4 block in each quarter. */
BT_INLINE void wide_transpose_blocks(const wide *in, wide *out) {
  const wide a = _mm512_unpacklo_ps(in[0], in[1]);
  const wide b = _mm512_unpackhi_ps(in[0], in[1]);
  const wide c = _mm512_unpacklo_ps(in[2], in[3]);
  const wide d = _mm512_unpackhi_ps(in[2], in[3]);
  out[0] = _mm512_shuffle_ps(a, c, 0x44);
  out[1] = _mm512_shuffle_ps(a, c, 0xee);
  out[2] = _mm512_shuffle_ps(b, d, 0x44);
  out[3] = _mm512_shuffle_ps(b, d, 0xee);
}

BT_INLINE void wide_to_vec4s(const wide *in, vec4 *out) {
  wide rows[4];
  wide_transpose_blocks(in, rows);
  for (int i = 0; i < 4; i++) {
    out[i] = _mm512_castps512_ps128(rows[i]);
    out[i + 4] = _mm512_extractf32x4_ps(rows[i], 1);
    out[i + 8] = _mm512_extractf32x4_ps(rows[i], 2);
    out[i + 12] = _mm512_extractf32x4_ps(rows[i], 3);
  }
}

BT_INLINE void wide_from_vec4s(const vec4 *in, wide *out) {
  wide rows[4];
  for (int i = 0; i < 4; i++) {
    rows[i] = _mm512_insertf32x4(_mm512_castps128_ps512(in[i]), in[i + 4], 1);
    rows[i] = _mm512_insertf32x4(rows[i], in[i + 8], 2);
    rows[i] = _mm512_insertf32x4(rows[i], in[i + 12], 3);
  }
  wide_transpose_blocks(rows, out);
}

BT_INLINE wide wide_load_uints(const void *from, size_t size) {
  return _mm512_cvtepi32_ps(size == 1 ? _mm512_cvtepu8_epi32(_mm_loadu_si128(from))
                                      : _mm512_cvtepu16_epi32(_mm256_loadu_si256(from)));
}

BT_INLINE void wide_store_uints(void *to, wide x, size_t size) {
  const __m512i levels = _mm512_cvtps_epi32(x);
  if (size == 1)
    _mm_storeu_si128(to, _mm512_cvtepi32_epi8(levels));
  else
    _mm256_storeu_si256(to, _mm512_cvtepi32_epi16(levels));
}

BT_INLINE wide wide_permute(wide x, lane_indices lanes) {
  return _mm512_permutexvar_ps((__m512i)lanes, x);
}

BT_INLINE void wide_transpose_vec4s(wide *rows) {
  const wide even[] = {_mm512_shuffle_f32x4(rows[0], rows[1], 0x88),
                       _mm512_shuffle_f32x4(rows[2], rows[3], 0x88)};
  const wide odd[] = {_mm512_shuffle_f32x4(rows[0], rows[1], 0xdd),
                      _mm512_shuffle_f32x4(rows[2], rows[3], 0xdd)};
  rows[0] = _mm512_shuffle_f32x4(even[0], even[1], 0x88);
  rows[1] = _mm512_shuffle_f32x4(odd[0], odd[1], 0x88);
  rows[2] = _mm512_shuffle_f32x4(even[0], even[1], 0xdd);
  rows[3] = _mm512_shuffle_f32x4(odd[0], odd[1], 0xdd);
}

BT_INLINE wide wide_splat_w(wide x) { return _mm512_permute_ps(x, 0xff); }

BT_INLINE void wide_transpose(wide *rows) {
  wide blocks[LANES];
  for (int i = 0; i < LANES; i += 4)
    wide_transpose_blocks(rows + i, blocks + i);
  for (int i = 0; i < 4; i++) {
    wide vec4s[] = {blocks[i], blocks[i + 4], blocks[i + 8], blocks[i + 12]};
    wide_transpose_vec4s(vec4s);
    for (int j = 0; j < 4; j++)
      rows[i + 4 * j] = vec4s[j];
  }
}

#define wide_permute2(a, b, lanes) _mm512_permutex2var_ps(a, (__m512i)(lanes), b)
