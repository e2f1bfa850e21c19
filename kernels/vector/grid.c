/* The points of a tensor-product grid, by sum factorisation. In floats and in doubles. */
#include "grid_lines.h"

typedef struct {
  coordinates which;
  bool packed; /* the output is, and every block is whole */
} grid_variant;

/* Then the lines are laid out as the output is, and a row needs no shuffle. */
BT_INLINE bool has_zipped_lines(grid_variant variant) {
  return variant.packed && !variant.which.rational;
}

BT_INLINE void sum_block(const net_row *row, const block *at, bool one_span, bt_stencil v,
                         size_t width, wide *sums) {
  const real *values = (const real *)v.rows + at->column;
  for (size_t c = 0; c < width; c++)
    sums[c] = wide_mul(wide_load(values), control_of(row, at, one_span, 0, c));
  for (size_t j = 1; j <= (size_t)v.degree; j++)
    for (size_t c = 0; c < width; c++)
      sums[c] =
          wide_fma(wide_load(values + j * v.pitch), control_of(row, at, one_span, j, c), sums[c]);
}

BT_INLINE void make_line(grid_variant variant, const strip *s, bt_stencil v, row_source source,
                         net_row *row, wide *line) {
  const size_t width = width_of(variant.which);
  for (size_t slot = 0; slot < s->slot_count; slot += LANES) {
    wide points[4];
    load_slots(s->slot_columns + slot, source, variant.which, points);
    store_slots(points, source, variant.which, slot, row);
  }
  for (const block *at = s->blocks; at < s->blocks + s->block_count; at++, line += width) {
    wide sums[4];
    if (at->step == 0)
      sum_block(row, at, true, v, width, sums);
    else
      sum_block(row, at, false, v, width, sums);
    if (has_zipped_lines(variant))
      zip_points(sums, width, line);
    else
      for (size_t c = 0; c < width; c++)
        line[c] = sums[c];
  }
}

BT_INLINE void rows_of_span(grid_variant variant, size_t degree, const bt_tile *tile,
                            const strip *s, const window *w, size_t row, size_t end, bt_sink out) {
  const size_t count = variant.which.count;
  const size_t width = width_of(variant.which);
  const size_t lanes = s->lanes;
  const block *last = s->blocks + s->block_count;
  wide *lines[BT_MAX_POINTS];
  for (size_t i = 0; i <= degree; i++)
    lines[i] = w->lines[i];
  for (; row < end; row++) {
    const bt_sink row_out = bt_sink_from(out, row * tile->row_step);
    wide values[BT_MAX_POINTS];
    for (size_t i = 0; i <= degree; i++)
      values[i] = wide_splat(((const real *)tile->u.rows)[i * tile->u.pitch + row]);
    size_t offset = 0;
    for (const block *at = s->blocks; at < last; at++, offset += width) {
      const bt_sink to = bt_sink_from(row_out, at->column);
      wide sums[4];
      blend_lines(lines, degree + 1, values, offset, width, sums);
      if (variant.which.rational) {
        const wide inverse = wide_div(wide_splat(1), sums[count]);
        for (size_t c = 0; c < count; c++)
          sums[c] = wide_mul(sums[c], inverse);
      }
      if (has_zipped_lines(variant))
        store_wides(to.base, sums, count, BT_SINGLE);
      else
        store_some_points(to, sums, count, variant.packed ? LANES : lanes);
    }
  }
}

/* What a call keeps on the stack, once for all variants. */
typedef struct {
  strip columns;
  window rows;
  net_row row;
} workspace;

BT_INLINE void grid(grid_variant variant, const bt_surface_data *surface, const bt_tile *tile,
                    workspace *work, bt_sink out) {
  const size_t degree = (size_t)tile->u.degree;
  const size_t width = width_of(variant.which);
  const bool in_space = variant.which.count == 3;
  strip *s = &work->columns;
  window *w = &work->rows;
  for (size_t column = 0; column < tile->columns;) {
    column = start_strip(s, tile, column, width);
    start_window(w, degree, s->block_count * width);
    for (size_t row = 0, end; row < tile->rows; row = end) {
      end = end_of_span(tile, row);
      for (size_t i = move_window(w, degree, tile->u.first[row]); i <= degree; i++)
        make_line(variant, s, tile->v, source_of(surface, w->first + i), &work->row, w->lines[i]);
      if (in_space && degree == 1)
        rows_of_span(variant, 1, tile, s, w, row, end, out);
      else if (in_space && degree == 2)
        rows_of_span(variant, 2, tile, s, w, row, end, out);
      else if (in_space && degree == 3)
        rows_of_span(variant, 3, tile, s, w, row, end, out);
      else
        rows_of_span(variant, degree, tile, s, w, row, end, out);
    }
  }
}

BT_INLINE void grid_of_count(size_t first, size_t count, bool packed,
                             const bt_surface_data *surface, const bt_tile *tile, workspace *work,
                             bt_sink out) {
  if (count < 4 && surface->control.weights)
    grid((grid_variant){{first, count, true}, packed}, surface, tile, work, out);
  else
    grid((grid_variant){{first, count, false}, packed}, surface, tile, work, out);
}

static BT_NOINLINE void any_grid(const bt_surface_data *surface, const bt_tile *tile,
                                 workspace *work, bt_sink out) {
  const size_t dim = (size_t)surface->control.dim;
  const size_t group = surface->control.weights ? 3 : 4;
  for (size_t first = 0; first < dim; first += group) {
    switch (bt_min_size(group, dim - first)) {
    case 1: grid_of_count(first, 1, false, surface, tile, work, out); break;
    case 2: grid_of_count(first, 2, false, surface, tile, work, out); break;
    case 3: grid_of_count(first, 3, false, surface, tile, work, out); break;
    default: grid_of_count(first, 4, false, surface, tile, work, out); break;
    }
    out.base += bt_min_size(group, dim - first) * bt_value_size(out.single);
  }
}

void BT_FOR_ISA_AND_PRECISION(bt_grid)(const bt_surface_data *surface, const bt_tile *tile,
                                       bt_sink out) {
  workspace work;
  if (surface->control.dim == 3 && is_packed(out, 3) && tile->columns >= LANES)
    grid_of_count(0, 3, true, surface, tile, &work, as_packed(out, 3));
  else
    any_grid(surface, tile, &work, out);
}
