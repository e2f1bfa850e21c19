/* Polylines as DXF: an LWPOLYLINE for each at one height, and a 3-D POLYLINE for any other. */
#include "io/write/dxf.h"
#include "io/dxf/palette.h"
#include "io/dxf/units.h"
#include "io/write/dxf_layers.h"
#include "io/write/formats.h"

enum { CLOSED = 1, IN_SPACE = 8, VERTEX_IN_SPACE = 32 }; /* flags */

typedef struct {
  const batten_geometry *geometry;
  const bt_sheet *sheet;
  bt_output *output;
  bt_dxf_layer_names names;
  bt_ink default_ink; /* of layer 0 */
  bt_ink latest;      /* with the index that was found for it */
  size_t next_handle;
} dxf_writer;

int bt_dxf_unit_code(double unit) {
  for (int code = 1; code <= BT_DXF_LAST_UNIT; code++)
    if (fabs(unit / bt_dxf_unit_size(code) - 1) < BT_SAME_UNIT_TOLERANCE)
      return code;
  return 0;
}

static uint8_t nearest_index(uint32_t rgb) {
  int nearest = BT_DXF_FOREGROUND;
  int least = INT32_MAX;
  for (int index = 1; index <= BT_DXF_LAST_COLOUR; index++) {
    const uint32_t other = bt_dxf_palette_rgb(index);
    int squared = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      const int step = (int)(rgb >> shift & 0xff) - (int)(other >> shift & 0xff);
      squared += step * step;
    }
    nearest = squared < least ? index : nearest;
    least = squared < least ? squared : least;
  }
  return (uint8_t)nearest;
}

/* Many cutters know only the index, so a true colour has the nearest beside it. */
static void put_ink(dxf_writer *dxf, bt_ink ink) {
  if (!ink.index && !(dxf->latest.given && dxf->latest.rgb == ink.rgb))
    dxf->latest = (bt_ink){ink.rgb, nearest_index(ink.rgb), true};
  const int index = ink.index ? ink.index : dxf->latest.index;
  bt_output_format(dxf->output, "62\n%d\n", index);
  if (bt_dxf_palette_rgb(index) != ink.rgb)
    bt_output_format(dxf->output, "420\n%u\n", (unsigned)ink.rgb);
}

static bt_ink ink_of_layer(const dxf_writer *dxf, size_t layer) {
  const bt_ink ink =
      dxf->names.starts.items[layer] ? dxf->sheet->layers[layer - 1].ink : dxf->default_ink;
  return ink.given ? ink : bt_dxf_ink(BT_DXF_FOREGROUND);
}

static void put_layer_name(const dxf_writer *dxf, const char *before, size_t layer) {
  bt_output_text(dxf->output, before);
  bt_output_text(dxf->output, dxf->names.text.items + dxf->names.starts.items[layer]);
  bt_output_text(dxf->output, "\n");
}

static void put_layers(dxf_writer *dxf) {
  const size_t *starts = dxf->names.starts.items;
  size_t count = 1;
  for (size_t layer = 1; layer <= dxf->sheet->layer_count; layer++) {
    count += starts[layer] > 0;
    dxf->default_ink = starts[layer] ? dxf->default_ink : dxf->sheet->layers[layer - 1].ink;
  }
  bt_dxf_open_layers(dxf->output, count);
  for (size_t layer = 0; layer <= dxf->sheet->layer_count; layer++) {
    if (layer > 0 && starts[layer] == 0)
      continue;
    bt_output_format(dxf->output, "0\nLAYER\n5\n%zX\n330\n%X\n100\nAcDbSymbolTableRecord\n",
                     dxf->next_handle++, BT_DXF_LAYER_TABLE);
    put_layer_name(dxf, "100\nAcDbLayerTableRecord\n2\n", layer);
    bt_output_text(dxf->output, "70\n0\n");
    put_ink(dxf, ink_of_layer(dxf, layer));
    bt_output_format(dxf->output, "6\nContinuous\n370\n-3\n390\n%X\n", BT_DXF_PLOT_STYLE);
  }
}

static void open_entity(dxf_writer *dxf, const char *type, size_t owner, bt_pen pen) {
  bt_output_format(dxf->output, "0\n%s\n5\n%zX\n330\n%zX\n", type, dxf->next_handle++, owner);
  put_layer_name(dxf, "100\nAcDbEntity\n8\n", pen.layer);
  const bt_ink inherited = ink_of_layer(dxf, pen.layer);
  if (pen.ink.given &&
      (pen.ink.rgb != inherited.rgb || (pen.ink.index && pen.ink.index != inherited.index)))
    put_ink(dxf, pen.ink);
}

