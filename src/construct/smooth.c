/* Cubic smoothing splines (Reinsch, 1967), and the choice of their penalty by generalised
 * cross-validation (Craven and Wahba, 1979).
 *
 * The unknowns are the value and the slope at each knot, in which the energy of a span is a sum of
 * two squares. Unlike the usual systems in second derivatives or B-splines, this one loses no
 * accuracy as knots come close together, which some do in any large set of random parameters. */
#include "construct/cyclic.h"
#include "construct/least_squares.h"
#include "core/vec3.h"
#include <batten/fit.h>
#include <float.h>

/* The system is for a domain of length 1 and a largest weight of 1. There, these limits change no
 * digit of a result, and keep squares within range. */
static const double MIN_PENALTY = 1e-120, MAX_PENALTY = 1e60, MIN_SPAN = 1e-30;

/* The search starts where the curve is a line, at this penalty for each point, and goes down in
 * steps until it has all but this share of the freedom of an interpolant. */
static const double STRAIGHT_PENALTY = 10, SEARCH_STEP = 10, LAST_FREEDOM = 1e-4;
/* It does not go on to tell apart parameters whose gap is this share of the next, or this share of
 * their size. Points that are all but repeated would send the curve far off. */
static const double MIN_GAP_RATIO = 1e-3, ROUNDING = 16 * DBL_EPSILON;
enum {
  MAX_STEPS = 64,   /* by then it would resolve parameters that differ in their last digit */
  GOLDEN_STEPS = 16 /* narrow two steps down to 0.2% of the penalty */
};

typedef struct {
  bt_fit_data fit;
  bt_spline1d spline;
  size_t knots;          /* distinct; a closed curve's last is its first */
  size_t weighted_sites; /* counted ones */
  uint32_t *first_sites; /* of each knot, of a closed curve's end, and one more */
  double *solution;      /* a value and a slope for each knot, less the origin */
  double *offset;        /* of one point from the origin */
  const double *origin;  /* a point of the data */
  bt_banded system;
} smoother;

static const double *knots_of(const smoother *job) { return job->spline.knots + 3; }

static size_t span_count(const smoother *job) { return job->spline.count - 3; }

static double span_length(const smoother *job, size_t span) {
  const double *t = knots_of(job);
  return (t[span + 1] - t[span]) / (job->fit.support.end - job->fit.support.start);
}

/* Of the knot's value, which its slope follows. */
static size_t column_of(const smoother *job, size_t knot) {
  return 2 *
         (job->fit.support.closed ? bt_place_of(knot < job->knots ? knot : 0, job->knots) : knot);
}

static double weight_of(const smoother *job, size_t site) {
  return bt_row_weight(job->fit.weights, job->fit.sites.rows[site]) / job->fit.max_weight;
}

static const double *offset_of(const smoother *job, size_t site) {
  const size_t dim = job->spline.dim;
  for (size_t c = 0; c < dim; c++)
    job->offset[c] = job->fit.data->points[job->fit.sites.rows[site] * dim + c] - job->origin[c];
  return job->offset;
}

static void add_points(smoother *job, size_t knot) {
  for (size_t site = job->first_sites[knot]; site < job->first_sites[knot + 1]; site++) {
    double coefficients[6] = {weight_of(job, site)};
    bt_banded_add_row(&job->system, column_of(job, knot), coefficients, offset_of(job, site),
                      coefficients[0]);
  }
}

/* Over a length h, with the values a, b and the slopes p, q, the integral is
 * 12 (b - a - h (p + q) / 2)^2 / h^3 + (q - p)^2 / h. */
static void add_energy(smoother *job, size_t span, double penalty) {
  const double h = bt_max(span_length(job, span), MIN_SPAN);
  const double turn = sqrt(penalty / h);
  const double twist = sqrt(3) * turn;
  const size_t columns[] = {column_of(job, span), column_of(job, span + 1)};
  const size_t first = bt_min_size(columns[0], columns[1]);
  double rows[2][6] = {{0}};
  for (size_t end = 0; end < 2; end++) {
    const double sign = end ? 1 : -1;
    rows[0][columns[end] - first] += sign * 2 * twist / h;
    rows[0][columns[end] - first + 1] -= twist;
    rows[1][columns[end] - first + 1] += sign * turn;
  }
  bt_banded_add_row(&job->system, first, rows[0], NULL, 0);
  bt_banded_add_row(&job->system, first, rows[1], NULL, 0);
}

