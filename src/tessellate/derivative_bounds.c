/* Each cell is cut out of the surface as a Bézier patch, by blossoming. */
#include "tessellate/derivative_bounds.h"

/* A control net hugs a part of a span more closely than the whole, so few spans are cut further. */
enum { FEWEST_CELLS = 4 };

/* A cell's side: part of the span that starts at knots[span]. */
typedef struct {
  size_t span;
  double from, to;
} interval;

typedef struct {
  batten_axis axis;
  size_t order, stride; /* the degree + 1, and the step between its control points in the net */
  BT_ARRAY(interval) intervals;
  bt_doubles extractions; /* for each interval, from the span's control points to Bézier points */
} direction;

typedef struct {
  bt_derivative_bounds *bounds;
  batten_surface_desc desc;
  bool is_rational;
  direction directions[2];
  BT_ARRAY(bt_homogeneous) net, strip, patch;
  bt_points scratch;
  double radius; /* of the net, about its first point */
} bounder;

/* About the first point, and with the first weight 1, so that differences lose few digits. */
static batten_status load_net(bounder *state) {
  const batten_surface_desc *desc = &state->desc;
  const size_t count = desc->u.count * desc->v.count;
  const bt_vec3 *points = (const bt_vec3 *)desc->points;
  BT_TRY(BT_RESERVE(state->net, count));
  double farthest = 0;
  for (size_t i = 0; i < count; i++) {
    const double weight = state->is_rational ? desc->weights[i] / desc->weights[0] : 1;
    const bt_vec3 offset = bt_sub(points[i], points[0]);
    state->net.items[i] = (bt_homogeneous){bt_scale(offset, weight), weight};
    farthest = bt_max(bt_dot(offset, offset), farthest);
  }
  state->radius = sqrt(farthest);
  return BATTEN_OK;
}

/* Row r has the weights of the blossom at `from`, degree - r times, and at `to`, r times. That is
 * the recurrence of Cox and de Boor with another argument at each level. */
static void fill_extraction(const direction *along, interval part, double *rows) {
  const double *knots = along->axis.knots + part.span;
  for (size_t r = 0; r < along->order; r++, rows += along->order) {
    rows[0] = 1;
    for (size_t level = 1; level < along->order; level++) {
      const double t = level <= r ? part.to : part.from;
      double carried = 0;
      for (size_t i = 0; i < level; i++) {
        const double left = *(knots + i + 1 - level);
        const double share = rows[i] / (knots[i + 1] - left);
        rows[i] = carried + (knots[i + 1] - t) * share;
        carried = (t - left) * share;
      }
      rows[level] = carried;
    }
  }
}

BT_INLINE bt_homogeneous combine(const double *weights, size_t count, const bt_homogeneous *points,
                                 size_t stride) {
  bt_homogeneous sum = {0};
  for (size_t i = 0; i < count; i++) {
    sum.weighted = bt_add(sum.weighted, bt_scale(points[i * stride].weighted, weights[i]));
    sum.weight += points[i * stride].weight * weights[i];
  }
  return sum;
}

/* Bézier point r of an interval, on one line of the net. */
static bt_homogeneous extract(const bounder *state, int dir, size_t index, size_t r, size_t line) {
  const direction *along = state->directions + dir;
  const size_t first = along->intervals.items[index].span + 1 - along->order;
  return combine(along->extractions.items + (index * along->order + r) * along->order, along->order,
                 state->net.items + first * along->stride + line * state->directions[!dir].stride,
                 along->stride);
}

/* How far apart the surface can be on the two sides of the line before an interval. Weights that
 * differ by a share s move a point by at most 2 s of the net's radius. */
static double tear_before(const bounder *state, int dir, size_t index) {
  double apart = 0;
  double reweighted = 0;
  for (size_t line = 0; line < state->directions[!dir].axis.count; line++) {
    const bt_homogeneous a = extract(state, dir, index - 1, state->directions[dir].order - 1, line);
    const bt_homogeneous b = extract(state, dir, index, 0, line);
    apart = bt_max(
        bt_distance(bt_scale(a.weighted, 1 / a.weight), bt_scale(b.weighted, 1 / b.weight)), apart);
    reweighted = bt_max(fabs(a.weight - b.weight) / a.weight, reweighted);
  }
  return apart + 2 * reweighted * state->radius;
}

