/* A checked knot vector with its span table: the part that every kind of spline shares. */
#ifndef BT_AXIS_H
#define BT_AXIS_H

#include "axis_data.h"
#include "spline/layout.h"
#include <batten/axis.h>

typedef struct {
  bt_axis_data data;
  batten_outside outside;
  bool well_scaled; /* all spans, and the whole, are between BT_SAFE_MIN and BT_SAFE_MAX long */
} bt_axis;

/* `name` goes before a field's name in messages: "" or "v.". */
batten_status bt_axis_check(const batten_axis *desc, const char *name);

/* The same, but on the whole knot range, where one function is enough. */
batten_status bt_axis_check_whole(const batten_axis *desc, const char *name);

/* All but the knots' values. */
batten_status bt_axis_check_sizes(const batten_axis *desc, const char *name, size_t min_count);

enum {
  BT_KNOT_PADDING = 2 * BT_PADDING, /* reciprocals are made a vector at a time */
  BT_BUCKET_BURST = 16              /* buckets filled at once: more than most spans have */
};

BT_INLINE size_t bt_bucket_count_for(size_t spans) {
  enum {
    PER_SPAN = 8,          /* so that few buckets hold two breaks */
    PER_SPAN_IF_LARGE = 2, /* so that a large table stays in the cache */
    SPARE_IF_LARGE = 8192, /* which a small one does anyway */
    MAX_BUCKETS = 1 << 30  /* numbered in fixed point, below BT_CROWDED */
  };
  if (spans <= SPARE_IF_LARGE / (PER_SPAN - PER_SPAN_IF_LARGE))
    return PER_SPAN * spans;
  return bt_min_size(PER_SPAN_IF_LARGE * spans + SPARE_IF_LARGE, MAX_BUCKETS);
}

typedef struct {
  size_t knots, breaks, first, buckets, keys; /* the first line of each */
  size_t bucket_count;
  bt_make_keys_fn *make_keys;
} bt_axis_layout;

/* `desc` has been checked, and `make_keys` is that of bt_widest_kernels(). */
BT_INLINE bt_axis_layout bt_axis_lay_out(size_t *lines, const batten_axis *desc,
                                         bt_make_keys_fn *make_keys) {
  const size_t degree = (size_t)desc->degree;
  const size_t intervals = desc->count - degree;
  bt_axis_layout at;
  at.bucket_count = bt_bucket_count_for(intervals);
  at.make_keys = make_keys;
  at.knots = bt_lay_out(lines, desc->count + degree + 1 + BT_KNOT_PADDING, sizeof(double));
  at.breaks = bt_lay_out(lines, intervals + 1 + BT_PADDING, sizeof(double));
  at.first = bt_lay_out(lines, intervals, sizeof(uint32_t));
  at.buckets = bt_lay_out(lines, at.bucket_count + 1 + BT_BUCKET_BURST, sizeof(uint32_t));
  at.keys = bt_lay_out(lines, make_keys ? sizeof(bt_span_keys) : 0, 1);
  return at;
}

void bt_axis_fill(bt_axis *axis, const batten_axis *desc, const bt_axis_layout *at, bt_line *block);

/* The same in an arena: takes room in both passes, and fills it in the second. */
void bt_axis_build(bt_axis *axis, const batten_axis *desc, bt_arena *arena);

/* Writes all count + degree + 1 knots of a checked `desc`, however it gives them. */
void bt_full_knots(const batten_axis *desc, double *knots);

batten_axis bt_axis_describe(const bt_axis *axis);

/* The spans on which control points first to first + count - 1 act. */
void bt_axis_spans_touched(const bt_axis *axis, size_t first, size_t count, uint32_t *begin,
                           uint32_t *end);

/* Where the outside rule has a parameter evaluated: NaN if nowhere. */
double bt_axis_map(const bt_axis *axis, double u);

#endif
