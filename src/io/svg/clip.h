/* Curves are never clipped. This tells whether a browser would cut some of one off. */
#ifndef BT_SVG_CLIP_H
#define BT_SVG_CLIP_H

#include "io/svg/shapes.h"
#include "io/svg/transform.h"

typedef enum { BT_SVG_PAGE_EDGE, BT_SVG_VIEWPORT_EDGE, BT_SVG_CLIPPING_PATH } bt_svg_clip_kind;

typedef struct bt_svg_clip {
  bt_svg_clip_kind kind;
  bool is_parallelogram;    /* any other region is taken to cut everything */
  bt_affine to_unit_square; /* from the model's coordinates */
  const struct bt_svg_clip *outer;
} bt_svg_clip;

/* `placement` takes the box into the model's coordinates. */
bt_svg_clip bt_svg_clip_to_box(bt_svg_clip_kind kind, const bt_svg_box *box,
                               const bt_affine *placement);

/* For an element with a clip-path. `figure` is scratch. */
batten_status bt_svg_clip_to_path(const bt_svg_source *source, const bt_affine *placement,
                                  bt_figure *figure, bt_svg_clip *clip);

/* The innermost of `clip` and those outside it that the placed figure leaves, or NULL. */
const bt_svg_clip *bt_svg_find_cutting_clip(const bt_svg_clip *clip, const bt_figure *figure,
                                            const bt_affine *placement);

#endif
