/* A bounding volume hierarchy over the Bézier patches of a surface, or of a curve given as one. */
#ifndef BT_SPAN_TREE_H
#define BT_SPAN_TREE_H

#include "core/array.h"
#include "core/box.h"
#include <batten/surface.h>

/* Its lower child comes right behind it. */
typedef struct {
  bt_box box;
  size_t upper; /* its other child, or 0 in a leaf, which is one patch */
  size_t patch;
} bt_span_node;

/* Makes patch number `patch`, of the spans that start at two knots, and returns its box. A curve's
 * patches come in order. */
typedef bt_box bt_add_patch_fn(void *context, size_t patch, size_t span_u, size_t span_v);

/* Appends the spans that are not empty, for u and for v. */
batten_status bt_list_spans(const batten_surface_desc *desc, bt_indices *spans);

/* `nodes` takes two for each patch. */
void bt_span_tree_build(const bt_indices *spans, bt_add_patch_fn *add_patch, void *context,
                        bt_span_node *nodes);

#endif
