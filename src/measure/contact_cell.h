/* A cell: the part of a patch that is in hand. */
#ifndef BT_CONTACT_CELL_H
#define BT_CONTACT_CELL_H

#include "measure/contacts.h"

typedef struct {
  bt_contact_search *search;
  bt_gap_point *net;
  bt_uv_box part; /* of the patch, from 0 to 1 */
  int across;     /* the direction in which the gap changes faster */
  bt_vec3 axis;   /* the unit vector along that change */
} bt_cell;

/* From one control point to the next in a direction. */
BT_INLINE size_t bt_cell_step(const bt_cell *cell, int direction) {
  return direction == 0 ? cell->search->degree[1] + 1 : 1;
}

/* For a cell on which the gap is linear, and in the band on a polygon of its parameters. */
batten_status bt_cell_add_flat(const bt_cell *cell, const bt_uv *polygon, size_t corners);

/* Sets *added if the cell's contact is one valley that stays low all the way, as in an overlap. */
batten_status bt_cell_add_valley(const bt_cell *cell, bool *added);

#endif
