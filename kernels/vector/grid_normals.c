/* The points and normals of a grid, by sum factorisation. In floats and in doubles. */
#include "grid_tangents.h"
#include "normal_queue.h"

/* All but the last have whole blocks, and do every site. */
typedef enum { PACKED, STRIDED, ROUNDED_NORMALS_ALONE, ANY_LAYOUT } layout;

typedef struct {
  size_t degree; /* along u */
  bool steps;    /* the degree uses_steps() */
  bool rational;
  layout form;
} variant;

typedef struct {
  tangent_lines lines;
  queued_normal queue[QUEUE_LENGTH];
  queue_state queued;
  const bt_surface_data *surface;
  const bt_tile *tile;
  const bt_tile_marks *only;
  bt_sinks out;
  bt_tile_marks *ill_conditioned;
  bool any_ill_conditioned;
} workspace;

/* One row of the grid: its span's lines, and the factors that blend them. */
typedef struct {
  wide *lines[BT_MAX_POINTS];
  wide values[MAX_STEP_DEGREE + 1], shares[MAX_STEP_DEGREE]; /* if the degree uses_steps() */
  const real *value_rows, *slope_rows;                       /* if not */
  size_t value_pitch, slope_pitch;
} row_blend;

BT_INLINE void take_lines(const workspace *work, size_t degree, row_blend *blend) {
  blend->lines[0] = work->lines.rows.lines[0];
  for (size_t i = 1; i <= degree; i++)
    blend->lines[i] = work->lines.rows.lines[i];
}

BT_INLINE void take_factors(const workspace *work, variant how, size_t row, row_blend *blend) {
  blend->value_rows = (const real *)work->tile->u.rows + row;
  blend->value_pitch = work->tile->u.pitch;
  blend->slope_rows = work->lines.u_shares.rows + row;
  blend->slope_pitch = work->lines.u_shares.pitch;
  for (size_t i = 0; how.steps && i <= how.degree; i++)
    blend->values[i] = wide_splat(blend->value_rows[i * blend->value_pitch]);
  for (size_t i = 0; how.steps && how.degree > 1 && i < how.degree; i++)
    blend->shares[i] = wide_splat(blend->slope_rows[i * blend->slope_pitch]);
}

/* All sums in one loop over the lines, so that their long chains overlap. */
BT_INLINE void blend_by_slopes(const row_blend *blend, variant how, size_t offset,
                               surface_sums *sums) {
  const size_t width = 3 + how.rational;
  const size_t sum_at = offset + part_at(SUM, how.rational);
  const size_t along_v_at = offset + part_at(ALONG_V, how.rational);
  wide value = wide_splat(blend->value_rows[0]);
  wide slope = wide_splat(blend->slope_rows[0]);
  for (size_t c = 0; c < width; c++) {
    sums->point[c] = wide_mul(value, blend->lines[0][sum_at + c]);
    sums->along_u[c] = wide_mul(slope, blend->lines[0][sum_at + c]);
    sums->along_v[c] = wide_mul(value, blend->lines[0][along_v_at + c]);
  }
  for (size_t i = 1; i <= how.degree; i++) {
    const wide *sum = blend->lines[i] + sum_at;
    value = wide_splat(blend->value_rows[i * blend->value_pitch]);
    slope = wide_splat(blend->slope_rows[i * blend->slope_pitch]);
    for (size_t c = 0; c < width; c++) {
      wide point = sum[c];
#ifdef KEEP_IN_REGISTER
      KEEP_IN_REGISTER(point); /* or it is loaded twice */
#endif
      sums->point[c] = wide_fma(value, point, sums->point[c]);
      sums->along_u[c] = wide_fma(slope, point, sums->along_u[c]);
      sums->along_v[c] = wide_fma(value, sum[along_v_at - sum_at + c], sums->along_v[c]);
    }
  }
}

/* Of SUM, the coordinates alone. */
BT_INLINE void blend_part(const row_blend *blend, size_t degree, size_t offset, size_t part,
                          bool rational, wide *sums) {
  const size_t at = offset + part_at(part, rational);
  const size_t width = 3 + rational;
  if (part != STEP)
    blend_lines(blend->lines, degree + 1, blend->values, at, part == ALONG_V ? width : 3, sums);
  else if (degree > 1)
    blend_lines(blend->lines + 1, degree, blend->shares, at, width, sums);
  else
    for (size_t c = 0; c < width; c++)
      sums[c] = blend->lines[degree][at + c];
}

/* What do_block() wants beforehand. */
BT_INLINE wide inverse_weight_at(const row_blend *blend, variant how, size_t offset) {
  if (!how.rational || !how.steps)
    return wide_splat(1);
  wide weight;
  blend_lines(blend->lines, how.degree + 1, blend->values, offset + part_at(SUM, true) + 3, 1,
              &weight);
  return wide_div(wide_splat(1), weight);
}

