/* Reading the points and vertices of a batten_geometry. */
#ifndef BT_WRITE_GEOMETRY_H
#define BT_WRITE_GEOMETRY_H

#include "core/box.h"
#include <batten/write.h>

/* A drawing is flat if its extent in z is within this share of its size: room for rounding. */
#define BT_FLAT_DRAWING_TOLERANCE 1e-9

/* Around the mesh and the lines. */
bt_box bt_geometry_box(const batten_geometry *geometry);

static inline bt_vec3 bt_line_point(const batten_polyline *line, size_t i) {
  return bt_vec3_padded(line->points + i * (size_t)line->dim, (size_t)line->dim);
}

/* It has three segments or more, and ends exactly where it starts. */
static inline bool bt_line_is_closed(const batten_polyline *line) {
  return line->count > 3 &&
         bt_distance(bt_line_point(line, 0), bt_line_point(line, line->count - 1)) == 0;
}

static inline bt_vec3 bt_vertex_position(const batten_mesh *mesh, size_t vertex) {
  return bt_vec3_padded(mesh->positions + 3 * vertex, 3);
}

static inline bt_vec3 bt_vertex_normal(const batten_mesh *mesh, size_t vertex) {
  return bt_vec3_padded(mesh->normals + 3 * vertex, 3);
}

#endif
