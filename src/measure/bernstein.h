/* Polynomials on [0, 1] in the Bernstein basis. */
#ifndef BT_BERNSTEIN_H
#define BT_BERNSTEIN_H

#include "axis_data.h"

/* The degree + 1 basis functions at t, and their derivatives. */
typedef struct {
  double values[BT_MAX_POINTS], slopes[BT_MAX_POINTS];
} bt_bernstein_basis;

BT_INLINE void bt_bernstein_at(size_t degree, double t, bt_bernstein_basis *basis) {
  basis->values[0] = 1;
  basis->slopes[0] = 0;
  for (size_t level = 1; level <= degree; level++) {
    double before = 0;
    for (size_t i = 0; i <= level; i++) {
      const double here = i < level ? basis->values[i] : 0;
      basis->values[i] = (1 - t) * here + t * before;
      basis->slopes[i] = (double)(int)degree * (before - here);
      before = here;
    }
  }
}

/* Weighs degree + 1 control values, which lie `step` apart. */
BT_INLINE double bt_bernstein_sum(size_t degree, const double *basis, const double *values,
                                  size_t step) {
  double sum = 0;
  for (size_t i = 0; i <= degree; i++)
    sum += basis[i] * values[i * step];
  return sum;
}

/* A root, if the values at 0 and 1 differ in sign. Otherwise the end that is nearer to zero. */
double bt_bernstein_root(size_t degree, const double *coefficients);

/* Zeros are skipped. The polynomial has as many roots inside, or an even number fewer. */
BT_INLINE int bt_sign_changes(const double *values, size_t count) {
  int changes = 0;
  double last = 0;
  for (size_t i = 0; i < count; i++) {
    changes += (values[i] > 0 && last < 0) || (values[i] < 0 && last > 0);
    last = values[i] != 0 ? values[i] : last;
  }
  return changes;
}

#endif
