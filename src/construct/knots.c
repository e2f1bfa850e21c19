/* The knots are as if parameters picked evenly from the support, one for each control point, were
 * to be interpolated. That leaves every basis function a point of its own. */
#include "construct/knots.h"
#include "construct/cyclic.h"
#include "core/array.h"
#include "core/vec3.h"
#include "spline/axis.h"
#include <stdlib.h>

batten_status bt_find_support(const double *parameters, size_t stride, size_t count,
                              const double *weights, double max_weight, bt_support *support) {
  double *values = bt_allocate(count, sizeof *values);
  *support = (bt_support){0, values, parameters[0], parameters[0], false};
  if (!values)
    return BATTEN_NO_MEMORY;
  size_t weighted = 0;
  bool sorted = true;
  for (size_t i = 0; i < count; i++) {
    const double u = parameters[i * stride];
    sorted &= u >= support->end;
    support->start = bt_min(u, support->start);
    support->end = bt_max(u, support->end);
    if (bt_row_weight(weights, i) > BT_RANK_TOLERANCE * max_weight)
      values[weighted++] = u;
  }
  if (!sorted)
    qsort(values, weighted, sizeof *values, bt_compare_doubles);
  size_t n = 0;
  for (size_t i = 0; i < weighted; i++)
    if (n == 0 || values[i] > values[n - 1])
      values[n++] = values[i];
  support->count = n;
  return BATTEN_OK;
}

void bt_close_support(bt_support *support, double end) {
  double *values = support->values;
  support->closed = true;
  support->end = end;
  if (support->count == 0 || values[support->count - 1] < end)
    return;
  if (values[0] == support->start) {
    support->count--;
  } else {
    memmove(values + 1, values, (support->count - 1) * sizeof *values);
    values[0] = support->start;
  }
}

/* De Boor's averaging: each knot is the mean of `degree` of the picked parameters. */
static void place_clamped_knots(const bt_support *support, bt_spline1d *spline) {
  const double *u = support->values;
  const size_t last = support->count - 1;
  const size_t degree = spline->degree;
  const size_t count = spline->count;
  const size_t window = degree ? degree : 2;
  for (size_t i = 0; i <= degree; i++) {
    spline->knots[i] = support->start;
    spline->knots[count + i] = support->end;
  }
  for (size_t i = degree + 1; i < count; i++) {
    double sum = 0;
    for (size_t k = 0; k < window; k++)
      sum += u[((i + k + (degree == 0) - window) * last + (count - 1) / 2) / (count - 1)] - u[0];
    spline->knots[i] = fmin(u[0] + sum / (double)window, u[last]);
  }
}

/* At the picked parameters or, for an even degree, half a step before. */
static void place_cyclic_knots(const bt_support *support, bt_spline1d *spline) {
  const double *u = support->values;
  const size_t spans = spline->count - spline->degree;
  double *t = spline->knots + spline->degree;
  t[0] = support->start;
  for (size_t i = 1; i < spans; i++) {
    const size_t picked = (i * support->count + spans / 2) / spans;
    t[i] = spline->degree % 2 ? u[picked] : u[picked - 1] + (u[picked] - u[picked - 1]) / 2;
  }
  t[spans] = support->end;
  bt_wrap_knots(spline);
}

static batten_status place_knots(const bt_support *support, bt_spline1d *spline) {
  if (spline->count > bt_max_control_points(support, spline->degree))
    return bt_invalid("%zu distinct parameters with weight are too few for %zu control points",
                      support->count, spline->count - (support->closed ? spline->degree : 0));
  if (!(support->start < support->end && isfinite(support->end - support->start)))
    return bt_invalid("the parameters from %s to %s make no domain", bt_number(support->start).text,
                      bt_number(support->end).text);
  if (support->closed)
    place_cyclic_knots(support, spline);
  else
    place_clamped_knots(support, spline);
  return BATTEN_OK;
}

batten_status bt_spline_for_fit(const bt_support *support, const batten_axis *axis, size_t dim,
                                bt_spline1d *spline) {
  const bt_spline1d layout = {
      .dim = dim, .width = dim, .outside = support->closed ? BATTEN_OUTSIDE_WRAP : axis->outside};
  BT_TRY(bt_spline1d_allocate(&layout, (size_t)axis->degree, axis->count, spline));
  if (!axis->knots)
    return place_knots(support, spline);
  bt_full_knots(axis, spline->knots);
  if (support->closed)
    bt_wrap_knots(spline);
  return BATTEN_OK;
}
