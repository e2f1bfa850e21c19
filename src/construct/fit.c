/* Least-squares fitting. */
#include "construct/collocate.h"
#include "spline/axis.h"
#include <math.h>

/* As if `count` parameters, picked evenly from the distinct ones, were to be interpolated: each
 * knot is the mean of `degree` of them, which leaves every basis function a point of its own. */
static batten_status place_knots(const bt_sites *sites, bt_strip *strip) {
  double *u = bt_allocate(sites->count, sizeof *u);
  if (!u)
    return BATTEN_NO_MEMORY;
  size_t n = 0;
  for (size_t i = 0; i < sites->count; i++)
    if (n == 0 || sites->parameters[i] > u[n - 1])
      u[n++] = sites->parameters[i];
  const size_t degree = strip->degree, count = strip->count, window = degree ? degree : 2;
  for (size_t i = 0; i < bt_knot_count(strip) && n >= count; i++) {
    double sum = 0;
    for (size_t k = 0; k < window && i > degree && i < count; k++)
      sum += u[((i + k + (degree == 0) - window) * (n - 1) + (count - 1) / 2) / (count - 1)] - u[0];
    strip->knots[i] = i >= count ? u[n - 1] : fmin(u[0] + sum / (double)window, u[n - 1]);
  }
  bt_release(u);
  return n >= count
             ? BATTEN_OK
             : bt_invalid("%zu distinct parameters are too few for %zu control points", n, count);
}

static batten_status fit(bt_collocation *at, const batten_data *data, const batten_axis *axis,
                         bt_strip *strip) {
  BT_REQUIRE(axis);
  BT_TRY(bt_axis_check(axis, ""));
  if (axis->count > data->count)
    return bt_invalid("%zu points are too few for %zu control points", data->count, axis->count);
  const bt_strip model = {
      .dim = (size_t)data->dim, .width = (size_t)data->dim, .outside = axis->outside};
  BT_TRY(bt_strip_allocate(&model, (size_t)axis->degree, axis->count, strip));
  if (axis->knots)
    bt_full_knots(axis, strip->knots);
  else
    BT_TRY(place_knots(at->sites, strip));
  double heaviest = at->weights ? 0 : 1;
  for (size_t i = 0; i < data->count; i++) {
    if (bt_check_within(strip->knots, strip->degree, strip->count, at->sites->parameters[i],
                        "its parameter"))
      return bt_invalid("row %zu: %s", i, batten_last_error());
    if (at->weights && !(at->weights[i] >= 0 && at->weights[i] < 1e100))
      return bt_invalid("row %zu: the weight %s is not from 0 to 1e100", i,
                        bt_number(at->weights[i]).text);
    heaviest = at->weights ? fmax(at->weights[i], heaviest) : 1;
  }
  at->values = data->points;
  BT_TRY(bt_banded_open(&at->system, strip->count, strip->degree + 1, strip->width, strip->rows));
  BT_TRY(bt_collocate(at, 0, at->sites->count));
  const size_t loose = bt_banded_solve(&at->system, 1e-13 * heaviest);
  if (loose == strip->count)
    return BATTEN_OK;
  size_t row = 0;
  while (row + 1 < data->count && at->sites->parameters[row] < strip->knots[loose])
    row++;
  return bt_invalid("row %zu: too few points lie between %s and %s to fix control point %zu", row,
                    bt_number(strip->knots[loose]).text,
                    bt_number(strip->knots[loose + strip->degree + 1]).text, loose);
}

batten_status batten_curve_fit(const batten_data *data, const double *weights,
                               const batten_axis *axis, batten_curve **out) {
  bt_sites sites;
  bt_strip strip = {0};
  bt_collocation at = {.strip = &strip, .sites = &sites, .weights = weights};
  batten_status status = bt_find_sites(data, (bt_site_rules){.lines = 1}, &sites);
  status = status ? status : fit(&at, data, axis, &strip);
  bt_release(at.system.triangle);
  bt_release(sites.parameters);
  return bt_strip_to_curve(&strip, status, out);
}