static batten_status solve(smoother *job, double penalty) {
  const bool closed = job->fit.support.closed;
  bt_banded_clear(&job->system);
  for (size_t place = 0; place < job->knots; place++) {
    const size_t knot = closed ? bt_item_at(place, job->knots) : place;
    add_points(job, knot);
    if (closed && knot == 0)
      add_points(job, job->knots);
    if (knot < span_count(job) && column_of(job, knot + 1) >= 2 * place)
      add_energy(job, knot, penalty);
    const size_t before = (knot > 0 ? knot : job->knots) - 1;
    if (closed && column_of(job, before) > 2 * place)
      add_energy(job, before, penalty);
  }
  return bt_banded_solve(&job->system, 0) == job->system.unknowns
             ? BATTEN_OK
             : bt_invalid("the points with weight lie too close together to fix a curve");
}

typedef struct {
  double log_penalty, score;
  double freedom; /* the trace of the map from the points to their smoothed values */
} trial;

static batten_status cross_validate(smoother *job, double log_penalty, trial *result) {
  BT_TRY(solve(job, exp(log_penalty)));
  bt_banded_invert(&job->system);
  const size_t dim = job->spline.dim;
  double residual = 0;
  double freedom = 0;
  for (size_t knot = 0; knot <= span_count(job); knot++) {
    const size_t column = column_of(job, knot);
    for (size_t site = job->first_sites[knot]; site < job->first_sites[knot + 1]; site++) {
      const double weight = weight_of(job, site);
      const double *offset = offset_of(job, site);
      for (size_t c = 0; c < dim; c++) {
        const double error = weight * (offset[c] - job->solution[column * dim + c]);
        residual += error * error;
      }
      freedom += weight * weight * job->system.upper[column * job->system.band];
    }
  }
  const double left = (double)job->weighted_sites - freedom;
  *result = (trial){log_penalty, left > 0 ? sqrt(residual) / left : HUGE_VAL, freedom};
  return BATTEN_OK;
}

static size_t count_separate(const bt_support *support) {
  const double *u = support->values;
  size_t count = 1;
  for (size_t i = 1; i < support->count + support->closed; i++) {
    const double gap =
        (i < support->count ? u[i] : support->end + (u[0] - support->start)) - u[i - 1];
    const double before = i > 1 ? u[i - 1] - u[i - 2] : 0;
    const double after = i + 1 < support->count ? u[i + 1] - u[i] : 0;
    count += gap > MIN_GAP_RATIO * fmax(before, after) && gap > ROUNDING * fabs(u[i - 1]);
  }
  return count - support->closed;
}

/* The score may have several minima, so all scales are tried before the best is narrowed down. */
static batten_status choose_penalty(smoother *job, double *penalty) {
  const double step = log(SEARCH_STEP);
  const double enough = (1 - LAST_FREEDOM) * (double)count_separate(&job->fit.support);
  trial best;
  BT_TRY(cross_validate(job, log(STRAIGHT_PENALTY * (double)job->weighted_sites), &best));
  trial next = best;
  for (int i = 0; i < MAX_STEPS && next.freedom < enough; i++) {
    BT_TRY(cross_validate(job, next.log_penalty - step, &next));
    best = next.score < best.score ? next : best;
  }
  const double golden = (3 - sqrt(5)) / 2;
  double sides[] = {best.log_penalty - step, best.log_penalty + step};
  for (int i = 0; i < GOLDEN_STEPS; i++) {
    const bool up = sides[1] - best.log_penalty > best.log_penalty - sides[0];
    BT_TRY(cross_validate(job, best.log_penalty + golden * (sides[up] - best.log_penalty), &next));
    if (next.score < best.score) {
      sides[!up] = best.log_penalty;
      best = next;
    } else {
      sides[up] = next.log_penalty;
    }
  }
  *penalty = exp(best.log_penalty);
  return BATTEN_OK;
}

/* The control point of a knot lies on the line through the inner Bézier points of either span
 * beside it. It is taken from the longer, for which that is well conditioned. */
static void set_control_point(smoother *job, size_t knot) {
  const size_t spans = span_count(job);
  const bool closed = job->fit.support.closed;
  const size_t previous = (knot > 0 ? knot : spans) - 1;
  const double before = knot > 0 || closed ? span_length(job, previous) : 0;
  const double after = knot < spans ? span_length(job, knot) : 0;
  const double third = (after >= before ? after : -before) / 3;
  const double ratio = fmin(before, after) / bt_max(fmax(before, after), DBL_MIN);
  const size_t dim = job->spline.dim;
  const double *own = job->solution + column_of(job, knot) * dim;
  const double *other = job->solution + column_of(job, after >= before ? knot + 1 : previous) * dim;
  for (size_t c = 0; c < dim; c++) {
    const double near = own[c] + third * own[dim + c];
    const double far = other[c] - third * other[dim + c];
    bt_row(&job->spline, knot + 1)[c] = job->origin[c] + (near + ratio * (near - far));
  }
}

