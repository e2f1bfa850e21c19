/* A record is the groups from one of code 0 to the next: an entity, a layer, a section's start. */
#ifndef BT_DXF_RECORD_H
#define BT_DXF_RECORD_H

#include "io/dxf/stream.h"
#include "io/text/words.h"
#include <math.h>

/* Group codes that mean the same in every record that is read. */
enum {
  BT_DXF_POINT = 10,
  BT_DXF_BULGE = 42,
  BT_DXF_FLAGS = 70,
  BT_DXF_EXTRUSION = 210,
  BT_DXF_NEXT_COORDINATE = 10, /* from the code of a point's x to its y, and from y to z */
  BT_DXF_NUMBER_CODES = 240    /* no number that is listed has a code as high */
};

/* The numbers of one record, as a list of doubles for each group code. */
typedef struct {
  bt_doubles values[BT_DXF_NUMBER_CODES];
  bt_indices codes; /* of the lists that are not empty */
} bt_dxf_groups;

typedef struct {
  double point[3], bulge;
} bt_dxf_vertex;

typedef struct {
  size_t line_number;
  bt_chars type, name, layer;
  bt_dxf_groups groups;
  bool has_true_colour;
  double true_colour;
  bt_chars number_error; /* about its first bad number */

  /* The VERTEX records after a POLYLINE count as part of it. */
  BT_ARRAY(bt_dxf_vertex) vertices;
  bt_dxf_groups vertex_groups;

  /* $INSUNITS, once the header has been read; -1 if it is no number. */
  double insertion_units;
  size_t units_line_number;
} bt_dxf_record;

/* The stream stands on a group of code 0, and is left on the next or at the end. A bad number does
 * not fail the call. */
batten_status bt_dxf_record_read(bt_dxf_record *record, bt_dxf_stream *stream);

batten_status bt_dxf_check_numbers(const bt_dxf_record *record);
void bt_dxf_record_release(bt_dxf_record *record);

static inline bool bt_dxf_is(const bt_dxf_record *record, const char *lower_case_type) {
  return bt_word_is(record->type.items, lower_case_type);
}

static inline double bt_dxf_number(const bt_dxf_groups *groups, int code, double fallback) {
  return groups->values[code].count ? groups->values[code].items[0] : fallback;
}

static inline bool bt_dxf_flag(const bt_dxf_groups *groups, int bit) {
  return fmod(bt_dxf_number(groups, BT_DXF_FLAGS, 0), 2 * bit) >= bit;
}

/* `code` is that of its x. */
static inline void bt_dxf_point(const bt_dxf_groups *groups, int code, double point[3]) {
  for (int i = 0; i < 3; i++)
    point[i] = bt_dxf_number(groups, code + BT_DXF_NEXT_COORDINATE * i, 0);
}

#endif
