/* Picks the kernel table at run time. */
#ifndef BT_DISPATCH_H
#define BT_DISPATCH_H

#include "table.h"
#include <batten/options.h>
#include <stdatomic.h>

enum { BT_KERNEL_CHOICES = BATTEN_KERNEL_NEON + 1 };

/* The table for each choice that has been looked up and runs here. Threads that race to fill an
 * entry store the same value, so no lock is needed. */
extern _Atomic(const bt_kernels *) bt_dispatch_cache[BT_KERNEL_CHOICES];

batten_status bt_dispatch_lookup(batten_kernel wanted, const bt_kernels **table);

/* NULL until bt_dispatch() has succeeded with that choice. */
BT_INLINE const bt_kernels *bt_dispatch_cached(batten_kernel wanted) {
  return atomic_load_explicit(&bt_dispatch_cache[wanted], memory_order_relaxed);
}

/* Fails as batten_kernel_resolve() does. */
BT_INLINE batten_status bt_dispatch(batten_kernel wanted, const bt_kernels **table) {
  *table = (unsigned)wanted < BT_KERNEL_CHOICES ? bt_dispatch_cached(wanted) : NULL;
  if (BT_UNLIKELY(!*table)) {
    const bt_kernels *found = &bt_kernels_scalar;
    const batten_status status = bt_dispatch_lookup(wanted, &found);
    *table = found;
    return status;
  }
  return BATTEN_OK;
}

/* The table that splines are prepared with: the vector one that $BATTEN_KERNEL names, or else the
 * widest that runs here. Any kernel can be asked for later. */
const bt_kernels *bt_widest_kernels(void);

#endif
