/* Newton's method inside a bracket, with bisection wherever it strays or dawdles. */
#include "measure/bernstein.h"
#include "core/vec3.h"
#include <float.h>

enum { MAX_STEPS = 128 }; /* every second one at least halves the step */

/* De Casteljau's algorithm, for a degree of 1 or more. */
BT_INLINE double value_at(size_t degree, const double *coefficients, double t, double *slope) {
  double level[BT_MAX_POINTS];
  const double *from = coefficients;
  for (size_t count = degree; count > 1; count--) {
    for (size_t i = 0; i < count; i++)
      level[i] = (1 - t) * from[i] + t * from[i + 1];
    from = level;
  }
  *slope = (double)(int)degree * (from[1] - from[0]);
  return (1 - t) * from[0] + t * from[1];
}

BT_INLINE double solve(size_t degree, const double *coefficients) {
  const double first = coefficients[0];
  const double last = coefficients[degree];
  const double noise = DBL_EPSILON * bt_min(fabs(first), fabs(last));
  double low = 0, high = 1;
  double last_step = 1;
  double t = first / (first - last);
  for (int i = 0; i < MAX_STEPS; i++) {
    double slope;
    const double value = value_at(degree, coefficients, t, &slope);
    if ((value < 0) == (first < 0))
      low = t;
    else
      high = t;
    const double step = value / slope;
    const bool inside = t - step >= low && t - step <= high;
    if (fabs(value) <= noise || fabs(step) <= 2 * DBL_EPSILON * t || high - low <= DBL_EPSILON * t)
      return inside ? t - step : t;
    const double next = inside && 2 * fabs(step) <= last_step ? t - step : (low + high) / 2;
    last_step = fabs(next - t);
    t = next;
  }
  return t;
}

double bt_bernstein_root(size_t degree, const double *coefficients) {
  const double first = coefficients[0];
  const double last = coefficients[degree];
  if (!(first < 0 && last > 0) && !(first > 0 && last < 0))
    return fabs(first) <= fabs(last) ? 0 : 1;
  return degree == 3 ? solve(3, coefficients) : solve(degree, coefficients);
}
