/* A copy of a curve or surface as rational Bézier patches in space, under a hierarchy of boxes. */
#ifndef BT_PATCHES_H
#define BT_PATCHES_H

#include "measure/span_tree.h"

typedef struct {
  bt_vec3 point;
  double weight; /* at most 1 */
} bt_control_point;

typedef struct {
  bt_uv low, high;
} bt_uv_box;

typedef struct {
  size_t degree[2]; /* a curve's second is 0 */
  size_t count, patch_size;
  bt_uv_box domain;
  bt_span_node *nodes; /* one block: release this */
  bt_uv_box *boxes;    /* each patch's parameters */
  bt_control_point *points;
} bt_patches;

/* For a dim up to 3. On failure there is nothing to release. */
batten_status bt_patches_create(const batten_surface_desc *desc, bt_patches *patches);

/* The longest side of their box. */
BT_INLINE double bt_box_size(const bt_box *box) {
  const bt_vec3 sides = bt_sub(box->high, box->low);
  return bt_max(bt_max(sides.x, sides.y), sides.z);
}

#endif
