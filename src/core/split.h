/* The one place that starts threads. */
#ifndef BT_SPLIT_H
#define BT_SPLIT_H

#include "compiler.h"
#include <batten/options.h>

/* Does items begin to end - 1. Its results must not depend on how the items are divided. */
typedef void bt_work_fn(const void *job, size_t begin, size_t end);

/* The least work, in nanoseconds, that is worth a thread: waking one can take tens of microseconds.
 * A caller who names a thread count keeps them awake, or knows better. */
enum { BT_WORTH_A_THREAD = 20000, BT_WORTH_A_NAMED_THREAD = 1000 };

void bt_split_among_threads(bt_work_fn *work, const void *job, batten_range items, double shares,
                            int threads);

/* Runs `work` over the items, each of which takes roughly `item_cost` nanoseconds. `threads` is as
 * in batten_options. Small batches, and calls from a parallel region, stay on the caller's thread.
 */
BT_INLINE void bt_split(bt_work_fn *work, const void *job, batten_range items, double item_cost,
                        int threads) {
  const double shares = (double)(ptrdiff_t)(items.end - items.begin) * item_cost *
                        (threads ? 1.0 / BT_WORTH_A_NAMED_THREAD : 1.0 / BT_WORTH_A_THREAD);
  if (threads != 1 && shares >= 2)
    bt_split_among_threads(work, job, items, shares, threads);
  else if (items.begin < items.end)
    work(job, items.begin, items.end);
}

#endif
