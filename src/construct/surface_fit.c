/* Least-squares surfaces, with the difference penalty of Eilers and Marx (1996). The normal
 * equations lose twice the digits that rotations would, and iterative refinement wins them back. */
#include "construct/cholesky.h"
#include "construct/collocate.h"
#include "construct/cyclic.h"
#include "construct/knots.h"
#include "core/vec3.h"
#include "spline/axis.h"
#include <batten/fit.h>

enum {
  MAX_TERMS = (BATTEN_MAX_DEGREE + 1) * (BATTEN_MAX_DEGREE + 1),
  PASSES = 3 /* each leaves at most about 1e-5 of the error, given the next limit */
};

/* A squared pivot below this share of its diagonal is rounding: the data leave it open. */
static const double MIN_PIVOT_SHARE = 1e-11;

typedef struct {
  bt_spline1d spline; /* its knots */
  bool closed;
  size_t unknowns, stride;
} fit_axis;

typedef struct {
  const batten_scattered_data *data;
  const double *weights;
  double max_weight, penalty;
  fit_axis axes[2];
  bt_symmetric normal;
  bool factored;
  double *solution, *correction, *min_pivots;
  bt_spline1d result;
} surface_job;

/* A weighted sum of control points, which should be `scale` times `point`, or zero for NULL. */
typedef struct {
  size_t terms;
  size_t unknowns[MAX_TERMS];
  double coefficients[MAX_TERMS];
  const double *point;
  double scale;
} equation;

static size_t offset_along(const fit_axis *axis, size_t i) {
  return axis->stride * (axis->closed ? bt_place_of(i % axis->unknowns, axis->unknowns) : i);
}

/* Consecutive control points along one axis, and a factor for each. */
typedef struct {
  size_t first, count;
  double factors[BATTEN_MAX_DEGREE + 1];
} line_stencil;

static void set_terms(const surface_job *job, const line_stencil *u, const line_stencil *v,
                      double scale, equation *row) {
  row->terms = 0;
  for (size_t i = 0; i < u->count; i++) {
    const size_t offset = offset_along(job->axes, u->first + i);
    for (size_t j = 0; j < v->count; j++, row->terms++) {
      row->unknowns[row->terms] = offset + offset_along(job->axes + 1, v->first + j);
      row->coefficients[row->terms] = scale * u->factors[i] * v->factors[j];
    }
  }
  row->scale = scale;
}

/* Adds what the solution leaves of it to the right-hand side and, at first, it to the matrix. */
static void add_equation(surface_job *job, const equation *row) {
  const size_t dim = (size_t)job->data->dim;
  for (size_t c = 0; c < dim; c++) {
    double residual = row->point ? row->scale * row->point[c] : 0;
    for (size_t i = 0; i < row->terms; i++)
      residual -= row->coefficients[i] * job->solution[row->unknowns[i] * dim + c];
    for (size_t i = 0; i < row->terms; i++)
      job->correction[row->unknowns[i] * dim + c] += row->coefficients[i] * residual;
  }
  for (size_t i = 0; !job->factored && i < row->terms; i++)
    for (size_t j = 0; j < row->terms; j++)
      if (row->unknowns[i] <= row->unknowns[j])
        *bt_symmetric_entry(&job->normal, row->unknowns[i], row->unknowns[j]) +=
            row->coefficients[i] * row->coefficients[j];
}

static void add_points(surface_job *job, equation *row) {
  for (size_t i = 0; i < job->data->count; i++) {
    line_stencil bases[2];
    for (size_t k = 0; k < 2; k++) {
      const bt_spline1d *spline = &job->axes[k].spline;
      bases[k].first = bt_basis_row(spline, job->data->parameters[2 * i + k], 0, bases[k].factors);
      bases[k].count = spline->degree + 1;
    }
    set_terms(job, bases, bases + 1, bt_row_weight(job->weights, i) / job->max_weight, row);
    row->point = job->data->points + i * (size_t)job->data->dim;
    add_equation(job, row);
  }
}

/* From the Greville abscissa of control point i to the next; 0 beyond an open end. */
static double step_after(const fit_axis *axis, size_t i) {
  const size_t degree = bt_max_size(axis->spline.degree, 1);
  if (!axis->closed && i >= axis->unknowns - 1)
    return 0;
  const double *knots = axis->spline.knots + i % axis->unknowns + (axis->spline.degree > 0);
  return (knots[degree] - knots[0]) / (double)degree;
}

