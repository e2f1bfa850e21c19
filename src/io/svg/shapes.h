/* From a shape's attributes and properties to its figure. */
#ifndef BT_SVG_SHAPES_H
#define BT_SVG_SHAPES_H

#include "io/drawing/figure.h"
#include "io/svg/style.h"

/* An element, with what its lengths depend on. */
typedef struct {
  const bt_svg_document *document;
  const bt_svg_element *element;
  const bt_svg_style *style; /* or NULL, to take attributes alone */
  bt_svg_metrics metrics;
} bt_svg_source;

/* A length along x, and the one along y that follows it in words.def, in user units. One that is
 * missing or "auto" is left alone. */
batten_status bt_svg_read_pair(const bt_svg_source *source, uint32_t x_name, double pair[2]);

/* Replaces the figure, and finishes its subpaths. After bad path data or points, it holds what came
 * before the error, as SVG prescribes. */
batten_status bt_svg_trace(const bt_svg_source *source, bt_figure *figure);

/* From path data that runs up to the character `end`. It may leave a subpath to be finished. */
batten_status bt_svg_trace_path(bt_svg_scanner scanner, char end, bt_figure *figure);

#endif
