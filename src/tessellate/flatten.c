/* Flattening. The curve is cut at its corners into stretches of Bézier pieces. For each stretch,
 * flatten/plan.h estimates where vertices are needed, flatten/march.h places them, and
 * flatten/chord.h proves every chord by the convex hull property. Spacing the vertices by an
 * integral of the curvature, rather than by halving, is the idea of Raph Levien's kurbo. */
#include "tessellate/flatten.h"
#include "brep/range.h"
#include "tessellate/budget.h"
#include "tessellate/flatten/march.h"

enum {
  DEFAULT_MAX_SEGMENTS = 20000000,
  BOX_SAMPLES = 16,     /* in each span: enough for a rough size */
  MAX_PIECES = 1 << 16, /* of a stretch, which leaves a position 37 bits for the parameter */
  MAX_STRETCH_VALUES = 1 << 21, /* bounds the memory for high degrees and many dimensions */
  STACK_VALUES = 512            /* in each array, which is enough for the paths of most drawings */
};

/* Squared distances must fit a double, and so must weighted points. */
#define MIN_COORDINATE 1e-100
#define MAX_COORDINATE 1e100
#define MIN_WEIGHT_RATIO 1e-100

/* Weights that differ more squeeze the curve into so little of a span that a position needs all its
 * bits. Then each span is a stretch. */
#define UNEVEN_WEIGHT_RATIO 1e-5

/* Of the largest coordinate. Any finer, and the chords would be chasing rounding. */
#define MIN_TOLERANCE 0x1p-42

/* Of the largest coordinate, for each order: the part of the tolerance that is kept for rounding.
 */
#define ROUNDING_PER_ORDER (8 * DBL_EPSILON)

/* Goes through the stretches of a curve. */
typedef struct {
  const bt_flatten_steps *steps;
  size_t first, last; /* the stretch in hand runs over the spans at knots[first] to knots[last] */
} stretch_cursor;

BT_INLINE stretch_cursor before_stretches(const bt_flattener *state) {
  return (stretch_cursor){.steps = bt_steps_for(state->form), .last = state->form.degree - 1};
}

BT_INLINE batten_status next_stretch(bt_flattener *state, stretch_cursor *cursor, bool *has_more) {
  const double *knots = state->curve.u.knots;
  const double *range = state->options.range;
  state->piece_count = 0;
  state->pieces.count = 0;
  for (size_t i = cursor->last + 1;; i++) {
    const double from = bt_max(knots[i], range[0]);
    const double to = bt_min(knots[i + 1], range[1]);
    if (from >= to)
      continue;
    cursor->first = state->piece_count == 0 ? i : cursor->first;
    cursor->last = i;
    BT_TRY(cursor->steps->add_piece(state, i, from, to));
    *has_more = to < range[1];
    if (!*has_more || knots[i + state->form.degree] <= to ||
        state->piece_count == state->max_pieces)
      return BATTEN_OK;
  }
}

/* The next point becomes an end of the stretch: the control point itself, if the curve passes
 * through one there, so that curves which meet exactly still do. */
BT_INLINE void find_end(bt_flattener *state, size_t dim, size_t span, bool is_last,
                        double parameter) {
  const bt_piece_form form = state->form;
  const double *knots = state->curve.u.knots;
  double *point = bt_next_point(state);
  if (form.degree == 0 ||
      knots[is_last ? span + form.degree : span + 1 - form.degree] == parameter) {
    const double *exact =
        state->curve.points + (is_last ? span : span - form.degree) * (size_t)state->curve.dim;
    for (size_t c = 0; c < dim; c++)
      point[c] = exact[c];
    return;
  }
  const double *net = bt_net_of_piece(state, form, is_last ? state->piece_count - 1 : 0);
  bt_project(form, net + (is_last ? form.degree * bt_point_width(form) : 0), point);
  bt_restore_coordinates(state, dim, point);
}

