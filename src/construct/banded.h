/* Banded least squares, a row at a time, by Givens rotations. A square system is the case that
 * leaves no residual, so interpolation and fitting share it, and neither needs pivoting. */
#ifndef BT_BANDED_H
#define BT_BANDED_H

#include "core/error.h"
#include <batten/axis.h>

enum { BT_WIDEST_BAND = 2 * (BATTEN_MAX_DEGREE + 1) + 2 };

typedef struct {
  size_t unknowns, band, width; /* `width` right-hand sides */
  double *triangle;             /* row i holds columns i to i + band - 1 */
  double *sides;                /* the caller's: unknowns * width, and in the end the solution */
  double *spare;                /* one right-hand side */
} bt_banded;

/* Release `triangle` when done. */
batten_status bt_banded_open(bt_banded *system, size_t unknowns, size_t band, size_t width,
                             double *solution);

/* The equation: `band` factors, which it uses up, from column `first` on, equal `scale` times
 * `side` (NULL: zero). Adding rows in the order of their first columns keeps the cost linear. */
void bt_banded_add(bt_banded *system, size_t first, double *factors, const double *side,
                   double scale);

/* Returns the first unknown that the rows do not determine, or `unknowns` if it has solved them
 * all. A diagonal counts as zero below `smallest`. */
size_t bt_banded_solve(bt_banded *system, double smallest);

#endif
