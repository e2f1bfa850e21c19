#include "io/model/sheet.h"

enum { MIN_SLOTS = 16 };

/* FNV-1a. */
static uint32_t hash_of(const char *name) {
  uint32_t hash = 2166136261u;
  for (; *name; name++)
    hash = (hash ^ (unsigned char)*name) * 16777619u;
  return hash;
}

/* The one that holds the name's layer, or else the empty one where it belongs. */
static uint32_t *slot_of(const bt_layers *layers, const char *name) {
  const size_t mask = layers->slots.count - 1;
  for (size_t i = hash_of(name);; i++) {
    uint32_t *slot = layers->slots.items + (i & mask);
    if (*slot == 0 || strcmp(bt_layers_at(layers, *slot)->name, name) == 0)
      return slot;
  }
}

static batten_status double_slots(bt_layers *layers) {
  const size_t count = bt_max_size(2 * layers->slots.count, MIN_SLOTS);
  BT_TRY(BT_RESERVE(layers->slots, count));
  layers->slots.count = count;
  memset(layers->slots.items, 0, count * sizeof *layers->slots.items);
  for (uint32_t number = 1; number <= layers->list.count; number++)
    *slot_of(layers, bt_layers_at(layers, number)->name) = number;
  return BATTEN_OK;
}

batten_status bt_layers_find(bt_layers *layers, const char *name, uint32_t *number) {
  if (2 * layers->list.count >= layers->slots.count)
    BT_TRY(double_slots(layers));
  uint32_t *slot = slot_of(layers, name);
  if (*slot == 0) {
    const bt_layer layer = {.name = bt_pool_copy_text(&layers->names, name)};
    if (!layer.name)
      return BATTEN_NO_MEMORY;
    BT_TRY(BT_PUSH(layers->list, layer));
    *slot = (uint32_t)layers->list.count;
  }
  *number = *slot;
  return BATTEN_OK;
}

void bt_layers_release(bt_layers *layers) {
  BT_RELEASE(layers->list);
  BT_RELEASE(layers->slots);
  bt_pool_release(&layers->names);
}
