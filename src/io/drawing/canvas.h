/* Where the readers of DXF and SVG put what they draw, and what they have to say of the rest. */
#ifndef BT_CANVAS_H
#define BT_CANVAS_H

#include "io/model/model.h"
#include "io/text/text.h"

/* The cost of drawing is counted in control points, so that it follows memory. */
enum {
  BT_CURVE_COST = 16,            /* of a curve, apart from its points */
  BT_MAX_COPIED_COST = 10000000, /* beyond the file's own: a small file must not exhaust memory */
  BT_MAX_NESTING = 256           /* bounds the stack */
};

typedef struct {
  const char *what;
  size_t count, first_line;
} bt_remark;

typedef struct {
  const bt_text *text;
  batten_model *model;
  /* How many indices release 0.1 gave to what is being drawn. Shapes take those first, and any more
   * go to the end of the model. */
  size_t reserved;
  BT_ARRAY(bt_remark) remarks;
} bt_canvas;

/* What a shape is known by. */
typedef struct {
  const char *name; /* may be NULL */
  size_t line_number;
} bt_label;

/* A curve that is not valid once it is placed is refused. */
batten_status bt_canvas_draw(bt_canvas *canvas, bt_label label, const batten_curve_desc *curve,
                             const bt_affine *placement, bt_pen pen);

/* Adds a refused shape, with the latest message as the reason, unless `failure` is lack of memory.
 */
batten_status bt_canvas_refuse(bt_canvas *canvas, bt_label label, batten_status failure);

/* Gives the indices that are still reserved to shapes that are hidden. `name` may be NULL. */
batten_status bt_canvas_hide_reserved(bt_canvas *canvas, const char *name);

/* Each counts one of a kind, which is a literal. An omission is a problem, and a remark is none. */
batten_status bt_canvas_omit(bt_canvas *canvas, const char *what, size_t line_number);
batten_status bt_canvas_remark(bt_canvas *canvas, const char *what, size_t line_number);

/* These fail the file if it is past a limit. `own_cost` is that of all its parts, each drawn once.
 */
batten_status bt_canvas_check_depth(const bt_canvas *canvas, int depth, size_t line_number);
batten_status bt_canvas_check_cost(const bt_canvas *canvas, size_t cost, size_t own_cost,
                                   size_t line_number);

/* Fails the file. `name` may be NULL. */
batten_status bt_canvas_report_cycle(const bt_canvas *canvas, bt_label label);

/* If `outcome` is a success, gives the model the remarks. Releases the canvas either way. */
batten_status bt_canvas_finish(bt_canvas *canvas, batten_status outcome);

#endif
