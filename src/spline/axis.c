/* Builds the span table that kernels/axis_data.h describes, and applies the outside rule. */
#include "spline/axis.h"
#include "core/dispatch.h"
#include <math.h>

void bt_full_knots(const batten_axis *desc, double *knots) {
  const size_t degree = (size_t)desc->degree;
  const size_t full = desc->count + degree + 1;
  if (!desc->knots) {
    for (size_t i = 0; i < full; i++)
      knots[i] = (double)(ptrdiff_t)(bt_min_size(bt_max_size(i, degree), desc->count) - degree) /
                 (double)(ptrdiff_t)(desc->count - degree);
  } else if (desc->knot_count == full) {
    memcpy(knots, desc->knots, full * sizeof *knots);
  } else { /* the outer two have no effect on the domain */
    memcpy(knots + 1, desc->knots, (full - 2) * sizeof *knots);
    knots[0] = knots[1];
    knots[full - 1] = knots[full - 2];
  }
}

/* Returns how many there are. */
BT_INLINE uint32_t find_spans(const double *knots, size_t intervals, double *breaks,
                              uint32_t *first, bool *has_tiny_span) {
  size_t spans = 0;
  double low = knots[0];
  for (size_t i = 0; i < intervals; i++) {
    const double high = knots[i + 1];
    if (high > low) {
      if (BT_UNLIKELY(high - low < BT_SAFE_MIN))
        *has_tiny_span = true;
      breaks[spans] = low;
      first[spans] = (uint32_t)i;
      spans++;
    }
    low = high;
  }
  for (size_t i = 0; i <= BT_PADDING; i++)
    breaks[spans + i] = NAN;
  return (uint32_t)spans;
}

/* Bursts of fixed length are much the fastest; later spans overwrite their excess. */
BT_INLINE void fill_span(uint32_t *begin, uint32_t *last, uint32_t entry, uint32_t carry) {
  typedef uint32_t four __attribute__((vector_size(4 * sizeof(uint32_t))));
  const four entries = {entry, entry, entry, entry};
  do {
    for (size_t j = 0; j < BT_BUCKET_BURST; j += 4)
      memcpy(begin + j, &entries, sizeof entries);
    begin += BT_BUCKET_BURST;
  } while (begin < last);
  *last = entry | carry;
}

BT_INLINE void fill_buckets(const bt_axis_data *shared, uint32_t *buckets, size_t count) {
  const bt_axis_data axis = *shared;
  const uint32_t one = 1u << axis.fraction_bits;
  uint32_t entry = 0;
  uint32_t *filled = buckets;
  for (size_t span = 1; span < axis.span_count; span++, entry += one) {
    /* The buckets up to that of this break start in the span before it. */
    const uint32_t fixed = bt_to_fixed(&axis, axis.breaks[span]);
    uint32_t *last = buckets + (fixed >> axis.fraction_bits);
    if (BT_UNLIKELY(last < filled))
      *last |= BT_CROWDED;
    else
      fill_span(filled, last, entry, ~fixed & (one - 1));
    filled = last + 1;
  }
  fill_span(filled, buckets + count, entry, 0);
}

/* Field by field: a compound literal would first clear them all, slowly. */
void bt_axis_fill(bt_axis *axis, const batten_axis *desc, const bt_axis_layout *at,
                  bt_line *block) {
  const size_t degree = (size_t)desc->degree;
  const size_t count = desc->count;
  double *knots = (void *)(block + at->knots);
  if (desc->knots && desc->knot_count == count + degree + 1)
    memcpy(knots, desc->knots, desc->knot_count * sizeof *knots);
  else
    bt_full_knots(desc, knots);
  const double last_knot = knots[count + degree];
  for (size_t i = 1; i <= BT_KNOT_PADDING; i++)
    knots[count + degree + i] = last_knot;

  bt_axis_data *data = &axis->data;
  data->degree = (int)degree;
  data->count = count;
  data->knots = knots;
  data->start = knots[degree];
  data->end = knots[count];
  axis->outside = desc->outside;

  double *breaks = (void *)(block + at->breaks);
  uint32_t *first = (void *)(block + at->first);
  bool has_tiny_span = false;
  data->span_count = find_spans(knots + degree, count - degree, breaks, first, &has_tiny_span);
  data->breaks = breaks;
  data->first = first;
  axis->well_scaled = !has_tiny_span && last_knot - knots[0] <= BT_SAFE_MAX;

  uint32_t *buckets = (void *)(block + at->buckets);
  data->fraction_bits = (unsigned)__builtin_clz((unsigned)at->bucket_count) - 1;
  const double fixed_range = (int32_t)(at->bucket_count << data->fraction_bits);
  data->fixed_scale = fixed_range / (data->end - data->start);
  data->max_fixed = fixed_range - 1;
  data->buckets = buckets;
  data->keys = NULL;
  fill_buckets(data, buckets, at->bucket_count);

  bt_span_keys *keys = (void *)(block + at->keys);
  if (at->make_keys && axis->well_scaled && data->span_count > 1 &&
      data->span_count <= BT_MAX_KEYS && at->make_keys(data, keys))
    data->keys = keys;
}

void bt_axis_build(bt_axis *axis, const batten_axis *desc, bt_arena *arena) {
  size_t lines = 0;
  const bt_axis_layout at = bt_axis_lay_out(&lines, desc, bt_widest_kernels()->make_keys);
  bt_line *block = bt_arena_take(arena, lines, sizeof *block);
  if (block)
    bt_axis_fill(axis, desc, &at, block);
}

batten_axis bt_axis_describe(const bt_axis *axis) {
  const bt_axis_data *data = &axis->data;
  return (batten_axis){data->degree, data->count, data->knots,
                       data->count + (size_t)data->degree + 1, axis->outside};
}

/* How many spans have a first control point below `point`. */
static uint32_t spans_before(const bt_axis_data *axis, size_t point) {
  if (point + (size_t)axis->degree >= axis->count)
    return axis->span_count;
  const double knot = axis->knots[point + (size_t)axis->degree];
  return knot < axis->end ? bt_span_of(axis, knot) : axis->span_count;
}

void bt_axis_spans_touched(const bt_axis *axis, size_t first, size_t count, uint32_t *begin,
                           uint32_t *end) {
  *begin = spans_before(&axis->data, first - bt_min_size(first, (size_t)axis->data.degree));
  *end = spans_before(&axis->data, first + count);
}

/* From here on a double has no fraction, so a rounded quotient may miss whole turns. */
#define MAX_EXACT_TURNS 0x1p52

static double wrap(double start, double end, double u) {
  const double length = end - start;
  const double distance = u - start;
  const double turns = distance / length;
  /* Both are exact; fma is much the faster. */
  const double rest = fabs(turns) < MAX_EXACT_TURNS ? fma(-(double)(int64_t)turns, length, distance)
                                                    : fmod(distance, length);
  const double wrapped = start + (rest < 0 ? rest + length : rest);
  return wrapped > end ? end : wrapped;
}

double bt_axis_map(const bt_axis *axis, double u) {
  const double start = axis->data.start;
  const double end = axis->data.end;
  if (u >= start && u <= end)
    return u;
  if (axis->outside == BATTEN_OUTSIDE_CLAMP && !isnan(u))
    return u < start ? start : end;
  if (axis->outside == BATTEN_OUTSIDE_NAN || !isfinite(u))
    return NAN;
  return axis->outside == BATTEN_OUTSIDE_WRAP ? wrap(start, end, u) : u;
}
