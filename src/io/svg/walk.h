/* Drawing a document: walk.c goes down the tree, placement.c moves each element, draw.c draws the
 * shapes, and cost.c finds beforehand what all that would take. */
#ifndef BT_SVG_WALK_H
#define BT_SVG_WALK_H

#include "io/svg/clip.h"
#include "io/svg/viewport.h"

typedef struct {
  bt_canvas canvas;
  const bt_svg_document *document;
  bt_css_matcher matcher;
  bt_figure figure;
  size_t own_cost, copied_cost; /* of each element once; of those that were gone through again */
} bt_svg_walk;

typedef struct {
  const char *name;
  uint32_t number; /* in the model; 0 until something is drawn on it */
} bt_svg_layer;

/* The box around an element's geometry, whether that is painted or not. */
typedef struct {
  bt_figure_bounds bounds;
  bool is_unknown; /* it holds something that cannot be measured, such as text */
} bt_svg_measure;

/* An element as it is met on the way down. A `use` may bring it about more than once. */
typedef struct {
  bt_svg_source source;
  const char *name;
  int depth;
  bool is_copy;     /* it lies within a `use`, or is being measured */
  bool is_shown;    /* nothing so far keeps a browser from drawing it */
  bool is_released; /* release 0.1 drew it, so that its shapes have indices to keep */

  /* These hold only while it is shown. */
  bt_css_position position;
  bt_affine placement;
  const bt_svg_clip *clip;
  bt_svg_layer *layer;     /* or NULL */
  double given_size[2];    /* by the `use` that names it, or NaN */
  bt_svg_measure *measure; /* if not NULL, shapes go there and nothing goes to the canvas */
} bt_svg_node;

static inline const char *bt_svg_node_value(const bt_svg_node *node, uint32_t name) {
  return bt_svg_value(node->source.document, node->source.element, name);
}

static inline bt_label bt_svg_label(const bt_svg_node *node) {
  return (bt_label){node->name, node->source.element->line_number};
}

/* Fails if a `use` contains itself, or if the copies would be too many. Sets `own_cost`. */
batten_status bt_svg_check_cost(bt_svg_walk *walk);

/* Counts work on a copy that the check could not foresee, and fails past the same limit. */
batten_status bt_svg_charge(bt_svg_walk *walk, const bt_svg_node *node, size_t cost);

/* Path data takes about this many bytes or fewer for a control point. */
enum { BT_SVG_BYTES_PER_COST = 16 };

batten_status bt_svg_draw_root(bt_svg_walk *walk);

/* Whether the node's transform needs its box measured. */
bool bt_svg_needs_measure(const bt_svg_node *node);

/* The node's own transform, about its origin. A failure is a reason to refuse the node. */
batten_status bt_svg_find_transform(const bt_svg_node *node, const bt_svg_measure *measure,
                                    bt_affine *map);

/* The same for the root, whose transform moves the page. The result is in its user units. */
batten_status bt_svg_find_root_transform(const bt_svg_node *node, const bt_svg_viewport *viewport,
                                         bt_affine *map);

/* Reserves the indices that the release gave to a shape, and draws it if it is shown. */
batten_status bt_svg_draw_shape(bt_svg_walk *walk, bt_svg_node *node);

/* These four say nothing while the node is being measured. The last two end its being shown. */
batten_status bt_svg_omit(bt_svg_walk *walk, const bt_svg_node *node, const char *what);
batten_status bt_svg_remark(bt_svg_walk *walk, const bt_svg_node *node, const char *what);
batten_status bt_svg_hide(bt_svg_walk *walk, bt_svg_node *node);
batten_status bt_svg_refuse_on_failure(bt_svg_walk *walk, bt_svg_node *node, batten_status outcome);

#endif