/* The first stretch needs a vertex at its start, and so does one that the curve jumps to. */
BT_INLINE batten_status start_stretch(bt_flattener *state, size_t dim, size_t span) {
  const double parameter = state->pieces.items[0];
  if (state->vertex_count > 0 && state->curve.u.knots[span - state->form.degree] != parameter)
    return BATTEN_OK;
  BT_TRY(bt_begin_vertex(state, dim));
  find_end(state, dim, span, false, parameter);
  const double *point = bt_next_point(state);
  bool has_moved = state->vertex_count == 0;
  for (size_t c = 0; c < dim && !has_moved; c++)
    has_moved = point[c] != *(point + c - (1 + dim));
  if (has_moved)
    bt_end_vertex(state, dim, parameter);
  return BATTEN_OK;
}

BT_INLINE batten_status flatten_stretches(bt_flattener *state, size_t dim) {
  stretch_cursor cursor = before_stretches(state);
  for (bool has_more = true; has_more;) {
    BT_TRY(next_stretch(state, &cursor, &has_more));
    BT_TRY(start_stretch(state, dim, cursor.first));
    if (state->form.degree > 1)
      BT_TRY(cursor.steps->plan_stretch(state));
    if (state->plan.count > 0)
      BT_TRY(bt_march(state, dim, cursor.steps));
    const double parameter = bt_min(state->curve.u.knots[cursor.last + 1], state->options.range[1]);
    BT_TRY(bt_begin_vertex(state, dim));
    find_end(state, dim, cursor.last, true, parameter);
    bt_end_vertex(state, dim, parameter);
  }
  return BATTEN_OK;
}

static void add_stretch_to_box(const bt_flattener *state, double *low, double *high) {
  const bt_piece_form form = state->form;
  double *point = state->scratch.items + bt_net_size(form);
  const int samples = form.degree > 1 ? BOX_SAMPLES : 1;
  for (size_t piece = 0; piece < state->piece_count; piece++) {
    for (int i = 0; i <= samples; i++) {
      bt_point_of_net(form, bt_net_of_piece(state, form, piece), (double)i / samples,
                      state->scratch.items, point);
      for (size_t c = 0; c < form.dim; c++) {
        low[c] = bt_min(point[c], low[c]);
        high[c] = bt_max(point[c], high[c]);
      }
    }
  }
}

static batten_status find_diagonal(bt_flattener *state, double *diagonal) {
  const size_t dim = state->form.dim;
  double *box = state->scratch.items + 2 * bt_net_size(state->form);
  for (size_t c = 0; c < dim; c++) {
    box[c] = INFINITY;
    box[dim + c] = -INFINITY;
  }
  state->unit = 1;
  state->per_unit = 1;
  stretch_cursor cursor = before_stretches(state);
  for (bool has_more = true; has_more;) {
    BT_TRY(next_stretch(state, &cursor, &has_more));
    add_stretch_to_box(state, box, box + dim);
  }
  double squared = 0;
  for (size_t c = 0; c < dim; c++)
    squared += (box[dim + c] - box[c]) * (box[dim + c] - box[c]);
  *diagonal = sqrt(squared);
  return BATTEN_OK;
}

/* Refuses what would need far too many segments before any are made. A span needs fewer than about
 * degree * sqrt(size / tolerance), so most curves need no closer look. */
static batten_status check_demand(bt_flattener *state) {
  const double limit = BT_ESTIMATE_MARGIN * (double)state->options.max_segments;
  const double scale = (double)(state->curve.u.count * state->form.degree);
  if (state->form.degree < 2 ||
      scale * scale * state->size <= limit * limit * state->options.tolerance)
    return BATTEN_OK;
  double total = 0;
  const size_t max_pieces = state->max_pieces;
  state->max_pieces = 1; /* so that it can stop after any */
  stretch_cursor cursor = before_stretches(state);
  for (bool has_more = true; has_more && total <= limit;) {
    BT_TRY(next_stretch(state, &cursor, &has_more));
    BT_TRY(cursor.steps->plan_stretch(state));
    total += state->plan.count > 0 ? bt_plan_total(state) : 0;
  }
  state->max_pieces = max_pieces;
  return total > limit ? bt_too_many_segments(state) : BATTEN_OK;
}

