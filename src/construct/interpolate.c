/* Spline interpolation by collocation (de Boor, A Practical Guide to Splines), with the knots that
 * SciPy's make_interp_spline chooses. */
#include "construct/collocate.h"
#include "construct/cyclic.h"
#include <math.h>

/* Only a pivot whose reciprocal would come near overflow is singular: close sites are allowed. */
static const double MIN_PIVOT = 1e-300;

static batten_status check_method(const batten_interpolation *how) {
  if (how->degree < 0 || how->degree > BATTEN_MAX_DEGREE)
    return bt_invalid("degree = %d is not from 1 to %d", how->degree, BATTEN_MAX_DEGREE);
  if ((unsigned)how->ends > BATTEN_ENDS_PERIODIC)
    return bt_invalid("ends = %d is not a batten_ends", (int)how->ends);
  if (how->ends == BATTEN_ENDS_NATURAL && how->degree % 2 == 0)
    return bt_invalid("natural ends need an odd degree, not %d", how->degree);
  if (how->ends == BATTEN_ENDS_CLAMPED && (how->degree != 3 || !how->tangents))
    return bt_invalid("clamped ends need a cubic curve and its two tangents");
  return BATTEN_OK;
}

static batten_status solve(bt_collocation *collocation) {
  const size_t failed = bt_banded_solve(&collocation->system, MIN_PIVOT);
  const double *solution = collocation->system.rhs;
  size_t i = 0;
  while (failed == collocation->system.unknowns && i < failed * collocation->system.width &&
         isfinite(solution[i]))
    i++;
  if (failed == collocation->system.unknowns && i == failed * collocation->system.width)
    return BATTEN_OK;
  const size_t site =
      bt_min_size(failed < collocation->system.unknowns ? failed : i / collocation->system.width,
                  collocation->sites->count - 1);
  return bt_invalid("row %u: the system is singular near here: parameters are too close together",
                    collocation->sites->rows[site]);
}

static void add_end_conditions(bt_collocation *collocation, const batten_interpolation *how,
                               size_t end) {
  const size_t degree = collocation->spline->degree;
  const size_t conditions = (collocation->spline->count - collocation->sites->count) / 2;
  for (size_t k = 1; k <= conditions; k++) {
    double coefficients[BT_MAX_BAND], largest = 0;
    const int order = how->ends == BATTEN_ENDS_CLAMPED ? 1 : (int)(degree / 2 + k);
    const size_t first = bt_basis_row(
        collocation->spline, collocation->sites->parameters[end * (collocation->sites->count - 1)],
        order, coefficients);
    for (size_t j = 0; j <= degree; j++)
      largest = fmax(fabs(coefficients[j]), largest);
    for (size_t j = 0; j <= degree; j++)
      coefficients[j] /= largest;
    bt_banded_add_row(
        &collocation->system, first, coefficients,
        how->ends == BATTEN_ENDS_CLAMPED ? how->tangents + end * collocation->spline->width : NULL,
        1 / largest);
  }
}

static batten_status interpolate_open(bt_collocation *collocation, const batten_interpolation *how,
                                      bt_spline1d *spline) {
  const size_t n = collocation->sites->count;
  const size_t width = spline->width;
  const double *u = collocation->sites->parameters;
  size_t degree = (size_t)how->degree;
  /* A natural spline of degree 2 m - 1 needs m points. */
  const bool conditions = how->ends != BATTEN_ENDS_NOT_A_KNOT && 2 * n > degree;
  degree = conditions ? degree : bt_min_size(degree, n - 1);
  BT_TRY(bt_spline1d_allocate(spline, degree, conditions ? n + degree - 1 : n, spline));
  BT_ASSUME(spline->knots);
  for (size_t i = 0; i < bt_knot_count(spline); i++) {
    const size_t site = i - (conditions ? degree : (degree + 1) / 2);
    if (i <= degree || i >= spline->count)
      spline->knots[i] = u[i <= degree ? 0 : n - 1];
    else
      spline->knots[i] = degree % 2 ? u[site] : (u[site - 1] + u[site]) / 2;
  }
  BT_TRY(bt_banded_init(&collocation->system, spline->count, degree + 1, width, spline->rows));
  add_end_conditions(collocation, how, 0);
  BT_TRY(bt_collocate(collocation, 0, n));
  add_end_conditions(collocation, how, 1);
  BT_TRY(solve(collocation));
  memcpy(spline->rows, collocation->values + collocation->sites->rows[0] * width,
         width * sizeof(double));
  memcpy(bt_row(spline, spline->count - 1),
         collocation->values + collocation->sites->rows[n - 1] * width, width * sizeof(double));
  return BATTEN_OK;
}

