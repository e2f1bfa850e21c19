#include "io/svg/properties.h"
#include "io/svg/colour.h"
#include "io/svg/transform.h"

/* A value is parsed anew for each element that it reaches, so it must not be of any length. */
enum { MAX_VALUE_LENGTH = 1024 };

/* The step between the sizes of fonts that `larger` and `smaller` take. */
#define FONT_STEP 1.2

/* `words` has a blank after each. */
static bool is_one_of(const char *value, const char *words) {
  while (*words) {
    char word[32] = "";
    const size_t length = strcspn(words, " ");
    memcpy(word, words, length);
    if (bt_svg_is_word(value, word))
      return true;
    words += length + 1;
  }
  return false;
}

static bool is_length(const char *value, double least) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  bt_svg_length length;
  return bt_svg_take_length(&scanner, &length) && !bt_svg_peek(&scanner) && length.number >= least;
}

static bool is_share(const char *value) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  double number;
  if (!bt_svg_take_number(&scanner, &number))
    return false;
  bt_svg_take(&scanner, '%');
  return !bt_svg_peek(&scanner);
}

static bool is_transform(uint32_t property, const char *value) {
  const bt_svg_metrics metrics = {{1, 1}, 1, 1};
  const bt_svg_box box = {{0, 0}, {1, 1}};
  bt_affine map;
  double origin[2];
  return (property == BT_SVG_TRANSFORM
              ? bt_svg_transform_property(value, &metrics, &box, &map)
              : bt_svg_transform_origin(value, &metrics, &box, origin)) != BATTEN_INVALID;
}

static bool is_valid(uint32_t property, const char *value) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  switch (property) {
  case BT_SVG_FILL:
  case BT_SVG_STROKE: return bt_svg_parse_paint(value).kind != BT_SVG_BAD_PAINT;
  case BT_SVG_COLOR:
    return bt_svg_parse_paint(value).kind != BT_SVG_BAD_PAINT && !bt_svg_is_word(value, "none") &&
           !bt_svg_take_word(&scanner, "url(");
  case BT_SVG_FILL_OPACITY:
  case BT_SVG_STROKE_OPACITY:
  case BT_SVG_OPACITY: return is_share(value);
  case BT_SVG_VISIBILITY: return is_one_of(value, "visible hidden collapse ");
  case BT_SVG_DISPLAY:
    return is_one_of(value, "inline none block contents inline-block flex inline-flex grid "
                            "inline-grid flow-root list-item table inline-table table-cell "
                            "table-row table-caption ");
  case BT_SVG_OVERFLOW: return is_one_of(value, "visible auto hidden scroll clip ");
  case BT_SVG_TRANSFORM_BOX:
    return is_one_of(value, "view-box fill-box content-box stroke-box border-box ");
  case BT_SVG_TRANSFORM:
  case BT_SVG_TRANSFORM_ORIGIN: return is_transform(property, value);
  case BT_SVG_D: return bt_svg_is_word(value, "none") || bt_svg_take_word(&scanner, "path(");
  case BT_SVG_X:
  case BT_SVG_Y:
  case BT_SVG_CX:
  case BT_SVG_CY: return is_length(value, -INFINITY);
  case BT_SVG_WIDTH:
  case BT_SVG_HEIGHT:
  case BT_SVG_RX:
  case BT_SVG_RY: return bt_svg_is_word(value, "auto") || is_length(value, 0);
  case BT_SVG_R:
  case BT_SVG_STROKE_WIDTH: return is_length(value, 0);
  case BT_SVG_FONT_SIZE:
    return is_length(value, 0) || !isnan(bt_svg_font_size(value, &(bt_svg_metrics){{0, 0}, 1, 1}));
  default: return bt_svg_peek(&scanner) != '\0';
  }
}

static bool is_computed(const char *value) {
  static const char *const functions[] = {"var(", "calc(", "env(",  "attr(",
                                          "min(", "max(",  "clamp("};
  if (!strchr(value, '('))
    return false;
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
    if (strstr(value, functions[i]))
      return true;
  return strcmp(value, BT_SVG_NOT_FOLLOWED) == 0;
}

/* Other than 0. */
static bool has_bare_number(const char *value) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  while (bt_svg_peek(&scanner)) {
    bt_svg_length length;
    if (!bt_svg_take_length(&scanner, &length))
      scanner.at++;
    else if (length.number != 0 && !*length.unit->name)
      return true;
  }
  return false;
}

/* The properties that SVG shares with HTML are stricter, the further they are from the element. */
static bool needs_units(uint32_t property, bt_svg_place place) {
  if (property == BT_SVG_TRANSFORM_ORIGIN)
    return place != BT_SVG_IN_ATTRIBUTE;
  return place == BT_SVG_IN_SHEET &&
         (property == BT_SVG_FONT_SIZE || property == BT_SVG_WIDTH || property == BT_SVG_HEIGHT);
}

bool bt_svg_check_value(uint32_t property, bt_svg_place place, const char **value) {
  if (is_computed(*value) || (property != BT_SVG_D && strlen(*value) > MAX_VALUE_LENGTH)) {
    *value = BT_SVG_NOT_FOLLOWED;
    return true;
  }
  if (needs_units(property, place) && has_bare_number(*value))
    return false;
  return is_valid(property, *value) || is_one_of(*value, "inherit initial unset revert ");
}

double bt_svg_font_size(const char *value, const bt_svg_metrics *metrics) {
  static const struct {
    const char *name;
    double size;
  } sizes[] = {{"xx-small", 9}, {"x-small", 10}, {"small", 13},    {"medium", 16},
               {"large", 18},   {"x-large", 24}, {"xx-large", 32}, {"xxx-large", 48}};
  bt_svg_scanner scanner = bt_svg_scan("", value);
  bt_svg_length length;
  if (bt_svg_take_length(&scanner, &length))
    return length.number < 0 || bt_svg_peek(&scanner)
               ? NAN
               : bt_svg_resolve(length, metrics, metrics->font_size);
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
    if (bt_svg_is_word(value, sizes[i].name))
      return sizes[i].size;
  if (bt_svg_is_word(value, "larger"))
    return metrics->font_size * FONT_STEP;
  return bt_svg_is_word(value, "smaller") ? metrics->font_size / FONT_STEP : NAN;
}
