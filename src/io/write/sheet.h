/* What the writers of drawings are given beside the lines. */
#ifndef BT_WRITE_SHEET_H
#define BT_WRITE_SHEET_H

#include "io/model/sheet.h"
#include <batten/write.h>

/* A zeroed one has no page, no unit and one plain pen. */
typedef struct {
  bt_page page;       /* but for y_down, which is the geometry's */
  const bt_pen *pens; /* one for each line, or NULL */
  const bt_layer *layers;
  size_t layer_count;
} bt_sheet;

static inline bt_pen bt_sheet_pen(const bt_sheet *sheet, size_t line) {
  return sheet->pens ? sheet->pens[line] : (bt_pen){0};
}

#endif
