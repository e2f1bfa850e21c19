/* The first half of a grid's sum factorisation: each row of the net is summed along v, at a strip
 * of the grid's columns, into a *line*. A row of the grid is then a blend of degree + 1 lines with
 * the same factors in every lane, and the rows of one span share their lines. */
#ifndef BT_VECTOR_GRID_LINES_H
#define BT_VECTOR_GRID_LINES_H

#include "store.h"

enum {
  MAX_BLOCKS = BT_TILE_SIDE / LANES,
  MAX_SLOTS = BT_MAX_POINTS * (BT_SINGLE ? 16 : 8), /* the widest block always fits */
  /* All lines together: a block's at the highest degree fit, and so does the first-level cache. */
  LINE_BYTES = BT_MAX_POINTS * 12 * 64
};

/* LANES columns of the grid. A lane's control point j is in slot + j * step + its offset. */
typedef struct {
  lane_indices offsets;
  uint32_t column, slot;
  uint32_t step; /* 0 if all lanes lie in one span: then point j is in slot + j */
} block;

/* The columns that are done together, and the control columns that they need: one in each slot. */
typedef struct {
  block blocks[MAX_BLOCKS];
  uint32_t slot_columns[MAX_SLOTS];
  size_t block_count, slot_count;
  size_t run_start; /* the slots from here on hold consecutive control columns */
  size_t lanes;     /* of a block, that are columns: fewer than LANES only in a narrow tile */
} strip;

/* For lanes whose first control points lie within LANES of each other, so that a permute reaches
 * them. Returns the slot of column `low`, sharing the slots of the blocks before if it can. */
BT_INLINE size_t add_run_of_slots(strip *s, uint32_t low, uint32_t end) {
  if (s->run_start == s->slot_count || low < s->slot_columns[s->run_start] ||
      low > s->slot_columns[s->slot_count - 1]) {
    s->run_start = s->slot_count;
    s->slot_columns[s->slot_count++] = low;
  }
  for (uint32_t column = s->slot_columns[s->slot_count - 1] + 1; column < end; column++)
    s->slot_columns[s->slot_count++] = column;
  return s->run_start + low - s->slot_columns[s->run_start];
}

/* Returns false, having changed nothing, if the strip has too few slots left. */
BT_INLINE bool add_block(strip *s, const bt_stencil *v, size_t column) {
  const uint32_t points = (uint32_t)v->degree + 1;
  const uint32_t *first = v->first + column;
  uint32_t padded[LANES];
  if (s->lanes < LANES) {
    for (size_t lane = 0; lane < LANES; lane++)
      padded[lane] = first[lane < s->lanes ? lane : 0];
    first = padded;
  }
  uint32_t low = first[0];
  uint32_t high = first[0];
  uint32_t differences = 0;
  for (size_t lane = 1; lane < LANES; lane++)
    differences |= first[lane] ^ first[0];
  for (size_t lane = 1; differences && lane < LANES; lane++) {
    low = first[lane] < low ? first[lane] : low;
    high = first[lane] > high ? first[lane] : high;
  }
  const bool close = high - low < LANES;
  if (s->slot_count + (close ? high - low + points : LANES * points) > MAX_SLOTS)
    return false;
  block *added = s->blocks + s->block_count++;
  added->column = (uint32_t)column;
  added->step = close ? differences != 0 : LANES;
  for (size_t lane = 0; differences && lane < LANES; lane++)
    added->offsets[lane] = (int32_t)(close ? first[lane] - low : lane);
  if (close) {
    added->slot = (uint32_t)add_run_of_slots(s, low, high + points);
    return true;
  }
  added->slot = (uint32_t)s->slot_count;
  for (uint32_t j = 0; j < points; j++)
    for (size_t lane = 0; lane < LANES; lane++)
      s->slot_columns[s->slot_count++] = first[lane] + j;
  s->run_start = s->slot_count;
  return true;
}

/* Takes as many columns from `column` on as lines of `block_wides` have room for, and returns the
 * next. A last block overlaps the one before it, so that it is whole. */
BT_INLINE size_t start_strip(strip *s, const bt_tile *tile, size_t column, size_t block_wides) {
  const size_t block_bytes = ((size_t)tile->u.degree + 1) * block_wides * sizeof(wide);
  s->block_count = 0;
  s->slot_count = 0;
  s->run_start = 0;
  s->lanes = bt_min_size(tile->columns, LANES);
  while (column < tile->columns && (s->block_count + 1) * block_bytes <= LINE_BYTES &&
         add_block(s, &tile->v, bt_min_size(column, tile->columns - s->lanes)))
    column += LANES;
  for (size_t slot = s->slot_count; slot % LANES; slot++)
    s->slot_columns[slot] = s->slot_columns[0];
  return column;
}

/* The coordinates that are summed together: `count` from `first` on and then, for NURBS, the weight
 * by which they are multiplied. */
