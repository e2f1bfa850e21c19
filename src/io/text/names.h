/* A number for each distinct name, counted from 0 in the order in which they are met. */
#ifndef BT_NAMES_H
#define BT_NAMES_H

#include "core/array.h"

/* A zeroed one is empty. */
typedef struct {
  bt_chars text;    /* the names, each with its terminator */
  bt_sizes starts;  /* of each in `text` */
  bt_indices slots; /* a hash table of their numbers */
} bt_names;

/* `name` may be any bytes, and needs no terminator. It is added if it is new. */
batten_status bt_names_add(bt_names *names, const char *name, size_t length, uint32_t *number);

/* BT_NONE if it was never added. */
uint32_t bt_names_find(const bt_names *names, const char *name, size_t length);

/* Valid until the next name is added. */
static inline const char *bt_names_at(const bt_names *names, uint32_t number) {
  return names->text.items + names->starts.items[number];
}

void bt_names_release(bt_names *names);

#endif
