/* The fans of a cage's vertices.
 *
 * The rules see one fan at a time. What the others do to the vertex is put in its sharpness, which
 * holds it as a corner for as long as they would, and in its fade. */
#ifndef BT_SUBDIVISION_FANS_H
#define BT_SUBDIVISION_FANS_H

#include "subdivision/level.h"

/* Once the twins are matched, and before the edges are numbered. */
void bt_find_fans(bt_level *level);

/* Once the edges have their numbers and sharpness. */
void bt_sharpen_junction(bt_level *level, uint32_t vertex);

/* For how long a vertex is a corner, and its fade. */
typedef struct {
  float sharpness, fade;
} bt_hold;

/* By its own sharpness, and that of the edges between the faces of this fan and those after it. */
bt_hold bt_hold_of(const bt_level *level, uint32_t fan, float own_sharpness);

BT_INLINE void bt_hold_vertex(bt_level *level, uint32_t vertex, bt_hold hold) {
  level->vertex_sharpness[vertex] = hold.sharpness;
  level->fade[vertex] = hold.fade;
}

#endif
