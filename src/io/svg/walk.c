/* Goes down the tree as a browser would, and on through what only release 0.1 drew. */
#include "io/svg/walk.h"
#include "io/svg/properties.h"
#include "io/svg/released.h"

/* What a node points to, for as long as the walk is inside it. */
typedef struct {
  bt_svg_style style;
  bt_svg_clip path_clip, viewport_clip;
  bt_svg_layer layer;
  bt_svg_measure measure;
  bool is_measured;
} storage;

static batten_status visit(bt_svg_walk *walk, const bt_svg_element *element,
                           const bt_svg_node *parent, bool is_target);

/* The reader's language is English, and it has the one extension that all browsers have. */
static bool meets_conditions(const bt_svg_document *document, const bt_svg_element *element) {
  const char *extensions = bt_svg_value(document, element, BT_SVG_EXTENSIONS);
  if (extensions && !bt_svg_is_word(extensions, "http://www.w3.org/1999/xhtml"))
    return false;
  const char *languages = bt_svg_value(document, element, BT_SVG_LANGUAGE);
  if (!languages)
    return true;
  bt_svg_scanner scanner = bt_svg_scan("", languages);
  do {
    bt_svg_peek(&scanner);
    if (strncmp(scanner.at, "en-", strlen("en-")) == 0 || bt_svg_take_word(&scanner, "en"))
      return true;
    scanner.at += strcspn(scanner.at, ",");
  } while (bt_svg_take(&scanner, ','));
  return false;
}

static batten_status visit_children(bt_svg_walk *walk, const bt_svg_node *node) {
  const bt_svg_document *document = walk->document;
  const bt_svg_element *element = node->source.element;
  if (element + 1 == bt_svg_end(document, element))
    return BATTEN_OK;
  bt_svg_node parent = *node;
  parent.is_shown &= !bt_svg_is_shape(element->tag) && element->tag != BT_SVG_USE;
  for (const bt_svg_element *child = element + 1;
       child < bt_svg_end(document, element) && (parent.is_shown || parent.is_released);
       child = bt_svg_end(document, child)) {
    BT_TRY(visit(walk, child, &parent, false));
    if (element->tag == BT_SVG_SWITCH && !child->is_foreign && meets_conditions(document, child))
      parent.is_shown = false;
  }
  return BATTEN_OK;
}

static batten_status place_use(bt_svg_node *node, const bt_svg_element *target) {
  const char *link = bt_svg_link(node->source.document, node->source.element);
  if (!link || *link != '#')
    return bt_unsupported("use is read only with an href to an #id in the same file");
  if (!target)
    return bt_invalid("\"%.80s\" is not defined in this file", link + 1);
  double shift[2] = {0};
  BT_TRY(bt_svg_read_pair(&node->source, BT_SVG_X, shift));
  node->placement =
      bt_affine_compose(node->placement, bt_affine_translation(shift[0], shift[1], 0));
  bt_svg_source attributes = node->source;
  attributes.style = NULL;
  const bool needs_size = target->tag == BT_SVG_SYMBOL || target->tag == BT_SVG_SVG;
  return needs_size ? bt_svg_read_pair(&attributes, BT_SVG_WIDTH, node->given_size) : BATTEN_OK;
}

static void add_clip(bt_svg_node *node, bt_svg_clip *clip) {
  clip->outer = node->clip;
  node->clip = clip;
}

/* One that names nothing clips nothing. */
static batten_status add_clipping_path(bt_svg_walk *walk, bt_svg_node *node, bt_svg_clip *clip) {
  const char *value = node->source.style->values[BT_SVG_CLIP_PATH];
  if (!bt_svg_has(node->source.style, BT_SVG_CLIP_PATH) || node->measure)
    return BATTEN_OK;
  const bt_svg_element *path = bt_svg_url_target(walk->document, value);
  if (strchr(value, '#') && !(path && path->tag == BT_SVG_CLIP_PATH_ELEMENT))
    return BATTEN_OK;
  BT_TRY(bt_svg_clip_to_path(&node->source, &node->placement, &walk->figure, clip));
  add_clip(node, clip);
  return BATTEN_OK;
}

