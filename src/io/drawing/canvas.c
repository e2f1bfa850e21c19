#include "io/drawing/canvas.h"

enum { CUBIC_COST = BT_CURVE_COST + 4 }; /* to state the limit in curves */

static void take_index(bt_canvas *canvas) {
  bt_model_defer(canvas->model, canvas->reserved == 0);
  canvas->reserved -= canvas->reserved > 0;
}

static batten_status add_refusal(bt_canvas *canvas, bt_label label, batten_status failure) {
  if (failure == BATTEN_NO_MEMORY)
    return failure;
  return bt_model_add(canvas->model, (batten_shape){.name = label.name},
                      bt_text_locate_error(canvas->text, label.line_number, failure));
}

batten_status bt_canvas_draw(bt_canvas *canvas, bt_label label, const batten_curve_desc *curve,
                             const bt_affine *placement, bt_pen pen) {
  take_index(canvas);
  const batten_status status =
      bt_model_add_drawn_curve(canvas->model, curve, placement, label.name, pen);
  return status == BATTEN_OK ? status : add_refusal(canvas, label, status);
}

batten_status bt_canvas_refuse(bt_canvas *canvas, bt_label label, batten_status failure) {
  take_index(canvas);
  return add_refusal(canvas, label, failure);
}

batten_status bt_canvas_hide_reserved(bt_canvas *canvas, const char *name) {
  while (canvas->reserved > 0) {
    take_index(canvas);
    BT_TRY(bt_model_add_hidden(canvas->model, name));
  }
  return BATTEN_OK;
}

static const char *place_word(const bt_canvas *canvas) {
  return canvas->text->is_binary ? "byte" : "line";
}

batten_status bt_canvas_omit(bt_canvas *canvas, const char *what, size_t line_number) {
  char place[32];
  snprintf(place, sizeof place, "%s %zu", place_word(canvas), line_number);
  return bt_model_omit(canvas->model, what, 1, place);
}

batten_status bt_canvas_remark(bt_canvas *canvas, const char *what, size_t line_number) {
  for (size_t i = 0; i < canvas->remarks.count; i++) {
    if (strcmp(canvas->remarks.items[i].what, what) == 0) {
      canvas->remarks.items[i].count++;
      return BATTEN_OK;
    }
  }
  return BT_PUSH(canvas->remarks, (bt_remark){what, 1, line_number});
}

batten_status bt_canvas_check_depth(const bt_canvas *canvas, int depth, size_t line_number) {
  if (depth <= BT_MAX_NESTING)
    return BATTEN_OK;
  return bt_text_locate_error(
      canvas->text, line_number,
      bt_unsupported("groups and instances nest more than %d deep", BT_MAX_NESTING));
}

batten_status bt_canvas_check_cost(const bt_canvas *canvas, size_t cost, size_t own_cost,
                                   size_t line_number) {
  if (cost <= bt_size_add(own_cost, BT_MAX_COPIED_COST))
    return BATTEN_OK;
  return bt_text_locate_error(
      canvas->text, line_number,
      bt_unsupported("instances would multiply to more than about %d curves or %d control points",
                     BT_MAX_COPIED_COST / CUBIC_COST, BT_MAX_COPIED_COST));
}

batten_status bt_canvas_report_cycle(const bt_canvas *canvas, bt_label label) {
  return bt_text_locate_error(canvas->text, label.line_number,
                              bt_invalid("\"%.80s\" contains an instance of itself",
                                         label.name ? label.name : "this group"));
}

batten_status bt_canvas_finish(bt_canvas *canvas, batten_status outcome) {
  bt_model_defer(canvas->model, false);
  for (size_t i = 0; outcome == BATTEN_OK && i < canvas->remarks.count; i++) {
    const bt_remark *remark = canvas->remarks.items + i;
    char text[512];
    snprintf(text, sizeof text, "%.300s%s%s: %zu, the first at %s %zu",
             i == 0 ? canvas->text->name : "", i == 0 ? ": " : "", remark->what, remark->count,
             place_word(canvas), remark->first_line);
    outcome = bt_model_warn(canvas->model, text);
  }
  BT_RELEASE(canvas->remarks);
  return outcome;
}
