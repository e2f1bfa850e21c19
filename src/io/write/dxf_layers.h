/* The names of a drawing's layers, as DXF allows them: distinct in either case, without its
 * reserved characters, and in ASCII with \U+ escapes. */
#ifndef BT_WRITE_DXF_LAYERS_H
#define BT_WRITE_DXF_LAYERS_H

#include "io/write/sheet.h"

/* A zeroed one is empty. */
typedef struct {
  bt_chars text;
  bt_sizes starts; /* for each number of a layer. Both 0 and a layer named "0" start at 0. */
} bt_dxf_layer_names;

/* Release the names even if it fails. */
batten_status bt_dxf_name_layers(const bt_sheet *sheet, bt_dxf_layer_names *names);

#endif
