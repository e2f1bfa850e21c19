/* Grids, of a surface or of two plans. */
#ifndef BT_GRID_H
#define BT_GRID_H

#include "spline/stencil.h"
#include "spline/surface.h"

typedef struct {
  const bt_axis *axis;
  bt_samples samples;
  const bt_stencil *stencils; /* a plan's, indexed by `single`; NULL: work them out */
} bt_grid_side;

/* Checks the options and outputs, then evaluates. */
batten_status bt_grid_evaluate(const bt_surface_data *surface, bt_fit fit, bt_grid_side u,
                               bt_grid_side v, void *points, void *normals, bool single,
                               const batten_options *options);

#endif