static batten_status add_interval(bounder *state, int dir, interval part, double line) {
  direction *along = state->directions + dir;
  bt_doubles *extractions = &along->extractions;
  BT_TRY(BT_RESERVE(*extractions, extractions->count + along->order * along->order));
  fill_extraction(along, part, extractions->items + extractions->count);
  extractions->count += along->order * along->order;
  BT_TRY(BT_PUSH(along->intervals, part));
  return BT_PUSH(state->bounds->lines[dir], line);
}

/* Those of one lap of the domain, which lies `shift` further on in the range. */
static batten_status add_lap(bounder *state, int dir, const double range[2], double shift) {
  const batten_axis *axis = &state->directions[dir].axis;
  const double *knots = axis->knots;
  const size_t degree = (size_t)axis->degree;
  bt_doubles *lines = state->bounds->lines + dir;
  const double widest =
      degree > 1 || state->is_rational ? (range[1] - range[0]) / FEWEST_CELLS : range[1] - range[0];
  for (size_t span = degree; span < axis->count; span++) {
    const double from = bt_max(knots[span], range[0] - shift);
    const double to = bt_min(knots[span + 1], range[1] - shift);
    if (from >= to)
      continue;
    if (lines->count > 0 &&
        (knots[span] == knots[degree] || degree == 0 || knots[span + 1 - degree] == knots[span]))
      BT_TRY(BT_PUSH(state->bounds->joints[dir], from + shift));
    const size_t parts = (size_t)bt_clamp(round((to - from) / widest), 1, FEWEST_CELLS);
    for (size_t i = 0; i < parts; i++) {
      const interval part = {span, bt_lerp(from, to, (double)i / (double)parts),
                             bt_lerp(from, to, (double)(i + 1) / (double)parts)};
      if (part.from < part.to)
        BT_TRY(add_interval(state, dir, part, part.from + shift));
    }
  }
  return BATTEN_OK;
}

static batten_status divide(bounder *state, const bt_face_surface *surface, int dir, double low,
                            double high) {
  const double *domain = surface->domain[dir];
  const double period = surface->period[dir];
  const double range[] = {period > 0 ? low : bt_max(low, domain[0]),
                          period > 0 ? high : bt_min(high, domain[1])};
  const int *laps = surface->laps[dir];
  for (int lap = -laps[0]; lap <= laps[1]; lap++)
    BT_TRY(add_lap(state, dir, range, lap * period));
  bt_derivative_bounds *bounds = state->bounds;
  double tear = 0;
  for (size_t i = 1; i < state->directions[dir].intervals.count; i++)
    if (bt_has_line(bounds->joints + dir, bounds->lines[dir].items[i]))
      tear = bt_max(tear_before(state, dir, i), tear);
  bounds->tear += tear;
  return BT_PUSH(bounds->lines[dir], bt_min(range[1], domain[1] + laps[1] * period));
}

/* The strip holds the Bézier points in u of the cell's row, for each line of the net in v. */
static bt_second_derivatives bound_cell(bounder *state, size_t row, size_t column) {
  const direction *u = state->directions;
  const direction *v = state->directions + 1;
  const interval sides[] = {u->intervals.items[row], v->intervals.items[column]};
  const bt_homogeneous *strip = state->strip.items + (sides[1].span + 1 - v->order) * u->order;
  const double *extraction = v->extractions.items + column * v->order * v->order;
  for (size_t i = 0; i < u->order; i++)
    for (size_t j = 0; j < v->order; j++)
      state->patch.items[i * v->order + j] =
          combine(extraction + j * v->order, v->order, strip + i, u->order);
  const bt_bezier_patch patch = {{u->order - 1, v->order - 1}, state->patch.items};
  const bt_second_derivatives unit = state->is_rational
                                         ? bt_bound_rational_patch(&patch, state->scratch.items)
                                         : bt_bound_polynomial_patch(&patch);
  const double width = sides[0].to - sides[0].from;
  const double height = sides[1].to - sides[1].from;
  const bt_second_derivatives cell = {unit.uu / width / width, unit.uv / width / height,
                                      unit.vv / height / height};
  return isfinite(cell.uu + cell.uv + cell.vv)
             ? cell
             : (bt_second_derivatives){INFINITY, INFINITY, INFINITY};
}

