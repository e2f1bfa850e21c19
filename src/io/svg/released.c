#include "io/svg/released.h"
#include "io/svg/transform.h"

/* Whether the style attribute first sets a property to something that starts with `value`. */
static bool has_style(const char *text, const char *property, const char *value) {
  if (!text || !strstr(text, property))
    return false;
  bt_svg_scanner style = bt_svg_scan("style", text);
  for (; bt_svg_peek(&style); style.at += strcspn(style.at, ";"), bt_svg_take(&style, ';')) {
    if (strncmp(style.at, property, strlen(property)) != 0)
      continue;
    style.at += strlen(property);
    if (bt_svg_take(&style, ':') && bt_svg_peek(&style))
      return strncmp(style.at, value, strlen(value)) == 0;
  }
  return false;
}

static bool was_read(const bt_svg_element *element) {
  return bt_svg_is_shape(element->tag) || bt_svg_is_structure(element->tag);
}

bool bt_svg_release_drew(const bt_svg_document *document, const bt_svg_element *element,
                         bool is_target) {
  if (!was_read(element) || is_target)
    return was_read(element);
  const char *display = bt_svg_value(document, element, BT_SVG_DISPLAY);
  return element->tag != BT_SVG_DEFS && element->tag != BT_SVG_SYMBOL &&
         !(display && strcmp(display, "none") == 0) &&
         !has_style(bt_svg_value(document, element, BT_SVG_STYLE), "display", "none");
}

/* It did not look into the elements that it did not read. */
static bool was_found(const bt_svg_document *document, const bt_svg_element *target) {
  const uint32_t tag = target->tag;
  if (!was_read(target) && (target->is_foreign || bt_svg_never_draws(tag)) && tag != BT_SVG_MASK &&
      !(tag >= BT_SVG_CLIP_PATH_ELEMENT && tag <= BT_SVG_PATTERN))
    return false;
  for (int depth = 0; target->parent != 0 && depth < BT_MAX_NESTING; depth++) {
    target = document->elements.items + target->parent;
    if (!was_read(target))
      return false;
  }
  return true;
}

static bt_svg_source source_of(const bt_svg_document *document, const bt_svg_element *element) {
  return (bt_svg_source){document, element, NULL, {{NAN, NAN}, NAN, NAN}};
}

/* Today's reader takes more, even with nothing for relative lengths to refer to: 0%, 1Q, 1MM. */
static bool has_newer_unit(const bt_svg_document *document, const bt_svg_element *element,
                           uint32_t first, uint32_t last) {
  for (uint32_t i = 0; i < element->attribute_count; i++) {
    const bt_svg_attribute given = document->attributes.items[element->first_attribute + i];
    if (given.origin == BT_SVG_ATTRIBUTE && given.name >= first && given.name <= last &&
        strpbrk(document->text.items + given.value, "%qQPMCIN"))
      return true;
  }
  return false;
}

bool bt_svg_release_refused(const bt_svg_document *document, const bt_svg_element *element) {
  const char *transform = bt_svg_value(document, element, BT_SVG_TRANSFORM);
  bt_affine map;
  if (transform && bt_svg_transform_attribute(transform, &map) != BATTEN_OK)
    return true;
  if (element == document->elements.items)
    return false;
  const char *style = bt_svg_value(document, element, BT_SVG_STYLE);
  if (bt_svg_value(document, element, BT_SVG_VIEW_BOX) ||
      (has_style(style, "transform", "") && !has_style(style, "transform", "none")))
    return true;
  if (element->tag != BT_SVG_USE && element->tag != BT_SVG_SVG)
    return false;
  const bt_svg_source source = source_of(document, element);
  double position[2];
  if (bt_svg_read_pair(&source, BT_SVG_X, position) != BATTEN_OK ||
      has_newer_unit(document, element, BT_SVG_X, BT_SVG_Y))
    return true;
  const bt_svg_element *target = bt_svg_target(document, element);
  return element->tag == BT_SVG_USE && !(target && was_found(document, target));
}

batten_status bt_svg_release_trace(const bt_svg_document *document, const bt_svg_element *element,
                                   bt_figure *figure) {
  const bt_svg_source source = source_of(document, element);
  const bool has_sizes = element->tag >= BT_SVG_RECT;
  BT_TRY(bt_svg_trace(&source, figure));
  return has_sizes && has_newer_unit(document, element, BT_SVG_X, BT_SVG_R) ? BATTEN_UNSUPPORTED
                                                                            : BATTEN_OK;
}
