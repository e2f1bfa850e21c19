/* Open addressing with linear probing, at most half full. */
#include "io/text/names.h"

enum { MIN_SLOTS = 64 };

/* FNV-1a, with its better half folded down. */
static size_t hash_of(const char *name, size_t length) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ (unsigned char)name[i]) * UINT64_C(0x100000001b3);
  return (size_t)(hash ^ hash >> 32);
}

static size_t length_of(const bt_names *names, uint32_t number) {
  const size_t end =
      number + 1 < names->starts.count ? names->starts.items[number + 1] : names->text.count;
  return end - names->starts.items[number] - 1;
}

/* The one that holds the name, or else the empty one where it belongs. */
static uint32_t *slot_of(const bt_names *names, const char *name, size_t length) {
  for (size_t i = hash_of(name, length);; i++) {
    uint32_t *slot = names->slots.items + (i & (names->slots.count - 1));
    if (*slot == BT_NONE ||
        (length_of(names, *slot) == length && memcmp(bt_names_at(names, *slot), name, length) == 0))
      return slot;
  }
}

static batten_status double_slots(bt_names *names) {
  const size_t count = bt_max_size(2 * names->slots.count, MIN_SLOTS);
  BT_TRY(BT_RESERVE(names->slots, count));
  names->slots.count = count;
  for (size_t i = 0; i < count; i++)
    names->slots.items[i] = BT_NONE;
  for (uint32_t number = 0; number < names->starts.count; number++)
    *slot_of(names, bt_names_at(names, number), length_of(names, number)) = number;
  return BATTEN_OK;
}

batten_status bt_names_add(bt_names *names, const char *name, size_t length, uint32_t *number) {
  if (2 * names->starts.count >= names->slots.count)
    BT_TRY(double_slots(names));
  uint32_t *slot = slot_of(names, name, length);
  if (*slot == BT_NONE) {
    BT_TRY(BT_PUSH(names->starts, names->text.count));
    BT_TRY(BT_APPEND(names->text, name, length));
    BT_TRY(BT_PUSH(names->text, '\0'));
    *slot = (uint32_t)names->starts.count - 1;
  }
  *number = *slot;
  return BATTEN_OK;
}

uint32_t bt_names_find(const bt_names *names, const char *name, size_t length) {
  return names->slots.count ? *slot_of(names, name, length) : BT_NONE;
}

void bt_names_release(bt_names *names) {
  BT_RELEASE(names->text);
  BT_RELEASE(names->starts);
  BT_RELEASE(names->slots);
}
