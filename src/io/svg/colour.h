/* The values of fill, stroke and color. */
#ifndef BT_SVG_COLOUR_H
#define BT_SVG_COLOUR_H

#include "io/svg/scanner.h"
#include <stdint.h>

typedef enum {
  BT_SVG_BAD_PAINT, /* the value is not valid */
  BT_SVG_NO_PAINT,  /* or a colour that is wholly transparent */
  BT_SVG_RGB,
  BT_SVG_CURRENT_COLOUR,
  BT_SVG_SERVER,       /* url(...): a gradient or a pattern */
  BT_SVG_UNKNOWN_PAINT /* such as a colour in another space */
} bt_svg_paint_kind;

typedef struct {
  bt_svg_paint_kind kind;
  uint32_t rgb;
  const char *fallback; /* what follows a server; may be empty */
} bt_svg_paint;

bt_svg_paint bt_svg_parse_paint(const char *value);

bool bt_svg_take_colour_name(bt_svg_scanner *scanner, uint32_t *rgb);

#endif
