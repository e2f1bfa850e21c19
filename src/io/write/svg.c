/* Polylines as SVG, in their own coordinates, with a group for each layer. */
#include "io/write/escape.h"
#include "io/write/formats.h"
#include <float.h>

/* Both follow the drawing's size, so that it looks the same in any unit. */
enum { MARGINS_PER_SIZE = 50, STROKES_PER_MARGIN = 10 };

typedef struct {
  const batten_geometry *geometry;
  const bt_sheet *sheet;
  bt_output *output;
  double stroke_width; /* for pens that have none */
} svg_writer;

/* To so many significant digits, which drops what converting units added to a round number. */
static double rounded(double value, int digits) {
  const double decades = digits - 1 - floor(log10(value));
  if (!(decades >= 0 && decades <= DBL_DIG + digits))
    return value;
  const double scale = pow(10, decades);
  return round(value * scale) / scale;
}

static void put_pen(bt_output *output, bt_pen pen) {
  if (pen.ink.given)
    bt_output_format(output, " stroke=\"#%06x\"", (unsigned)pen.ink.rgb);
  if (pen.width > 0) {
    bt_output_text(output, " stroke-width=\"");
    bt_output_number(output, rounded(pen.width, FLT_DIG), '"');
  }
}

static void put_polyline(const svg_writer *svg, size_t index) {
  const batten_line *line = svg->geometry->lines + index;
  bt_output *output = svg->output;
  const size_t count = line->polyline->count;
  bt_output_text(output, "<polyline points=\"");
  for (size_t i = 0; i < count; i++) {
    const bt_vec3 point = bt_line_point(line->polyline, i);
    bt_output_number(output, point.x, ',');
    bt_output_number(output, point.y, i + 1 < count ? ' ' : '"');
  }
  put_pen(output, bt_sheet_pen(svg->sheet, index));
  bt_output_text(output, "><title>");
  bt_output_escaped(output, line->name, BT_ESCAPE_XML);
  bt_output_text(output, "</title></polyline>\n");
}

static bool is_plain_id(const char *name) {
  static const char allowed[] = "0123456789-_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  return strspn(name, strchr(allowed, 'a')) > 0 && name[strspn(name, allowed)] == '\0';
}

/* Inkscape goes by the label, and other programs by the id. */
static void put_layer_name(bt_output *output, const char *name, uint32_t number) {
  bt_output_text(output, " id=\"");
  if (is_plain_id(name))
    bt_output_text(output, name);
  else
    bt_output_format(output, "_%u", (unsigned)number);
  bt_output_text(output, "\" inkscape:groupmode=\"layer\" inkscape:label=\"");
  bt_output_escaped(output, name, BT_ESCAPE_XML);
  bt_output_text(output, "\"");
}

static void open_group(const svg_writer *svg, uint32_t layer) {
  bt_output *output = svg->output;
  bt_output_text(output, "<g");
  if (layer)
    put_layer_name(output, svg->sheet->layers[layer - 1].name, layer);
  bt_output_text(output,
                 " fill=\"none\" stroke=\"black\" stroke-linejoin=\"round\" stroke-width=\"");
  bt_output_number(output, svg->stroke_width, '"');
  bt_output_text(output, svg->geometry->y_down ? ">\n" : " transform=\"scale(1 -1)\">\n");
}

/* Layers come in the order of their first lines. */
static batten_status put_groups(const svg_writer *svg) {
  const size_t count = svg->geometry->line_count;
  size_t *next = bt_allocate(count + svg->sheet->layer_count + 1, sizeof *next);
  if (!next)
    return BATTEN_NO_MEMORY;
  size_t *first = next + count; /* these two link the lines of each layer */
  for (size_t layer = 0; layer <= svg->sheet->layer_count; layer++)
    first[layer] = count;
  for (size_t i = count; i-- > 0;) {
    const uint32_t layer = bt_sheet_pen(svg->sheet, i).layer;
    next[i] = first[layer];
    first[layer] = i;
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t layer = bt_sheet_pen(svg->sheet, i).layer;
    if (first[layer] != i)
      continue;
    open_group(svg, layer);
    for (size_t k = i; k < count; k = next[k])
      put_polyline(svg, k);
    bt_output_text(svg->output, "</g>\n");
  }
  bt_release(next);
  return BATTEN_OK;
}

static void open_page(const svg_writer *svg, const bt_page *page) {
  enum { SIZE_DIGITS = 12 };
  bt_output *output = svg->output;
  bt_output_text(output, "<svg xmlns=\"http://www.w3.org/2000/svg\"");
  if (svg->sheet->layer_count > 0)
    bt_output_text(output, " xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"");
  for (int i = 0; i < 2 && page->unit[0] > 0 && !page->is_scalable; i++) {
    bt_output_text(output, i ? " height=\"" : " width=\"");
    bt_output_number(output, rounded(page->size[i] * page->unit[i], SIZE_DIGITS), 'm');
    bt_output_text(output, "m\"");
  }
  if (fabs(page->unit[0] - page->unit[1]) > BT_SAME_UNIT_TOLERANCE * page->unit[0])
    bt_output_text(output, " preserveAspectRatio=\"none\"");
  bt_output_text(output, " viewBox=\"");
  bt_output_number(output, page->corner[0], ' ');
  bt_output_number(output, page->corner[1], ' ');
  bt_output_number(output, page->size[0], ' ');
  bt_output_number(output, page->size[1], '"');
  bt_output_text(output, ">\n");
}

batten_status bt_write_svg(const bt_scene *scene, bt_output *output) {
  const batten_geometry *geometry = &scene->geometry;
  const bt_box box = bt_geometry_box(geometry);
  const bt_vec3 extent = bt_sub(box.high, box.low);
  const double size = bt_max(extent.x, extent.y);
  if (extent.z > bt_max(geometry->lines->polyline->tolerance, BT_FLAT_DRAWING_TOLERANCE * size))
    return bt_unsupported(
        "%s: the curves do not lie in one plane of constant z; write .obj, .dxf or .csv",
        output->file.name);

  const double margin = size > 0 ? size / MARGINS_PER_SIZE : 1;
  bt_page page = scene->sheet.page;
  if (page.size[0] == 0) {
    page.corner[0] = box.low.x - margin;
    page.corner[1] = (geometry->y_down ? box.low.y : -box.high.y) - margin;
    page.size[0] = extent.x + 2 * margin;
    page.size[1] = extent.y + 2 * margin;
  }
  const svg_writer svg = {geometry, &scene->sheet, output, margin / STROKES_PER_MARGIN};
  open_page(&svg, &page);
  BT_TRY(put_groups(&svg));
  bt_output_text(output, "</svg>\n");
  return BATTEN_OK;
}
