/* Lays a spline's arrays out in one block, each on cache lines of its own. Small splines are made
 * so fast that an arena's two passes and its checks would show. Counted in lines, the sizes of a
 * checked spline cannot overflow. */
#ifndef BT_LAYOUT_H
#define BT_LAYOUT_H

#include "compiler.h"
#include "core/memory.h"

typedef struct {
  char bytes[BT_ALIGNMENT];
} bt_line;

/* Adds an array to a block of *lines lines, and returns its first. `item_size` divides a line. */
BT_INLINE size_t bt_lay_out(size_t *lines, size_t count, size_t item_size) {
  const size_t first = *lines;
  const size_t per_line = sizeof(bt_line) / item_size;
  *lines += (count + per_line - 1) / per_line;
  return first;
}

#endif