/* The divided difference of that order from control point i on, times the root of the length for
 * which it stands. False if there is none. */
static bool difference_at(const fit_axis *axis, size_t i, size_t order, line_stencil *stencil) {
  const double a = step_after(axis, i);
  if (order == 0) {
    const double before =
        i > 0 || axis->closed ? step_after(axis, (i ? i : axis->unknowns) - 1) : 0;
    *stencil = (line_stencil){i, 1, {sqrt((before + a) / 2)}};
    return true;
  }
  const double b = order == 2 ? step_after(axis, i + 1) : a;
  if (!(a > 0 && b > 0))
    return false;
  const double scale = 1 / sqrt((a + b) / 2);
  *stencil = order == 1 ? (line_stencil){i, 2, {-scale, scale}}
                        : (line_stencil){i, 3, {scale / a, -scale / a - scale / b, scale / b}};
  return true;
}

static void add_bending(surface_job *job, equation *row) {
  row->point = NULL;
  for (size_t order = 0; order <= 2; order++) {
    const double scale = sqrt(job->penalty * (order == 1 ? 2 : 1)) / job->max_weight;
    for (size_t i = 0; i < job->axes[0].unknowns; i++) {
      for (size_t j = 0; j < job->axes[1].unknowns; j++) {
        line_stencil u, v;
        if (!difference_at(job->axes, i, order, &u) ||
            !difference_at(job->axes + 1, j, 2 - order, &v))
          continue;
        set_terms(job, &u, &v, scale, row);
        add_equation(job, row);
      }
    }
  }
}

static batten_status explain_gap(const surface_job *job, size_t unknown) {
  bt_number_text ends[2][2];
  for (size_t k = 0; k < 2; k++) {
    const fit_axis *axis = job->axes + k;
    const size_t place = unknown / axis->stride % axis->unknowns;
    const size_t i = axis->closed ? bt_item_at(place, axis->unknowns) : place;
    ends[k][0] = bt_number(axis->spline.knots[i]);
    ends[k][1] = bt_number(axis->spline.knots[i + axis->spline.degree + 1]);
  }
  return bt_invalid("too few points lie between (%s, %s) and (%s, %s) to fix a control point: %s",
                    ends[0][0].text, ends[1][0].text, ends[0][1].text, ends[1][1].text,
                    job->penalty > 0 ? "the penalty is too small or too large for them"
                                     : "take fewer of those, or smooth with a penalty");
}

static batten_status factor(surface_job *job) {
  for (size_t i = 0; i < job->normal.unknowns; i++)
    job->min_pivots[i] = fmax(MIN_PIVOT_SHARE * *bt_symmetric_entry(&job->normal, i, i),
                              BT_RANK_TOLERANCE * BT_RANK_TOLERANCE);
  const size_t undetermined = bt_cholesky_factor(&job->normal, job->min_pivots);
  job->factored = true;
  return undetermined < job->normal.unknowns ? explain_gap(job, undetermined) : BATTEN_OK;
}

static batten_status solve(surface_job *job) {
  const size_t dim = (size_t)job->data->dim;
  const size_t values = job->normal.unknowns * dim;
  equation row;
  for (int pass = 0; pass < PASSES; pass++) {
    memset(job->correction, 0, values * sizeof *job->correction);
    add_points(job, &row);
    if (job->penalty > 0)
      add_bending(job, &row);
    if (!job->factored)
      BT_TRY(factor(job));
    bt_cholesky_solve(&job->normal, dim, job->correction);
    for (size_t i = 0; i < values; i++)
      job->solution[i] += job->correction[i];
  }
  return BATTEN_OK;
}

/* How many places apart two control points of one equation can be. */
static size_t reach_along(const fit_axis *axis) {
  return bt_min_size(bt_max_size(axis->spline.degree, 2) * (axis->closed ? 2 : 1),
                     axis->unknowns - 1);
}

static batten_status allocate_system(surface_job *job) {
  fit_axis *axes = job->axes;
  const size_t fast = reach_along(axes) * axes[1].unknowns < reach_along(axes + 1) * axes->unknowns;
  axes[fast].stride = 1;
  axes[!fast].stride = axes[fast].unknowns;
  const size_t band =
      reach_along(axes + !fast) * axes[fast].unknowns + reach_along(axes + fast) + 1;
  const size_t unknowns = bt_size_mul(axes[0].unknowns, axes[1].unknowns);
  const size_t dim = (size_t)job->data->dim;
  const size_t size = bt_size_mul(unknowns, band + 2 * dim + 1);
  job->normal = (bt_symmetric){unknowns, band, bt_allocate(size, sizeof(double))};
  if (!job->normal.upper)
    return BATTEN_NO_MEMORY;
  memset(job->normal.upper, 0, size * sizeof(double));
  job->solution = job->normal.upper + unknowns * band;
  job->correction = job->solution + unknowns * dim;
  job->min_pivots = job->correction + unknowns * dim;
  return BATTEN_OK;
}

