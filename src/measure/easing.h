/* A curve prepared for y for x. easing.c makes its pieces, easing_table.c its tables, and
 * easing_eval.c evaluates it. */
#ifndef BT_EASING_H
#define BT_EASING_H

#include "spline/axis.h"
#include "table.h"
#include <batten/intersect.h>

enum { BT_EASING_ROWS = 3 };

typedef struct {
  double y, slope; /* the latter for extrapolation */
} bt_easing_end;

struct batten_easing {
  bt_axis x; /* a span for each Bézier piece on which x advances */
  size_t degree;
  /* For each piece, three rows of degree + 1 control values: w z, w y and the weight w. z is x
   * scaled to run from 0 to 1. */
  double *pieces;
  double *cubics; /* NULL unless the kernel can solve the pieces */
  bt_easing_end ends[2];
  bt_cell_table tables[2]; /* indexed by `single`; either may have no cells */
};

/* For n <= BT_EASING_CHUNK values, without the tables. */
void bt_easing_solve(const batten_easing *easing, const bt_kernels *kernels, const double *x,
                     size_t n, double *y);

/* The cells that suit so many pieces and fit in so many bytes: perhaps none. */
size_t bt_easing_cell_count(size_t pieces, size_t bytes);

/* Makes one table, in `cells`, which has room for count + 1 of them. */
void bt_easing_tabulate(batten_easing *easing, bool single, double y_magnitude, size_t count,
                        void *cells);

#endif
