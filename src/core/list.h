/* Growable arrays. A zeroed one is empty; release `items` when done. */
#ifndef BT_LIST_H
#define BT_LIST_H

#include "buffer.h"
#include "core/error.h"
#include "core/memory.h"

#define BT_NONE UINT32_MAX

#define BT_ARRAY(type)                                                                             \
  struct {                                                                                         \
    type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count, capacity;                                                                        \
  }

typedef BT_ARRAY(double) bt_doubles;
typedef BT_ARRAY(uint32_t) bt_indices;

/* Returns the new block, or the old one, with `capacity` unchanged, if memory runs out. */
static inline void *bt_grown(void *items, size_t count, size_t *capacity, size_t wanted,
                             size_t item_size) {
  const size_t room = bt_max(bt_max(wanted, 2 * *capacity), 8);
  void *grown = bt_allocate(room, item_size);
  if (!grown)
    return items;
  if (items)
    memcpy(grown, items, count * item_size);
  bt_release(items);
  *capacity = room;
  return grown;
}

/* These give a batten_status, and evaluate `array` and `wanted` more than once. */
#define BT_RESERVE(array, wanted)                                                                  \
  ((array).items && (wanted) <= (array).capacity                                                   \
       ? BATTEN_OK                                                                                 \
       : ((array).items = bt_grown((array).items, (array).count, &(array).capacity, wanted,        \
                                   sizeof *(array).items),                                         \
          (array).items && (wanted) <= (array).capacity ? BATTEN_OK : BATTEN_NO_MEMORY))

#define BT_PUSH(array, ...)                                                                        \
  (BT_RESERVE(array, (array).count + 1) != BATTEN_OK                                               \
       ? BATTEN_NO_MEMORY                                                                          \
       : ((array).items[(array).count] = (__VA_ARGS__), (array).count++, BATTEN_OK))

#define BT_SORT(array, compare)                                                                    \
  ((array).count > 1 ? qsort((array).items, (array).count, sizeof *(array).items, compare)         \
                     : (void)0)

/* For comparison functions, which must order all items, as qsort is not stable. */
#define BT_ORDER_BY(a, b)                                                                          \
  if ((a) != (b))                                                                                  \
  return (a) < (b) ? -1 : 1

/* How many of the sorted values are at most x. */
static inline size_t bt_count_up_to(const bt_doubles *sorted, double x) {
  size_t low = 0, high = sorted->count;
  while (low < high) {
    const size_t middle = (low + high) / 2;
    if (sorted->items[middle] <= x)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

#endif
