/* Arithmetic on the Bézier pieces of a stretch. It is all inline, and unrolls for a constant form.
 */
#ifndef BT_FLATTEN_PIECE_H
#define BT_FLATTEN_PIECE_H

#include "tessellate/flatten/state.h"
#include <float.h>

#define BT_UNROLL _Pragma("GCC unroll 4")

BT_INLINE const double *bt_net_of_piece(const bt_flattener *state, bt_piece_form form,
                                        size_t piece) {
  return state->pieces.items + piece * bt_piece_size(form) + BT_PIECE_HEADER;
}

BT_INLINE void bt_copy_net(bt_piece_form form, const double *from, double *to) {
  memcpy(to, from, bt_net_size(form) * sizeof *to);
}

/* In this form nothing cancels, however the weights differ. */
BT_INLINE void bt_blend(bt_piece_form form, const double *a, const double *b, double t,
                        double *blend) {
  BT_UNROLL
  for (size_t c = 0; c < bt_point_width(form); c++)
    blend[c] = (1 - t) * a[c] + t * b[c];
}

/* De Casteljau's algorithm, in place. */
BT_INLINE void bt_keep_after(bt_piece_form form, double *net, double t) {
  const size_t width = bt_point_width(form);
  BT_UNROLL
  for (size_t level = 0; level < form.degree; level++) {
    BT_UNROLL
    for (size_t i = 0; i < form.degree - level; i++)
      bt_blend(form, net + i * width, net + (i + 1) * width, t, net + i * width);
  }
}

BT_INLINE void bt_keep_before(bt_piece_form form, double *net, double t) {
  const size_t width = bt_point_width(form);
  BT_UNROLL
  for (size_t level = 0; level < form.degree; level++) {
    BT_UNROLL
    for (size_t i = form.degree; i > level; i--)
      bt_blend(form, net + (i - 1) * width, net + i * width, t, net + i * width);
  }
}

BT_INLINE void bt_project(bt_piece_form form, const double *weighted, double *point) {
  const double scale = form.rational ? 1 / weighted[form.dim] : 1;
  BT_UNROLL
  for (size_t c = 0; c < form.dim; c++)
    point[c] = weighted[c] * scale;
}

/* From the control points of a span to those of its piece between `from` and `to`, by inserting
 * both as knots. `knots` starts at the first knot of the span's first function. */
BT_INLINE void bt_span_to_piece(bt_piece_form form, const double *knots, double from, double to,
                                double *net) {
  const size_t degree = form.degree;
  const size_t width = bt_point_width(form);
  BT_UNROLL
  for (size_t level = 1; level <= degree; level++) {
    BT_UNROLL
    for (size_t j = 0; j + level <= degree; j++) {
      const double t = (from - knots[j + level]) / (knots[j + degree + 1] - knots[j + level]);
      bt_blend(form, net + j * width, net + (j + 1) * width, t, net + j * width);
    }
  }
  BT_UNROLL
  for (size_t level = 1; level <= degree; level++) {
    BT_UNROLL
    for (size_t j = degree; j >= level; j--) {
      const double t = (to - from) / (knots[degree + 1 + j - level] - from);
      bt_blend(form, net + (j - 1) * width, net + j * width, t, net + j * width);
    }
  }
}

/* `scratch` takes a net. */
BT_INLINE void bt_point_of_net(bt_piece_form form, const double *net, double t, double *scratch,
                               double *point) {
  bt_copy_net(form, net, scratch);
  bt_keep_after(form, scratch, t);
  bt_project(form, scratch, point);
}

typedef struct {
  const double *start, *end;
  double per_squared_length;
} bt_chord;

BT_INLINE bt_chord bt_chord_between(bt_piece_form form, const double *start, const double *end) {
  double squared = 0;
  BT_UNROLL
  for (size_t c = 0; c < form.dim; c++)
    squared += (end[c] - start[c]) * (end[c] - start[c]);
  return (bt_chord){start, end, 1 / (squared + DBL_MIN)};
}

/* Of a control point. */
BT_INLINE double bt_squared_distance_to_chord(bt_piece_form form, bt_chord chord,
                                              const double *weighted) {
  const double scale = form.rational ? 1 / weighted[form.dim] : 1;
  double along = -0.0;
  BT_UNROLL
  for (size_t c = 0; c < form.dim; c++)
    along += (weighted[c] * scale - chord.start[c]) * (chord.end[c] - chord.start[c]);
  const double share = bt_clamp(along * chord.per_squared_length, 0, 1);
  double squared = -0.0;
  BT_UNROLL
  for (size_t c = 0; c < form.dim; c++) {
    const double off =
        weighted[c] * scale - chord.start[c] - share * (chord.end[c] - chord.start[c]);
    squared += off * off;
  }
  return squared;
}

/* The greatest for the control points of the net's two halves, but for its own ends. These lie much
 * closer to the curve than the net's: on a parabola, the farthest is as far as the curve is. It
 * uses up the net. */
BT_INLINE double bt_farthest_of_halves(bt_piece_form form, bt_chord chord, double *net) {
  const size_t width = bt_point_width(form);
  double squared = 0;
  BT_UNROLL
  for (size_t level = 1; level < form.degree; level++) {
    const size_t last = form.degree - level;
    BT_UNROLL
    for (size_t i = 0; i <= last; i++)
      bt_blend(form, net + i * width, net + (i + 1) * width, 0.5, net + i * width);
    squared = bt_max(bt_squared_distance_to_chord(form, chord, net), squared);
    squared = bt_max(bt_squared_distance_to_chord(form, chord, net + last * width), squared);
  }
  return squared; /* the point that the halves share lies between the last two */
}

#endif
