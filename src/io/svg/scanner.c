#include "io/svg/scanner.h"
#include "core/vec3.h"
#include "io/text/number.h"
#include "io/text/words.h"
#include <stdlib.h>
#include <string.h>

bool bt_svg_take_word(bt_svg_scanner *scanner, const char *lower_case) {
  bt_svg_peek(scanner);
  size_t length = 0;
  for (; lower_case[length]; length++)
    if (bt_lower_case(scanner->at[length]) != lower_case[length])
      return false;
  if (lower_case[length - 1] != '(' && bt_svg_is_name_character(scanner->at[length]))
    return false;
  scanner->at += length;
  return true;
}

bool bt_svg_is_word(const char *value, const char *lower_case) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  return value && bt_svg_take_word(&scanner, lower_case) && !bt_svg_peek(&scanner);
}

batten_status bt_svg_expected(const bt_svg_scanner *scanner, const char *what) {
  if (!*scanner->at)
    return bt_invalid("%s ends where it needs %s", scanner->name, what);
  return bt_invalid("%s needs %s at character %td, but has \"%.12s\"", scanner->name, what,
                    scanner->at - scanner->start + 1, scanner->at);
}

bool bt_svg_take_number(bt_svg_scanner *scanner, double *value) {
  const char first = bt_svg_peek(scanner);
  const char *end = bt_scan_decimal(scanner->at, value);
  if (!end && first && strchr("+-.0123456789", first)) { /* as in 2em, or with very many digits */
    char *slow_end;
    *value = strtod(scanner->at, &slow_end);
    end = slow_end;
  }
  if (!end || end == scanner->at || !isfinite(*value) || bt_lower_case(*end) == 'x')
    return false;
  scanner->at = end;
  return true;
}

batten_status bt_svg_numbers(bt_svg_scanner *scanner, int count, double *values) {
  for (int i = 0; i < count; i++) {
    if (!bt_svg_take_number(scanner, values + i))
      return bt_svg_expected(scanner, "a finite number");
    bt_svg_take(scanner, ',');
  }
  return BATTEN_OK;
}

bool bt_svg_take_angle(bt_svg_scanner *scanner, double *degrees, bool *has_unit) {
  static const struct {
    const char *name;
    double degrees;
  } units[] = {{"deg", 1}, {"rad", 180 / BT_PI}, {"grad", 0.9}, {"turn", 360}};
  *has_unit = false;
  if (!bt_svg_take_number(scanner, degrees))
    return false;
  for (size_t i = 0; !*has_unit && i < sizeof units / sizeof *units; i++) {
    *has_unit = bt_svg_take_word(scanner, units[i].name);
    *degrees *= *has_unit ? units[i].degrees : 1;
  }
  return isfinite(*degrees);
}

/* The absolute ones are at 96 user units to the inch. */
static const bt_svg_unit units[] = {{"", BT_SVG_ABSOLUTE, 1, BT_SVG_PIXEL_MILLIMETRES},
                                    {"%", BT_SVG_PERCENT, 0, 0},
                                    {"px", BT_SVG_ABSOLUTE, 1, BT_SVG_PIXEL_MILLIMETRES},
                                    {"mm", BT_SVG_ABSOLUTE, 96 / 25.4, 1},
                                    {"cm", BT_SVG_ABSOLUTE, 96 / 2.54, 10},
                                    {"in", BT_SVG_ABSOLUTE, 96, 25.4},
                                    {"pt", BT_SVG_ABSOLUTE, 4.0 / 3, 25.4 / 72},
                                    {"pc", BT_SVG_ABSOLUTE, 16, 25.4 / 6},
                                    {"q", BT_SVG_ABSOLUTE, 24 / 25.4, 0.25},
                                    {"em", BT_SVG_EM, 0, 0},
                                    {"rem", BT_SVG_ROOT_EM, 0, 0},
                                    {"ex", BT_SVG_OF_DEVICE, 0, 0},
                                    {"ch", BT_SVG_OF_DEVICE, 0, 0},
                                    {"lh", BT_SVG_OF_DEVICE, 0, 0},
                                    {"vw", BT_SVG_OF_DEVICE, 0, 0},
                                    {"vh", BT_SVG_OF_DEVICE, 0, 0},
                                    {"vmin", BT_SVG_OF_DEVICE, 0, 0},
                                    {"vmax", BT_SVG_OF_DEVICE, 0, 0}};

bool bt_svg_take_length(bt_svg_scanner *scanner, bt_svg_length *length) {
  length->unit = units;
  if (!bt_svg_take_number(scanner, &length->number))
    return false;
  for (size_t i = 1; *scanner->at && i < sizeof units / sizeof *units; i++) {
    if (bt_svg_take_word(scanner, units[i].name)) {
      length->unit = units + i;
      break;
    }
  }
  return true;
}

double bt_svg_resolve(bt_svg_length length, const bt_svg_metrics *metrics, double whole) {
  switch (length.unit->kind) {
  case BT_SVG_ABSOLUTE: return length.number * length.unit->size;
  case BT_SVG_PERCENT: return length.number == 0 ? 0 : length.number * whole / 100;
  case BT_SVG_EM: return length.number * metrics->font_size;
  case BT_SVG_ROOT_EM: return length.number * metrics->root_font_size;
  default: return NAN;
  }
}

batten_status bt_svg_take_resolved(bt_svg_scanner *scanner, const bt_svg_metrics *metrics,
                                   double whole, double *value) {
  bt_svg_length length;
  if (!bt_svg_take_length(scanner, &length))
    return bt_svg_expected(scanner, "a length");
  *value = bt_svg_resolve(length, metrics, whole);
  if (!isnan(*value))
    return BATTEN_OK;
  return bt_unsupported("%s has a length in %s, which depends on a window or a font that the file "
                        "does not give",
                        scanner->name, length.unit->name);
}
