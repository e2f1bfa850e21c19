/* The numbers that the known names have in every document. */
#ifndef BT_SVG_WORDS_H
#define BT_SVG_WORDS_H

#include <stdbool.h>
#include <stdint.h>

enum {
#define WORD(name, text) BT_SVG_##name,
#include "io/svg/words.def"
#undef WORD
  BT_SVG_WORD_COUNT,

  /* Each of these counts includes the one before. */
  BT_SVG_INHERITED_COUNT = BT_SVG_FONT_SIZE,
  BT_SVG_PRESENTATION_COUNT = BT_SVG_TRANSFORM,
  BT_SVG_FOLLOWED_COUNT = BT_SVG_TRANSLATE,
  BT_SVG_PROPERTY_COUNT = BT_SVG_ID
};

static inline bool bt_svg_is_shape(uint32_t tag) {
  return tag >= BT_SVG_PATH && tag <= BT_SVG_ELLIPSE;
}

static inline bool bt_svg_is_structure(uint32_t tag) {
  return tag >= BT_SVG_SVG && tag <= BT_SVG_DEFS;
}

static inline bool bt_svg_is_animation(uint32_t tag) {
  return tag >= BT_SVG_SET && tag <= BT_SVG_ANIMATE_TRANSFORM;
}

static inline bool bt_svg_never_draws(uint32_t tag) {
  return (tag >= BT_SVG_CLIP_PATH_ELEMENT && tag < BT_SVG_WORD_COUNT) || tag == BT_SVG_DEFS ||
         tag == BT_SVG_STYLE || tag == BT_SVG_MASK || tag == BT_SVG_FILTER;
}

#endif
