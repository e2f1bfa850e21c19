#include "io/model/sheet.h"

batten_status bt_layers_find(bt_layers *layers, const char *name, uint32_t *number) {
  uint32_t index = bt_names_find(&layers->index, name, strlen(name));
  if (index == BT_NONE) {
    const bt_layer layer = {.name = bt_pool_copy_text(&layers->names, name)};
    if (!layer.name)
      return BATTEN_NO_MEMORY;
    BT_TRY(BT_RESERVE(layers->list, layers->list.count + 1));
    BT_TRY(bt_names_add(&layers->index, name, strlen(name), &index));
    layers->list.items[layers->list.count++] = layer;
  }
  *number = index + 1;
  return BATTEN_OK;
}

void bt_layers_release(bt_layers *layers) {
  BT_RELEASE(layers->list);
  bt_names_release(&layers->index);
  bt_pool_release(&layers->names);
}