static batten_status enter_viewport(bt_svg_walk *walk, bt_svg_node *node, bt_svg_clip *clip) {
  bt_svg_viewport viewport = {0};
  BT_TRY(bt_svg_refuse_on_failure(
      walk, node, bt_svg_inner_viewport(&node->source, node->given_size, &viewport)));
  if (!node->is_shown)
    return BATTEN_OK;
  if (viewport.is_empty)
    return bt_svg_hide(walk, node);
  const char *overflow = node->source.style->values[BT_SVG_OVERFLOW];
  if (!bt_svg_is_word(overflow, "visible") && !bt_svg_is_word(overflow, "auto") &&
      !isnan(viewport.box.size[0] + viewport.box.size[1])) {
    *clip = bt_svg_clip_to_box(BT_SVG_VIEWPORT_EDGE, &viewport.box, &node->placement);
    add_clip(node, clip);
  }
  node->placement = bt_affine_compose(node->placement, viewport.fit);
  memcpy(node->source.metrics.viewport, viewport.size, sizeof viewport.size);
  return BATTEN_OK;
}

/* The node has its style and its transform by now. */
static batten_status draw_content(bt_svg_walk *walk, bt_svg_node *node, storage *own) {
  const bt_svg_element *element = node->source.element;
  const bool is_viewport = element->tag == BT_SVG_SVG || element->tag == BT_SVG_SYMBOL;
  const bt_svg_element *target =
      element->tag == BT_SVG_USE ? bt_svg_target(walk->document, element) : NULL;
  if (node->is_shown && element->tag == BT_SVG_USE)
    BT_TRY(bt_svg_refuse_on_failure(walk, node, place_use(node, target)));
  if (node->is_shown && is_viewport && node->depth > 0)
    BT_TRY(enter_viewport(walk, node, &own->viewport_clip));
  if (node->is_shown)
    BT_TRY(add_clipping_path(walk, node, &own->path_clip));
  if (bt_svg_is_shape(element->tag)) {
    const bool reserves = node->is_released;
    BT_TRY(bt_svg_draw_shape(walk, node));
    if (reserves)
      BT_TRY(bt_canvas_hide_reserved(&walk->canvas, node->name));
  }
  if (target && (node->is_shown || node->is_released))
    BT_TRY(visit(walk, target, node, true));
  return visit_children(walk, node);
}

/* Finds the box around what the node holds, in its own coordinates, unless that is done. */
static batten_status measure_node(bt_svg_walk *walk, const bt_svg_node *node, storage *own) {
  if (own->is_measured)
    return BATTEN_OK;
  bt_svg_node copy = *node;
  copy.is_copy = true;
  copy.is_released = false;
  copy.placement = bt_affine_identity();
  copy.measure = &own->measure;
  own->measure = (bt_svg_measure){.bounds = BT_EMPTY_BOUNDS};
  own->is_measured = true;
  return draw_content(walk, &copy, own);
}

/* As in browsers, a group's box holds the boxes of its children, which is loose if they turn. */
static batten_status add_to_measure(bt_svg_walk *walk, const bt_svg_node *node, storage *own) {
  BT_TRY(measure_node(walk, node, own));
  node->measure->is_unknown |= own->measure.is_unknown;
  bt_figure_add_box(&own->measure.bounds, &node->placement, &node->measure->bounds);
  return BATTEN_OK;
}

static batten_status apply_transform(bt_svg_walk *walk, bt_svg_node *node, storage *own) {
  if (bt_svg_needs_measure(node))
    BT_TRY(measure_node(walk, node, own));
  bt_affine map;
  BT_TRY(bt_svg_refuse_on_failure(
      walk, node, bt_svg_find_transform(node, own->is_measured ? &own->measure : NULL, &map)));
  if (!node->is_shown)
    return BATTEN_OK;
  node->placement = bt_affine_compose(node->placement, map);
  return bt_svg_determinant(&map) == 0 ? bt_svg_hide(walk, node) : BATTEN_OK;
}