static batten_status choose_tolerance(bt_flattener *state) {
  double *tolerance = &state->options.tolerance;
  const double finest = MIN_TOLERANCE * state->size;
  if (*tolerance == 0) {
    double diagonal;
    BT_TRY(find_diagonal(state, &diagonal));
    *tolerance = bt_max(diagonal / BT_DEFAULT_TOLERANCE_DIVISOR, finest);
  }
  if (*tolerance < finest)
    return bt_invalid("a tolerance of %s is finer than coordinates of size %s can hold",
                      bt_number(*tolerance).text, bt_number(state->size).text);
  const double rounding = ROUNDING_PER_ORDER * (double)(state->form.degree + 1) * state->size;
  /* No tolerance gains from being wider than the curve, which would underflow in that unit. */
  const double width = 2 * state->size * (double)state->form.dim;
  state->unit = state->size > 0 ? bt_min(*tolerance - rounding, width) : 1;
  state->per_unit = 1 / state->unit;
  return BATTEN_OK;
}

BT_INLINE batten_status survey_points(bt_flattener *state, size_t dim) {
  const batten_curve_desc *curve = &state->curve;
  state->size = 0;
  state->form = (bt_piece_form){(size_t)curve->u.degree, bt_min_size(dim, 2), false};
  /* Two coordinates at a time, which may be the same one. */
  for (size_t c = 0; c < dim; c += 2) {
    const size_t columns[] = {c, bt_min_size(c + 1, dim - 1)};
    double low[] = {curve->points[c], curve->points[columns[1]]};
    double high[] = {low[0], low[1]};
    for (size_t i = 1; i < curve->u.count; i++) {
      for (int k = 0; k < 2; k++) {
        low[k] = bt_min(curve->points[i * dim + columns[k]], low[k]);
        high[k] = bt_max(curve->points[i * dim + columns[k]], high[k]);
      }
    }
    for (int k = 0; k < 2; k++) {
      if (low[k] == high[k])
        continue;
      state->size = bt_max(bt_max(-low[k], high[k]), state->size);
      state->form.dim = bt_max_size(columns[k] + 1, state->form.dim);
    }
  }
  if (state->size > MAX_COORDINATE || (state->size > 0 && state->size < MIN_COORDINATE))
    return bt_unsupported("the curve's coordinates are beyond the range of 1e-100 to 1e100");
  return BATTEN_OK;
}

static batten_status survey_weights(bt_flattener *state) {
  const double *weights = state->curve.weights;
  double low = weights[0];
  state->max_weight = low;
  for (size_t i = 1; i < state->curve.u.count; i++) {
    low = bt_min(weights[i], low);
    state->max_weight = bt_max(weights[i], state->max_weight);
  }
  state->form.rational = low < state->max_weight;
  if (low < UNEVEN_WEIGHT_RATIO * state->max_weight)
    state->max_pieces = 1;
  if (low < MIN_WEIGHT_RATIO * state->max_weight)
    return bt_unsupported("the curve's weights differ by a factor of more than 1e100");
  return BATTEN_OK;
}

static batten_status check_options(bt_flattener *state) {
  batten_flatten_options *options = &state->options;
  if (!(options->tolerance >= 0 && isfinite(options->tolerance)))
    return bt_invalid("tolerance = %s is negative or not finite",
                      bt_number(options->tolerance).text);
  if (!(options->angle >= 0))
    return bt_invalid("angle = %s is negative or NaN", bt_number(options->angle).text);
  options->max_segments = options->max_segments ? options->max_segments : DEFAULT_MAX_SEGMENTS;
  const batten_axis *axis = &state->curve.u;
  const double domain[] = {axis->knots[axis->degree], axis->knots[axis->count]};
  const double given[] = {options->range[0], options->range[1]};
  BT_TRY(bt_part_of_domain(domain, given, "range", options->range));
  if (options->range[0] == options->range[1])
    return bt_invalid("the range [%s, %s] holds no length of the domain", bt_number(given[0]).text,
                      bt_number(given[1]).text);
  return BATTEN_OK;
}

