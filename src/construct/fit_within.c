/* A curve within a tolerance of the points, on few knots. Spans are halved until the least-squares
 * curve is near enough; then groups of knots are respaced with one fewer, wherever it stays so.
 * Each solve tries changes all along the curve, so their number hardly grows with its length.
 *
 * The knots are picked from those of the interpolant, so that the points determine every curve
 * that is tried, and the halving has an end. */
#include "construct/cyclic.h"
#include "construct/least_squares.h"
#include "core/array.h"
#include "core/vec3.h"
#include <batten/fit.h>

enum {
  MAX_GROUP = 8,      /* one knot fewer in so many raises a cubic's error by half */
  PATIENT_PASSES = 64 /* of halving, after which it spreads fast, to end a hopeless search */
};

/* A sweep that removes a smaller share of the knots is the last. */
static const double MIN_GAIN = 0.02;
/* The errors are scaled by the tolerance; any below this are taken for the same. */
static const double MIN_ERROR = 0.01;

typedef struct {
  bt_indices knots;  /* among the candidates, from the first to the last */
  bt_doubles errors; /* the largest in each span, over the tolerance */
  bt_spline1d spline;
  double worst;
  uint32_t worst_row;
} attempt;

typedef struct {
  bt_fit_data fit;
  double tolerance;
  bt_spline1d interpolant; /* its knots */
  bt_doubles candidates;   /* those in its domain */
  bt_doubles values;       /* of the curve at the sites */
  attempt best, next;
  bt_indices groups; /* the first knot of each that is to lose one, in the best attempt */
} search;

static size_t span_count(const attempt *curve) { return curve->knots.count - 1; }

static double knot_at(const search *job, const attempt *curve, size_t knot) {
  return job->candidates.items[curve->knots.items[knot]];
}

static double error_at(const search *job, size_t site) {
  const size_t dim = job->interpolant.dim;
  const size_t row = job->fit.sites.rows[site];
  const double weight = bt_row_weight(job->fit.weights, row);
  double squared = 0;
  for (size_t c = 0; c < dim; c++) {
    const double difference =
        job->values.items[site * dim + c] - job->fit.data->points[row * dim + c];
    const double error = weight * difference / job->tolerance;
    squared += error * error;
  }
  return sqrt(squared);
}

/* With the evaluation that the caller will use. */
static batten_status measure(search *job, attempt *curve) {
  const bt_spline1d *spline = &curve->spline;
  const batten_axis axis = {(int)spline->degree, spline->count, spline->knots,
                            bt_knot_count(spline), spline->outside};
  const double *u = job->fit.sites.parameters;
  batten_curve *made;
  BT_TRY(
      batten_curve_create(&(batten_curve_desc){axis, (int)spline->dim, spline->rows, NULL}, &made));
  const batten_status status = batten_curve_eval(made, u, job->fit.counted_sites, job->values.items,
                                                 &(batten_options){.threads = 1});
  batten_curve_destroy(made);
  BT_TRY(status);
  BT_TRY(BT_RESERVE(curve->errors, span_count(curve)));
  memset(curve->errors.items, 0, span_count(curve) * sizeof(double));
  curve->worst = 0;
  for (size_t site = 0, span = 0; site < job->fit.counted_sites; site++) {
    while (span + 1 < span_count(curve) && u[site] >= knot_at(job, curve, span + 1))
      span++;
    const double error = error_at(job, site);
    curve->errors.items[span] = bt_max(error, curve->errors.items[span]);
    if (error > curve->worst) {
      curve->worst = error;
      curve->worst_row = job->fit.sites.rows[site];
    }
  }
  return BATTEN_OK;
}

static batten_status try_next(search *job) {
  attempt *curve = &job->next;
  const size_t degree = job->interpolant.degree;
  const size_t spans = span_count(curve);
  bt_spline1d spline;
  BT_TRY(bt_spline1d_allocate(&job->interpolant, degree, spans + degree, &spline));
  bt_spline1d_replace(&curve->spline, &spline);
  for (size_t i = 0; i < bt_knot_count(&spline); i++)
    spline.knots[i] = knot_at(job, curve, bt_min_size(bt_max_size(i, degree) - degree, spans));
  if (job->fit.support.closed)
    bt_wrap_knots(&spline);
  BT_TRY(bt_least_squares(&job->fit, &spline));
  return measure(job, curve);
}

