/* Wavefront OBJ: read.c gathers the statements of an element, and element.c makes a shape of it. */
#ifndef BT_OBJ_H
#define BT_OBJ_H

#include "io/model.h"

typedef struct {
  double position[3], weight;
} bt_obj_vertex;

typedef enum { BT_OBJ_NONE, BT_OBJ_CURVE, BT_OBJ_SURFACE, BT_OBJ_TRIM_CURVE } bt_obj_kind;

/* From a curv, surf or curv2 statement to its end. Pairs are for u and v. */
typedef struct {
  bt_obj_kind kind;
  size_t line_number;
  bool bezier, rational;
  int degree[2];
  double range[2][2];
  bt_array indices; /* size_t, from 0, u running fastest */
  bt_array parm[2]; /* doubles */

} bt_obj_element;

static inline int bt_obj_directions(const bt_obj_element *element) {
  return element->kind == BT_OBJ_SURFACE ? 2 : 1;
}

batten_status bt_obj_make_shape(const bt_obj_element *element, const bt_array *vertices,
                                batten_shape *shape);

#endif