static void set_control_points(smoother *job) {
  const bt_spline1d *spline = &job->spline;
  const size_t spans = span_count(job);
  const size_t dim = spline->dim;
  for (size_t knot = 0; knot < job->knots; knot++)
    set_control_point(job, knot);
  if (job->fit.support.closed) {
    memcpy(spline->rows, bt_row(spline, spans), dim * sizeof(double));
    for (size_t i = spans + 1; i < spline->count; i++)
      memcpy(bt_row(spline, i), bt_row(spline, i - spans), dim * sizeof(double));
    return;
  }
  for (size_t c = 0; c < dim; c++) {
    spline->rows[c] = job->origin[c] + job->solution[c];
    bt_row(spline, spline->count - 1)[c] = job->origin[c] + job->solution[2 * spans * dim + c];
  }
}

static batten_status set_knots(smoother *job) {
  const bt_fit_data *fit = &job->fit;
  const double *u = fit->sites.parameters;
  size_t spans = 0;
  job->first_sites[0] = 0;
  for (uint32_t site = 1; site < fit->sites.count; site++)
    if (u[site] > u[site - 1])
      job->first_sites[++spans] = site;
  job->first_sites[spans + 1] = (uint32_t)fit->counted_sites;
  job->knots = spans + !fit->support.closed;
  const size_t dim = (size_t)fit->data->dim;
  const batten_outside outside = fit->support.closed ? BATTEN_OUTSIDE_WRAP : BATTEN_OUTSIDE_CLAMP;
  BT_TRY(bt_spline1d_allocate(&(bt_spline1d){.dim = dim, .width = dim, .outside = outside}, 3,
                              spans + 3, &job->spline));
  for (size_t i = 0; i < bt_knot_count(&job->spline); i++)
    job->spline.knots[i] = u[job->first_sites[bt_min_size(bt_max_size(i, 3) - 3, spans)]];
  if (fit->support.closed)
    bt_wrap_knots(&job->spline);
  return BATTEN_OK;
}

static batten_status prepare(smoother *job) {
  const bt_fit_data *fit = &job->fit;
  if (fit->support.count < 2)
    return bt_invalid("the points with weight all have one parameter, and a curve needs two");
  job->first_sites = bt_allocate(fit->sites.count + 1, sizeof *job->first_sites);
  if (!job->first_sites)
    return BATTEN_NO_MEMORY;
  BT_TRY(set_knots(job));
  const size_t dim = job->spline.dim;
  for (size_t site = 0; site < fit->counted_sites; site++) {
    job->weighted_sites += weight_of(job, site) > BT_RANK_TOLERANCE;
    if (!job->origin && weight_of(job, site) > BT_RANK_TOLERANCE)
      job->origin = fit->data->points + fit->sites.rows[site] * dim;
  }
  job->solution = bt_allocate(2 * job->knots + 1, dim * sizeof *job->solution);
  if (!job->solution)
    return BATTEN_NO_MEMORY;
  job->offset = job->solution + 2 * job->knots * dim;
  return bt_banded_init(&job->system, 2 * job->knots, fit->support.closed ? 6 : 4, dim,
                        job->solution);
}

static batten_status smooth(smoother *job, double *penalty) {
  if (!(*penalty >= 0) && *penalty != BATTEN_CROSS_VALIDATE)
    return bt_invalid("penalty = %s is not 0 or more", bt_number(*penalty).text);
  BT_TRY(prepare(job));
  const double log_unit =
      3 * log(job->fit.support.end - job->fit.support.start) + 2 * log(job->fit.max_weight);
  double scaled;
  if (*penalty == BATTEN_CROSS_VALIDATE) {
    BT_TRY(choose_penalty(job, &scaled));
    *penalty = exp(log(scaled) + log_unit);
  } else {
    scaled = bt_clamp(exp(log(*penalty) - log_unit), MIN_PENALTY, MAX_PENALTY);
  }
  BT_TRY(solve(job, scaled));
  set_control_points(job);
  return BATTEN_OK;
}

batten_status batten_curve_smooth(const batten_data *data, const double *weights, int closed,
                                  double penalty, double *used, batten_curve **out) {
  smoother job = {0};
  batten_status status = bt_fit_data_init(&job.fit, data, weights, closed);
  status = status ? status : smooth(&job, &penalty);
  bt_fit_data_release(&job.fit);
  bt_release(job.first_sites);
  bt_release(job.solution);
  bt_release(job.system.upper);
  status = bt_spline1d_to_curve(&job.spline, status, out);
  if (status == BATTEN_OK && used)
    *used = penalty;
  return status;
}
