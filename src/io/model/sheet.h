/* What a drawing has besides its curves: a page, layers, and the pens that draw on them. */
#ifndef BT_MODEL_SHEET_H
#define BT_MODEL_SHEET_H

#include "io/model/pool.h"
#include "io/text/names.h"
#include <stdbool.h>

/* A unit that a reader multiplied out may be a few roundings off. */
#define BT_SAME_UNIT_TOLERANCE 1e-12

typedef struct {
  /* Millimetres for a step of 1 along x and along y; 0 if the file does not tell. They differ only
   * in an SVG that stretches its viewBox. */
  double unit[2];
  double corner[2], size[2]; /* the least x and y, and the extent; a size of 0 means no page */
  bool y_down;
  bool is_scalable; /* the file gives no size, so that the page fills whatever shows it */
} bt_page;

typedef struct {
  uint32_t rgb;  /* 0xRRGGBB */
  uint8_t index; /* in AutoCAD's palette, if the file gave it so; or 0 */
  bool given;
} bt_ink;

typedef struct {
  const char *name; /* UTF-8 */
  bt_ink ink;
} bt_layer;

/* How one curve is drawn. */
typedef struct {
  bt_ink ink;
  uint32_t layer; /* counted from 1; 0: none */
  float width;    /* in the curve's coordinates; 0: not given */
} bt_pen;

/* A zeroed one is empty. */
typedef struct {
  BT_ARRAY(bt_layer) list;
  bt_names index;
  bt_pool names; /* which stay in place, as those of the index do not */
} bt_layers;

/* The number, from 1, of the layer of exactly that name, which is added if it is new. */
batten_status bt_layers_find(bt_layers *layers, const char *name, uint32_t *number);

/* Valid until the next layer is added. */
static inline bt_layer *bt_layers_at(const bt_layers *layers, uint32_t number) {
  return layers->list.items + (number - 1);
}

void bt_layers_release(bt_layers *layers);

#endif
