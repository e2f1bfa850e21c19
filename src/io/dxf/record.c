#include "io/dxf/record.h"

/* Group codes. */
enum { TYPE = 0, NAME = 2, LAYER = 8, VARIABLE = 9, SUBCLASS_MARKER = 100, TRUE_COLOUR = 420 };

enum { SPLINE_FRAME = 16 }; /* a flag of a VERTEX: it steers the polyline, and does not lie on it */

static batten_status set_text(bt_chars *text, const char *value) {
  text->count = 0;
  return bt_append_text(text, value);
}

static void clear_groups(bt_dxf_groups *groups) {
  for (size_t i = 0; i < groups->codes.count; i++)
    groups->values[groups->codes.items[i]].count = 0;
  groups->codes.count = 0;
}

static batten_status add_number(bt_dxf_groups *groups, long code, double value) {
  if (groups->values[code].count == 0)
    BT_TRY(BT_PUSH(groups->codes, (uint32_t)code));
  return BT_PUSH(groups->values[code], value);
}

static bool is_listed(long code) {
  return (code >= BT_DXF_POINT && code < SUBCLASS_MARKER) ||
         (code >= BT_DXF_EXTRUSION && code < BT_DXF_NUMBER_CODES);
}

static batten_status note_bad_number(bt_dxf_record *record, const bt_dxf_stream *stream) {
  if (record->number_error.count)
    return BATTEN_OK;
  batten_set_error(BATTEN_INVALID, "group %ld %s %zu: %s", stream->code,
                   stream->text->is_binary ? "at byte" : "on line", stream->text->line_number,
                   batten_last_error());
  return set_text(&record->number_error, batten_last_error());
}

static batten_status keep_number(bt_dxf_record *record, const bt_dxf_stream *stream,
                                 bt_dxf_groups *groups) {
  double value;
  const batten_status status = bt_dxf_stream_number(stream, &value);
  if (status != BATTEN_OK)
    return status == BATTEN_INVALID ? note_bad_number(record, stream) : status;
  /* An LWPOLYLINE gives a bulge only after the vertices that have one. */
  if (stream->code == BT_DXF_BULGE && bt_dxf_is(record, "lwpolyline"))
    while (groups->values[BT_DXF_BULGE].count + 1 < groups->values[BT_DXF_POINT].count)
      BT_TRY(add_number(groups, BT_DXF_BULGE, 0));
  return add_number(groups, stream->code, value);
}

/* For numbers that no geometry depends on: a bad one leaves `fallback`. */
static batten_status read_setting(const bt_dxf_stream *stream, double fallback, double *value) {
  const batten_status status = bt_dxf_stream_number(stream, value);
  if (status == BATTEN_INVALID)
    *value = fallback;
  return status == BATTEN_INVALID ? BATTEN_OK : status;
}

static batten_status keep_group(bt_dxf_record *record, const bt_dxf_stream *stream) {
  switch (stream->code) {
  case NAME: return bt_dxf_stream_name(stream, &record->name);
  case LAYER: return bt_dxf_stream_name(stream, &record->layer);
  case TRUE_COLOUR:
    record->has_true_colour = true;
    return read_setting(stream, 0, &record->true_colour);
  default: break;
  }
  return is_listed(stream->code) ? keep_number(record, stream, &record->groups) : BATTEN_OK;
}

static bool is_at_end_of_record(const bt_dxf_stream *stream) {
  return stream->code == TYPE || stream->code == BT_DXF_END_OF_FILE;
}

/* From the name of the first variable. */
static batten_status read_header(bt_dxf_record *record, bt_dxf_stream *stream) {
  while (!is_at_end_of_record(stream)) {
    const bool is_unit = stream->code == VARIABLE && bt_word_is(stream->value, "$insunits");
    const bool is_page = stream->code == VARIABLE && bt_word_is(stream->value, "$dwgcodepage");
    const bool is_version = stream->code == VARIABLE && bt_word_is(stream->value, "$acadver");
    BT_TRY(bt_dxf_stream_next(stream));
    if (is_version)
      bt_dxf_stream_set_version(stream);
    if (is_unit && stream->code == BT_DXF_FLAGS) {
      record->units_line_number = stream->text->line_number;
      BT_TRY(read_setting(stream, -1, &record->insertion_units));
    }
    if (is_page)
      bt_dxf_stream_set_code_page(stream);
  }
  return BATTEN_OK;
}

static batten_status read_vertex(bt_dxf_record *record, bt_dxf_stream *stream) {
  bt_dxf_groups *groups = &record->vertex_groups;
  clear_groups(groups);
  do {
    BT_TRY(bt_dxf_stream_next(stream));
    if (is_listed(stream->code))
      BT_TRY(keep_number(record, stream, groups));
  } while (!is_at_end_of_record(stream));
  bt_dxf_vertex vertex = {.bulge = bt_dxf_number(groups, BT_DXF_BULGE, 0)};
  bt_dxf_point(groups, BT_DXF_POINT, vertex.point);
  return bt_dxf_flag(groups, SPLINE_FRAME) ? BATTEN_OK : BT_PUSH(record->vertices, vertex);
}

batten_status bt_dxf_record_read(bt_dxf_record *record, bt_dxf_stream *stream) {
  record->line_number = stream->text->line_number;
  BT_TRY(set_text(&record->type, stream->value));
  BT_TRY(set_text(&record->name, ""));
  BT_TRY(set_text(&record->layer, "0"));
  record->has_true_colour = false;
  record->number_error.count = 0;
  record->vertices.count = 0;
  clear_groups(&record->groups);
  if (bt_dxf_is(record, "eof")) {
    stream->code = BT_DXF_END_OF_FILE;
    return BATTEN_OK;
  }
  /* A HELIX is a SPLINE, and then gives its axis and turns under the same codes. */
  bool is_past_spline = false;
  do {
    BT_TRY(bt_dxf_stream_next(stream));
    if (stream->code == VARIABLE && bt_dxf_is(record, "section"))
      return read_header(record, stream);
    is_past_spline |= stream->code == SUBCLASS_MARKER && strcmp(stream->value, "AcDbHelix") == 0;
    if (!is_past_spline)
      BT_TRY(keep_group(record, stream));
  } while (!is_at_end_of_record(stream));
  if (bt_dxf_is(record, "polyline"))
    while (stream->code == TYPE && bt_word_is(stream->value, "vertex"))
      BT_TRY(read_vertex(record, stream));
  return BATTEN_OK;
}

batten_status bt_dxf_check_numbers(const bt_dxf_record *record) {
  return record->number_error.count ? bt_invalid("%s", record->number_error.items) : BATTEN_OK;
}

static void release_groups(bt_dxf_groups *groups) {
  for (int i = 0; i < BT_DXF_NUMBER_CODES; i++)
    BT_RELEASE(groups->values[i]);
  BT_RELEASE(groups->codes);
}

void bt_dxf_record_release(bt_dxf_record *record) {
  BT_RELEASE(record->type);
  BT_RELEASE(record->name);
  BT_RELEASE(record->layer);
  BT_RELEASE(record->number_error);
  BT_RELEASE(record->vertices);
  release_groups(&record->groups);
  release_groups(&record->vertex_groups);
}
