/* Seeded random splines that are hard on an evaluator. No libm, so all platforms get the same. */
#ifndef TESTS_RANDOM_SPLINES_H
#define TESTS_RANDOM_SPLINES_H

#include "support/random.h"
#include <batten/axis.h>

typedef enum {
  KNOTS_CLAMPED,
  KNOTS_UNCLAMPED,
  KNOTS_CLUSTERED, /* spans over eight decades */
  KNOTS_SHIFTED,   /* by 1e9 */
  KNOTS_SHIFTED_AND_CLUSTERED,
  KNOTS_REPEATED, /* up to degree + 2 times */
  KNOTS_TINY,     /* scaled by 1e-9 */
  KNOTS_HUGE,     /* scaled by 1e9 */
  KNOT_STYLES
} knot_style;

static inline double random_step(rng *r, knot_style style) {
  double step = random_between(r, 0.1, 1);
  if (style == KNOTS_CLUSTERED || style == KNOTS_SHIFTED_AND_CLUSTERED)
    for (size_t decade = random_below(r, 9); decade > 0; decade--)
      step /= 10;
  return step * (style == KNOTS_TINY ? 1e-9 : style == KNOTS_HUGE ? 1e9 : 1);
}

/* `knots` takes count + degree + 1 values. */
static inline batten_axis random_axis(rng *r, knot_style style, int degree, size_t count,
                                      double *knots) {
  const size_t p = (size_t)degree;
  const int clamped = style == KNOTS_CLAMPED || (style != KNOTS_UNCLAMPED && random_below(r, 2));
  do {
    const int shifted = style == KNOTS_SHIFTED || style == KNOTS_SHIFTED_AND_CLUSTERED;
    knots[0] = shifted ? 1e9 : -3 * random_step(r, style);
    for (size_t i = 1, repeats = 0; i <= count + p; i++) {
      const int repeat = repeats > 0 || (clamped && (i <= p || i > count));
      knots[i] = knots[i - 1] + (repeat ? 0 : random_step(r, style));
      if (repeats > 0)
        repeats--;
      else if (style == KNOTS_REPEATED && random_below(r, 2))
        repeats = random_below(r, p + 2);
    }
  } while (knots[p] == knots[count]);
  return (batten_axis){degree, count, knots, count + p + 1, BATTEN_OUTSIDE_CLAMP};
}

static inline void random_values(rng *r, double low, double high, size_t count, double *values) {
  for (size_t i = 0; i < count; i++)
    values[i] = random_between(r, low, high);
}

/* Scattered, all at the largest size with random signs, far from the origin, or of mixed sizes. */
static inline void random_points(rng *r, size_t count, double *values) {
  const size_t style = random_below(r, 5);
  random_values(r, -1, 1, count, values);
  for (size_t i = 0; i < count; i++) {
    if (style == 2)
      values[i] = (values[i] < 0 ? -1 : 1) * random_between(r, 0.99, 1);
    else if (style == 3)
      values[i] += 1000;
    else if (style == 4)
      values[i] *= (double)(UINT64_C(1) << random_below(r, 30));
  }
}

/* Nearly equal, where the accuracy promise is tightest; ordinary; or over three decades. */
static inline void random_weights(rng *r, size_t count, double *weights) {
  const size_t style = random_below(r, 3);
  random_values(r, style == 0 ? 1.98 : 0.5, 2, count, weights);
  for (size_t i = 0; style == 2 && i < count; i++)
    weights[i] *= (double)(1 << random_below(r, 9));
}

#endif