static batten_status enter_page(bt_svg_walk *walk, bt_svg_node *node, bt_svg_clip *clip) {
  bt_svg_viewport viewport;
  bt_page page;
  bool is_sound;
  bt_svg_root_viewport(&node->source, &viewport, &page, &is_sound);
  bt_model_set_page(walk->canvas.model, page);
  if (!is_sound)
    BT_TRY(bt_svg_omit(walk, node, "a width, height or viewBox of the root that is not valid"));
  if (viewport.is_empty)
    return bt_svg_hide(walk, node);
  BT_TRY(bt_svg_refuse_on_failure(walk, node,
                                  bt_svg_find_root_transform(node, &viewport, &node->placement)));
  memcpy(node->source.metrics.viewport, viewport.size, sizeof viewport.size);
  const bt_svg_box box = {{page.corner[0], page.corner[1]}, {page.size[0], page.size[1]}};
  *clip = bt_svg_clip_to_box(BT_SVG_PAGE_EDGE, &box, &node->placement);
  if (clip->is_parallelogram)
    add_clip(node, clip);
  return BATTEN_OK;
}

/* Inkscape marks its layers. Illustrator and CorelDRAW write theirs as the outermost groups. */
static void enter_layer(bt_svg_node *node, bt_svg_layer *layer) {
  const bool is_marked = bt_svg_is_word(bt_svg_node_value(node, BT_SVG_GROUP_MODE), "layer");
  if (!is_marked && node->depth != 1)
    return;
  const char *label = bt_svg_node_value(node, is_marked ? BT_SVG_LABEL : BT_SVG_DATA_NAME);
  *layer = (bt_svg_layer){.name = label ? label : bt_svg_node_value(node, BT_SVG_ID)};
  if (layer->name)
    node->layer = layer;
}

static batten_status report_effects(bt_svg_walk *walk, const bt_svg_node *node) {
  const bt_svg_style *style = node->source.style;
  if (bt_svg_has(style, BT_SVG_MASK))
    BT_TRY(bt_svg_omit(walk, node, "masks"));
  if (bt_svg_has(style, BT_SVG_FILTER))
    BT_TRY(bt_svg_remark(walk, node, "not applied: filters"));
  const bt_svg_element *end = bt_svg_end(walk->document, node->source.element);
  for (const bt_svg_element *child = node->source.element + 1; child < end;
       child = bt_svg_end(walk->document, child))
    if (bt_svg_is_animation(child->tag) && !bt_svg_link(walk->document, child))
      BT_TRY(bt_svg_omit(walk, node, "animations"));
  for (uint32_t i = BT_SVG_FOLLOWED_COUNT; i < BT_SVG_PROPERTY_COUNT; i++)
    if (bt_svg_has(style, i))
      return bt_svg_omit(walk, node, "styles that animate, or that move without `transform`");
  return BATTEN_OK;
}

static batten_status omit_element(bt_svg_walk *walk, bt_svg_node *node) {
  const uint32_t tag = node->source.element->tag;
  node->is_shown = false;
  if (node->measure)
    node->measure->is_unknown = true;
  return bt_svg_omit(walk, node,
                     tag == BT_SVG_TEXT || tag == BT_SVG_FLOW_ROOT ? "pieces of text"
                     : tag == BT_SVG_IMAGE                         ? "images"
                     : tag == BT_SVG_FOREIGN_OBJECT                ? "foreign objects"
                                                                   : "elements of other kinds");
}

static batten_status find_style(bt_svg_walk *walk, bt_svg_node *node, bool is_target,
                                bt_svg_style *style) {
  bt_svg_source *source = &node->source;
  const batten_status status =
      bt_css_enter(&walk->matcher, source->element, is_target, &node->position);
  BT_TRY(bt_text_locate_error(walk->canvas.text, source->element->line_number, status));
  bt_svg_cascade(&walk->matcher, source->element, source->style, &source->metrics, style);
  source->style = style;
  source->metrics.font_size = style->font_size;
  if (node->depth == 0)
    source->metrics.root_font_size = style->font_size;
  return BATTEN_OK;
}