static batten_status set_knots(surface_job *job, size_t direction, const batten_axis *given) {
  const size_t count = job->data->count;
  const double *parameters = job->data->parameters + direction;
  fit_axis *axis = job->axes + direction;
  BT_TRY(bt_axis_check(given, direction ? "v." : "u."));
  axis->closed = given->outside == BATTEN_OUTSIDE_WRAP;
  axis->unknowns = given->count - (axis->closed ? (size_t)given->degree : 0);
  bt_support support = {0};
  if (!given->knots)
    BT_TRY(bt_find_support(parameters, 2, count, job->weights, job->max_weight, &support));
  if (axis->closed)
    bt_close_support(&support, support.end);
  batten_status status = bt_spline_for_fit(&support, given, 0, &axis->spline);
  bt_release(support.values);
  const double *knots = axis->spline.knots;
  for (size_t i = 0; status == BATTEN_OK && i < count; i++)
    if (bt_check_in_domain(knots, axis->spline.degree, given->count, parameters[2 * i],
                           "its parameter"))
      status = bt_invalid("row %zu: %s", i, batten_last_error());
  return status == BATTEN_INVALID ? bt_invalid("%s, along %c", batten_last_error(), "uv"[direction])
                                  : status;
}

static batten_status check_data(surface_job *job) {
  const batten_scattered_data *data = job->data;
  BT_REQUIRE(data);
  if (data->dim < 1)
    return bt_invalid("dim = %d is less than 1", data->dim);
  if (data->count == 0)
    return bt_invalid("there are no points");
  if (!(job->penalty >= 0 && isfinite(job->penalty)))
    return bt_invalid("penalty = %s is not 0 or more, and finite", bt_number(job->penalty).text);
  BT_REQUIRE(data->points);
  BT_REQUIRE(data->parameters);
  BT_TRY(bt_check_finite_rows(data->points, data->count, (size_t)data->dim, "coordinate"));
  BT_TRY(bt_check_finite_rows(data->parameters, data->count, 2, "parameter"));
  return bt_check_weights(job->weights, data->count, &job->max_weight);
}

static batten_status fit(surface_job *job, const batten_axis *u, const batten_axis *v) {
  BT_TRY(check_data(job));
  BT_REQUIRE(u);
  BT_REQUIRE(v);
  BT_TRY(set_knots(job, 0, u));
  BT_TRY(set_knots(job, 1, v));
  BT_TRY(allocate_system(job));
  BT_TRY(solve(job));

  const size_t dim = (size_t)job->data->dim;
  const bt_spline1d layout = {.dim = dim, .width = v->count * dim, .outside = u->outside};
  BT_TRY(bt_spline1d_allocate(&layout, (size_t)u->degree, u->count, &job->result));
  memcpy(job->result.knots, job->axes->spline.knots, bt_knot_count(&job->result) * sizeof(double));
  for (size_t i = 0; i < u->count; i++)
    for (size_t j = 0; j < v->count; j++)
      memcpy(bt_row(&job->result, i) + j * dim,
             job->solution + (offset_along(job->axes, i) + offset_along(job->axes + 1, j)) * dim,
             dim * sizeof(double));
  return BATTEN_OK;
}

batten_status batten_surface_fit(const batten_scattered_data *data, const double *weights,
                                 const batten_axis *u, const batten_axis *v, double penalty,
                                 batten_surface **out) {
  surface_job job = {.data = data, .weights = weights, .penalty = penalty};
  batten_status status = fit(&job, u, v);
  bt_release(job.normal.upper);
  const bt_spline1d *along_v = &job.axes[1].spline;
  const batten_axis across = {(int)along_v->degree, along_v->count, along_v->knots,
                              bt_knot_count(along_v), along_v->outside};
  status = bt_spline1d_to_surface(&job.result, status, BATTEN_ALONG_U, across, out);
  bt_release(job.axes[0].spline.knots);
  bt_release(job.axes[1].spline.knots);
  return status;
}
