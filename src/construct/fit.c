/* Least-squares curves with a given number of control points. */
#include "construct/least_squares.h"
#include "spline/axis.h"
#include <batten/fit.h>

static batten_status fit_on_axis(const bt_fit_data *fit, const batten_axis *axis,
                                 bt_spline1d *spline) {
  BT_REQUIRE(axis);
  BT_TRY(bt_axis_check(axis, ""));
  const size_t unknowns = axis->count - (fit->support.closed ? (size_t)axis->degree : 0);
  if (unknowns > fit->counted_sites)
    return bt_invalid("%zu points are too few for %zu control points", fit->counted_sites,
                      unknowns);
  BT_TRY(bt_spline_for_fit(&fit->support, axis, (size_t)fit->data->dim, spline));
  for (size_t i = 0; i < fit->counted_sites; i++)
    if (bt_check_in_domain(spline->knots, spline->degree, spline->count, fit->sites.parameters[i],
                           "its parameter"))
      return bt_invalid("row %zu: %s", i, batten_last_error());
  return bt_least_squares(fit, spline);
}

static batten_status create(const batten_data *data, const double *weights, const batten_axis *axis,
                            bool closed, batten_curve **out) {
  bt_fit_data fit;
  bt_spline1d spline = {0};
  batten_status status = bt_fit_data_init(&fit, data, weights, closed);
  status = status ? status : fit_on_axis(&fit, axis, &spline);
  bt_fit_data_release(&fit);
  return bt_spline1d_to_curve(&spline, status, out);
}

batten_status batten_curve_fit(const batten_data *data, const double *weights,
                               const batten_axis *axis, batten_curve **out) {
  return create(data, weights, axis, false, out);
}

batten_status batten_curve_fit_closed(const batten_data *data, const double *weights,
                                      const batten_axis *axis, batten_curve **out) {
  return create(data, weights, axis, true, out);
}
