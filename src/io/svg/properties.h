/* Which values each property takes. CSS passes over any other, so that an earlier one counts. */
#ifndef BT_SVG_PROPERTIES_H
#define BT_SVG_PROPERTIES_H

#include "io/svg/scanner.h"
#include "io/svg/words.h"

/* Stands for a value that may be valid, but that the reader cannot work out, as with var(). */
#define BT_SVG_NOT_FOLLOWED "?()"

typedef enum { BT_SVG_IN_ATTRIBUTE, BT_SVG_IN_STYLE_ATTRIBUTE, BT_SVG_IN_SHEET } bt_svg_place;

/* Whether the value is valid. It may be replaced by BT_SVG_NOT_FOLLOWED. */
bool bt_svg_check_value(uint32_t property, bt_svg_place place, const char **value);

/* In user units; NaN if it cannot be known. `metrics` has the parent's size. */
double bt_svg_font_size(const char *value, const bt_svg_metrics *metrics);

#define BT_SVG_MEDIUM_FONT_SIZE 16.0

#endif
