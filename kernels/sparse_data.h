/* Fixed weights on points that lie anywhere in an array, as in subdivision surfaces. */
#ifndef BT_SPARSE_DATA_H
#define BT_SPARSE_DATA_H

#include "buffer.h"
#include <stdint.h>

enum { BT_POINT_PITCH = 4 }; /* values from one point to the next */

/* Rows that share their weights. */
typedef struct {
  size_t rows, terms;
  const void *weights;     /* `terms` of them, in the kernel's precision */
  const uint32_t *offsets; /* `terms` for each row, counting values */
} bt_sparse_rows;

/* Writes the first `dim` values of each row's sum. All is in the kernel's own precision. */
typedef void bt_sparse_fn(const bt_sparse_rows *rows, const void *points, size_t dim, bt_sink out);

/* The unit vector along a x b, or zero, for n pairs of points in the sink's precision. A vector
 * kernel reads on to the end of a block. */
typedef void bt_unit_cross_fn(const void *a, const void *b, size_t n, bt_sink out);

#endif
