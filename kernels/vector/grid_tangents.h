/* The lines of a grid with normals. Tangents are weighted means of the differences between control
 * points, which takes a term less than slopes do, and frees them from the knots' scale. */
#ifndef BT_VECTOR_GRID_TANGENTS_H
#define BT_VECTOR_GRID_TANGENTS_H

#include "grid_lines.h"
#include "normal.h"
#include "tile_size.h"

/* A line has up to four parts for each block: the sum along v, its tangent along v, its step from
 * the line before and, in doubles with no weights, the sum again, zipped as the output is. */
enum { SUM, ALONG_V, STEP, ZIPPED };

/* At other degrees along u, loads would cost more than the last two parts save, and slopes are
 * used. */
enum { MAX_STEP_DEGREE = 3 };

BT_INLINE bool uses_steps(size_t degree) { return degree >= 1 && degree <= MAX_STEP_DEGREE; }
BT_INLINE size_t block_wides(bool steps) { return steps ? 12 : 8; }
BT_INLINE size_t part_at(size_t part, bool rational) { return part * (3 + rational); }

/* Each difference's share in a tangent, in rows like a stencil's. Degree 1 needs none. */
typedef struct {
  _Alignas(64) real rows[BT_TILE_U_VALUES / 2];
  size_t pitch;
} shares;

/* By summation by parts, from the nearer end, and scaled so that their sizes add up to 1. */
BT_INLINE void shares_of_degree(const bt_stencil *stencil, size_t degree, size_t n, shares *to) {
  const real *slopes = bt_stencil_row(stencil, 1, 0);
  const size_t pitch = stencil->pitch;
  const size_t to_pitch = to->pitch;
  for (size_t i = 0; i < n; i += LANES) {
    wide sums[BT_MAX_DEGREE];
    wide total = wide_splat(0);
    wide sum = wide_splat(0);
    for (size_t j = 0; j < degree / 2; j++) {
      sum = wide_sub(sum, wide_load(slopes + j * pitch + i));
      sums[j] = sum;
      total = wide_add(total, wide_abs(sum));
    }
    sum = wide_splat(0);
    for (size_t j = degree; j > degree / 2; j--) {
      sum = wide_add(sum, wide_load(slopes + j * pitch + i));
      sums[j - 1] = sum;
      total = wide_add(total, wide_abs(sum));
    }
    const wide scale = wide_div(wide_splat(1), total);
    for (size_t j = 0; j < degree; j++)
      wide_store(to->rows + j * to_pitch + i, wide_mul(sums[j], scale));
  }
}

/* Scaled so that their sizes add up to 2, as those of a difference do. */
BT_INLINE void scale_slopes(const bt_stencil *stencil, size_t n, shares *to) {
  const real *slopes = bt_stencil_row(stencil, 1, 0);
  const size_t count = (size_t)stencil->degree + 1;
  to->pitch = bt_round_up(n, LANES);
  for (size_t i = 0; i < n; i += LANES) {
    wide total = wide_splat(0);
    for (size_t j = 0; j < count; j++)
      total = wide_add(total, wide_abs(wide_load(slopes + j * stencil->pitch + i)));
    const wide scale = wide_div(wide_splat(2), total);
    for (size_t j = 0; j < count; j++)
      wide_store(to->rows + j * to->pitch + i,
                 wide_mul(wide_load(slopes + j * stencil->pitch + i), scale));
  }
}

BT_INLINE void find_shares(const bt_stencil *stencil, size_t n, shares *to) {
  to->pitch = bt_round_up(n, LANES);
  if (stencil->degree == 2)
    shares_of_degree(stencil, 2, n, to);
  else if (stencil->degree == 3)
    shares_of_degree(stencil, 3, n, to);
  else if (stencil->degree > 3)
    shares_of_degree(stencil, (size_t)stencil->degree, n, to);
}

/* The control points that a strip's lines have been made from so far. No coordinate is further from
 * the anchor's than the largest lane of `reach`. */
typedef struct {
  real anchor[3];
  wide reach, max_weight;
} hull;

BT_INLINE void widen_hull(const wide *points, bool rational, hull *seen) {
  for (size_t c = 0; c < 3; c++)
    seen->reach = wide_max(wide_abs(wide_sub(points[c], wide_splat(seen->anchor[c]))), seen->reach);
  if (rational)
    seen->max_weight = wide_max(points[3], seen->max_weight);
}

BT_INLINE real largest_lane(wide x) {
  real largest = x[0];
  for (size_t lane = 1; lane < LANES; lane++)
    largest = x[lane] > largest ? x[lane] : largest;
  return largest;
}

#define NONE_SAFE ((real)__builtin_nan("")) /* not even infinity reaches it */

/* A squared length above which no normal is ill-conditioned: the limit for the largest point and
 * tangents that the hull allows, at least doubled for rounding. In doubles that is so low that it
 * spares nearly all normals the full test. */
