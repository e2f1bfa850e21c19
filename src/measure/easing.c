/* Prepares a curve for y for x: checks that x never decreases, and makes its Bézier pieces and, for
 * polynomials up to cubics, the kernel's records. */
#include "measure/easing.h"
#include "algebra/bezier.h"
#include "binomial.h"
#include "core/array.h"
#include "measure/hits.h"

enum { DEFAULT_TABLE_BYTES = 256 << 10 }; /* a part of the second-level cache */

typedef struct {
  batten_curve_desc curve;
  size_t degree, table_bytes;
  bt_doubles breaks, pieces;
  double noise; /* in x, on the span before */
} easing_builder;

static double value_of(const double *pairs, size_t i) { return pairs[2 * i] / pairs[2 * i + 1]; }

/* Halves the piece until its control values rise, or its ends fall. It overwrites the piece. */
static batten_status check_advance(size_t degree, double *piece, double noise, double from,
                                   double to) {
  if (value_of(piece, degree) < value_of(piece, 0) - noise)
    return bt_invalid("x decreases from the parameter %s to %s", bt_number(from).text,
                      bt_number(to).text);
  double highest = value_of(piece, 0);
  bool rises = true;
  for (size_t i = 1; i <= degree; i++) {
    rises &= !(value_of(piece, i) < highest - noise);
    highest = bt_max(value_of(piece, i), highest);
  }
  if (rises)
    return BATTEN_OK;
  double lower[2 * BT_MAX_POINTS];
  bt_bezier_split((int)degree, 2, piece, 0.5, lower, piece);
  const double middle = from + (to - from) / 2;
  BT_TRY(check_advance(degree, lower, noise, from, middle));
  return check_advance(degree, piece, noise, middle, to);
}

/* A span on which x stays the same adds no piece, and so is a jump in y. */
static batten_status add_span(easing_builder *builder, size_t span) {
  const size_t degree = builder->degree;
  const double *points = builder->curve.points + 2 * (span - degree);
  const double *knots = builder->curve.u.knots;
  double xs[BT_MAX_POINTS], ys[BT_MAX_POINTS], x[2 * BT_MAX_POINTS], y[2 * BT_MAX_POINTS];
  double magnitude = 0;
  for (size_t i = 0; i <= degree; i++) {
    xs[i] = points[2 * i] - points[0];
    ys[i] = points[2 * i + 1];
    magnitude = bt_max(fabs(points[2 * i]), magnitude);
  }
  bt_piece_of_values(&builder->curve, span, xs, x);
  bt_piece_of_values(&builder->curve, span, ys, y);
  const double offset = value_of(x, 0);
  const double width = value_of(x, degree) - offset;
  const double start = points[0] + offset;
  const double noise = bt_rounding(degree, magnitude);
  double *reached = builder->breaks.items + builder->breaks.count - 1;
  if (!(fabs(start - *reached) <= noise + builder->noise))
    return bt_invalid("x jumps from %s to %s at the parameter %s", bt_number(*reached).text,
                      bt_number(start).text, bt_number(knots[span]).text);
  builder->noise = noise;
  /* A start is exact where the curve passes through a control point, and an end may not be. */
  if (builder->breaks.count > 1 && start > reached[-1])
    *reached = start;

  if (width > 0 && start + width > *reached) {
    double piece[BT_EASING_ROWS * BT_MAX_POINTS];
    for (size_t i = 0; i <= degree; i++) {
      piece[i] = (value_of(x, i) - offset) / width * x[2 * i + 1];
      piece[degree + 1 + i] = y[2 * i];
      piece[2 * (degree + 1) + i] = y[2 * i + 1];
    }
    BT_TRY(BT_APPEND(builder->pieces, piece, BT_EASING_ROWS * (degree + 1)));
    BT_TRY(BT_PUSH(builder->breaks, start + width));
  }
  return check_advance(degree, x, noise, knots[span], knots[span + 1]);
}

/* Towards the nearest control point that has another x, as CSS extends cubic-bezier(). */
static double end_slope(const batten_easing *easing, bool last) {
  const size_t degree = easing->degree;
  const size_t index = last ? easing->x.data.span_count - 1 : 0;
  const double *z = easing->pieces + index * BT_EASING_ROWS * (degree + 1);
  const double *y = z + degree + 1;
  const double *w = y + degree + 1;
  const size_t end = last ? degree : 0;
  size_t other = end;
  while (z[other] / w[other] == z[end] / w[end])
    other = last ? other - 1 : other + 1;
  const double width = easing->x.data.knots[index + 1] - easing->x.data.knots[index];
  return (y[other] / w[other] - y[end] / w[end]) / (z[other] / w[other] - z[end] / w[end]) / width;
}