/* `kept` is form.dim, and the rest of the curve's `dim` coordinates are constant. */
BT_INLINE batten_status pack(const bt_flattener *state, size_t kept, batten_polyline **out) {
  const size_t count = state->vertex_count;
  const size_t dim = (size_t)state->curve.dim;
  batten_polyline *line = bt_allocate(1, sizeof *line + count * (1 + dim) * sizeof(double));
  if (!line)
    return BATTEN_NO_MEMORY;
  double *points = (double *)(line + 1);
  double *parameters = points + count * dim;
  *line = (batten_polyline){count, state->curve.dim, points, parameters, state->options.tolerance};
  const double *vertex = state->vertices.items;
  for (size_t i = 0; i < count; i++, vertex += 1 + kept) {
    parameters[i] = vertex[0];
    memcpy(points + i * dim, vertex + 1, kept * sizeof *points);
  }
  for (size_t c = kept; c < dim; c++)
    for (size_t i = 0; i < count; i++)
      points[i * dim + c] = state->curve.points[c];
  *out = line;
  return BATTEN_OK;
}

static batten_status flatten(bt_flattener *state, batten_polyline **out) {
  BT_TRY(check_options(state));
  BT_TRY(state->curve.dim == 2 ? survey_points(state, 2)
                               : survey_points(state, (size_t)state->curve.dim));
  const size_t piece_size = bt_piece_size(state->form);
  state->max_pieces = piece_size <= MAX_STRETCH_VALUES / MAX_PIECES
                          ? MAX_PIECES
                          : 1 + MAX_STRETCH_VALUES / piece_size;
  if (state->curve.weights)
    BT_TRY(survey_weights(state));
  BT_TRY(bt_spill_reserve(&state->scratch, BT_SCRATCH_NETS * bt_net_size(state->form)));
  BT_TRY(choose_tolerance(state));
  BT_TRY(check_demand(state));
  if (state->form.dim == 2) {
    BT_TRY(flatten_stretches(state, 2));
    return pack(state, 2, out);
  }
  BT_TRY(flatten_stretches(state, state->form.dim));
  return pack(state, state->form.dim, out);
}

batten_status bt_flatten(const batten_curve_desc *curve, const batten_flatten_options *options,
                         batten_polyline **out) {
  bt_flattener state;
  state.curve = *curve;
  state.options = options ? *options : (batten_flatten_options){0};
  state.vertex_count = 0;
  enum { ARRAY_COUNT = 4 };
  bt_spill *const arrays[ARRAY_COUNT] = {&state.pieces, &state.plan, &state.vertices,
                                         &state.scratch};
  double room[ARRAY_COUNT][STACK_VALUES];
  for (size_t i = 0; i < ARRAY_COUNT; i++)
    *arrays[i] = (bt_spill){.items = room[i], .capacity = STACK_VALUES};
  const batten_status status = flatten(&state, out);
  for (size_t i = 0; i < ARRAY_COUNT; i++)
    bt_release(arrays[i]->on_heap ? arrays[i]->items : NULL);
  return status;
}

batten_status batten_curve_flatten(const batten_curve *curve, const batten_flatten_options *options,
                                   batten_polyline **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(curve);
  BT_TRY(batten_kernel_resolve(BATTEN_KERNEL_AUTO, NULL));
  const batten_curve_desc desc = batten_curve_describe(curve);
  __builtin_prefetch(desc.points); /* so that the wait for them overlaps that for the knots */
  BT_TRY(bt_flatten(&desc, options, out));

  /* Ends that are not clamped, as evaluation gives them. With a kernel, that cannot fail. */
  const batten_polyline *line = *out;
  const double *knots = desc.u.knots;
  const size_t degree = (size_t)desc.u.degree;
  const size_t last = line->count - 1;
  if (line->parameters[0] == knots[degree] && knots[1] < knots[degree])
    batten_curve_point(curve, knots[degree], line->points);
  if (line->parameters[last] == knots[desc.u.count] &&
      knots[desc.u.count + degree - 1] > knots[desc.u.count])
    batten_curve_point(curve, knots[desc.u.count], line->points + last * (size_t)desc.dim);
  return BATTEN_OK;
}

void batten_polyline_destroy(batten_polyline *polyline) { bt_release(polyline); }
