#include "io/svg/viewport.h"

static const char *attribute(const bt_svg_source *source, uint32_t name) {
  return bt_svg_value(source->document, source->element, name);
}

/* `view_box` may be NULL. */
static bt_svg_viewport make_viewport(const bt_svg_source *source, bt_svg_box box,
                                     const bt_svg_box *view_box) {
  const double *size = view_box ? view_box->size : box.size;
  bt_svg_viewport viewport = {.box = box,
                              .fit = bt_affine_translation(box.corner[0], box.corner[1], 0),
                              .size = {size[0], size[1]},
                              .is_empty = box.size[0] == 0 || box.size[1] == 0 || size[0] == 0 ||
                                          size[1] == 0};
  if (view_box && !viewport.is_empty)
    viewport.fit = bt_svg_fit(view_box, &box, attribute(source, BT_SVG_ASPECT_RATIO));
  return viewport;
}

batten_status bt_svg_inner_viewport(const bt_svg_source *source, const double size[2],
                                    bt_svg_viewport *viewport) {
  bt_svg_source attributes = *source;
  attributes.style = NULL;
  const double *whole = source->metrics.viewport;
  bt_svg_box box = {{0, 0}, {whole[0], whole[1]}};
  BT_TRY(bt_svg_read_pair(&attributes, BT_SVG_X, box.corner));
  const char *view_box_text = attribute(source, BT_SVG_VIEW_BOX);
  const batten_status status = bt_svg_read_pair(&attributes, BT_SVG_WIDTH, box.size);
  /* Without a view box, a size that the window decides does no harm until something needs it. */
  if (status != BATTEN_OK && (status != BATTEN_UNSUPPORTED || view_box_text))
    return status;
  for (int k = 0; k < 2; k++) {
    box.size[k] = !isnan(size[k]) ? size[k] : status == BATTEN_OK ? box.size[k] : NAN;
    if (box.size[k] < 0)
      return bt_invalid("%s is negative", k ? "height" : "width");
    if (isnan(box.size[k]) && view_box_text)
      return bt_unsupported("the viewBox fills a window whose size the file does not give");
  }
  bt_svg_box view_box;
  if (view_box_text)
    BT_TRY(bt_svg_view_box(view_box_text, &view_box));
  *viewport = make_viewport(source, box, view_box_text ? &view_box : NULL);
  return BATTEN_OK;
}

/* In millimetres, straight from its own unit so that 80mm stays 80. NaN if the window decides. */
static double side_of_page(const bt_svg_source *source, uint32_t name, bool *is_sound) {
  const char *property = source->style->values[name];
  bt_svg_scanner scanner = bt_svg_scan("", property ? property : attribute(source, name));
  if (!bt_svg_peek(&scanner) || bt_svg_take_word(&scanner, "auto"))
    return NAN;
  bt_svg_length length;
  if (!bt_svg_take_length(&scanner, &length) || bt_svg_peek(&scanner) || length.number < 0) {
    *is_sound = false;
    return NAN;
  }
  if (length.unit->kind == BT_SVG_ABSOLUTE)
    return length.number * length.unit->millimetres;
  return bt_svg_resolve(length, &source->metrics, NAN) * BT_SVG_PIXEL_MILLIMETRES;
}

void bt_svg_root_viewport(const bt_svg_source *source, bt_svg_viewport *viewport, bt_page *page,
                          bool *is_sound) {
  const char *view_box_text = attribute(source, BT_SVG_VIEW_BOX);
  bt_svg_box view_box = {{0, 0}, {0, 0}};
  const bool has_view_box = view_box_text && bt_svg_view_box(view_box_text, &view_box) == BATTEN_OK;
  *is_sound = has_view_box || !view_box_text;
  const double sides[2] = {side_of_page(source, BT_SVG_WIDTH, is_sound),
                           side_of_page(source, BT_SVG_HEIGHT, is_sound)};
  *page = (bt_page){.unit = {BT_SVG_PIXEL_MILLIMETRES, BT_SVG_PIXEL_MILLIMETRES},
                    .y_down = true,
                    .is_scalable = isnan(sides[0]) && isnan(sides[1])};
  bt_svg_box paper = {{0, 0}, {sides[0], sides[1]}};
  bt_svg_box pixels = paper;
  for (int k = 0; k < 2; k++) {
    if (has_view_box && isnan(sides[k])) /* it follows from the other side, if that is given */
      paper.size[k] = view_box.size[k] *
                      (page->is_scalable ? page->unit[k] : sides[1 - k] / view_box.size[1 - k]);
    pixels.size[k] = paper.size[k] / BT_SVG_PIXEL_MILLIMETRES;
  }
  if (has_view_box && page->is_scalable)
    memcpy(pixels.size, view_box.size, sizeof pixels.size);
  *viewport = make_viewport(source, pixels, has_view_box ? &view_box : NULL);
  if (viewport->is_empty || !isfinite(pixels.size[0] + pixels.size[1]))
    return;
  if (!has_view_box || page->is_scalable) {
    memcpy(page->size, pixels.size, sizeof page->size);
    if (has_view_box)
      memcpy(page->corner, view_box.corner, sizeof page->corner);
    return;
  }
  const bt_affine fit = make_viewport(source, paper, &view_box).fit;
  for (int k = 0; k < 2; k++) {
    const double unit = fit.rows[k][k];
    if (!isnormal(unit))
      continue;
    const bool fills = unit == paper.size[k] / view_box.size[k];
    page->unit[k] = unit;
    page->corner[k] = fills ? view_box.corner[k] : -fit.rows[k][3] / unit;
    page->size[k] = fills ? view_box.size[k] : paper.size[k] / unit;
  }
}