static void accept_next(search *job) {
  const attempt old = job->best;
  job->best = job->next;
  job->next = old;
}

/* Too far from its points, and with no knot left to take. */
static bool is_stuck(const attempt *curve, size_t span) {
  return curve->errors.items[span] > 1 &&
         curve->knots.items[span + 1] - curve->knots.items[span] == 1;
}

/* Halves the spans that are too far from their points, and all within `reach` of a stuck one. */
static batten_status halve_spans(search *job, size_t reach) {
  const attempt *best = &job->best;
  const uint32_t *knots = best->knots.items;
  const size_t spans = span_count(best);
  job->next.knots.count = 0;
  for (size_t span = 0, stuck = 0; span < spans; span++) {
    while (stuck < spans && (stuck + reach < span || !is_stuck(best, stuck)))
      stuck++;
    const bool wanted = best->errors.items[span] > 1 || (stuck < spans && stuck <= span + reach);
    BT_TRY(BT_PUSH(job->next.knots, knots[span]));
    if (wanted && knots[span + 1] - knots[span] > 1)
      BT_TRY(BT_PUSH(job->next.knots, (knots[span] + knots[span + 1]) / 2));
  }
  return BT_PUSH(job->next.knots, knots[spans]);
}

static batten_status explain_failure(const search *job) {
  return bt_invalid(
      "row %u: even with all the knots that the points allow, the curve is not within %s",
      job->best.worst_row, bt_number(job->tolerance).text);
}

static batten_status refine(search *job) {
  BT_TRY(BT_PUSH(job->next.knots, 0));
  BT_TRY(BT_PUSH(job->next.knots, (uint32_t)job->candidates.count - 1));
  for (size_t pass = 0, reach = 1;; pass++) {
    const bool changed = job->next.knots.count > job->best.knots.count;
    const batten_status status = changed ? try_next(job) : BATTEN_OK;
    if (status != BATTEN_OK) /* later, it is singular where it parts points that nearly coincide */
      return status == BATTEN_INVALID && pass > 0 ? explain_failure(job) : status;
    if (changed)
      accept_next(job);
    if (job->best.worst <= 1)
      return BATTEN_OK;
    if (job->best.knots.count == job->candidates.count)
      return explain_failure(job);
    if (!changed || pass > PATIENT_PASSES)
      reach = bt_min_size(2 * reach, job->candidates.count);
    BT_TRY(halve_spans(job, reach));
  }
}

static uint32_t nearest_candidate(const search *job, double u) {
  const double *candidates = job->candidates.items;
  const size_t after = bt_min_size(bt_upper_bound(&job->candidates, u), job->candidates.count - 1);
  return (uint32_t)(after - (u - candidates[after - 1] < candidates[after] - u));
}

/* Adds size - 1 knots in place of the `size` from `first` on. A span's error grows as its length to
 * the power degree + 1, and they share that root of the errors out evenly (de Boor, 1973). */
static batten_status respace(search *job, size_t first, size_t size) {
  const attempt *best = &job->best;
  const double exponent = 1 / (double)(job->interpolant.degree + 1);
  double sums[MAX_GROUP + 2] = {0};
  for (size_t i = 0; i <= size; i++)
    sums[i + 1] = sums[i] + pow(fmax(best->errors.items[first - 1 + i], MIN_ERROR), exponent);
  bt_indices *knots = &job->next.knots;
  for (size_t k = 1, i = 0; k < size; k++) {
    const double wanted = sums[size + 1] * (double)k / (double)size;
    while (sums[i + 1] < wanted)
      i++;
    const double from = knot_at(job, best, first - 1 + i);
    const double length = knot_at(job, best, first + i) - from;
    const uint32_t knot =
        nearest_candidate(job, from + length * (wanted - sums[i]) / (sums[i + 1] - sums[i]));
    if (knot > knots->items[knots->count - 1] && knot < best->knots.items[first + size])
      BT_TRY(BT_PUSH(*knots, knot));
  }
  return BATTEN_OK;
}

