/* The one way to threads. It goes through public functions, so that libbatten_io.so shares the core
 * library's job system and team. */
#ifndef BT_SPLIT_H
#define BT_SPLIT_H

#include "compiler.h"
#include <batten/threads.h>
#include <stdbool.h>

/* Its results must not depend on how the items are divided. */
typedef batten_work_fn bt_work_fn;

/* The least work, in nanoseconds, that is worth handing to a thread. A caller that asks for a count
 * is trusted more. */
enum { BT_MIN_NS_PER_THREAD = 20000, BT_MIN_NS_PER_REQUESTED_THREAD = 2000 };

BT_INLINE size_t bt_split_max_threads(int threads) { return batten_max_threads(threads); }

BT_INLINE bool bt_may_split(double cost) { return cost >= 2 * BT_MIN_NS_PER_REQUESTED_THREAD; }

/* Runs `work` over the items, each of which takes roughly `item_cost` nanoseconds. `threads` is as
 * in batten_options. Small batches, and calls from shared work, use no other threads. */
BT_INLINE void bt_split(bt_work_fn *work, const void *job, batten_range items, double item_cost,
                        int threads) {
  const double cost = (double)(ptrdiff_t)(items.end - items.begin) * item_cost;
  if ((threads == 0 || threads > 1) && bt_may_split(cost))
    batten_share_work(work, job, items, cost, threads);
  else if (items.begin < items.end)
    work(job, items.begin, items.end);
}

#endif
