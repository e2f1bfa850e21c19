/* Adaptive sampling. A curve is seeded at its own knots and at its surface's sample lines; then
 * each step is divided until its sagitta, which falls with the square of the step, is small enough.
 */
#include "brep/trace.h"
#include "brep/sample_lines.h"
#include "core/box.h"

enum {
  MOST_LEVELS = 12,      /* of division: a step across a jump never converges */
  MOST_PARTS = 24,       /* of one step at one level, where the estimate is still rough */
  MOST_POINTS = 1 << 21, /* beside what the seeds explain: 100 MB */
  ELLIPSE_SEEDS = 8,
  SECANT_STEPS = 3,
  BATCH = 128
};

/* Of the range. Seeds a rounding apart would give steps with no direction. */
#define MIN_SEED_SPACING 1e-12

/* A parabola's sagitta over its height at a third of the way: (1/4) / (2/9). */
#define SAGITTA_FROM_THIRDS 1.125

/* An arc turns by this many times its sagitta over its length. */
#define TURN_FROM_SAGITTA 8

/* Of the length. A shorter step may turn as it likes, or a cusp would be divided for ever. */
#define MIN_TURNING_STEP (1.0 / 2048)

/* A few parts too many cost less than another level. */
#define PARTS_MARGIN 1.05

/* Times the points that a smooth curve takes. Noise from extreme weights would take any number. */
#define POINT_LIMIT_FACTOR 64

/* The cosine of 15 degrees. Gentler joints, as in a polyline that stands for a curve, are none. */
#define CORNER_COSINE 0.966

/* Of a step of the trace: how far apart the two points lie that give the curve's tangent. */
#define SECANT_SPACING (1.0 / 1024)

typedef struct {
  const bt_brep_curve *curve;
  const double *range;
  bt_trace points, next;
  bt_doubles samples, joints;
  double tolerance, angle, min_turning_step;
} tracer;

/* Fills in the points that have not converged, from their t. */
static void evaluate(tracer *state) {
  for (size_t next = 0; next < state->points.count;) {
    bt_trace_point *wanted[BATCH];
    double t[BATCH];
    bt_vec3 points[BATCH];
    size_t n = 0;
    for (; next < state->points.count && n < BATCH; next++) {
      if (!state->points.items[next].converged) {
        wanted[n] = state->points.items + next;
        t[n++] = state->points.items[next].t;
      }
    }
    if (n > 0)
      bt_brep_curve_eval(state->curve, t, n, points);
    for (size_t i = 0; i < n; i++)
      wanted[i]->point = points[i];
  }
}

static batten_status add_steps(bt_trace *points, bt_trace_point first, double end, size_t steps) {
  BT_TRY(BT_RESERVE(*points, points->count + steps));
  points->items[points->count++] = first;
  for (size_t step = 1; step < steps; step++)
    points->items[points->count++] =
        (bt_trace_point){.t = bt_lerp(first.t, end, (double)step / (double)steps)};
  return BATTEN_OK;
}

/* Within the range, on the domain and once more after it. */
static batten_status seed_from_knots(tracer *state, const batten_curve *spline) {
  const batten_curve_desc desc = batten_curve_describe(spline);
  const double *knots = desc.u.knots;
  const size_t degree = (size_t)desc.u.degree;
  const size_t steps =
      (bt_samples_per_span(desc.u.degree, bt_weight_ratio(desc.weights, desc.u.count)) + 1) / 2;
  for (int lap = 0; lap <= (state->range[1] > knots[desc.u.count]); lap++) {
    const double shift = lap ? knots[desc.u.count] - knots[degree] : 0;
    for (size_t i = degree; i < desc.u.count; i++) {
      const double low = bt_max(knots[i] + shift, state->range[0]);
      const double high = bt_min(knots[i + 1] + shift, state->range[1]);
      const bool joint = degree == 0 || knots[i + 1 - degree] == knots[i];
      if (low < high)
        BT_TRY(add_steps(&state->points, (bt_trace_point){.t = low, .joint = joint}, high, steps));
    }
  }
  return BATTEN_OK;
}

