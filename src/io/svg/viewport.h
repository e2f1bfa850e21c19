/* The viewports of svg and symbol elements, and the page that the outermost makes. */
#ifndef BT_SVG_VIEWPORT_H
#define BT_SVG_VIEWPORT_H

#include "io/svg/shapes.h"
#include "io/svg/transform.h"

typedef struct {
  bt_svg_box box; /* in the coordinates outside it; its size is NaN where the window decides */
  bt_affine fit;  /* from the coordinates inside to those */
  double size[2]; /* what 100% is inside */
  bool is_empty;  /* it has no area, and shows nothing */
} bt_svg_viewport;

/* `size` is what a `use` gives, and otherwise NaN. */
batten_status bt_svg_inner_viewport(const bt_svg_source *source, const double size[2],
                                    bt_svg_viewport *viewport);

/* Outside the root, coordinates are CSS pixels. Its attributes count as missing if they are bad,
 * and *is_sound says whether none was. */
void bt_svg_root_viewport(const bt_svg_source *source, bt_svg_viewport *viewport, bt_page *page,
                          bool *is_sound);

#endif
