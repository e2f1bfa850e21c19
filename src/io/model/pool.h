/* Many small blocks that are freed together, at no cost in memory for each. */
#ifndef BT_MODEL_POOL_H
#define BT_MODEL_POOL_H

#include "core/array.h"

/* A zeroed one is empty. */
typedef struct {
  BT_ARRAY(char *) blocks;
  size_t used, size; /* of the last block */
} bt_pool;

/* Aligned for doubles and pointers, and not cleared. NULL, with the message, if memory runs out. */
void *bt_pool_take(bt_pool *pool, size_t count, size_t item_size);
const char *bt_pool_copy_text(bt_pool *pool, const char *text);

void bt_pool_release(bt_pool *pool);

#endif
