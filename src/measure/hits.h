/* What the calls that find hits share: their tolerances, and the caller's buffers. */
#ifndef BT_HITS_H
#define BT_HITS_H

#include "core/call.h"
#include "core/vec3.h"
#include <batten/intersect.h>
#include <float.h>

/* Relative to the shape's size. */
#define BT_DEFAULT_HIT_TOLERANCE 1e-9

/* The accuracy promise, for coordinates up to `magnitude`. */
BT_INLINE double bt_rounding(size_t degree, double magnitude) {
  return 8 * (double)(degree + 1) * DBL_EPSILON * magnitude;
}

static inline batten_status bt_check_tolerance(double tolerance) {
  return tolerance >= 0 && isfinite(tolerance)
             ? BATTEN_OK
             : bt_invalid("the tolerance %s is negative or not finite", bt_number(tolerance).text);
}

/* Sums and differences of the coordinates must not overflow. */
static inline batten_status bt_check_magnitude(double largest) {
  return largest <= BT_SAFE_MAX
             ? BATTEN_OK
             : bt_unsupported("a coordinate of size %s is too large", bt_number(largest).text);
}

/* The same for `count` control points, and a limit on their weights, which may be NULL. */
batten_status bt_check_control_points(size_t count, int dim, const double *points,
                                      const double *weights);

typedef struct {
  char *hits, *counts;
  size_t capacity, stride, size;
} bt_hit_sink;

/* For n queries, and hits of `size` bytes. */
static inline batten_status bt_hits_begin(bt_call *call, const batten_options *options, size_t n,
                                          size_t capacity, void *hits, size_t size, void *counts,
                                          bt_hit_sink *sink) {
  BT_TRY(bt_call_begin(call, options, n, capacity, size));
  if (n > 0)
    BT_REQUIRE(counts);
  if (n > 0 && capacity > 0)
    BT_REQUIRE(hits);
  *sink = (bt_hit_sink){hits, counts, capacity, call->stride, size};
  return BATTEN_OK;
}

/* Drops a hit for which there is no room. */
BT_INLINE void bt_hits_put(const bt_hit_sink *sink, size_t query, size_t index, const void *hit) {
  if (index < sink->capacity)
    memcpy(sink->hits + (query * sink->capacity + index) * sink->stride, hit, sink->size);
}

BT_INLINE void bt_hits_set_count(const bt_hit_sink *sink, size_t query, size_t count) {
  memcpy(sink->counts + query * sizeof count, &count, sizeof count);
}

/* The largest, in size, of a caller's values; not finite if any is not. */
static inline double bt_largest_value(const void *values, size_t first, size_t count) {
  double largest = 0;
  for (size_t i = first; i < first + count; i++) {
    const double size = fabs(bt_read(values, i, false));
    largest = isnan(size) ? INFINITY : bt_max(size, largest);
  }
  return largest;
}

/* The longest side of the control points' box, in coordinates `first` to dim - 1. */
double bt_curve_size(const batten_curve_desc *curve, size_t first);

/* One coordinate of the curve's first or last point. */
double bt_curve_end(const batten_curve_desc *curve, bool last, size_t coordinate);

/* Whether its ends are within the tolerance, or rounding, of each other. */
bool bt_curve_is_closed(const batten_curve_desc *curve, double tolerance);

/* The Bézier piece of a span of one coordinate, given that coordinate's degree + 1 control values:
 * pairs of a weighted value and a weight, which is at most 1. */
void bt_piece_of_values(const batten_curve_desc *curve, size_t span, const double *values,
                        double *piece);

#endif
