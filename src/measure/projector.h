/* A shape prepared for closest points: projector.c builds it, and closest.c searches it. */
#ifndef BT_PROJECTOR_H
#define BT_PROJECTOR_H

#include "measure/minimum.h"
#include "measure/span_tree.h"
#include <batten/measure.h>

typedef struct {
  bt_uv low, high;
  bt_vec3 origin;
} bt_projector_patch;

enum { BT_PRODUCTS = 5 };

struct batten_projector {
  const batten_curve *curve; /* or else */
  const batten_surface *surface;
  size_t dim, rows, columns; /* of a product of patches; a curve's have one column */
  bool rational;
  bt_vec3 origin; /* taken off every point, so that distances keep their digits */
  double scale;   /* then applied to it, so that their squares stay in range */
  double accuracy;
  bt_uv domain[2];
  bt_span_node *nodes;
  bt_projector_patch *patches;
  /* For each patch, the control values of five patches of twice its degree: with P measured from
   * its origin, w^2 x, w^2 y, w^2 z, w^2 and w^2 P.P. Any point's squared distance is a sum of
   * them. */
  double *products;
};

#endif
