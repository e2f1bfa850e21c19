/* The span search: places a vector at a time, then one load and one addition for each parameter. */
#include "vector.h"

typedef uint32_t integers __attribute__((vector_size(sizeof(wide)), may_alias, aligned(4)));
enum { INTEGERS = 2 * LANES };

/* For whole vectors of integers. False if that does not settle every span, because a bucket is
 * crowded or a parameter has the very place of a break. */
BT_INLINE bool spans_by_carry(const bt_axis_data *axis, const uint32_t *restrict places, size_t n,
                              uint32_t *restrict spans) {
  const uint32_t *buckets = axis->buckets, bits = axis->fraction_bits, fraction = (1u << bits) - 1;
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

BT_INLINE uint64_t locate(const bt_axis_data *shared, const void *u, bool single, size_t n,
                          uint32_t *spans) {
  const bt_axis_data axis = *shared; /* a copy, which the stores cannot alias */
  const wide start = wide_splat(axis.start), end = wide_splat(axis.end);
  const wide scale = wide_splat(axis.place_scale), last = wide_splat(axis.last_place);
  _Alignas(64) uint32_t places[BT_CHUNK];
  uint64_t strays = 0;
  const size_t tail = n / LANES * LANES;
  for (size_t i = 0; i < tail; i += LANES) {
    const void *from = bt_skip(u, i, single);
    const wide x = single ? wide_load_floats(from) : wide_load(from);
    strays |= (uint64_t)(wide_within(x, start, end) ^ ALL_LANES) << i;
    const wide place = wide_max(wide_mul(wide_sub(x, start), scale), wide_splat(0));
    wide_store_indices(places + i, wide_min(place, last));
  }
  for (size_t i = tail; i < n; i++) {
    strays |= (uint64_t)bt_is_stray(&axis, bt_read(u, i, single)) << i;
    places[i] = bt_place_of(&axis, bt_read(u, i, single));
  }
  /* The vector passes wait on each other's stores, which only a long chunk hides. */
  const size_t whole = n < BT_CHUNK / 2 ? 0 : n / INTEGERS * INTEGERS;
  const size_t settled = whole > 0 && spans_by_carry(&axis, places, whole, spans) ? whole : 0;
  for (size_t i = settled; i < n; i++)
    spans[i] = bt_span_at_place(&axis, places[i], bt_read(u, i, single));
  return strays;
}

uint64_t BT_FOR_ISA(bt_locate)(const bt_axis_data *axis, const void *u, bool single, size_t n,
                               uint32_t *spans) {
  if (n == BT_CHUNK)
    return single ? locate(axis, u, true, BT_CHUNK, spans)
                  : locate(axis, u, false, BT_CHUNK, spans);
  return single ? locate(axis, u, true, n, spans) : locate(axis, u, false, n, spans);
}