/* The four coefficients, constant first, of a Bézier piece up to a cubic. */
static void to_powers(size_t degree, const double *control, double *powers) {
  double differences[4] = {0};
  memcpy(differences, control, (degree + 1) * sizeof *control);
  for (size_t k = 0; k < 4; k++) {
    powers[k] = k <= degree ? bt_binomial(degree, k) * differences[0] : 0;
    for (size_t i = 0; i + k < degree; i++)
      differences[i] = differences[i + 1] - differences[i];
  }
}

static void write_cubic(const batten_easing *easing, size_t index) {
  const size_t degree = easing->degree;
  const double *piece = easing->pieces + index * BT_EASING_ROWS * (degree + 1);
  const double *breaks = easing->x.data.knots + index;
  double *record = easing->cubics + index * BT_CUBIC_SIZE;
  double z[4];
  to_powers(degree, piece, z);
  record[BT_X_START] = breaks[0];
  record[BT_X_SCALE] = 1 / (breaks[1] - breaks[0]);
  record[BT_Z1] = z[1];
  record[BT_Z2] = z[2];
  to_powers(degree, piece + degree + 1, record + BT_Y0);
}

/* Takes room in both passes of the arena, and fills it in the second. */
static batten_easing *lay_out(const easing_builder *builder, bt_arena *arena) {
  const batten_curve_desc *curve = &builder->curve;
  const size_t count = builder->breaks.count - 1;
  const bool cubics = builder->degree <= 3 && !curve->weights;
  const size_t cell_count = bt_easing_cell_count(count, builder->table_bytes);
  batten_easing *easing = bt_arena_take(arena, 1, sizeof *easing);
  batten_easing made = {.degree = builder->degree};
  bt_axis_build(
      &made.x, &(batten_axis){0, count, builder->breaks.items, count + 1, curve->u.outside}, arena);
  made.pieces = bt_arena_take(arena, builder->pieces.count, sizeof(double));
  made.cubics = bt_arena_take(arena, cubics ? count : 0, BT_CUBIC_SIZE * sizeof(double));
  void *cells[2];
  for (int single = 0; single < 2; single++)
    cells[single] =
        bt_arena_take(arena, cell_count + 1, 4 * bt_cell_rows(single) * bt_value_size(single));
  if (!easing)
    return NULL;

  memcpy(made.pieces, builder->pieces.items, builder->pieces.count * sizeof(double));
  for (int last = 0; last < 2; last++)
    made.ends[last] = (bt_easing_end){bt_curve_end(curve, last, 1), end_slope(&made, last)};
  if (!cubics || !made.x.well_scaled)
    made.cubics = NULL;
  for (size_t i = 0; made.cubics && i < count; i++)
    write_cubic(&made, i);
  double y_magnitude = 0;
  for (size_t i = 0; i < curve->u.count; i++)
    y_magnitude = bt_max(fabs(curve->points[2 * i + 1]), y_magnitude);
  for (int single = 0; cell_count > 0 && single < 2; single++)
    bt_easing_tabulate(&made, single, y_magnitude, cell_count, cells[single]);
  *easing = made;
  return easing;
}

static batten_status build(easing_builder *builder, batten_easing **out) {
  const batten_curve_desc *curve = &builder->curve;
  if (curve->dim != 2)
    return bt_invalid("y for x needs dim = 2, not %d", curve->dim);
  BT_TRY(bt_check_control_points(curve->u.count, 2, curve->points, curve->weights));
  BT_TRY(BT_PUSH(builder->breaks, bt_curve_end(curve, false, 0)));
  for (size_t span = builder->degree; span < curve->u.count; span++)
    if (curve->u.knots[span] < curve->u.knots[span + 1])
      BT_TRY(add_span(builder, span));
  double *end = builder->breaks.items + builder->breaks.count - 1;
  if (builder->breaks.count == 1)
    return bt_invalid("x is %s all along the curve", bt_number(*end).text);
  const double exact_end = bt_curve_end(curve, true, 0);
  *end = exact_end > end[-1] ? exact_end : *end;

  bt_arena arena = {0};
  lay_out(builder, &arena);
  BT_TRY(bt_arena_allocate(&arena));
  *out = lay_out(builder, &arena);
  return BATTEN_OK;
}

batten_status batten_easing_create(const batten_curve *curve, size_t table_bytes,
                                   batten_easing **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(curve);
  easing_builder builder = {.curve = batten_curve_describe(curve),
                            .table_bytes = table_bytes ? table_bytes : DEFAULT_TABLE_BYTES};
  builder.degree = (size_t)builder.curve.u.degree;
  const batten_status status = build(&builder, out);
  BT_RELEASE(builder.breaks);
  BT_RELEASE(builder.pieces);
  return status;
}

void batten_easing_destroy(batten_easing *easing) { bt_release(easing); }
