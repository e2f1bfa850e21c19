#include "io/model/pool.h"

/* Blocks double between these, so that a small file takes little and a large one wastes little. */
enum { MIN_BLOCK_SIZE = 1 << 12, MAX_BLOCK_SIZE = 1 << 20 };

static bool add_block(bt_pool *pool, size_t wanted) {
  const size_t usual = bt_min_size(bt_max_size(2 * pool->size, MIN_BLOCK_SIZE), MAX_BLOCK_SIZE);
  const size_t size = bt_max_size(wanted, usual);
  char *block = bt_allocate(size, 1);
  if (!block || BT_PUSH(pool->blocks, block) != BATTEN_OK) {
    bt_release(block);
    return false;
  }
  pool->used = 0;
  pool->size = size;
  return true;
}

void *bt_pool_take(bt_pool *pool, size_t count, size_t item_size) {
  const size_t exact = bt_size_mul(count, item_size);
  const size_t size = bt_size_add(exact, -exact % sizeof(double));
  if (size >= pool->size - pool->used && !add_block(pool, size))
    return NULL;
  pool->used += size;
  return pool->blocks.items[pool->blocks.count - 1] + pool->used - size;
}

const char *bt_pool_copy_text(bt_pool *pool, const char *text) {
  const size_t size = strlen(text) + 1;
  char *copy = bt_pool_take(pool, size, 1);
  return copy ? memcpy(copy, text, size) : NULL;
}

void bt_pool_release(bt_pool *pool) {
  for (size_t i = 0; i < pool->blocks.count; i++)
    bt_release(pool->blocks.items[i]);
  BT_RELEASE(pool->blocks);
  *pool = (bt_pool){0};
}