/* A bit for each lane of a block that is to be done. */
BT_INLINE unsigned wanted_lanes(const workspace *work, size_t row, size_t column) {
  const unsigned all = (unsigned)bt_low_bits(work->lines.columns.lanes);
  if (BT_SINGLE || !work->only)
    return all;
  const uint64_t *words = work->only->rows[row] + column / 64;
  const size_t shift = column % 64;
  const uint64_t rest = shift + work->lines.columns.lanes > 64 ? words[1] << (64 - shift) : 0;
  return all & (unsigned)(words[0] >> shift | rest);
}

static BT_NOINLINE void add_marks(workspace *work, size_t row, size_t column, unsigned lanes) {
  if (!work->any_ill_conditioned)
    memset(work->ill_conditioned, 0, work->tile->rows * sizeof *work->ill_conditioned->rows);
  work->any_ill_conditioned = true;
  uint64_t *words = work->ill_conditioned->rows[row] + column / 64;
  const size_t shift = column % 64;
  words[0] |= (uint64_t)lanes << shift;
  if (shift + work->lines.columns.lanes > 64)
    words[1] |= (uint64_t)lanes >> (64 - shift);
}

BT_INLINE void mark(workspace *work, size_t row, size_t column, unsigned lanes) {
  if (BT_UNLIKELY(lanes))
    add_marks(work, row, column, lanes);
}

/* Stores a block's points unless the sink's base is NULL, and gives the tangents. */
BT_INLINE void do_block(const row_blend *blend, variant how, size_t offset, wide inverse_weight,
                        bt_sink out, unsigned lanes, surface_sums *sums, wide *point_size) {
  /* Floats need the point as it is for their test. */
  const bool zipped = how.form == PACKED && how.steps && !how.rational && !BT_SINGLE;
  if (how.steps)
    blend_part(blend, how.degree, offset, zipped ? ZIPPED : SUM, how.rational, sums->point);
  else
    blend_by_slopes(blend, how, offset, sums);
  if (how.rational && !how.steps)
    inverse_weight = wide_div(wide_splat(1), sums->point[3]);
  *point_size = squared_norm(sums->point);
  if (how.rational)
    divide_point(sums->point, inverse_weight);
  if (zipped)
    store_wides(out.base, sums->point, 3, BT_SINGLE);
  else if (how.form == PACKED || how.form == STRIDED || out.base)
    store_some_lanes(out, sums->point, lanes);
  if (how.steps)
    blend_part(blend, how.degree, offset, STEP, how.rational, sums->along_u);
  if (how.rational)
    apply_quotient_rule(sums->point, sums->along_u);
  if (how.steps)
    blend_part(blend, how.degree, offset, ALONG_V, how.rational, sums->along_v);
  if (how.rational) {
    apply_quotient_rule(sums->point, sums->along_v);
    *point_size = steepen(*point_size, sums, inverse_weight);
  }
}

BT_INLINE unsigned ill_conditioned_lanes(wide point_size, const surface_sums *sums) {
  pending_normal normal;
  cross(sums->along_u, sums->along_v, normal.direction);
  normal.length_squared = squared_norm(normal.direction);
  normal.min_length_squared = min_length_squared(point_size, sums->along_u, sums->along_v);
  return ill_conditioned_mask(&normal, LANES);
}

/* With its limit in sight of the compiler. */
BT_INLINE size_t degree_of(const workspace *work, bool steps) {
  const size_t degree = (size_t)work->tile->u.degree;
  return steps ? bt_min_size(degree, MAX_STEP_DEGREE) : degree;
}

BT_INLINE void test_block_as(workspace *work, bool steps, bool rational, size_t row, size_t index) {
  const variant how = {degree_of(work, steps), steps, rational, ANY_LAYOUT};
  const size_t offset = index * block_wides(how.steps);
  row_blend blend;
  take_lines(work, how.degree, &blend);
  take_factors(work, how, row, &blend);
  surface_sums sums;
  wide point_size;
  do_block(&blend, how, offset, inverse_weight_at(&blend, how, offset), (bt_sink){0}, 0, &sums,
           &point_size);
  mark(work, row, work->lines.columns.blocks[index].column,
       ill_conditioned_lanes(point_size, &sums));
}

/* Puts a whole block of the present span to the full test. */
static BT_NOINLINE void test_block(workspace *work, size_t row, size_t index) {
  const bool steps = uses_steps((size_t)work->tile->u.degree);
  const bool rational = work->surface->control.weights;
  if (steps && rational)
    test_block_as(work, true, true, row, index);
  else if (steps)
    test_block_as(work, true, false, row, index);
  else if (rational)
    test_block_as(work, false, true, row, index);
  else
    test_block_as(work, false, false, row, index);
}

