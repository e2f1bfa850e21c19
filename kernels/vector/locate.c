/* The span search: places a vector at a time, then one load and one addition for each parameter. */
#include "vector.h"

typedef uint32_t integers __attribute__((vector_size(sizeof(wide)), may_alias, aligned(4)));
enum { INTEGERS = 2 * LANES };

/* For whole vectors of integers. False if that does not settle every span, because a bucket is
 * crowded or a parameter has the very place of a break. */
BT_INLINE bool spans_by_carry(const bt_axis_data *axis, const uint32_t *restrict places, size_t n,
                              uint32_t *restrict spans) {
  const uint32_t *buckets = axis->buckets, bits = axis->fraction_bits, fraction = (1u << bits) - 1;
  __asm__(""
          :
          : "r"(places)
          : "memory"); /* or the compiler extracts lanes, which is slower than loading */
  for (size_t i = 0; i < n; i += INTEGERS)
    for (size_t lane = 0; lane < INTEGERS; lane++)
      spans[i + lane] = buckets[places[i + lane] >> bits];
  integers doubts = {0};
  for (size_t i = 0; i < n; i += INTEGERS) {
    const integers sum = *(integers *)(spans + i) + (*(const integers *)(places + i) & fraction);
    doubts |= sum | ((sum & fraction) + 1) << (31 - bits);
    *(integers *)(spans + i) = sum >> bits;
  }
  return !wide_any_top_bit((wide)doubts);
}

/* Every stray has the first or the last place, which is cheaper to look for. */
BT_INLINE bool chunk_reaches_an_end(const bt_axis_data *axis, const uint32_t *places) {
  const uint32_t past_last = 0x80000000u - (uint32_t)(int32_t)axis->last_place;
  integers ends = {0};
  for (size_t i = 0; i < BT_CHUNK; i += INTEGERS)
    ends |= (*(const integers *)(places + i) - 1) | (*(const integers *)(places + i) + past_last);
  return wide_any_top_bit((wide)ends);
}

BT_INLINE wide parameters_at(const void *u, size_t i, bool single) {
  return single ? wide_load_floats(bt_skip(u, i, true)) : wide_load(bt_skip(u, i, false));
}

BT_INLINE uint64_t find_strays(const bt_axis_data *axis, const void *u, bool single, size_t n) {
  const size_t tail = n / LANES * LANES;
  const wide start = wide_splat(axis->start), end = wide_splat(axis->end);
  uint64_t strays = 0;
  for (size_t i = 0; i < tail; i += LANES)
    strays |= (uint64_t)(wide_within(parameters_at(u, i, single), start, end) ^ ALL_LANES) << i;
  for (size_t i = tail; i < n; i++)
    strays |= (uint64_t)bt_is_stray(axis, bt_read(u, i, single)) << i;
  return strays;
}

BT_INLINE uint64_t locate(const bt_axis_data *shared, const void *u, bool single, size_t n,
                          uint32_t *spans) {
  const bt_axis_data axis = *shared; /* a copy, which the stores cannot alias */
  const wide start = wide_splat(axis.start);
  const wide scale = wide_splat(axis.place_scale), last = wide_splat(axis.last_place);
  _Alignas(64) uint32_t places[BT_CHUNK];
  const size_t tail = n / LANES * LANES;
  for (size_t i = 0; i < tail; i += LANES) {
    const wide place = wide_mul(wide_sub(parameters_at(u, i, single), start), scale);
    wide_store_indices(places + i, wide_min(wide_max(place, wide_splat(0)), last));
  }
  for (size_t i = tail; i < n; i++)
    places[i] = bt_place_of(&axis, bt_read(u, i, single));
  /* The vector passes wait on each other's stores, which only a long chunk hides. */
  const size_t whole = n < BT_CHUNK / 2 ? 0 : n / INTEGERS * INTEGERS;
  const size_t settled = whole > 0 && spans_by_carry(&axis, places, whole, spans) ? whole : 0;
  for (size_t i = settled; i < n; i++)
    spans[i] = bt_span_at_place(&axis, places[i], bt_read(u, i, single));
  return n < BT_CHUNK || chunk_reaches_an_end(&axis, places) ? find_strays(&axis, u, single, n) : 0;
}

uint64_t BT_FOR_ISA(bt_locate)(const bt_axis_data *axis, const void *u, bool single, size_t n,
                               uint32_t *spans) {
  if (n == BT_CHUNK)
    return single ? locate(axis, u, true, BT_CHUNK, spans)
                  : locate(axis, u, false, BT_CHUNK, spans);
  return single ? locate(axis, u, true, n, spans) : locate(axis, u, false, n, spans);
}
