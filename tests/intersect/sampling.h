/* Zeros of two functions of two parameters, by brute force: Newton's method from a dense grid. */
#ifndef TESTS_INTERSECT_SAMPLING_H
#define TESTS_INTERSECT_SAMPLING_H

#include "support/samples.h"

/* Sets the two values, their derivatives in u, and those in v. */
typedef void system_fn(const void *context, const double *uv, double *jet);

static inline bool converges(system_fn *system, const void *context, const batten_axis *axes,
                             double *uv) {
  for (int step = 0; step < 6; step++) {
    double j[6];
    system(context, uv, j);
    if (hypot(j[0], j[1]) < 1e-13)
      return true;
    const double determinant = j[2] * j[5] - j[3] * j[4];
    uv[0] -= (j[0] * j[5] - j[1] * j[4]) / determinant;
    uv[1] -= (j[2] * j[1] - j[3] * j[0]) / determinant;
    for (int d = 0; d < 2; d++)
      if (!(uv[d] >= start_of(axes[d]) && uv[d] <= end_of(axes[d])))
        return false;
  }
  return false;
}

/* Each of the `count` pairs must be a zero, and each zero found must match exactly one of them. */
static inline void expect_all_zeros(system_fn *system, const void *context, const batten_axis *axes,
                                    const double *pairs, size_t count) {
  enum { GRID = 24 };
  for (size_t i = 0; i < count; i++) {
    double jet[6];
    system(context, pairs + 2 * i, jet);
    cr_assert_lt(hypot(jet[0], jet[1]), 1e-12);
  }
  for (size_t k = 0; k < (size_t)GRID * GRID; k++) {
    double uv[] = {batten_sample_parameter(start_of(axes[0]), end_of(axes[0]), GRID, k / GRID),
                   batten_sample_parameter(start_of(axes[1]), end_of(axes[1]), GRID, k % GRID)};
    if (!converges(system, context, axes, uv))
      continue;
    size_t matches = 0;
    for (size_t i = 0; i < count; i++)
      matches += fabs(pairs[2 * i] - uv[0]) < 1e-8 * (end_of(axes[0]) - start_of(axes[0])) &&
                 fabs(pairs[2 * i + 1] - uv[1]) < 1e-8 * (end_of(axes[1]) - start_of(axes[1]));
    if (matches != 1)
      cr_assert_fail("%zu hits at (%.17g, %.17g)", matches, uv[0], uv[1]);
  }
}

#endif