/* Appends a point to the next trace, unless the last one is as good as there. */
static batten_status add_seed(tracer *state, double t, bool joint) {
  bt_trace *seeds = &state->next;
  const double near = MIN_SEED_SPACING * (state->range[1] - state->range[0]);
  if (seeds->count == 0 || t - seeds->items[seeds->count - 1].t > near)
    return BT_PUSH(*seeds, (bt_trace_point){.t = t, .joint = joint});
  seeds->items[seeds->count - 1].joint |= joint;
  return BATTEN_OK;
}

/* About where a step crosses the sample lines, in the order in which it does. */
static batten_status add_crossings(tracer *state, const double t[2], double from, double to) {
  const bt_doubles *lines = &state->samples;
  const size_t first = bt_upper_bound(lines, bt_min(from, to));
  size_t end = first;
  while (end < lines->count && lines->items[end] <= bt_max(from, to))
    end++;
  for (size_t k = first; k < end; k++) {
    const double line = lines->items[from < to ? k : end - 1 - (k - first)];
    BT_TRY(add_seed(state, bt_lerp(t[0], t[1], (line - from) / (to - from)),
                    bt_has_line(&state->joints, line)));
  }
  return BATTEN_OK;
}

static void take_next(tracer *state) {
  const bt_trace coarse = state->points;
  state->points = state->next;
  state->next = coarse;
  state->next.count = 0;
}

static batten_status seed_from_lines(tracer *state, int dir) {
  const bt_trace *points = &state->points;
  BT_TRY(add_seed(state, points->items[0].t, points->items[0].joint));
  for (size_t first = 0; first + 1 < points->count; first += BATCH - 1) {
    const size_t n = bt_min_size(BATCH, points->count - first);
    double t[BATCH];
    bt_uv uv[BATCH];
    for (size_t i = 0; i < n; i++)
      t[i] = points->items[first + i].t;
    bt_pcurve_eval(&state->curve->pcurve, t, n, uv);
    for (size_t i = 0; i + 1 < n; i++) {
      BT_TRY(add_crossings(state, t + i, uv[i].at[dir], uv[i + 1].at[dir]));
      BT_TRY(add_seed(state, t[i + 1], points->items[first + i + 1].joint));
    }
  }
  if (state->next.count == 1)
    BT_TRY(BT_PUSH(state->next, (bt_trace_point){0}));
  state->next.items[state->next.count - 1].t = state->range[1];
  take_next(state);
  return BATTEN_OK;
}

static batten_status seed_from_surface(tracer *state) {
  const batten_surface_desc desc = batten_surface_describe(state->curve->pcurve.surface);
  const double ratio = bt_weight_ratio(desc.weights, desc.u.count * desc.v.count);
  for (int dir = 0; dir < 2; dir++) {
    const batten_axis *axis = dir ? &desc.v : &desc.u;
    state->samples.count = 0;
    state->joints.count = 0;
    BT_TRY(bt_list_sample_lines(axis, (bt_samples_per_span(axis->degree, ratio) + 1) / 2,
                                &state->samples, &state->joints));
    BT_TRY(seed_from_lines(state, dir));
  }
  return BATTEN_OK;
}

static batten_status seed(tracer *state) {
  const bt_brep_curve *curve = state->curve;
  const bool on_surface = curve->kind == BT_CURVE_ON_SURFACE;
  const batten_curve *spline = on_surface                       ? curve->pcurve.spline
                               : curve->kind == BT_SPLINE_CURVE ? curve->spline
                                                                : NULL;
  if (spline)
    BT_TRY(seed_from_knots(state, spline));
  if (state->points.count == 0)
    BT_TRY(add_steps(&state->points, (bt_trace_point){.t = state->range[0]}, state->range[1],
                     curve->kind == BT_ELLIPSE ? ELLIPSE_SEEDS : 1));
  BT_TRY(BT_PUSH(state->points, (bt_trace_point){.t = state->range[1]}));
  return on_surface ? seed_from_surface(state) : BATTEN_OK;
}

/* Tests a step at two points, since one in the middle would miss an S. The distance is taken at
 * equal parameters, so that a place on the trace also tells the curve's parameter. */