static void put_point(const dxf_writer *dxf, bt_vec3 point, bool has_z) {
  bt_output_text(dxf->output, "10\n");
  bt_output_number(dxf->output, point.x, '\n');
  bt_output_text(dxf->output, "20\n");
  bt_output_number(dxf->output, dxf->geometry->y_down ? 0 - point.y : point.y, '\n');
  if (has_z) {
    bt_output_text(dxf->output, "30\n");
    bt_output_number(dxf->output, point.z, '\n');
  }
}

static bool is_level(const batten_polyline *line) {
  for (size_t i = 1; line->dim == 3 && i < line->count; i++)
    if (line->points[3 * i + 2] != line->points[2])
      return false;
  return true;
}

static void put_polyline(dxf_writer *dxf, const batten_polyline *line, bt_pen pen) {
  bt_output *output = dxf->output;
  const bool is_closed = bt_line_is_closed(line);
  const size_t count = line->count - is_closed;
  if (is_level(line)) {
    open_entity(dxf, "LWPOLYLINE", BT_DXF_MODEL_SPACE, pen);
    bt_output_format(output, "100\nAcDbPolyline\n90\n%zu\n70\n%d\n", count, is_closed * CLOSED);
    if (line->dim == 3 && count > 0 && line->points[2] != 0) {
      bt_output_text(output, "38\n");
      bt_output_number(output, line->points[2], '\n');
    }
    for (size_t i = 0; i < count; i++)
      put_point(dxf, bt_line_point(line, i), false);
    return;
  }
  const size_t owner = dxf->next_handle;
  open_entity(dxf, "POLYLINE", BT_DXF_MODEL_SPACE, pen);
  bt_output_format(output, "100\nAcDb3dPolyline\n66\n1\n10\n0\n20\n0\n30\n0\n70\n%d\n",
                   IN_SPACE | is_closed * CLOSED);
  for (size_t i = 0; i < count; i++) {
    open_entity(dxf, "VERTEX", owner, pen);
    bt_output_text(output, "100\nAcDbVertex\n100\nAcDb3dPolylineVertex\n");
    put_point(dxf, bt_line_point(line, i), true);
    bt_output_format(output, "70\n%d\n", VERTEX_IN_SPACE);
  }
  open_entity(dxf, "SEQEND", owner, pen);
}

static void put_header(const dxf_writer *dxf) {
  enum { INCH = 1, MILE = 3 }; /* with the foot between them */
  const batten_geometry *geometry = dxf->geometry;
  size_t handles = BT_DXF_FIRST_FREE_HANDLE + dxf->sheet->layer_count + 1;
  for (size_t i = 0; i < geometry->line_count; i++)
    handles += is_level(geometry->lines[i].polyline) ? 1 : geometry->lines[i].polyline->count + 2;
  const int unit = bt_dxf_unit_code(dxf->sheet->page.unit[0]);
  bt_output_format(dxf->output,
                   "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1018\n9\n$DWGCODEPAGE\n3\nANSI_1252\n"
                   "9\n$HANDSEED\n5\n%zX\n9\n$INSUNITS\n70\n%d\n9\n$MEASUREMENT\n70\n%d\n",
                   handles, unit, unit < INCH || unit > MILE);
  const bt_box box = bt_geometry_box(geometry);
  const bool y_down = geometry->y_down;
  bt_output_text(dxf->output, "9\n$EXTMIN\n");
  put_point(dxf, (bt_vec3){box.low.x, y_down ? box.high.y : box.low.y, box.low.z}, true);
  bt_output_text(dxf->output, "9\n$EXTMAX\n");
  put_point(dxf, (bt_vec3){box.high.x, y_down ? box.low.y : box.high.y, box.high.z}, true);
}

batten_status bt_write_dxf(const bt_scene *scene, bt_output *output) {
  dxf_writer dxf = {.geometry = &scene->geometry,
                    .sheet = &scene->sheet,
                    .output = output,
                    .next_handle = BT_DXF_FIRST_FREE_HANDLE};
  const batten_status status = bt_dxf_name_layers(dxf.sheet, &dxf.names);
  if (status == BATTEN_OK) {
    put_header(&dxf);
    put_layers(&dxf);
    bt_dxf_open_entities(output);
    for (size_t i = 0; i < scene->geometry.line_count; i++)
      put_polyline(&dxf, scene->geometry.lines[i].polyline, bt_sheet_pen(dxf.sheet, i));
    bt_dxf_close(output);
  }
  BT_RELEASE(dxf.names.text);
  BT_RELEASE(dxf.names.starts);
  return status;
}
