/* Where a stretch is likely to need its vertices. The load of a chord is about the sum of those of
 * its parts, so vertices at equal steps of that sum give equal loads. The tolerance does not depend
 * on it. */
#ifndef BT_FLATTEN_PLAN_H
#define BT_FLATTEN_PLAN_H

#include "tessellate/flatten/piece.h"

enum {
  BT_DENSE_CELLS = 12,      /* up to here, a piece is sampled about once for each segment, */
  BT_SEGMENTS_PER_CELL = 8, /* and beyond, where the load changes slowly, once for so many */
  BT_MAX_CELLS = 256
};

/* A piece with less load than this is a small part of a chord, and is not sampled. */
#define BT_SLIGHT_LOAD 0.5

/* For a piece whose chord has that load. */
BT_INLINE int bt_cells_for(double load) {
  const double wanted = bt_min(load + 1, BT_DENSE_CELLS + load / BT_SEGMENTS_PER_CELL);
  return (int)bt_min(wanted, BT_MAX_CELLS);
}

BT_INLINE double bt_plan_total(const bt_flattener *state) {
  return state->plan.items[state->plan.count - 1];
}

BT_INLINE void bt_add_cell(bt_flattener *state, double end, double total) {
  state->plan.items[state->plan.count++] = end;
  state->plan.items[state->plan.count++] = total;
}

/* Divides a piece into cells, and takes the load of each from its middle point. */
BT_INLINE batten_status bt_sample_piece(bt_flattener *state, bt_piece_form form, size_t piece,
                                        int cells, double *scratch) {
  BT_TRY(bt_spill_reserve(&state->plan, 2 * (size_t)cells));
  const double position = (double)(ptrdiff_t)piece;
  double total = bt_plan_total(state);
  const size_t size = bt_net_size(form);
  const bt_piece_form plain = {form.degree, form.dim, false};
  const double *net = bt_net_of_piece(state, form, piece);
  double *start = scratch + size;
  double *middle = scratch + 2 * size;
  double *end = scratch + 3 * size;
  const double step = 1.0 / cells;
  bt_project(form, net, start);
  for (int i = 1; i <= cells; i++) {
    bt_point_of_net(form, net, (i - 0.5) * step, scratch, middle);
    bt_point_of_net(form, net, i * step, scratch, end);
    const bt_chord chord = bt_chord_between(plain, start, end);
    total += bt_load_of(bt_squared_distance_to_chord(plain, chord, middle));
    bt_add_cell(state, position + i * step, total);
    memcpy(start, end, form.dim * sizeof *start);
  }
  state->plan.items[state->plan.count - 2] = position + 1;
  return BATTEN_OK;
}

/* A place in the plan, which only moves on. */
typedef struct {
  const double *cell, *last_cell; /* each at the pair for its start */
} bt_plan_cursor;

BT_INLINE bt_plan_cursor bt_plan_start(const bt_flattener *state) {
  return (bt_plan_cursor){state->plan.items, state->plan.items + state->plan.count - 4};
}

enum { BT_BY_POSITION, BT_BY_LOAD };

/* The sum of loads at a position, or the position at a sum. */
BT_INLINE double bt_plan_look_up(bt_plan_cursor *cursor, int by, double value) {
  const double *cell = cursor->cell;
  /* Most chords move on by up to two cells, and a branch could not foresee how many. */
  for (int i = 0; i < 2; i++)
    cell += 2 * (ptrdiff_t)((cell < cursor->last_cell) & (cell[2 + by] < value));
  while (cell[2 + by] < value && cell < cursor->last_cell)
    cell += 2;
  cursor->cell = cell;
  const double share = (value - cell[by]) / (cell[2 + by] - cell[by] + DBL_MIN);
  return cell[1 - by] + bt_min(share, 1) * (cell[3 - by] - cell[1 - by]);
}

#endif
