/* What the stages of flattening share.
 *
 * A *stretch* is the part of a curve from one corner to the next, as Bézier pieces. A *position* on
 * it is the index of a piece plus the piece's own parameter, from 0 to 1. The *load* of a chord is
 * the square root of its distance from the curve over the tolerance: it grows about as the chord's
 * length does, and the chord fits if it is 1 or less. */
#ifndef BT_FLATTEN_STATE_H
#define BT_FLATTEN_STATE_H

#include "core/array.h"
#include "core/vec3.h"
#include <batten/polyline.h>

/* A growable array that starts on the stack, so that a short curve allocates only its result. */
typedef struct {
  double *items;
  size_t count, capacity;
  bool on_heap;
} bt_spill;

static BT_COLD batten_status bt_spill_grow(bt_spill *array, size_t wanted) {
  const size_t capacity = bt_max_size(wanted, 2 * array->capacity);
  double *items = bt_allocate(capacity, sizeof *items);
  if (!items)
    return BATTEN_NO_MEMORY;
  memcpy(items, array->items, array->count * sizeof *items);
  bt_release(array->on_heap ? array->items : NULL);
  *array = (bt_spill){items, array->count, capacity, true};
  return BATTEN_OK;
}

/* Makes room for so many beyond `count`. */
BT_INLINE batten_status bt_spill_reserve(bt_spill *array, size_t more) {
  return more <= array->capacity - array->count
             ? BATTEN_OK
             : bt_spill_grow(array, bt_size_add(array->count, more));
}

/* The layout of a piece: the parameters of its two ends, then its control points. These are taken
 * from the curve's first control point, so that a constant coordinate is not blurred by rounding,
 * and in units of the tolerance. Those of a rational curve are multiplied by their weight, which
 * follows them. */
typedef struct {
  size_t degree, dim;
  bool rational;
} bt_piece_form;

enum { BT_PIECE_HEADER = 2 };

BT_INLINE size_t bt_point_width(bt_piece_form form) { return form.dim + form.rational; }

BT_INLINE size_t bt_net_size(bt_piece_form form) {
  return (form.degree + 1) * bt_point_width(form);
}

BT_INLINE size_t bt_piece_size(bt_piece_form form) { return BT_PIECE_HEADER + bt_net_size(form); }

/* Working room, in units of bt_net_size(). */
enum { BT_SCRATCH_NETS = 4 };

typedef struct {
  batten_curve_desc curve;
  batten_flatten_options options; /* with the defaults filled in */
  bt_piece_form form;             /* less any last coordinates that are constant */
  double size;                    /* of the largest coordinate that is not constant */
  double max_weight;
  size_t max_pieces;     /* in a stretch, beyond which it is cut */
  double unit, per_unit; /* of the pieces */
  size_t piece_count;    /* of the stretch in hand */
  bt_spill pieces;
  bt_spill plan;     /* pairs: a position, and the sum of the loads expected up to there */
  bt_spill vertices; /* each a parameter and form.dim coordinates */
  size_t vertex_count;
  bt_spill scratch;
} bt_flattener;

/* In the unit of the pieces, a squared distance is the fourth power of a load. */
BT_INLINE double bt_load_of(double squared_distance) { return sqrt(sqrt(squared_distance)); }

BT_INLINE double bt_power_of(double load) { return (load * load) * (load * load); }

/* That of the piece which ends at the position, or holds it. */
BT_INLINE size_t bt_piece_before(double position) {
  const ptrdiff_t whole = (ptrdiff_t)position;
  return (size_t)(whole - ((double)whole == position));
}

#endif
