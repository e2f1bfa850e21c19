/* Where a segment or a flat triangle is farthest from a torus. Points are in the torus's frame. */
#ifndef BT_TESSELLATE_TORUS_EXTREMES_H
#define BT_TESSELLATE_TORUS_EXTREMES_H

#include "brep/surface.h"

/* Between its ends, which do not count: 0 if no point there is an extreme. Sets how far along. */
double bt_torus_farthest_on_segment(const bt_brep_surface *torus, bt_vec3 from, bt_vec3 to,
                                    double *fraction);

/* Likewise within its sides. Sets the point's barycentric coordinates. */
double bt_torus_farthest_in_triangle(const bt_brep_surface *torus, const bt_vec3 corners[3],
                                     double barycentric[3]);

#endif