static batten_status respace_groups(search *job, size_t size) {
  job->next.knots.count = 0;
  for (size_t knot = 0, group = 0; knot < job->best.knots.count; knot++) {
    if (group < job->groups.count && job->groups.items[group] == knot) {
      BT_TRY(respace(job, knot, size));
      knot += size;
      group++;
    }
    BT_TRY(BT_PUSH(job->next.knots, job->best.knots.items[knot]));
  }
  return BATTEN_OK;
}

/* Gives up the nearest group to each span that is now too far from its points. */
static void drop_failed_groups(search *job, size_t size) {
  uint32_t *groups = job->groups.items;
  const uint32_t *old = job->best.knots.items;
  size_t kept = 0;
  for (size_t group = 0, span = 0, count = job->groups.count; group < count; group++) {
    const uint32_t border =
        group + 1 < count ? old[(groups[group] + size + groups[group + 1]) / 2] : BT_NONE;
    bool failed = false;
    for (; span < span_count(&job->next) && job->next.knots.items[span] < border; span++)
      failed |= job->next.errors.items[span] > 1;
    if (!failed)
      groups[kept++] = groups[group];
  }
  job->groups.count = kept;
}

static batten_status thin_groups(search *job, size_t size, size_t first, size_t stride) {
  job->groups.count = 0;
  for (size_t knot = first; knot + size <= span_count(&job->best); knot += stride)
    BT_TRY(BT_PUSH(job->groups, (uint32_t)knot));
  while (job->groups.count > 0) {
    BT_TRY(respace_groups(job, size));
    const batten_status status = try_next(job);
    if (status != BATTEN_OK) /* knots that rounding leaves undetermined are just no gain */
      return status == BATTEN_INVALID ? BATTEN_OK : status;
    if (job->next.worst <= 1) {
      accept_next(job);
      break;
    }
    drop_failed_groups(job, size);
  }
  return BATTEN_OK;
}

static batten_status thin(search *job) {
  for (size_t before = SIZE_MAX; (double)job->best.knots.count < (1 - MIN_GAIN) * (double)before;) {
    before = job->best.knots.count;
    for (size_t size = 1; size <= MAX_GROUP; size *= 2) {
      const size_t stride = size + job->interpolant.degree; /* so that groups hardly interact */
      for (size_t first = 1; first <= stride; first += (size + 1) / 2)
        BT_TRY(thin_groups(job, size, first, stride));
    }
  }
  return BATTEN_OK;
}

static batten_status fit_within(search *job, int degree) {
  const bt_support *support = &job->fit.support;
  if (degree < 0 || degree > BATTEN_MAX_DEGREE)
    return bt_invalid("degree = %d is not from 1 to %d", degree, BATTEN_MAX_DEGREE);
  if (!(job->tolerance > 0 && isfinite(job->tolerance)))
    return bt_invalid("tolerance = %s is not above 0 and finite", bt_number(job->tolerance).text);
  if (support->count < 2)
    return bt_invalid("the points with weight all have one parameter, and a curve needs two");
  size_t p = degree ? (size_t)degree : 3;
  p = support->closed ? p : bt_min_size(p, support->count - 1);
  const batten_axis axis = {.degree = (int)p, .count = bt_max_control_points(support, p)};
  BT_TRY(bt_spline_for_fit(support, &axis, (size_t)job->fit.data->dim, &job->interpolant));
  job->candidates = (bt_doubles){.items = job->interpolant.knots + p, .count = axis.count - p + 1};
  BT_TRY(BT_RESERVE(job->values, job->fit.counted_sites * job->interpolant.dim));
  BT_TRY(refine(job));
  return thin(job);
}

batten_status batten_curve_fit_within(const batten_data *data, const double *weights, int degree,
                                      int closed, double tolerance, batten_curve **out) {
  search job = {.tolerance = tolerance};
  batten_status status = bt_fit_data_init(&job.fit, data, weights, closed);
  status = status ? status : fit_within(&job, degree);
  bt_fit_data_release(&job.fit);
  bt_release(job.interpolant.knots);
  BT_RELEASE(job.values);
  BT_RELEASE(job.groups);
  BT_RELEASE(job.best.knots);
  BT_RELEASE(job.best.errors);
  BT_RELEASE(job.next.knots);
  BT_RELEASE(job.next.errors);
  bt_release(job.next.spline.knots);
  return bt_spline1d_to_curve(&job.best.spline, status, out);
}
