/* The cascade: the values that an element's properties end up with, and how they paint it. */
#ifndef BT_SVG_STYLE_H
#define BT_SVG_STYLE_H

#include "io/svg/matcher.h"
#include "io/svg/scanner.h"

typedef struct {
  const char *values[BT_SVG_PROPERTY_COUNT]; /* NULL for the initial value */
  double font_size;
  double stroke_font_size; /* of the element that set the stroke's width, which may be in em */
  bool has_unknown_value;  /* here or above, something that decides what shows is not followed */
} bt_svg_style;

/* For the element that the matcher entered last. `metrics` are the parent's. */
void bt_svg_cascade(const bt_css_matcher *matcher, const bt_svg_element *element,
                    const bt_svg_style *parent, const bt_svg_metrics *metrics, bt_svg_style *style);

/* Whether the property has a value other than `none`. */
bool bt_svg_has(const bt_svg_style *style, uint32_t property);

/* Of an opacity or a width. */
bool bt_svg_is_zero(const bt_svg_style *style, uint32_t property);

typedef struct {
  bool is_filled, is_stroked; /* neither, if it is not visible */
  bt_ink ink;                 /* of the stroke, or else of the fill */
  double stroke_width;        /* in user units; 0 if there is no stroke, or it is not known */
  bool has_pattern, has_unknown_paint;
} bt_svg_painting;

bt_svg_painting bt_svg_paint_shape(const bt_svg_document *document, const bt_svg_style *style,
                                   const bt_svg_metrics *metrics);

/* What 100% is for a length that lies along neither axis. */
static inline double bt_svg_diagonal(const bt_svg_metrics *metrics) {
  const double *size = metrics->viewport;
  return sqrt((size[0] * size[0] + size[1] * size[1]) / 2);
}

#endif
