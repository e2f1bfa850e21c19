/* Words, numbers and lengths in the value of an attribute or a property. */
#ifndef BT_SVG_SCANNER_H
#define BT_SVG_SCANNER_H

#include "core/error.h"
#include <stdbool.h>

#define BT_SVG_PIXEL_MILLIMETRES (25.4 / 96)

/* A place in a value. `name` is for messages. */
typedef struct {
  const char *name, *start, *at;
} bt_svg_scanner;

/* A NULL value reads as empty. */
static inline bt_svg_scanner bt_svg_scan(const char *name, const char *value) {
  value = value ? value : "";
  return (bt_svg_scanner){name, value, value};
}

static inline bool bt_svg_is_space(char c) {
  return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f';
}

/* Whether it may stand in an identifier of CSS. */
static inline bool bt_svg_is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' ||
         c == '_' || (unsigned char)c >= 0x80;
}

/* Skips white space and returns the next character. */
static inline char bt_svg_peek(bt_svg_scanner *scanner) {
  while (bt_svg_is_space(*scanner->at))
    scanner->at++;
  return *scanner->at;
}

/* Skips white space and takes the next character if it is `c`, which is not zero. */
static inline bool bt_svg_take(bt_svg_scanner *scanner, char c) {
  const bool found = bt_svg_peek(scanner) == c;
  scanner->at += found;
  return found;
}

/* The same for a whole word, in either case. One that ends in a bracket is whole as it is. */
bool bt_svg_take_word(bt_svg_scanner *scanner, const char *lower_case);

/* Whether `value`, which may be NULL, is that word and no more. */
bool bt_svg_is_word(const char *value, const char *lower_case);

/* Fails, saying that `what` should stand here. */
batten_status bt_svg_expected(const bt_svg_scanner *scanner, const char *what);

bool bt_svg_take_number(bt_svg_scanner *scanner, double *value);

/* Takes `count` numbers, and a comma after each if there is one. */
batten_status bt_svg_numbers(bt_svg_scanner *scanner, int count, double *values);

/* A number, with or without a unit of angle, in degrees. */
bool bt_svg_take_angle(bt_svg_scanner *scanner, double *degrees, bool *has_unit);

typedef enum {
  BT_SVG_ABSOLUTE,
  BT_SVG_PERCENT,
  BT_SVG_EM,
  BT_SVG_ROOT_EM,
  BT_SVG_OF_DEVICE /* of the window or of a font's letters, which no file tells */
} bt_svg_unit_kind;

typedef struct {
  const char *name;
  bt_svg_unit_kind kind;
  double size, millimetres; /* of an absolute one: in user units, and on paper */
} bt_svg_unit;

typedef struct {
  double number;
  const bt_svg_unit *unit; /* its name is empty for a bare number */
} bt_svg_length;

bool bt_svg_take_length(bt_svg_scanner *scanner, bt_svg_length *length);

/* What relative lengths refer to, in user units. NaN where that is not known. */
typedef struct {
  double viewport[2];
  double font_size, root_font_size;
} bt_svg_metrics;

/* In user units, or NaN if the length depends on something unknown. `whole` is 100%. */
double bt_svg_resolve(bt_svg_length length, const bt_svg_metrics *metrics, double whole);

/* Takes a length and resolves it. BATTEN_UNSUPPORTED if that gives NaN. */
batten_status bt_svg_take_resolved(bt_svg_scanner *scanner, const bt_svg_metrics *metrics,
                                   double whole, double *value);

#endif
