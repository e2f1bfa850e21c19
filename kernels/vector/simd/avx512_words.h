/* A register of unsigned 16-bit integers, for instruction sets that can look those up by permutes.
 * Sums and shifts are the compiler's own operators. */
#include <immintrin.h>

typedef uint16_t words __attribute__((vector_size(64), may_alias));
enum { WORDS = 32 };

BT_INLINE words words_splat(unsigned value) { return (words)_mm512_set1_epi16((short)value); }
BT_INLINE words words_min(words a, words b) {
  return (words)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

/* Lanes 0 to 31 are those of a, 32 to 63 those of b. */
#define words_pick_of_two(a, b, lanes)                                                             \
  ((words)_mm512_permutex2var_epi16((__m512i)(a), (__m512i)(lanes), (__m512i)(b)))

/* A bit for each lane. */
BT_INLINE uint32_t words_equal(words a, words b) {
  return _mm512_cmpeq_epu16_mask((__m512i)a, (__m512i)b);
}
BT_INLINE uint32_t words_at_most(words a, words b) {
  return _mm512_cmple_epu16_mask((__m512i)a, (__m512i)b);
}

BT_INLINE words words_select(uint32_t lanes, words chosen, words others) {
  return (words)_mm512_mask_blend_epi16(lanes, (__m512i)others, (__m512i)chosen);
}

BT_INLINE void words_store_widened(uint32_t *to, words x) {
  _mm512_storeu_si512(to, _mm512_cvtepu16_epi32(_mm512_castsi512_si256((__m512i)x)));
  _mm512_storeu_si512(to + WORDS / 2,
                      _mm512_cvtepu16_epi32(_mm512_extracti64x4_epi64((__m512i)x, 1)));
}
