/* How many values a bt_tile's stencils may have. */
#ifndef BT_TILE_SIZE_H
#define BT_TILE_SIZE_H

#include "stencil_data.h"

/* Rows get all the stack that can be spared: each tile sums its part of the net anew. */
enum { BT_TILE_U_VALUES = 3 * BT_STENCIL_VALUES / 2, BT_TILE_V_VALUES = BT_STENCIL_VALUES };

#endif
