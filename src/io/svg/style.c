#include "io/svg/style.h"
#include "io/svg/colour.h"
#include "io/svg/properties.h"

typedef struct {
  const char *values[BT_SVG_PROPERTY_COUNT];
  uint64_t ranks[BT_SVG_PROPERTY_COUNT]; /* of those that have a value */
} winners;

static void offer(winners *best, uint32_t property, const char *value, uint64_t rank) {
  if (best->values[property] && rank < best->ranks[property])
    return;
  best->values[property] = value;
  best->ranks[property] = rank;
}

static void find_winners(const bt_css_matcher *matcher, const bt_svg_element *element,
                         winners *best) {
  const bt_svg_document *document = matcher->document;
  memset(best->values, 0, sizeof best->values);
  for (uint32_t i = 0; i < element->attribute_count; i++) {
    const bt_svg_attribute given = document->attributes.items[element->first_attribute + i];
    const char *value = document->text.items + given.value;
    if (given.origin != BT_SVG_ATTRIBUTE)
      offer(best, given.name, value,
            BT_CSS_INLINE_RANK | (given.origin == BT_SVG_IMPORTANT ? BT_CSS_IMPORTANT_RANK : 0));
    else if (given.name < BT_SVG_PRESENTATION_COUNT &&
             bt_svg_check_value(given.name, BT_SVG_IN_ATTRIBUTE, &value))
      offer(best, given.name, value, 0);
  }
  const bt_css_sheet *sheet = matcher->sheet;
  for (size_t i = 0; i < matcher->matched.count; i++) {
    uint32_t next = sheet->steps.items[matcher->matched.items[i]].first_declaration;
    for (; next != BT_NONE; next = sheet->declarations.items[next].next) {
      const bt_css_declaration *given = sheet->declarations.items + next;
      offer(best, given->property, given->value, given->rank);
    }
  }
}

/* Where NULL would let the attribute of that name count. */
static const char *initial_value(uint32_t property) {
  if (property == BT_SVG_TRANSFORM || property == BT_SVG_D)
    return "none";
  return property >= BT_SVG_X && property <= BT_SVG_R ? "auto" : NULL;
}

static const char *resolve_keywords(uint32_t property, const char *value,
                                    const bt_svg_style *parent) {
  const bool is_unset = bt_svg_is_word(value, "unset") || bt_svg_is_word(value, "revert");
  const bool inherits = bt_svg_is_word(value, "inherit") ||
                        (is_unset && property <= BT_SVG_FONT_SIZE) ||
                        (property == BT_SVG_COLOR && bt_svg_is_word(value, "currentcolor"));
  if (property == BT_SVG_FONT_SIZE)
    return inherits ? NULL : bt_svg_is_word(value, "initial") ? "medium" : value;
  if (inherits && parent->values[property])
    return parent->values[property];
  return inherits || is_unset || bt_svg_is_word(value, "initial") ? initial_value(property) : value;
}

static bool decides_what_shows(uint32_t property) {
  return (property >= BT_SVG_FILL_OPACITY && property <= BT_SVG_STROKE_WIDTH) ||
         property == BT_SVG_VISIBILITY || property == BT_SVG_DISPLAY || property == BT_SVG_OPACITY;
}

void bt_svg_cascade(const bt_css_matcher *matcher, const bt_svg_element *element,
                    const bt_svg_style *parent, const bt_svg_metrics *metrics,
                    bt_svg_style *style) {
  winners best;
  find_winners(matcher, element, &best);
  *style = (bt_svg_style){.has_unknown_value = parent->has_unknown_value};
  memcpy(style->values, parent->values, BT_SVG_INHERITED_COUNT * sizeof *style->values);
  for (uint32_t i = 0; i < BT_SVG_PROPERTY_COUNT; i++) {
    if (!best.values[i])
      continue;
    style->values[i] = resolve_keywords(i, best.values[i], parent);
    style->has_unknown_value |=
        decides_what_shows(i) && strcmp(best.values[i], BT_SVG_NOT_FOLLOWED) == 0;
  }
  const char *font_size = style->values[BT_SVG_FONT_SIZE];
  style->font_size = font_size ? bt_svg_font_size(font_size, metrics) : parent->font_size;
  const char *width = best.values[BT_SVG_STROKE_WIDTH];
  const bool sets_width = width && width == style->values[BT_SVG_STROKE_WIDTH];
  style->stroke_font_size = sets_width ? style->font_size : parent->stroke_font_size;
}