static batten_status bound_cells(bounder *state, const bt_watch *watch) {
  const direction *u = state->directions;
  const direction *v = state->directions + 1;
  bt_derivative_bounds *bounds = state->bounds;
  BT_TRY(BT_RESERVE(bounds->cells, u->intervals.count * v->intervals.count));
  BT_TRY(BT_RESERVE(state->strip, u->order * v->axis.count));
  BT_TRY(BT_RESERVE(state->patch, u->order * v->order));
  if (state->is_rational)
    BT_TRY(BT_RESERVE(state->scratch,
                      bt_rational_patch_scratch((const size_t[]){u->order - 1, v->order - 1})));
  size_t spans[2] = {SIZE_MAX, 0};
  for (size_t column = 0; column < v->intervals.count; column++) {
    spans[0] = bt_min_size(v->intervals.items[column].span, spans[0]);
    spans[1] = bt_max_size(v->intervals.items[column].span, spans[1]);
  }
  for (size_t row = 0; row < u->intervals.count && v->intervals.count > 0; row++) {
    BT_TRY(bt_watch_check(watch, 0));
    for (size_t line = spans[0] + 1 - v->order; line <= spans[1]; line++)
      for (size_t i = 0; i < u->order; i++)
        state->strip.items[line * u->order + i] = extract(state, 0, row, i, line);
    for (size_t column = 0; column < v->intervals.count; column++)
      bounds->cells.items[bounds->cells.count++] = bound_cell(state, row, column);
  }
  return BATTEN_OK;
}

static batten_status bound(bounder *state, const bt_face_surface *surface, bt_uv low, bt_uv high,
                           const bt_watch *watch) {
  BT_TRY(load_net(state));
  for (int dir = 0; dir < 2; dir++)
    BT_TRY(divide(state, surface, dir, low.at[dir], high.at[dir]));
  return bound_cells(state, watch);
}

batten_status bt_derivative_bounds_init(bt_derivative_bounds *bounds,
                                        const bt_face_surface *surface, bt_uv low, bt_uv high,
                                        const bt_watch *watch) {
  const batten_surface_desc desc = batten_surface_describe(surface->shape.spline);
  if (desc.u.degree > BT_MAX_BOUNDED_DEGREE || desc.v.degree > BT_MAX_BOUNDED_DEGREE)
    return BATTEN_OK;
  bounder state = {.bounds = bounds,
                   .desc = desc,
                   .is_rational = bt_weight_ratio(desc.weights, desc.u.count * desc.v.count) > 1,
                   .directions = {{desc.u, (size_t)desc.u.degree + 1, .stride = desc.v.count},
                                  {desc.v, (size_t)desc.v.degree + 1, .stride = 1}}};
  const batten_status status = bound(&state, surface, low, high, watch);
  for (int dir = 0; dir < 2; dir++) {
    BT_RELEASE(state.directions[dir].intervals);
    BT_RELEASE(state.directions[dir].extractions);
  }
  BT_RELEASE(state.net);
  BT_RELEASE(state.strip);
  BT_RELEASE(state.patch);
  BT_RELEASE(state.scratch);
  return status;
}

void bt_derivative_bounds_release(bt_derivative_bounds *bounds) {
  for (int dir = 0; dir < 2; dir++) {
    BT_RELEASE(bounds->lines[dir]);
    BT_RELEASE(bounds->joints[dir]);
  }
  BT_RELEASE(bounds->cells);
}

bt_second_derivatives bt_derivative_bounds_in(const bt_derivative_bounds *bounds, bt_uv low,
                                              bt_uv high) {
  size_t first[2], end[2];
  for (int dir = 0; dir < 2; dir++) {
    const double *lines = bounds->lines[dir].items;
    const size_t cells = bounds->lines[dir].count - 1;
    end[dir] = bt_min_size(bt_upper_bound(bounds->lines + dir, high.at[dir]), cells);
    first[dir] = end[dir] - 1;
    while (first[dir] > 0 && lines[first[dir]] >= low.at[dir])
      first[dir]--;
  }
  bt_second_derivatives most = {0};
  for (size_t row = first[0]; row < end[0]; row++) {
    const bt_second_derivatives *cells = bounds->cells.items + row * (bounds->lines[1].count - 1);
    for (size_t column = first[1]; column < end[1]; column++) {
      most.uu = bt_max(cells[column].uu, most.uu);
      most.uv = bt_max(cells[column].uv, most.uv);
      most.vv = bt_max(cells[column].vv, most.vv);
    }
  }
  return most;
}
