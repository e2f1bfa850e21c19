/* Divides a batch among threads, whoever runs them. */
#ifndef BT_SHARE_H
#define BT_SHARE_H

#include "buffer.h"
#include <batten/threads.h>
#include <fenv.h>
#include <stdatomic.h>

typedef struct {
  batten_work_fn *work;
  const void *job;
  batten_range items; /* not empty */
  double cost;        /* of all the items on one thread, in nanoseconds, roughly */
} bt_batch;

/* How many threads, from 1 to `limit`, can each have an item and `least_cost` of the batch. */
static inline size_t bt_batch_threads(const bt_batch *batch, double least_cost, size_t limit) {
  const double shares = batch->cost / least_cost;
  limit = bt_min_size(limit, batch->items.end - batch->items.begin);
  return shares < (double)limit ? bt_max_size((size_t)shares, 1) : limit;
}

typedef struct {
  bt_batch batch;
  size_t piece_count, piece_length;
  atomic_size_t next_piece;
  fenv_t environment; /* the caller's rounding, and its treatment of subnormal numbers */
} bt_shares;

/* On the calling thread. */
void bt_shares_init(bt_shares *shares, const bt_batch *batch, size_t count);

/* Once for each share from 0 to count - 1, on any thread. None waits for another. */
void bt_shares_run(bt_shares *shares, size_t share);

#endif