static double parts_for_step(const tracer *state, bt_vec3 from, bt_vec3 to, const bt_vec3 *thirds) {
  const double length = bt_distance(from, to);
  const bool turn_counts = state->angle > 0 && length > state->min_turning_step;
  double sagitta = 0;
  double sideways = 0;
  for (int i = 0; i < 2; i++) {
    sagitta = bt_max(bt_distance(thirds[i], bt_lerp_vec3(from, to, (i + 1) / 3.0)), sagitta);
    if (turn_counts)
      sideways = bt_max(bt_length(bt_offset_from_segment(from, to, thirds[i])), sideways);
  }
  const double parts = sqrt(SAGITTA_FROM_THIRDS * sagitta / state->tolerance);
  if (!turn_counts)
    return parts;
  return bt_max(TURN_FROM_SAGITTA * SAGITTA_FROM_THIRDS * sideways / (length * state->angle),
                parts);
}

static batten_status divide_steps(tracer *state, size_t *next, bool *divided) {
  const bt_trace_point *points = state->points.items;
  double t[BATCH];
  bt_vec3 probes[BATCH];
  size_t n = 0;
  size_t end = *next;
  for (; end + 1 < state->points.count && n < BATCH; end++)
    for (int third = 1; third <= 2 && !points[end].converged; third++)
      t[n++] = bt_lerp(points[end].t, points[end + 1].t, third / 3.0);
  if (n > 0)
    bt_brep_curve_eval(state->curve, t, n, probes);
  for (const bt_vec3 *thirds = probes; *next < end; ++*next) {
    bt_trace_point first = points[*next];
    const bt_trace_point *second = points + *next + 1;
    double parts = 0;
    if (!first.converged) {
      parts = parts_for_step(state, first.point, second->point, thirds);
      thirds += 2;
    }
    first.converged = !(parts > 1);
    *divided |= !first.converged;
    BT_TRY(add_steps(&state->next, first, second->t,
                     first.converged ? 1 : 1 + (size_t)bt_min(PARTS_MARGIN * parts, MOST_PARTS)));
  }
  return BATTEN_OK;
}

static double measure_lengths(bt_trace *points) {
  double length = 0;
  points->items[0].length = 0;
  for (size_t i = 1; i < points->count; i++) {
    length += bt_distance(points->items[i].point, points->items[i - 1].point);
    points->items[i].length = length;
  }
  return length;
}

static batten_status build_trace(tracer *state, bt_trace_accuracy accuracy) {
  BT_TRY(seed(state));
  evaluate(state);
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < state->points.count; i++)
    bt_box_add_point(&box, state->points.items[i].point);
  const double length = measure_lengths(&state->points);
  if (!isfinite(length))
    return bt_invalid("an edge's curve is not finite");
  const double noise = BT_ROUNDING_NOISE * bt_box_max_abs(&box);
  state->tolerance = bt_max(bt_min(accuracy.tolerance, length * accuracy.of_length), noise);
  state->angle = accuracy.angle;
  state->min_turning_step = bt_max(length * MIN_TURNING_STEP, noise / MIN_TURNING_STEP);
  const double seeds = (double)state->points.count;
  const double most =
      POINT_LIMIT_FACTOR * (seeds + sqrt(seeds * bt_max(length / state->tolerance, 1)));
  bool divided = state->curve->kind != BT_LINE && state->tolerance > 0;
  for (int level = 0; divided && level < MOST_LEVELS && (double)state->points.count < most;
       level++) {
    divided = false;
    for (size_t next = 0, batch = 0; next + 1 < state->points.count; batch++) {
      BT_TRY(bt_watch_step(&accuracy.watch, batch));
      BT_TRY(divide_steps(state, &next, &divided));
      if ((double)state->next.count > MOST_POINTS + POINT_LIMIT_FACTOR * seeds)
        return bt_unsupported("an edge is too long for the tolerance");
    }
    bt_trace_point last = state->points.items[state->points.count - 1];
    last.converged = true;
    BT_TRY(BT_PUSH(state->next, last));
    take_next(state);
    evaluate(state);
  }
  return isfinite(measure_lengths(&state->points)) ? BATTEN_OK
                                                   : bt_invalid("an edge's curve is not finite");
}

batten_status bt_trace_curve(bt_trace *trace, const bt_brep_curve *curve, const double range[2],
                             bt_trace_accuracy accuracy) {
  trace->count = 0;
  tracer state = {.curve = curve, .range = range, .points = *trace};
  const batten_status status = build_trace(&state, accuracy);
  *trace = state.points;
  BT_RELEASE(state.next);
  BT_RELEASE(state.samples);
  BT_RELEASE(state.joints);
  return status;
}