/* Styles and places a node that is shown so far, or finds that it is not. */
static batten_status enter(bt_svg_walk *walk, bt_svg_node *node, bool is_target, storage *own) {
  const bt_svg_element *element = node->source.element;
  const uint32_t tag = element->tag;
  BT_TRY(find_style(walk, node, is_target, &own->style));
  const char *display = own->style.values[BT_SVG_DISPLAY];
  const bool has_no_box = bt_svg_is_word(display, "contents");
  const bool is_container = tag == BT_SVG_G || tag == BT_SVG_USE;
  const bool is_nested_link =
      tag == BT_SVG_A && !is_target && walk->document->elements.items[element->parent].tag == tag;
  if (bt_svg_is_word(display, "none") || is_nested_link || (has_no_box && !is_container) ||
      !meets_conditions(walk->document, element) ||
      (!has_no_box && !node->measure && bt_svg_is_zero(&own->style, BT_SVG_OPACITY)))
    return bt_svg_hide(walk, node);
  if (!bt_svg_is_shape(tag) && !bt_svg_is_structure(tag))
    return omit_element(walk, node);
  if (tag == BT_SVG_G)
    enter_layer(node, &own->layer);
  if (has_no_box)
    return BATTEN_OK;
  BT_TRY(report_effects(walk, node));
  return node->depth == 0 ? enter_page(walk, node, &own->viewport_clip)
                          : apply_transform(walk, node, own);
}

static batten_status visit(bt_svg_walk *walk, const bt_svg_element *element,
                           const bt_svg_node *parent, bool is_target) {
  const bt_svg_document *document = walk->document;
  bt_svg_node node = *parent;
  node.source.element = element;
  node.depth++;
  node.is_copy |= is_target;
  if (node.is_copy)
    BT_TRY(bt_svg_charge(walk, &node, 1 + element->size / BT_SVG_BYTES_PER_COST));
  node.is_shown &= !element->is_foreign && !bt_svg_never_draws(element->tag) &&
                   (is_target || element->tag != BT_SVG_SYMBOL);
  node.is_released = node.is_released && bt_svg_release_drew(document, element, is_target);
  if (!node.is_shown && !node.is_released)
    return BATTEN_OK;
  BT_TRY(bt_canvas_check_depth(&walk->canvas, node.depth, element->line_number));
  const char *id = node.depth > 0 ? bt_svg_value(document, element, BT_SVG_ID) : NULL;
  node.name = id ? id : node.name;
  for (int k = 0; k < 2 && !(is_target && element->tag != BT_SVG_USE); k++)
    node.given_size[k] = NAN;

  const bool was_refused = node.is_released && bt_svg_release_refused(document, element);
  if (was_refused) {
    walk->canvas.reserved = 1;
    node.is_released = false;
  }
  storage own;
  own.is_measured = false;
  if (node.is_shown)
    BT_TRY(enter(walk, &node, is_target, &own));
  if (node.is_shown && node.measure)
    BT_TRY(add_to_measure(walk, &node, &own));
  else if (node.is_shown || node.is_released)
    BT_TRY(draw_content(walk, &node, &own));
  return was_refused ? bt_canvas_hide_reserved(&walk->canvas, node.name) : BATTEN_OK;
}

batten_status bt_svg_draw_root(bt_svg_walk *walk) {
  const bt_svg_style initial = {.font_size = BT_SVG_MEDIUM_FONT_SIZE};
  const bt_svg_metrics metrics = {{NAN, NAN}, initial.font_size, initial.font_size};
  const bt_svg_node window = {.source = {walk->document, NULL, &initial, metrics},
                              .depth = -1,
                              .is_shown = true,
                              .is_released = true,
                              .placement = bt_affine_identity()};
  return visit(walk, walk->document->elements.items, &window, false);
}
