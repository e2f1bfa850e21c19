/* The span search: buckets a vector at a time, then one comparison for each parameter. */
#include "vector.h"

BT_INLINE uint64_t locate(const bt_axis_data *axis, const void *u, bool single, size_t n,
                          uint32_t *spans) {
  const wide start = wide_splat(axis->start), end = wide_splat(axis->end);
  const wide scale = wide_splat(axis->bucket_scale), last = wide_splat(axis->last_bucket);
  uint64_t strays = 0;
  size_t i = 0;
  for (; i + LANES <= n; i += LANES) {
    const void *from = bt_skip(u, i, single);
    const wide x = single ? wide_load_floats(from) : wide_load(from);
    strays |= (uint64_t)(wide_within(x, start, end) ^ ALL_LANES) << i;
    const wide place = wide_max(wide_mul(wide_sub(x, start), scale), wide_splat(0));
    wide_store_indices(spans + i, wide_min(place, last));
  }
  for (; i < n; i++) {
    strays |= (uint64_t)bt_is_stray(axis, bt_read(u, i, single)) << i;
    spans[i] = bt_bucket_of(axis, bt_read(u, i, single));
  }
  const double *breaks = axis->breaks;
  const uint32_t *buckets = axis->buckets;
  for (i = 0; i < n; i++)
    spans[i] = bt_span_in_bucket(breaks, buckets + spans[i], bt_read(u, i, single));
  return strays;
}

uint64_t BT_FOR_ISA(bt_locate)(const bt_axis_data *axis, const void *u, bool single, size_t n,
                               uint32_t *spans) {
  return single ? locate(axis, u, true, n, spans) : locate(axis, u, false, n, spans);
}
