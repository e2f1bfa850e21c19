/* Transforms, as an attribute or as CSS gives them, and the maps of viewports. */
#ifndef BT_SVG_TRANSFORM_H
#define BT_SVG_TRANSFORM_H

#include "core/affine.h"
#include "io/svg/scanner.h"
#include <string.h>

typedef struct {
  double corner[2], size[2];
} bt_svg_box;

/* Values may be NULL throughout, for an attribute or a property that is not set. */
batten_status bt_svg_transform_attribute(const char *value, bt_affine *map);

/* Percentages are of `box`. BATTEN_INVALID for bad syntax, and BATTEN_UNSUPPORTED for what a
 * browser would follow. */
batten_status bt_svg_transform_property(const char *value, const bt_svg_metrics *metrics,
                                        const bt_svg_box *box, bt_affine *map);
batten_status bt_svg_transform_origin(const char *value, const bt_svg_metrics *metrics,
                                      const bt_svg_box *box, double origin[2]);

batten_status bt_svg_view_box(const char *value, bt_svg_box *box);

/* Fits the view box into the viewport, as the value of preserveAspectRatio says. */
bt_affine bt_svg_fit(const bt_svg_box *view_box, const bt_svg_box *viewport,
                     const char *aspect_ratio);

static inline double bt_svg_determinant(const bt_affine *map) {
  return map->rows[0][0] * map->rows[1][1] - map->rows[0][1] * map->rows[1][0];
}

/* Of a map of the plane. */
bt_affine bt_svg_inverse(const bt_affine *map);

#endif
