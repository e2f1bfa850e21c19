/* The syntax of CSS, and its blocks of declarations. */
#ifndef BT_SVG_CSS_H
#define BT_SVG_CSS_H

#include "io/svg/properties.h"
#include "io/text/names.h"

/* Overwrites the comments with blanks. The calls below expect that. */
void bt_css_blank_comments(char *text);

/* The first of the characters `stops` that is not within quotes or brackets, or else the end. */
char *bt_css_find(char *text, const char *stops);

/* What a block says of the properties in words.def. Declarations that are not valid do not count.
 */
typedef struct {
  bt_svg_place place;
  const char *values[BT_SVG_PROPERTY_COUNT]; /* NULL for those that it does not set */
  bool is_important[BT_SVG_PROPERTY_COUNT];
  bool sets_any;
  bool has_nested_rules; /* they are skipped */
} bt_css_block;

/* `text` is what stands between the braces. It is cut up, and the values point into it. */
void bt_css_read_block(const bt_names *words, char *text, bt_svg_place place, bt_css_block *block);

#endif