bool bt_svg_has(const bt_svg_style *style, uint32_t property) {
  return style->values[property] && !bt_svg_is_word(style->values[property], "none");
}

bool bt_svg_is_zero(const bt_svg_style *style, uint32_t property) {
  bt_svg_scanner scanner = bt_svg_scan("", style->values[property]);
  double number;
  return style->values[property] && bt_svg_take_number(&scanner, &number) && number <= 0;
}

/* A server that is missing gives way to its fallback, or to no paint. */
static bt_svg_paint resolve_paint(const bt_svg_document *document, const bt_svg_style *style,
                                  const char *value, bt_svg_painting *painting) {
  bt_svg_paint paint = bt_svg_parse_paint(value);
  if (paint.kind == BT_SVG_SERVER) {
    const bt_svg_element *server = bt_svg_url_target(document, value);
    const uint32_t tag = server ? server->tag : BT_NONE;
    painting->has_pattern |= tag == BT_SVG_PATTERN;
    if (tag == BT_SVG_PATTERN || tag == BT_SVG_LINEAR_GRADIENT || tag == BT_SVG_RADIAL_GRADIENT)
      return paint;
    paint = bt_svg_parse_paint(paint.fallback);
  }
  if (paint.kind == BT_SVG_CURRENT_COLOUR)
    paint = bt_svg_parse_paint(style->values[BT_SVG_COLOR] ? style->values[BT_SVG_COLOR] : "#000");
  painting->has_unknown_paint |= paint.kind == BT_SVG_UNKNOWN_PAINT;
  return paint;
}

static double stroke_width(const bt_svg_style *style, bt_svg_metrics metrics) {
  const char *value = style->values[BT_SVG_STROKE_WIDTH];
  metrics.font_size = style->stroke_font_size;
  bt_svg_scanner scanner = bt_svg_scan("", value ? value : "1");
  bt_svg_length length;
  if (!bt_svg_take_length(&scanner, &length))
    return 0;
  return fmax(bt_svg_resolve(length, &metrics, bt_svg_diagonal(&metrics)), 0); /* also for NaN */
}

bt_svg_painting bt_svg_paint_shape(const bt_svg_document *document, const bt_svg_style *style,
                                   const bt_svg_metrics *metrics) {
  const char *const *values = style->values;
  bt_svg_painting painting = {0};
  if (bt_svg_is_word(values[BT_SVG_VISIBILITY], "hidden") ||
      bt_svg_is_word(values[BT_SVG_VISIBILITY], "collapse"))
    return painting;
  bt_svg_paint fill = {.kind = BT_SVG_NO_PAINT};
  bt_svg_paint stroke = fill;
  if (!bt_svg_is_zero(style, BT_SVG_FILL_OPACITY))
    fill = resolve_paint(document, style, values[BT_SVG_FILL] ? values[BT_SVG_FILL] : "#000",
                         &painting);
  if (values[BT_SVG_STROKE] && !bt_svg_is_zero(style, BT_SVG_STROKE_OPACITY) &&
      !bt_svg_is_zero(style, BT_SVG_STROKE_WIDTH))
    stroke = resolve_paint(document, style, values[BT_SVG_STROKE], &painting);
  painting.is_filled = fill.kind > BT_SVG_NO_PAINT;
  painting.is_stroked = stroke.kind > BT_SVG_NO_PAINT;
  const bt_svg_paint shown = painting.is_stroked ? stroke : fill;
  painting.ink = (bt_ink){.rgb = shown.rgb, .given = shown.kind == BT_SVG_RGB};
  if (painting.is_stroked)
    painting.stroke_width = stroke_width(style, *metrics);
  return painting;
}
