/* Symmetric positive definite systems with a wide band, for which rotations would cost too much. */
#ifndef BT_CHOLESKY_H
#define BT_CHOLESKY_H

#include "compiler.h"
#include <stddef.h>

typedef struct {
  size_t unknowns, band;
  double *upper; /* row i holds columns i to i + band - 1 */
} bt_symmetric;

/* For a column that is not left of the diagonal. */
BT_INLINE double *bt_symmetric_entry(const bt_symmetric *matrix, size_t row, size_t column) {
  return matrix->upper + row * matrix->band + (column - row);
}

/* In place. Returns the first unknown whose squared pivot is not above its `min_pivots`, or
 * `unknowns` if there is none. */
size_t bt_cholesky_factor(bt_symmetric *matrix, const double *min_pivots);

/* In place, for `width` right-hand sides. */
void bt_cholesky_solve(const bt_symmetric *factor, size_t width, double *values);

#endif
