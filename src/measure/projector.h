#ifndef BT_PROJECTOR_H
#define BT_PROJECTOR_H

#include "measure/minimum.h"
#include <batten/measure.h>

/* A node's lower half comes right behind it. */
typedef struct {
  bt_box box;
  size_t upper; /* the node of its other half, or 0 if it is one patch */
  size_t patch;
} bt_projector_node;

struct batten_projector {
  const batten_curve *curve; /* or else */
  const batten_surface *surface;
  size_t dim, rows, columns; /* of a patch; a curve's have one column */
  bool rational;
  bt_xyz origin; /* taken off every point, so that distances keep their digits */
  double scale;  /* then applied to it, so that their squares stay in range */
  double accuracy;
  bt_uv domain[2];
  bt_projector_node *nodes;
  bt_uv (*corners)[2];
  double *patches; /* x, y, z and w, times the binomials that make products of patches plain sums */
  double *unscale; /* the inverse binomials of a product */
};

#endif
