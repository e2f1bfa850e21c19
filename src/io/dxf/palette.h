/* The AutoCAD Color Index. */
#ifndef BT_DXF_PALETTE_H
#define BT_DXF_PALETTE_H

#include "io/model/sheet.h"

enum { BT_DXF_FOREGROUND = 7, BT_DXF_LAST_COLOUR = 255 };

/* 0xRRGGBB for an index from 1 to 255. The foreground is black, as on paper. */
uint32_t bt_dxf_palette_rgb(int index);

static inline bt_ink bt_dxf_ink(int index) {
  return (bt_ink){bt_dxf_palette_rgb(index), (uint8_t)index, true};
}

#endif
