#include "io/write/dxf_layers.h"
#include "io/text/names.h"
#include "io/write/escape.h"
#include <stdio.h>

enum {
  MAX_NAME_SIZE = 220, /* of the 255 allowed, which leaves room for a last escape and a number */
  PIECE_SIZE = sizeof "\\U+0000\\U+0000_4294967295"
};

/* Takes one character from a text that is not empty. */
static void escape_next(const char **name, char piece[PIECE_SIZE]) {
  const char first = **name;
  const bt_escaped character = bt_escape_next(name, BT_ESCAPE_CSV);
  const unsigned char *bytes = (const unsigned char *)character.text;
  if (bytes[0] < 0x80) {
    snprintf(piece, PIECE_SIZE, "%c", strchr("<>/\\\":;?*|,=`", first) ? '_' : bytes[0]);
    return;
  }
  const size_t size = strlen(character.text);
  unsigned code = bytes[0] & 0x7fu >> size;
  for (size_t i = 1; i < size; i++)
    code = code << 6 | (bytes[i] & 0x3fu);
  if (code > 0xffff) /* as a pair of surrogates */
    snprintf(piece, PIECE_SIZE, "\\U+%04X\\U+%04X", 0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
  else
    snprintf(piece, PIECE_SIZE, "\\U+%04X", code);
}

/* Sets *is_new, and notes the name as taken. */
static batten_status take_name(bt_names *taken, const char *name, bool *is_new) {
  char key[MAX_NAME_SIZE + 2 * PIECE_SIZE];
  size_t length = 0;
  for (; name[length]; length++)
    key[length] = (char)(name[length] - (name[length] >= 'a' && name[length] <= 'z') * ('a' - 'A'));
  *is_new = bt_names_find(taken, key, length) == BT_NONE;
  uint32_t number;
  return bt_names_add(taken, key, length, &number);
}

/* A name that is taken gets the layer's number, or the next that is free. */
static batten_status add_name(bt_names *taken, const char *given, size_t number, bt_chars *text) {
  char name[MAX_NAME_SIZE + 2 * PIECE_SIZE] = "_";
  size_t length = !*given;
  while (*given && length < MAX_NAME_SIZE) {
    escape_next(&given, name + length);
    length += strlen(name + length);
  }
  for (bool is_new = false;; number++) {
    BT_TRY(take_name(taken, name, &is_new));
    if (is_new)
      return BT_APPEND(*text, name, strlen(name) + 1);
    snprintf(name + length, PIECE_SIZE, "_%zu", number);
  }
}

static batten_status name_layers(const bt_sheet *sheet, bt_names *taken,
                                 bt_dxf_layer_names *names) {
  BT_TRY(BT_PUSH(names->starts, 0));
  BT_TRY(add_name(taken, "0", 0, &names->text));
  for (size_t i = 0; i < sheet->layer_count; i++) {
    const bool is_default = strcmp(sheet->layers[i].name, "0") == 0;
    BT_TRY(BT_PUSH(names->starts, is_default ? 0 : names->text.count));
    if (!is_default)
      BT_TRY(add_name(taken, sheet->layers[i].name, i + 1, &names->text));
  }
  return BATTEN_OK;
}

batten_status bt_dxf_name_layers(const bt_sheet *sheet, bt_dxf_layer_names *names) {
  bt_names taken = {0};
  const batten_status status = name_layers(sheet, &taken, names);
  bt_names_release(&taken);
  return status;
}