/* Bit i of `doubtful` is for the block before block i of `row`. Before the span's first row, that
 * one has been dealt with. */
static BT_NOINLINE void test_blocks(workspace *work, size_t first_row, size_t row,
                                    uint64_t doubtful) {
  if (doubtful & 1 && row > first_row)
    test_block(work, row - 1, work->lines.columns.block_count - 1);
  for (doubtful >>= 1; doubtful; doubtful &= doubtful - 1)
    test_block(work, row, (size_t)__builtin_ctzll(doubtful));
}

/* Whether a block's normals are surely well-conditioned, given a squared length that suffices. */
BT_INLINE bool is_trusted(wide length_squared, wide enough) {
#if BT_SINGLE
  return wide_within_mask(length_squared, enough, wide_splat(SAFE_MAX)) == ALL_LANES;
#else
  return wide_le_mask(enough, length_squared) == ALL_LANES;
#endif
}

BT_INLINE bt_sinks sinks_in(layout form, bt_sinks out) {
  if (form == PACKED)
    return (bt_sinks){as_packed(out.points, 3), as_packed(out.vectors, 3)};
  if (form == ROUNDED_NORMALS_ALONE)
    return (bt_sinks){{0}, {out.vectors.base, out.vectors.stride, true}};
  if (form == STRIDED) {
    out.points.single = BT_SINGLE;
    out.vectors.single = BT_SINGLE;
  }
  return out;
}

/* In doubles, the hull gives one squared length that is enough for all blocks. */
BT_INLINE wide enough_for_all(const workspace *work, bool rational) {
  const bool unknown = BT_SINGLE || work->surface->extrapolates;
  return wide_splat(unknown ? NONE_SAFE : safe_length_squared(&work->lines.seen, rational));
}

BT_INLINE void rows_of_span(workspace *work, variant how, size_t first_row, size_t end) {
  const bt_sinks out = sinks_in(how.form, work->out);
  const block *blocks = work->lines.columns.blocks;
  const block *last = blocks + work->lines.columns.block_count;
  const size_t row_step = work->tile->row_step;
  wide enough = enough_for_all(work, how.rational);
  queue_state queued = work->queued;
  row_blend blend;
  take_lines(work, how.degree, &blend);
  for (size_t row = first_row; row < end; row++) {
    take_factors(work, how, row, &blend);
    wide next_inverse = inverse_weight_at(&blend, how, 0);
    uint64_t doubtful = 0;
    size_t offset = 0;
    for (const block *at = blocks; at < last; at++, offset += block_wides(how.steps)) {
      const size_t output = row * row_step + at->column;
      const wide inverse = next_inverse;
      if (at + 1 < last) /* a block ahead, as a division takes long */
        next_inverse = inverse_weight_at(&blend, how, offset + block_wides(how.steps));
      surface_sums sums;
      wide point_size;
      const bt_sink points =
          how.form == ROUNDED_NORMALS_ALONE ? out.points : bt_sink_from(out.points, output);
      do_block(&blend, how, offset, inverse, points, ALL_LANES, &sums, &point_size);
      queued_normal *normal = advance_queue(&queued, true, out.vectors);
      if (BT_UNLIKELY(!is_trusted(queued.length_squared, enough)))
        doubtful |= UINT64_C(1) << (at - blocks);
      cross(sums.along_u, sums.along_v, normal->direction);
      normal->to = bt_sink_from(out.vectors, output).base;
      if (BT_SINGLE)
        enough = min_length_squared(point_size, sums.along_u, sums.along_v);
    }
    if (BT_UNLIKELY(doubtful))
      test_blocks(work, first_row, row, doubtful);
  }
  work->queued = queued;
  if (BT_UNLIKELY(!is_trusted(newest_length_squared(&queued), enough)))
    test_blocks(work, first_row, end, 1);
}

BT_INLINE void rows_of_degree(workspace *work, bool rational, layout form, size_t row, size_t end) {
  const size_t degree = (size_t)work->tile->u.degree;
  switch (degree) {
  case 1: rows_of_span(work, (variant){1, true, rational, form}, row, end); break;
  case 2: rows_of_span(work, (variant){2, true, rational, form}, row, end); break;
  case 3: rows_of_span(work, (variant){3, true, rational, form}, row, end); break;
  default: rows_of_span(work, (variant){degree, false, rational, form}, row, end); break;
  }
}

BT_INLINE void rows_in_layout(workspace *work, layout form, size_t row, size_t end) {
  if (work->surface->control.weights)
    rows_of_degree(work, true, form, row, end);
  else
    rows_of_degree(work, false, form, row, end);
}

static BT_NOINLINE void packed_rows(workspace *work, size_t row, size_t end) {
  rows_in_layout(work, PACKED, row, end);
}

