/* Bounds on a spline surface's second derivatives, from its control net. */
#ifndef BT_TESSELLATE_DERIVATIVE_BOUNDS_H
#define BT_TESSELLATE_DERIVATIVE_BOUNDS_H

#include "brep/face_surface.h"
#include "core/watch.h"
#include "tessellate/patch_bounds.h"

/* A grid of cells over a range of (u, v), each within one pair of knot spans. Start from zeros. */
typedef struct {
  bt_doubles lines[2];  /* between the cells, with both ends */
  bt_doubles joints[2]; /* the lines across which the first derivatives may jump */
  double tear;          /* the most that the surface itself jumps, where two of those cross */
  BT_ARRAY(bt_second_derivatives) cells; /* row by row in u */
} bt_derivative_bounds;

/* The range may go round a seam. Leaves no cells if it is empty, or if a degree is over
 * BT_MAX_BOUNDED_DEGREE. Release the bounds even if this fails. */
batten_status bt_derivative_bounds_init(bt_derivative_bounds *bounds,
                                        const bt_face_surface *surface, bt_uv low, bt_uv high,
                                        const bt_watch *watch);

void bt_derivative_bounds_release(bt_derivative_bounds *bounds);

/* Over every cell that a box touches. */
bt_second_derivatives bt_derivative_bounds_in(const bt_derivative_bounds *bounds, bt_uv low,
                                              bt_uv high);

#endif