static void add_periodic_row(bt_collocation *collocation, size_t site) {
  const bt_spline1d *spline = collocation->spline;
  double values[BT_MAX_BAND];
  const size_t first = bt_basis_row(spline, collocation->sites->parameters[site], 0, values);
  bt_cyclic_add_row(&collocation->system, first, values, spline->degree + 1,
                    collocation->values + collocation->sites->rows[site] * spline->width);
}

static batten_status interpolate_periodic(bt_collocation *collocation, size_t degree,
                                          bt_spline1d *spline) {
  const size_t period = collocation->sites->count - 1;
  const size_t width = spline->width;
  const double *u = collocation->sites->parameters;
  BT_TRY(bt_spline1d_allocate(spline, degree, 2 * period + degree,
                              spline)); /* the solution goes behind */
  BT_ASSUME(spline->knots);
  spline->count = period + degree;
  spline->outside = BATTEN_OUTSIDE_WRAP;
  double *t = spline->knots + degree;
  double *solution = bt_row(spline, spline->count);
  for (size_t i = 0; i <= period; i++)
    t[i] = degree % 2 || i == 0 || i == period ? u[i] : (u[i - 1] + u[i]) / 2;
  bt_wrap_knots(spline);
  BT_TRY(bt_banded_init(&collocation->system, period, 2 * degree + 1, width, solution));
  for (size_t k = 0; k < period; k++)
    add_periodic_row(collocation, (bt_item_at(k, period) + degree * period - degree / 2) % period);
  BT_TRY(solve(collocation));
  bt_wrap_rows(solution, spline);
  return BATTEN_OK;
}

/* `spline` comes with its dim and width, and gets the result. */
static batten_status interpolate(const bt_sites *sites, const double *values,
                                 batten_interpolation how, bt_spline1d *spline) {
  how.degree = how.degree ? how.degree : 3;
  BT_TRY(check_method(&how));
  for (size_t i = 0; how.ends == BATTEN_ENDS_CLAMPED && how.tangents && i < 2 * spline->width; i++)
    if (!isfinite(how.tangents[i]))
      return bt_invalid("tangents[%zu] is not finite", i);
  bt_collocation collocation = {.spline = spline, .sites = sites, .values = values};
  const batten_status status = how.ends == BATTEN_ENDS_PERIODIC
                                   ? interpolate_periodic(&collocation, (size_t)how.degree, spline)
                                   : interpolate_open(&collocation, &how, spline);
  bt_release(collocation.system.upper);
  return status;
}

batten_status batten_curve_interpolate(const batten_data *data, const batten_interpolation *how,
                                       batten_curve **out) {
  static const batten_interpolation defaults = {0};
  how = how ? how : &defaults;
  bt_sites sites;
  bt_spline1d spline = {0};
  const bt_site_rules rules = {
      .distinct = true, .closed = how->ends == BATTEN_ENDS_PERIODIC, .lines = 1};
  batten_status status = bt_find_sites(data, rules, &sites);
  if (status == BATTEN_OK) {
    spline.dim = (size_t)data->dim;
    spline.width = spline.dim;
    status = interpolate(&sites, data->points, *how, &spline);
  }
  bt_release(sites.parameters);
  return bt_spline1d_to_curve(&spline, status, out);
}

