/* One shape: its curves, and what a browser would show of it that they do not. */
#include "io/svg/released.h"
#include "io/svg/walk.h"
#include <float.h>

batten_status bt_svg_omit(bt_svg_walk *walk, const bt_svg_node *node, const char *what) {
  return node->measure ? BATTEN_OK
                       : bt_canvas_omit(&walk->canvas, what, node->source.element->line_number);
}

batten_status bt_svg_remark(bt_svg_walk *walk, const bt_svg_node *node, const char *what) {
  return node->measure ? BATTEN_OK
                       : bt_canvas_remark(&walk->canvas, what, node->source.element->line_number);
}

batten_status bt_svg_hide(bt_svg_walk *walk, bt_svg_node *node) {
  node->is_shown = false;
  return bt_svg_remark(walk, node, "left out: hidden or unpainted elements");
}

batten_status bt_svg_refuse_on_failure(bt_svg_walk *walk, bt_svg_node *node,
                                       batten_status outcome) {
  if (outcome == BATTEN_OK || outcome == BATTEN_NO_MEMORY)
    return outcome;
  node->is_shown = false;
  if (node->measure) {
    node->measure->is_unknown = true;
    return BATTEN_OK;
  }
  BT_TRY(bt_canvas_refuse(&walk->canvas, bt_svg_label(node), outcome));
  return node->is_copy ? bt_svg_charge(walk, node, BT_CURVE_COST) : BATTEN_OK;
}

static bool has_markers(const bt_svg_node *node) {
  if (node->source.element->tag > BT_SVG_LINE)
    return false;
  for (uint32_t i = BT_SVG_MARKER_START; i <= BT_SVG_MARKER_END; i++) {
    const char *value = node->source.style->values[i];
    if (value && bt_svg_url_target(node->source.document, value))
      return true;
  }
  return false;
}

static batten_status report_clipping(bt_svg_walk *walk, const bt_svg_node *node) {
  const bt_svg_clip *clip = bt_svg_find_cutting_clip(node->clip, &walk->figure, &node->placement);
  if (!clip)
    return BATTEN_OK;
  if (clip->kind == BT_SVG_PAGE_EDGE)
    return bt_svg_remark(walk, node, "read whole: shapes that leave the page");
  return bt_svg_omit(walk, node,
                     clip->kind == BT_SVG_CLIPPING_PATH ? "the clipping of shapes by paths"
                                                        : "the clipping of shapes by viewports");
}

static batten_status report_painting(bt_svg_walk *walk, const bt_svg_node *node,
                                     const bt_svg_painting *painting) {
  const bt_svg_style *style = node->source.style;
  if (painting->has_pattern)
    BT_TRY(bt_svg_omit(walk, node, "patterns"));
  if (painting->has_unknown_paint || style->has_unknown_value)
    BT_TRY(bt_svg_omit(walk, node, "styles with var(), calc() or colours of other kinds"));
  if (painting->is_stroked && bt_svg_has(style, BT_SVG_STROKE_DASHARRAY) &&
      strpbrk(style->values[BT_SVG_STROKE_DASHARRAY], "123456789("))
    BT_TRY(bt_svg_remark(walk, node, "read as solid: dashed strokes"));
  if (!painting->is_stroked && node->source.element->tag == BT_SVG_LINE)
    BT_TRY(bt_svg_remark(walk, node,
                         "read, though a browser would not show them: lines with no stroke"));
  return report_clipping(walk, node);
}

static batten_status add_curves(bt_svg_walk *walk, const bt_svg_node *node,
                                const bt_svg_painting *painting) {
  bt_svg_layer *layer = node->layer;
  if (layer && !layer->number)
    BT_TRY(bt_layers_find(bt_model_layers(walk->canvas.model), layer->name, &layer->number));
  const double width = painting->stroke_width * sqrt(fabs(bt_svg_determinant(&node->placement)));
  const bt_pen pen = {painting->ink, layer ? layer->number : 0,
                      width <= FLT_MAX ? (float)width : 0};
  for (size_t i = 0; i < walk->figure.ends.count; i++) {
    batten_curve_desc spline;
    BT_TRY(bt_figure_spline(&walk->figure, i, &spline));
    BT_TRY(bt_canvas_draw(&walk->canvas, bt_svg_label(node), &spline, &node->placement, pen));
  }
  return BATTEN_OK;
}

static size_t cost_of(const bt_figure *figure) {
  size_t cost = figure->ends.count * (BT_CURVE_COST + 1);
  for (size_t i = 0; i < figure->segments.count; i++)
    cost += (size_t)figure->segments.items[i].degree;
  return cost;
}

/* *traced is how the tracing went, and is kept as a refusal unless memory ran out. */
static batten_status reserve_indices(bt_svg_walk *walk, bt_svg_node *node, batten_status *traced) {
  *traced = bt_svg_release_trace(walk->document, node->source.element, &walk->figure);
  if (*traced == BATTEN_NO_MEMORY)
    return *traced;
  walk->canvas.reserved = *traced == BATTEN_OK ? walk->figure.ends.count : 1;
  node->is_released = *traced == BATTEN_OK;
  return BATTEN_OK;
}

batten_status bt_svg_draw_shape(bt_svg_walk *walk, bt_svg_node *node) {
  const bt_svg_source *source = &node->source;
  bt_svg_painting painting = {0};
  if (node->is_shown && !node->measure) {
    painting = bt_svg_paint_shape(walk->document, source->style, &source->metrics);
    if (has_markers(node))
      BT_TRY(bt_svg_omit(walk, node, "markers"));
    if (!painting.is_filled && !painting.is_stroked)
      BT_TRY(bt_svg_hide(walk, node));
  }
  const char *styled_path = node->is_shown ? source->style->values[BT_SVG_D] : NULL;
  batten_status traced = BATTEN_OK;
  bool is_traced = false;
  bt_figure_clear(&walk->figure);
  if (node->is_released) {
    BT_TRY(reserve_indices(walk, node, &traced));
    /* Paths and lists of points have no lengths, and so come out as they did then. */
    is_traced = source->element->tag < BT_SVG_LINE && !styled_path;
  }
  size_t cost = walk->canvas.reserved * BT_CURVE_COST;
  if (node->is_shown && !is_traced)
    traced = bt_svg_trace(source, &walk->figure);
  if ((node->is_copy && !node->measure) || styled_path) { /* measuring takes no memory */
    /* Its attributes were charged for as it was met. */
    const size_t paid = node->is_copy ? 1 + source->element->size / BT_SVG_BYTES_PER_COST : 0;
    cost = bt_max_size(cost, cost_of(&walk->figure));
    cost += styled_path ? strlen(styled_path) / BT_SVG_BYTES_PER_COST : 0;
    BT_TRY(bt_svg_charge(walk, node, cost - bt_min_size(cost, paid)));
  }
  if (!node->is_shown)
    return BATTEN_OK;
  BT_TRY(bt_svg_refuse_on_failure(walk, node, traced));
  if (node->measure)
    bt_figure_add_bounds(&walk->figure, &node->placement, &node->measure->bounds);
  if (node->measure || walk->figure.ends.count == 0)
    return BATTEN_OK;
  BT_TRY(report_painting(walk, node, &painting));
  return add_curves(walk, node, &painting);
}
