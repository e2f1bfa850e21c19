#include "construct/cyclic.h"

void bt_cyclic_add_row(bt_banded *system, size_t first, const double *values, size_t count,
                       const double *rhs) {
  const size_t period = system->unknowns;
  double coefficients[BT_MAX_BAND] = {0};
  size_t lowest = period;
  for (size_t j = 0; j < count; j++)
    lowest = bt_min_size(bt_place_of((first + j) % period, period), lowest);
  for (size_t j = 0; j < count; j++)
    coefficients[bt_place_of((first + j) % period, period) - lowest] += values[j];
  bt_banded_add_row(system, lowest, coefficients, rhs, 1);
}

void bt_wrap_knots(bt_spline1d *spline) {
  const size_t period = spline->count - spline->degree;
  double *t = spline->knots + spline->degree;
  for (size_t i = 0; i < spline->degree; i++) {
    *(t - i - 1) = *(t - i) - (t[period - i % period] - t[period - i % period - 1]);
    t[period + i + 1] = t[period + i] + (t[i % period + 1] - t[i % period]);
  }
}

void bt_wrap_rows(const double *solution, bt_spline1d *spline) {
  const size_t period = spline->count - spline->degree;
  for (size_t i = 0; i < spline->count; i++)
    memcpy(bt_row(spline, i), solution + bt_place_of(i % period, period) * spline->width,
           spline->width * sizeof *solution);
}
