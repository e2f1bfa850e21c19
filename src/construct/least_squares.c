/* By QR factorisation of the collocation matrix. */
#include "construct/least_squares.h"
#include "construct/collocate.h"
#include "construct/cyclic.h"

batten_status bt_fit_data_init(bt_fit_data *fit, const batten_data *data, const double *weights,
                               bool closed) {
  *fit = (bt_fit_data){.data = data, .weights = weights};
  BT_TRY(bt_find_sites(data, (bt_site_rules){.closed = closed, .loose = true, .lines = 1},
                       &fit->sites));
  fit->counted_sites = fit->sites.count - bt_last_site_repeats(&fit->sites);
  BT_TRY(bt_check_weights(weights, data->count, &fit->max_weight));
  const double *u = fit->sites.parameters;
  BT_TRY(bt_find_support(u, 1, fit->counted_sites, weights, fit->max_weight, &fit->support));
  if (closed)
    bt_close_support(&fit->support, u[fit->sites.count - 1]);
  return BATTEN_OK;
}

void bt_fit_data_release(bt_fit_data *fit) {
  bt_release(fit->sites.parameters);
  bt_release(fit->support.values);
}

static batten_status explain_gap(const bt_fit_data *fit, const bt_spline1d *spline,
                                 size_t control_point) {
  const double *knots = spline->knots + control_point;
  size_t site = 0;
  while (site + 1 < fit->counted_sites && fit->sites.parameters[site] < knots[0])
    site++;
  return bt_invalid("row %u: too few points lie between %s and %s to fix control point %zu",
                    fit->sites.rows[site], bt_number(knots[0]).text,
                    bt_number(knots[spline->degree + 1]).text, control_point);
}

/* The factor of the open curve's system stands for all of its equations. Those few are folded into
 * the cycle, from where it is cut and down both sides. */
static void fold(const bt_banded *open, bt_banded *cyclic) {
  const size_t period = cyclic->unknowns;
  const size_t shift = period - open->band / 2 % period;
  for (size_t place = 0; place < period; place++)
    for (size_t i = (bt_item_at(place, period) + shift) % period; i < open->unknowns; i += period)
      if (open->upper[i * open->band] != 0)
        bt_cyclic_add_row(cyclic, i, open->upper + i * open->band, open->band,
                          open->rhs + i * open->width);
}

static batten_status solve_closed(const bt_fit_data *fit, const bt_banded *open,
                                  bt_spline1d *spline) {
  const size_t period = spline->count - spline->degree;
  double *solution = bt_allocate(period, spline->width * sizeof *solution);
  if (!solution)
    return BATTEN_NO_MEMORY;
  bt_banded cyclic;
  batten_status status =
      bt_banded_init(&cyclic, period, 2 * spline->degree + 1, spline->width, solution);
  if (status == BATTEN_OK) {
    fold(open, &cyclic);
    const size_t undetermined = bt_banded_solve(&cyclic, BT_RANK_TOLERANCE * fit->max_weight);
    if (undetermined < period)
      status = explain_gap(fit, spline, bt_item_at(undetermined, period));
    else
      bt_wrap_rows(solution, spline);
  }
  bt_release(cyclic.upper);
  bt_release(solution);
  return status;
}

static batten_status solve(const bt_fit_data *fit, bt_collocation *collocation,
                           bt_spline1d *spline) {
  bt_banded *system = &collocation->system;
  BT_TRY(bt_banded_init(system, spline->count, spline->degree + 1, spline->width, spline->rows));
  BT_TRY(bt_collocate(collocation, 0, fit->counted_sites));
  if (fit->support.closed)
    return solve_closed(fit, system, spline);
  const size_t undetermined = bt_banded_solve(system, BT_RANK_TOLERANCE * fit->max_weight);
  return undetermined < spline->count ? explain_gap(fit, spline, undetermined) : BATTEN_OK;
}

batten_status bt_least_squares(const bt_fit_data *fit, bt_spline1d *spline) {
  bt_collocation collocation = {
      .spline = spline, .sites = &fit->sites, .values = fit->data->points, .weights = fit->weights};
  const batten_status status = solve(fit, &collocation, spline);
  bt_release(collocation.system.upper);
  return status;
}
