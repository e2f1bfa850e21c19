/* Which blocks of points each block of a pass's rows reads, so that a range can skip the rest. */
#ifndef BT_SUBDIVISION_NEEDS_H
#define BT_SUBDIVISION_NEEDS_H

#include "spline/sparse.h"
#include <batten/options.h>

enum { BT_BLOCK_POINTS = 64 }; /* smaller ones skip more, and cost more to mark */

BT_INLINE size_t bt_whole_blocks(size_t points) {
  return (points + BT_BLOCK_POINTS - 1) / BT_BLOCK_POINTS * BT_BLOCK_POINTS;
}

typedef struct {
  bt_indices starts; /* in `blocks`, for each block of rows and one more */
  bt_indices blocks;
} bt_needs;

/* For one to three passes with as many rows, which read the same `points`, a number of whole
 * blocks. Release the needs even if this fails. */
batten_status bt_find_needs(const bt_sparse *const *passes, size_t count, size_t points,
                            bt_needs *needs);
void bt_needs_release(bt_needs *needs);

/* Sets the mark of each block that the rows may read. */
void bt_mark_needs(const bt_needs *needs, batten_range rows, uint8_t *marks);

#endif
