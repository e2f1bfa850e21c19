#include "subdivision/needs.h"

/* Where the row's offsets start. *run, which starts from 0, only moves on. */
static size_t first_offset_of(const bt_sparse *pass, size_t row, size_t *run) {
  while (*run + 1 < pass->runs.count && pass->runs.items[*run + 1].first_row <= row)
    ++*run;
  const bt_sparse_run *found = pass->runs.items + *run;
  return found->first_offset + (row - found->first_row) * found->terms;
}

/* `last_reader` has the latest block of rows that has read each block of points. */
static batten_status list_needs(const bt_sparse *const *passes, size_t count, uint32_t *last_reader,
                                bt_needs *needs) {
  const size_t rows = passes[0]->rows;
  size_t runs[3] = {0};
  for (size_t row = 0; row < rows; row += BT_BLOCK_POINTS) {
    const uint32_t reader = (uint32_t)needs->starts.count;
    BT_TRY(BT_PUSH(needs->starts, (uint32_t)needs->blocks.count));
    for (size_t i = 0; i < count; i++) {
      const uint32_t *offsets = passes[i]->offsets.items;
      const size_t begin = first_offset_of(passes[i], row, runs + i);
      const size_t end =
          first_offset_of(passes[i], bt_min_size(row + BT_BLOCK_POINTS, rows), runs + i);
      for (size_t k = begin; k < end; k++) {
        const uint32_t block = offsets[k] / (BT_POINT_PITCH * BT_BLOCK_POINTS);
        if (BT_UNLIKELY(last_reader[block] != reader)) {
          last_reader[block] = reader;
          BT_TRY(BT_PUSH(needs->blocks, block));
        }
      }
    }
  }
  return BT_PUSH(needs->starts, (uint32_t)needs->blocks.count);
}

batten_status bt_find_needs(const bt_sparse *const *passes, size_t count, size_t points,
                            bt_needs *needs) {
  uint32_t *last_reader = bt_allocate(points / BT_BLOCK_POINTS, sizeof *last_reader);
  if (!last_reader)
    return BATTEN_NO_MEMORY;
  memset(last_reader, 0xff, points / BT_BLOCK_POINTS * sizeof *last_reader);
  const batten_status status = list_needs(passes, count, last_reader, needs);
  bt_release(last_reader);
  return status;
}

void bt_needs_release(bt_needs *needs) {
  BT_RELEASE(needs->starts);
  BT_RELEASE(needs->blocks);
}

void bt_mark_needs(const bt_needs *needs, batten_range rows, uint8_t *marks) {
  const uint32_t *blocks = needs->blocks.items;
  const size_t end = needs->starts.items[bt_whole_blocks(rows.end) / BT_BLOCK_POINTS];
  for (size_t i = needs->starts.items[rows.begin / BT_BLOCK_POINTS]; i < end; i++)
    marks[blocks[i]] = 1;
}
