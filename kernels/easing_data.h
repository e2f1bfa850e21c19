/* A curve on which x never decreases, as the kernels of y for x see it. */
#ifndef BT_EASING_DATA_H
#define BT_EASING_DATA_H

#include "buffer.h"
#include <stdint.h>

enum {
  BT_EASING_CHUNK = 256, /* the most values of x in one call */
  BT_EASING_BLOCK = 16   /* arrays are read and written up to a multiple of this */
};

/* x cut into equal cells, with y as a polynomial on each, in the kernel's own precision. The whole
 * number nearest to (x - start) * scale - 1/2 is the cell, and the rest is the argument. A cell has
 * bt_cell_rows() rows of four values, with the coefficient of the power p in row p % rows and
 * column p / rows. A cell that no polynomial fits holds NaN, and so does one more behind the last.
 */
typedef struct {
  const void *cells;
  size_t count;
  double start, scale;
} bt_cell_table;

BT_INLINE size_t bt_cell_rows(bool single) { return single ? 1 : 2; }

/* Both kernels list the values whose y they could not find, and return their number. */
typedef size_t bt_look_up_fn(const bt_cell_table *table, const void *x, size_t n, void *y,
                             uint16_t *unsolved);

/* A cubic's record. On it z = (x - start) * scale runs from 0 to 1, as t does, and
 * z = z1 t + z2 t^2 + (1 - z1 - z2) t^3. Then come the four coefficients of y, constant first. */
enum { BT_X_START, BT_X_SCALE, BT_Z1, BT_Z2, BT_Y0, BT_CUBIC_SIZE = BT_Y0 + 4 };

/* Takes `steps` of Newton's method for each x on its piece, which it must lie strictly inside. */
typedef size_t bt_solve_cubics_fn(const double *cubics, const uint32_t *pieces, const double *x,
                                  size_t n, int steps, double *y, uint16_t *unsolved);

#endif
