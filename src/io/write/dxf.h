/* DXF of AutoCAD 2004, the first with true colours. dxf_frame.c writes the tables and objects that
 * every such file must have, and dxf.c the rest. */
#ifndef BT_WRITE_DXF_H
#define BT_WRITE_DXF_H

#include "io/write/output.h"
#include "io/write/sheet.h"

/* Handles that records refer to. */
enum {
  BT_DXF_LAYER_TABLE = 0x2,
  BT_DXF_PLOT_STYLE = 0xF,
  BT_DXF_MODEL_SPACE = 0x1F,
  BT_DXF_FIRST_FREE_HANDLE = 0x30
};

/* The code for $INSUNITS of a unit in millimetres; 0 if it has none. */
int bt_dxf_unit_code(double unit);

/* In the order of the file. The header's variables go before the first, the records of the layers
 * before the second, and the entities before the third. */
void bt_dxf_open_layers(bt_output *output, size_t layer_count);
void bt_dxf_open_entities(bt_output *output);
void bt_dxf_close(bt_output *output);

#endif
