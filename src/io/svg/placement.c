/* By CSS Transforms 1. */
#include "io/svg/walk.h"

static bool has_box(const bt_svg_node *node, const char *name) {
  return bt_svg_is_word(node->source.style->values[BT_SVG_TRANSFORM_BOX], name);
}

static bool has_transform(const bt_svg_node *node) {
  const bt_svg_style *style = node->source.style;
  return style->values[BT_SVG_TRANSFORM] ? bt_svg_has(style, BT_SVG_TRANSFORM)
                                         : bt_svg_node_value(node, BT_SVG_TRANSFORM) != NULL;
}

bool bt_svg_needs_measure(const bt_svg_node *node) {
  return (has_box(node, "fill-box") || has_box(node, "content-box")) && has_transform(node);
}

static batten_status transform_about(const bt_svg_node *node, const char *origin_text,
                                     const bt_svg_box *box, bt_affine *map) {
  const bt_svg_metrics *metrics = &node->source.metrics;
  const char *property = node->source.style->values[BT_SVG_TRANSFORM];
  BT_TRY(property ? bt_svg_transform_property(property, metrics, box, map)
                  : bt_svg_transform_attribute(bt_svg_node_value(node, BT_SVG_TRANSFORM), map));
  const bool only_shifts =
      map->rows[0][0] == 1 && map->rows[1][1] == 1 && map->rows[0][1] == 0 && map->rows[1][0] == 0;
  if (only_shifts || (!origin_text && box->corner[0] == 0 && box->corner[1] == 0))
    return BATTEN_OK;
  double origin[2];
  BT_TRY(bt_svg_transform_origin(origin_text, metrics, box, origin));
  if (isnan(origin[0] + origin[1]))
    return bt_unsupported(
        "the transform's origin depends on the size of a window or of text, or on "
        "a stroke-box");
  *map = bt_affine_compose(bt_affine_translation(origin[0], origin[1], 0), *map);
  *map = bt_affine_compose(*map, bt_affine_translation(-origin[0], -origin[1], 0));
  return BATTEN_OK;
}

batten_status bt_svg_find_transform(const bt_svg_node *node, const bt_svg_measure *measure,
                                    bt_affine *map) {
  const bt_svg_style *style = node->source.style;
  const double *viewport = node->source.metrics.viewport;
  *map = bt_affine_identity();
  if (!has_transform(node))
    return BATTEN_OK;
  bt_svg_box box = {{0, 0}, {viewport[0], viewport[1]}};
  if (measure && !measure->is_unknown) {
    const bt_figure_bounds *bounds = &measure->bounds;
    /* The x and y of a `use` count as one more transform, and so not towards its own box. */
    double shift[2] = {0};
    if (node->source.element->tag == BT_SVG_USE)
      BT_TRY(bt_svg_read_pair(&node->source, BT_SVG_X, shift));
    for (int k = 0; k < 2; k++) {
      const bool is_empty = bounds->low[k] > bounds->high[k];
      box.corner[k] = is_empty ? 0 : bounds->low[k] - shift[k];
      box.size[k] = is_empty ? 0 : bounds->high[k] - bounds->low[k];
    }
  } else if (style->values[BT_SVG_TRANSFORM_BOX] && !has_box(node, "view-box")) {
    box = (bt_svg_box){{NAN, NAN}, {NAN, NAN}};
  }
  return transform_about(node, style->values[BT_SVG_TRANSFORM_ORIGIN], &box, map);
}

batten_status bt_svg_find_root_transform(const bt_svg_node *node, const bt_svg_viewport *viewport,
                                         bt_affine *map) {
  const char *origin = node->source.style->values[BT_SVG_TRANSFORM_ORIGIN];
  *map = bt_affine_identity();
  if (!has_transform(node))
    return BATTEN_OK;
  BT_TRY(transform_about(node, origin ? origin : "center", &viewport->box, map));
  *map = bt_affine_compose(bt_svg_inverse(&viewport->fit), bt_affine_compose(*map, viewport->fit));
  return BATTEN_OK;
}