typedef struct {
  size_t first, count;
  bool rational;
} coordinates;

BT_INLINE size_t width_of(coordinates which) { return which.count + which.rational; }

/* Where the points and weights of one row of the net are. Pitches count values. */
typedef struct {
  const void *points, *weights;
  size_t pitch, weight_pitch;
  bool single;
  bool weighted; /* the points are multiplied by their weights already */
} row_source;

BT_INLINE row_source source_of(const bt_surface_data *surface, size_t row) {
  const size_t start = row * surface->v->count;
  if (BT_SINGLE && surface->float_net) {
    const size_t pitch = bt_net_pitch(surface->control.dim, surface->control.weights);
    const float *points = surface->float_net + start * pitch;
    return (row_source){points, points + pitch - 1, pitch, pitch, true, true};
  }
  const bt_control control = bt_control_from(surface->control, start);
  return (row_source){control.points, control.weights, (size_t)control.dim, 1, control.single,
                      false};
}

BT_INLINE vec4 point_of(row_source row, size_t column, coordinates which, bool single) {
  const void *from = bt_skip(row.points, column * row.pitch + which.first, single);
#if BT_SINGLE
  const vec4 point = vec4_load_partial(from, which.count);
#else
  const vec4 point =
      single ? vec4_load_floats(from, which.count) : vec4_load_partial(from, which.count);
#endif
  if (!which.rational)
    return point;
  const real weight = (real)bt_read(row.weights, column * row.weight_pitch, single);
  return vec4_fma(vec4_splat(weight), vec4_load((const real[]){0, 0, 0, 1}), point);
}

/* The points of LANES slots, with a wide for each coordinate and the weights in the fourth. */
BT_INLINE void load_slots(const uint32_t *columns, row_source row, coordinates which, wide *to) {
  vec4 points[LANES];
  if (BT_SINGLE || row.single)
    for (size_t lane = 0; lane < LANES; lane++)
      points[lane] = point_of(row, columns[lane], which, true);
  else
    for (size_t lane = 0; lane < LANES; lane++)
      points[lane] = point_of(row, columns[lane], which, false);
  wide_from_vec4s(points, to);
}

/* A strip's part of one row of the net, with an array for each coordinate. */
typedef struct {
  _Alignas(64) real values[4][MAX_SLOTS + LANES];
} net_row;

BT_INLINE void store_slots(const wide *points, row_source row, coordinates which, size_t slot,
                           net_row *to) {
  const wide factor = row.weighted ? wide_splat(1) : points[3];
  for (size_t c = 0; c < which.count; c++)
    wide_store(to->values[c] + slot, which.rational ? wide_mul(points[c], factor) : points[c]);
  if (which.rational)
    wide_store(to->values[which.count] + slot, points[3]);
}

/* Coordinate c of each lane's control point j. */
BT_INLINE wide control_of(const net_row *row, const block *at, bool one_span, size_t j, size_t c) {
  if (one_span)
    return wide_splat(row->values[c][at->slot + j]);
  return wide_permute(wide_load(row->values[c] + at->slot + j * at->step), at->offsets);
}

/* The lines of the control rows from `first` on that act on one span. */
typedef struct {
  wide *lines[BT_MAX_POINTS];
  size_t first;
  wide room[LINE_BYTES / sizeof(wide)];
} window;

BT_INLINE void start_window(window *w, size_t degree, size_t line_wides) {
  for (size_t i = 0; i <= degree; i++)
    w->lines[i] = w->room + i * line_wides;
  w->first = SIZE_MAX;
}

/* Returns how many lines are still good. The caller makes the rest. */
BT_INLINE size_t move_window(window *w, size_t degree, size_t first) {
  const size_t dropped = first >= w->first ? first - w->first : SIZE_MAX;
  w->first = first;
  if (dropped > degree)
    return 0;
  for (size_t turn = 0; turn < dropped; turn++) {
    wide *oldest = w->lines[0];
    for (size_t i = 0; i < degree; i++)
      w->lines[i] = w->lines[i + 1];
    w->lines[degree] = oldest;
  }
  return degree + 1 - dropped;
}

/* The end of the rows, from `row` on, that lie in one span. */
BT_INLINE size_t end_of_span(const bt_tile *tile, size_t row) {
  size_t end = row + 1;
  while (end < tile->rows && tile->u.first[end] == tile->u.first[row])
    end++;
  return end;
}

/* The sums over `terms` lines of a factor times `count` wides, from wide `at` of each. */
BT_INLINE void blend_lines(wide *const *lines, size_t terms, const wide *factors, size_t at,
                           size_t count, wide *sums) {
  for (size_t c = 0; c < count; c++)
    sums[c] = wide_mul(factors[0], lines[0][at + c]);
  for (size_t i = 1; i < terms; i++)
    for (size_t c = 0; c < count; c++)
      sums[c] = wide_fma(factors[i], lines[i][at + c], sums[c]);
}

#endif