BT_INLINE real safe_length_squared(const hull *seen, bool rational) {
  const real *anchor = seen->anchor;
  const real weight = rational ? largest_lane(seen->max_weight) : 1;
  const real reach = largest_lane(seen->reach) * weight;
  const real reach_size = 3 * reach * reach;
  const real anchor_size = anchor[0] * anchor[0] + anchor[1] * anchor[1] + anchor[2] * anchor[2];
  const real point_size = 4 * (anchor_size * weight * weight + reach_size);
  /* A step is within two reaches, and the quotient rule can double it. */
  const real sizes = (real)(rational ? 64 : 16) * reach_size + CANCELLATION_LIMIT * point_size;
  const real product = (point_size + sizes) * sizes;
  return product < SAFE_MAX ? CANCELLATION_LIMIT * product + 2 * SAFE_MIN : NONE_SAFE;
}

typedef struct {
  strip columns;
  window rows;
  shares u_shares, v_shares;
  hull seen;
} tangent_lines;

BT_INLINE void sum_block(const net_row *row, const block *at, bool one_span, bt_stencil v,
                         const shares *v_shares, size_t width, wide *sum, wide *along_v) {
  const real *values = (const real *)v.rows + at->column;
  const real *share = v_shares->rows + at->column;
  wide before[4];
  for (size_t c = 0; c < width; c++) {
    before[c] = control_of(row, at, one_span, 0, c);
    sum[c] = wide_mul(wide_load(values), before[c]);
    along_v[c] = wide_splat(0);
  }
  for (size_t j = 1; j <= (size_t)v.degree; j++, share += v_shares->pitch) {
    for (size_t c = 0; c < width; c++) {
      const wide point = control_of(row, at, one_span, j, c);
      const wide step = wide_sub(point, before[c]);
      sum[c] = wide_fma(wide_load(values + j * v.pitch), point, sum[c]);
      along_v[c] = v.degree == 1 ? step : wide_fma(wide_load(share), step, along_v[c]);
      before[c] = point;
    }
  }
}

BT_INLINE void sum_line(const tangent_lines *lines, const net_row *row, const bt_tile *tile,
                        int degree, bool rational, const wide *before, wide *line) {
  const size_t width = 3 + rational;
  const block *last = lines->columns.blocks + lines->columns.block_count;
  const bool steps = uses_steps((size_t)tile->u.degree);
  bt_stencil v = tile->v;
  v.degree = degree;
  for (const block *at = lines->columns.blocks; at < last; at++) {
    wide sum[4], along_v[4];
    if (at->step == 0)
      sum_block(row, at, true, v, &lines->v_shares, width, sum, along_v);
    else
      sum_block(row, at, false, v, &lines->v_shares, width, sum, along_v);
    for (size_t c = 0; c < width; c++) {
      line[part_at(SUM, rational) + c] = sum[c];
      line[part_at(ALONG_V, rational) + c] = along_v[c];
    }
    for (size_t c = 0; steps && c < width; c++)
      line[part_at(STEP, rational) + c] = wide_sub(sum[c], before[part_at(SUM, rational) + c]);
    if (steps && !rational && !BT_SINGLE)
      zip_points(sum, 3, line + part_at(ZIPPED, false));
    line += block_wides(steps);
    before += block_wides(steps);
  }
}

BT_INLINE void read_net_row(tangent_lines *lines, row_source source, bool rational, net_row *row) {
  const coordinates which = {0, 3, rational};
  const size_t slot_count = lines->columns.slot_count;
  hull seen = lines->seen;
  for (size_t slot = 0; slot < slot_count; slot += LANES) {
    wide points[4];
    load_slots(lines->columns.slot_columns + slot, source, which, points);
    store_slots(points, source, which, slot, row);
    if (!BT_SINGLE)
      widen_hull(points, rational, &seen);
  }
  lines->seen.reach = seen.reach;
  lines->seen.max_weight = seen.max_weight;
}

/* Moves the window to the span whose first control row is `first`. */
BT_INLINE void make_lines(tangent_lines *lines, const bt_surface_data *surface, const bt_tile *tile,
                          size_t first, bool rational) {
  const size_t degree = (size_t)tile->u.degree;
  window *w = &lines->rows;
  for (size_t i = move_window(w, degree, first); i <= degree; i++) {
    net_row row;
    read_net_row(lines, source_of(surface, first + i), rational, &row);
    const wide *before = w->lines[i > 0 ? i - 1 : 0]; /* a first line's step is not used */
    switch (tile->v.degree) {
    case 1: sum_line(lines, &row, tile, 1, rational, before, w->lines[i]); break;
    case 2: sum_line(lines, &row, tile, 2, rational, before, w->lines[i]); break;
    case 3: sum_line(lines, &row, tile, 3, rational, before, w->lines[i]); break;
    default: sum_line(lines, &row, tile, tile->v.degree, rational, before, w->lines[i]); break;
    }
  }
}

/* As start_strip(). */
BT_INLINE size_t start_lines(tangent_lines *lines, const bt_surface_data *surface,
                             const bt_tile *tile, size_t column) {
  const bt_control corner = bt_control_from(surface->control, tile->u.first[0] * surface->v->count +
                                                                  tile->v.first[column]);
  for (size_t c = 0; c < 3; c++)
    lines->seen.anchor[c] = (real)bt_read(corner.points, c, corner.single);
  lines->seen.reach = wide_splat(0);
  lines->seen.max_weight = wide_splat(0);
  const size_t wides = block_wides(uses_steps((size_t)tile->u.degree));
  column = start_strip(&lines->columns, tile, column, wides);
  start_window(&lines->rows, (size_t)tile->u.degree, lines->columns.block_count * wides);
  return column;
}

#endif
