/* SVG 2, as a browser would draw it. */
#include "io/read/readers.h"
#include "io/svg/walk.h"

/* These may act on any element, from anywhere. The drawing is taken as it stands before they do. */
static batten_status report_changes(const bt_svg_document *document, bt_canvas *canvas) {
  for (size_t i = 0; i < document->elements.count; i++) {
    const bt_svg_element *element = document->elements.items + i;
    if (bt_svg_is_animation(element->tag) && bt_svg_link(document, element))
      BT_TRY(bt_canvas_omit(canvas, "animations", element->line_number));
    if (element->tag == BT_SVG_SCRIPT)
      BT_TRY(bt_canvas_remark(canvas, "not run: scripts", element->line_number));
  }
  return BATTEN_OK;
}

static batten_status draw(bt_svg_walk *walk, bt_svg_document *document, bt_css_sheet *sheet) {
  BT_TRY(bt_svg_check_cost(walk));
  BT_TRY(bt_css_sheet_read(sheet, document, &walk->canvas));
  BT_TRY(bt_svg_draw_root(walk));
  return report_changes(document, &walk->canvas);
}

batten_status bt_read_svg(bt_text *text, batten_model *model) {
  bt_svg_document document = {0};
  bt_css_sheet sheet = {0};
  bt_svg_walk walk = {.canvas = {.text = text, .model = model},
                      .document = &document,
                      .matcher = {.sheet = &sheet, .document = &document}};
  batten_status status = bt_svg_document_read(&document, text);
  if (status == BATTEN_OK)
    status = draw(&walk, &document, &sheet);
  bt_figure_release(&walk.figure);
  bt_css_matcher_release(&walk.matcher);
  bt_css_sheet_release(&sheet);
  bt_svg_document_release(&document);
  return bt_canvas_finish(&walk.canvas, status);
}
