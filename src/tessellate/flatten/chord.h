/* The proof that a chord fits. A piece lies in the convex hull of its control points, and distance
 * from a chord is a convex function, so the farthest control point bounds it. The curve runs from
 * one end of the chord to the other, so the same bound holds from the chord to the curve. */
#ifndef BT_FLATTEN_CHORD_H
#define BT_FLATTEN_CHORD_H

#include "tessellate/flatten/piece.h"

/* Of the tolerance, and of the coordinates. A shorter leg of a control polygon has its direction
 * lost in rounding. */
#define BT_MIN_LEG 1e-9
#define BT_MIN_LEG_OF_SIZE 0x1p-42

/* Bounds the squared distance between the stretch from `from` to `to` and its chord, and gives the
 * point at `to`. */
BT_INLINE double bt_bound_chord(const bt_flattener *state, bt_piece_form form, double from,
                                double to, double *scratch, double *end_point) {
  const size_t size = bt_net_size(form);
  const size_t first = (size_t)(ptrdiff_t)from;
  const size_t last = bt_piece_before(to);
  const double start_t = from - (double)(ptrdiff_t)first;
  const double end_t = to - (double)(ptrdiff_t)last;
  double *tail = scratch;
  double *head = scratch + size;
  double *start = scratch + 2 * size;
  double *end = scratch + 3 * size;
  bt_copy_net(form, bt_net_of_piece(state, form, last), tail);
  bt_keep_before(form, tail, end_t);
  bt_project(form, tail + form.degree * bt_point_width(form), end);
  memcpy(end_point, end, form.dim * sizeof *end);
  if (first == last) {
    bt_keep_after(form, tail, start_t / end_t);
    bt_project(form, tail, start);
    return bt_farthest_of_halves(form, bt_chord_between(form, start, end), tail);
  }

  bt_copy_net(form, bt_net_of_piece(state, form, first), head);
  bt_keep_after(form, head, start_t);
  bt_project(form, head, start);
  const bt_chord chord = bt_chord_between(form, start, end);
  /* Pieces join smoothly, so a joint lies between the control points on either side of it. */
  double squared = bt_farthest_of_halves(form, chord, head);
  squared = bt_max(bt_farthest_of_halves(form, chord, tail), squared);
  for (size_t i = first + 1; i < last; i++) {
    bt_copy_net(form, bt_net_of_piece(state, form, i), head);
    squared = bt_max(bt_farthest_of_halves(form, chord, head), squared);
  }
  return squared;
}

/* The same for the whole of one piece, and its own chord. */
BT_INLINE double bt_bound_piece(bt_piece_form form, const double *net, double *scratch) {
  double *start = scratch + bt_net_size(form);
  double *end = start + form.dim;
  bt_project(form, net, start);
  bt_project(form, net + form.degree * bt_point_width(form), end);
  bt_copy_net(form, net, scratch);
  return bt_farthest_of_halves(form, bt_chord_between(form, start, end), scratch);
}

/* Adds the angle from `direction` to the leg between two points, which becomes the direction. A
 * direction of zeros is none yet. It uses up `start`. */
static double bt_turn_to_leg(const bt_flattener *state, double *start, const double *end,
                             double *direction) {
  const size_t dim = state->form.dim;
  double squared = 0;
  for (size_t c = 0; c < dim; c++) {
    start[c] = end[c] - start[c];
    squared += start[c] * start[c];
  }
  const double length = sqrt(squared);
  if (length <= bt_max(BT_MIN_LEG, BT_MIN_LEG_OF_SIZE * state->size * state->per_unit))
    return 0;
  bool is_first = true;
  double change = 0;
  for (size_t c = 0; c < dim; c++) {
    const double unit = start[c] / length;
    is_first &= direction[c] == 0;
    change += (unit - direction[c]) * (unit - direction[c]);
    direction[c] = unit;
  }
  return is_first ? 0 : 2 * asin(bt_min(sqrt(change) / 2, 1));
}

/* A curve turns no more than its control polygon does. */
static double bt_bound_turning(const bt_flattener *state, double from, double to) {
  const bt_piece_form form = state->form;
  const size_t size = bt_net_size(form);
  double *net = state->scratch.items;
  double *start = net + size;
  double *end = net + 2 * size;
  double *direction = memset(net + 3 * size, 0, form.dim * sizeof *net);
  double turning = 0;
  for (size_t piece = (size_t)from; piece <= bt_piece_before(to); piece++) {
    const double end_t = bt_min(to - (double)piece, 1);
    bt_copy_net(form, bt_net_of_piece(state, form, piece), net);
    bt_keep_before(form, net, end_t);
    bt_keep_after(form, net, bt_max(from - (double)piece, 0) / end_t);
    for (size_t i = 0; i < form.degree; i++) {
      bt_project(form, net + i * bt_point_width(form), start);
      bt_project(form, net + (i + 1) * bt_point_width(form), end);
      turning += bt_turn_to_leg(state, start, end, direction);
    }
  }
  return turning;
}

#endif