/* The step that holds a parameter, or a length. */
static size_t step_at(const bt_trace *trace, double value, bool by_length) {
  size_t low = 0;
  size_t high = trace->count - 1;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    if ((by_length ? trace->items[middle].length : trace->items[middle].t) <= value)
      low = middle;
    else
      high = middle;
  }
  return low;
}

double bt_trace_length_at(const bt_trace *trace, double t) {
  const bt_trace_point *a = trace->items + step_at(trace, t, false);
  return bt_lerp(a->length, a[1].length, bt_clamp((t - a->t) / (a[1].t - a->t), 0, 1));
}

double bt_trace_parameter_at(const bt_trace *trace, double length) {
  const bt_trace_point *a = trace->items + step_at(trace, length, true);
  return bt_lerp(a->t, a[1].t, bt_clamp((length - a->length) / (a[1].length - a->length), 0, 1));
}

bool bt_trace_has_corner(const bt_trace *trace, size_t index, double since, double clearance) {
  const bt_trace_point *at = trace->items + index;
  if (!at->joint || bt_min(at->length - since, bt_trace_length(trace) - at->length) <= clearance)
    return false;
  const bt_vec3 in = bt_sub(at->point, at[-1].point);
  const bt_vec3 out = bt_sub(at[1].point, at->point);
  return bt_dot(bt_normalize(in), bt_normalize(out)) < CORNER_COSINE;
}

/* On the polyline. Sets *width to that of the step found, in the parameter. */
static double walk_downhill(const bt_trace *trace, const double *range, bt_vec3 point, double guess,
                            double *width) {
  const bt_trace_point *at = trace->items + step_at(trace, guess, false);
  const bt_trace_point *last = trace->items + trace->count - 2;
  double fraction = bt_closest_on_segment(at->point, at[1].point, point);
  const double heading = fraction; /* 0 or 1 if the nearest place lies beyond this step */
  while (fraction == heading && (heading == 0 ? at > trace->items && at->t > range[0]
                                              : heading == 1 && at < last && at[1].t < range[1])) {
    at += heading == 0 ? -1 : 1;
    fraction = bt_closest_on_segment(at->point, at[1].point, point);
  }
  *width = at[1].t - at->t;
  return bt_clamp(bt_lerp(at->t, at[1].t, fraction), range[0], range[1]);
}

/* The secant method on the curve itself, which keeps the nearest place that it meets. */
static void polish(const bt_brep_curve *curve, const double *range, const bt_vec3 *points, size_t n,
                   const double *widths, double *t, double *nearest) {
  double tried[BATCH];
  bt_vec3 found[BATCH];
  for (size_t i = 0; i < n; i++) {
    tried[2 * i] = t[i];
    nearest[i] = INFINITY;
  }
  for (int step = 0; step < SECANT_STEPS; step++) {
    for (size_t i = 0; i < n; i++) {
      const double spacing = SECANT_SPACING * widths[i];
      tried[2 * i + 1] = tried[2 * i] + (tried[2 * i] + spacing <= range[1] ? spacing : -spacing);
    }
    bt_brep_curve_eval(curve, tried, 2 * n, found);
    for (size_t i = 0; i < n; i++) {
      const bt_vec3 offset = bt_sub(points[i], found[2 * i]);
      const bt_vec3 secant = bt_sub(found[2 * i + 1], found[2 * i]);
      if (bt_length(offset) < nearest[i]) {
        nearest[i] = bt_length(offset);
        t[i] = tried[2 * i];
      }
      const double move =
          bt_dot(offset, secant) / bt_dot(secant, secant) * (tried[2 * i + 1] - tried[2 * i]);
      tried[2 * i] =
          bt_clamp(tried[2 * i] + bt_clamp(move, -widths[i], widths[i]), range[0], range[1]);
    }
  }
}

void bt_trace_closest(const bt_trace *trace, const bt_brep_curve *curve, const double range[2],
                      const bt_vec3 *points, size_t n, double *t, double *distances) {
  for (size_t first = 0; first < n; first += BATCH / 2) {
    const size_t count = bt_min_size(BATCH / 2, n - first);
    double widths[BATCH / 2];
    double nearest[BATCH / 2];
    for (size_t i = 0; i < count; i++)
      t[first + i] = walk_downhill(trace, range, points[first + i], t[first + i], widths + i);
    polish(curve, range, points + first, count, widths, t + first,
           distances ? distances + first : nearest);
  }
}