/* A tensor product: whole lines are interpolated along v, then their control points along u. */
typedef struct {
  const batten_grid_axis *axes[2];
  bt_sites sites[2];
  bt_spline1d splines[2];
  double *transposed;
} grid_job;

static batten_status transpose(const double *from, size_t rows, size_t columns, size_t dim,
                               double **to) {
  bt_release(*to);
  *to = bt_allocate(bt_size_mul(rows, columns), dim * sizeof **to);
  for (size_t i = 0; *to && i < rows * columns; i++)
    memcpy(*to + (i % columns * rows + i / columns) * dim, from + i * dim, dim * sizeof **to);
  return *to ? BATTEN_OK : BATTEN_NO_MEMORY;
}

static batten_status find_grid_sites(grid_job *grid, int direction, size_t dim,
                                     const double *lines) {
  const batten_grid_axis *axis = grid->axes[direction];
  const size_t across = grid->axes[!direction]->count;
  const batten_data data = {axis->count, (int)(across * dim), lines, axis->parameters,
                            axis->spacing};
  const bt_site_rules rules = {
      .distinct = true, .closed = axis->ends == BATTEN_ENDS_PERIODIC, .lines = (double)across};
  const batten_status status = bt_find_sites(&data, rules, grid->sites + direction);
  return status == BATTEN_INVALID ? bt_invalid("%s, along %c", batten_last_error(), "uv"[direction])
                                  : status;
}

static batten_status interpolate_lines(grid_job *grid, int direction, size_t dim, size_t across) {
  grid->splines[direction] = (bt_spline1d){.dim = dim, .width = across * dim};
  const batten_interpolation how = {grid->axes[direction]->degree, grid->axes[direction]->ends,
                                    NULL};
  return interpolate(grid->sites + direction, grid->transposed, how, grid->splines + direction);
}

static batten_status interpolate_grid(grid_job *grid, int dim, const double *points) {
  if (!grid->axes[0] || !grid->axes[1])
    return bt_invalid("u or v is NULL");
  const size_t nu = grid->axes[0]->count;
  const size_t nv = grid->axes[1]->count;
  const size_t size = (size_t)dim;
  if (dim < 1 || bt_min_size(nu, nv) < 2 || bt_size_mul(bt_max_size(nu, nv), size) > INT32_MAX)
    return bt_invalid("a grid of %zu by %zu points of dim %d is too small or too large", nu, nv,
                      dim);
  BT_TRY(find_grid_sites(grid, 0, size, points));
  BT_TRY(transpose(points, nu, nv, size, &grid->transposed));
  BT_TRY(find_grid_sites(grid, 1, size, grid->transposed));
  BT_TRY(interpolate_lines(grid, 1, size, nu));
  BT_TRY(transpose(grid->splines[1].rows, grid->splines[1].count, nu, size, &grid->transposed));
  return interpolate_lines(grid, 0, size, grid->splines[1].count);
}

batten_status batten_surface_interpolate(const batten_grid_axis *u, const batten_grid_axis *v,
                                         int dim, const double *points, batten_surface **out) {
  grid_job grid = {.axes = {u, v}};
  batten_status status = interpolate_grid(&grid, dim, points);
  const bt_spline1d *along_v = grid.splines + 1;
  const batten_axis across = {(int)along_v->degree, along_v->count, along_v->knots,
                              bt_knot_count(along_v), along_v->outside};
  status = bt_spline1d_to_surface(grid.splines, status, BATTEN_ALONG_U, across, out);
  bt_release(along_v->knots);
  bt_release(grid.sites[0].parameters);
  bt_release(grid.sites[1].parameters);
  bt_release(grid.transposed);
  return status;
}
