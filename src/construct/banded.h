/* Banded least squares, a row at a time, by Givens rotations. A square system is the case that
 * leaves no residual, so interpolation and fitting share it, and neither needs pivoting. */
#ifndef BT_BANDED_H
#define BT_BANDED_H

#include "core/error.h"
#include <batten/axis.h>

enum { BT_MAX_BAND = 2 * (BATTEN_MAX_DEGREE + 1) + 2 };

typedef struct {
  size_t unknowns, band, width; /* `width` right-hand sides */
  double *upper;   /* R of the QR factorisation: row i holds columns i to i + band - 1 */
  double *rhs;     /* the caller's: unknowns * width, and in the end the solution */
  double *scratch; /* one right-hand side */
} bt_banded;

/* Release `upper` when done. */
batten_status bt_banded_init(bt_banded *system, size_t unknowns, size_t band, size_t width,
                             double *solution);

/* Takes all equations out again. */
void bt_banded_clear(bt_banded *system);

/* Adds an equation: `band` coefficients from column `first` on, which it overwrites, equal `scale`
 * times `rhs` (NULL: zero). Rows in the order of their first columns keep the cost linear. */
void bt_banded_add_row(bt_banded *system, size_t first, double *coefficients, const double *rhs,
                       double scale);

/* Returns the first unknown that the rows do not determine, or `unknowns` if it has solved them
 * all. A diagonal counts as zero below `min_pivot`. */
size_t bt_banded_solve(bt_banded *system, double min_pivot);

/* After a solve: replaces R by the same band of the inverse of its square, which is the solution's
 * covariance (Takahashi's recurrence). */
void bt_banded_invert(bt_banded *system);

#endif