static BT_NOINLINE void strided_rows(workspace *work, size_t row, size_t end) {
  rows_in_layout(work, STRIDED, row, end);
}

static BT_NOINLINE void rows_of_rounded_normals(workspace *work, size_t row, size_t end) {
  rows_in_layout(work, ROUNDED_NORMALS_ALONE, row, end);
}

/* Does some lanes of some blocks, and tests each normal as it goes. */
BT_INLINE void some_of_span(workspace *work, bool steps, bool rational, size_t row, size_t end) {
  const variant how = {degree_of(work, steps), steps, rational, ANY_LAYOUT};
  const strip *columns = &work->lines.columns;
  queue_state queued = work->queued;
  row_blend blend;
  take_lines(work, how.degree, &blend);
  for (; row < end; row++) {
    take_factors(work, how, row, &blend);
    for (size_t index = 0; index < columns->block_count; index++) {
      const size_t column = columns->blocks[index].column;
      const unsigned lanes = wanted_lanes(work, row, column);
      if (!lanes)
        continue;
      const size_t output = row * work->tile->row_step + column;
      const size_t offset = index * block_wides(how.steps);
      const bt_sink points =
          work->out.points.base ? bt_sink_from(work->out.points, output) : work->out.points;
      surface_sums sums;
      wide point_size;
      do_block(&blend, how, offset, inverse_weight_at(&blend, how, offset), points, lanes, &sums,
               &point_size);
      queued_normal *normal = advance_queue(&queued, false, work->out.vectors);
      cross(sums.along_u, sums.along_v, normal->direction);
      normal->to = bt_sink_from(work->out.vectors, output).base;
      normal->lanes = lanes;
      mark(work, row, column, lanes & ill_conditioned_lanes(point_size, &sums));
    }
  }
  work->queued = queued;
}

static BT_NOINLINE void any_rows(workspace *work, size_t row, size_t end) {
  const bool steps = uses_steps((size_t)work->tile->u.degree);
  const bool rational = work->surface->control.weights;
  if (steps && rational)
    some_of_span(work, true, true, row, end);
  else if (steps)
    some_of_span(work, true, false, row, end);
  else if (rational)
    some_of_span(work, false, true, row, end);
  else
    some_of_span(work, false, false, row, end);
}

typedef void rows_fn(workspace *work, size_t row, size_t end);

static rows_fn *rows_for(const bt_tile *tile, const bt_tile_marks *only, const bt_sinks *out) {
  if (tile->columns < LANES || only)
    return any_rows;
  if (!out->points.base)
    return !BT_SINGLE && out->vectors.single ? rows_of_rounded_normals : any_rows;
  if (out->points.single != BT_SINGLE)
    return any_rows;
  return is_packed(out->points, 3) ? packed_rows : strided_rows;
}

static BT_NOINLINE void move_to_span(workspace *work, size_t first) {
  if (work->surface->control.weights)
    make_lines(&work->lines, work->surface, work->tile, first, true);
  else
    make_lines(&work->lines, work->surface, work->tile, first, false);
}

static bool has_marks(const bt_tile_marks *marks, size_t row, size_t end) {
  uint64_t any = 0;
  for (; row < end; row++)
    for (size_t word = 0; word < BT_TILE_SIDE / 64; word++)
      any |= marks->rows[row][word];
  return any;
}

bool BT_FOR_ISA_AND_PRECISION(bt_grid_normals)(const bt_surface_data *surface, const bt_tile *tile,
                                               const bt_tile_marks *only, const bt_sinks *out,
                                               bt_tile_marks *ill_conditioned) {
  rows_fn *do_rows = rows_for(tile, only, out);
  workspace work;
  work.surface = surface;
  work.tile = tile;
  work.only = only;
  work.out = *out;
  work.ill_conditioned = ill_conditioned;
  work.any_ill_conditioned = false;
  work.queued = start_queue(work.queue, out->vectors.base);
  if (uses_steps((size_t)tile->u.degree))
    find_shares(&tile->u, tile->rows, &work.lines.u_shares);
  else
    scale_slopes(&tile->u, tile->rows, &work.lines.u_shares);
  find_shares(&tile->v, tile->columns, &work.lines.v_shares);
  for (size_t column = 0; column < tile->columns;) {
    column = start_lines(&work.lines, surface, tile, column);
    for (size_t row = 0, end; row < tile->rows; row = end) {
      end = end_of_span(tile, row);
      if (only && !has_marks(only, row, end))
        continue;
      move_to_span(&work, tile->u.first[row]);
      do_rows(&work, row, end);
    }
  }
  queue_state queued = work.queued;
  for (size_t i = 0; i < QUEUE_LENGTH; i++)
    advance_queue(&queued, do_rows != any_rows, out->vectors);
  return work.any_ill_conditioned;
}
