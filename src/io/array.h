/* An array that grows. All zero is an empty one. */
#ifndef BT_ARRAY_H
#define BT_ARRAY_H

#include "core/error.h"
#include "core/memory.h"
#include <string.h>

typedef struct {
  void *items;
  size_t count, capacity;
} bt_array;

/* Makes room for `more` items after the last. */
static inline batten_status bt_array_reserve(bt_array *array, size_t more, size_t item_size) {
  if (array->items && more <= array->capacity - array->count)
    return BATTEN_OK;
  const size_t capacity = bt_size_add(bt_size_add(array->count, more), array->count + 16);
  void *items = bt_allocate(capacity, item_size);
  if (!items)
    return BATTEN_NO_MEMORY;
  if (array->items)
    memcpy(items, array->items, array->count * item_size);
  bt_release(array->items);
  array->items = items;
  array->capacity = capacity;
  return BATTEN_OK;
}

static inline batten_status bt_array_append(bt_array *array, const void *items, size_t count,
                                            size_t item_size) {
  BT_TRY(bt_array_reserve(array, count, item_size));
  memcpy((char *)array->items + array->count * item_size, items, count * item_size);
  array->count += count;
  return BATTEN_OK;
}

static inline batten_status bt_array_push_double(bt_array *array, double value) {
  return bt_array_append(array, &value, 1, sizeof value);
}

/* For an array of char: it stays terminated, and `count` is the length of the string. */
static inline batten_status bt_array_append_text(bt_array *array, const char *text) {
  BT_TRY(bt_array_append(array, text, strlen(text) + 1, 1));
  array->count--;
  return BATTEN_OK;
}

static inline void bt_array_release(bt_array *array) {
  bt_release(array->items);
  *array = (bt_array){0};
}

#endif
