/* A constrained Delaunay triangulation (CDT) of points with integer coordinates.
 *
 * Orientation is exact, so the triangulation is always valid. Which diagonal is the better is only
 * a matter of quality, and is judged by the in-circle test in each vertex's own metric. */
#ifndef BT_TESSELLATE_TRIANGULATION_H
#define BT_TESSELLATE_TRIANGULATION_H

#include "core/array.h"
#include "core/vec3.h"

/* Points lie within this of the origin, so that differences are exact as doubles and areas as
 * 128-bit integers. */
#define BT_CDT_RANGE 0x1p44

typedef struct {
  int64_t x, y;
} bt_cdt_point;

/* The squared length of (x, y) is xx x^2 + 2 xy x y + yy y^2. */
typedef struct {
  double xx, xy, yy;
} bt_metric;

typedef struct {
  bt_cdt_point xy;
  bt_metric metric;
  /* These are the caller's, down to `shared`: the triangulation only carries them. */
  bt_vec3 position, normal;
  double gap;
  bt_uv uv;
  uint32_t shared; /* its number among the vertices of all boundaries, or BT_NONE */
  uint32_t edge;   /* a half-edge that starts here */
} bt_cdt_vertex;

/* Half-edge 4 t + i of triangle t runs from its corner i to the next, counter-clockwise. */
typedef struct {
  uint32_t vertices[3], twins[3];
  uint32_t constraints[3]; /* the constraint that each edge lies on, or BT_NONE */
  bool is_boundary[3];     /* the inside changes across it: an odd number of loops run along it */
  bool inside, changed;
  /* The caller's. A triangle that changes is no longer proved. */
  bool measured, proved;
  float deviation;
} bt_cdt_triangle;

enum { BT_CDT_FRAME_VERTICES = 4 }; /* the first ones: a square around all the others */

typedef struct {
  BT_ARRAY(bt_cdt_vertex) vertices;
  BT_ARRAY(bt_cdt_triangle) triangles;
  bt_indices changed; /* the triangles whose flag is set */
} bt_cdt;

BT_INLINE uint32_t bt_cdt_next(uint32_t edge) { return edge % 4 == 2 ? edge - 2 : edge + 1; }
BT_INLINE uint32_t bt_cdt_previous(uint32_t edge) { return edge % 4 == 0 ? edge + 2 : edge - 1; }

BT_INLINE bt_cdt_triangle *bt_cdt_triangle_of(const bt_cdt *mesh, uint32_t edge) {
  return mesh->triangles.items + edge / 4;
}
BT_INLINE uint32_t bt_cdt_origin(const bt_cdt *mesh, uint32_t edge) {
  return bt_cdt_triangle_of(mesh, edge)->vertices[edge % 4];
}
BT_INLINE bt_cdt_vertex *bt_cdt_vertex_of(const bt_cdt *mesh, uint32_t edge) {
  return mesh->vertices.items + bt_cdt_origin(mesh, edge);
}
BT_INLINE uint32_t bt_cdt_twin(const bt_cdt *mesh, uint32_t edge) {
  return bt_cdt_triangle_of(mesh, edge)->twins[edge % 4];
}
BT_INLINE uint32_t bt_cdt_constraint_of(const bt_cdt *mesh, uint32_t edge) {
  return bt_cdt_triangle_of(mesh, edge)->constraints[edge % 4];
}

/* Twice the signed area, rounded, but with its sign exact. */
BT_INLINE double bt_orient2d(bt_cdt_point a, bt_cdt_point b, bt_cdt_point c) {
  __extension__ typedef __int128 product;
  const product area = (product)(b.x - a.x) * (c.y - a.y) - (product)(b.y - a.y) * (c.x - a.x);
  const product size = area < 0 ? -area : area;
  /* In two parts, since converting 128 bits at once is a library call. */
  const double rounded =
      (double)(int64_t)(size >> 48) * 0x1p48 + (double)(int64_t)(size & 0xffffffffffff);
  return area < 0 ? -rounded : rounded;
}

/* Of the vectors from `origin` to a and to b. */
BT_INLINE double bt_metric_dot(bt_metric m, bt_cdt_point origin, bt_cdt_point a, bt_cdt_point b) {
  const double ax = (double)(a.x - origin.x);
  const double ay = (double)(a.y - origin.y);
  const double bx = (double)(b.x - origin.x);
  const double by = (double)(b.y - origin.y);
  return m.xx * ax * bx + m.xy * (ax * by + ay * bx) + m.yy * ay * by;
}

BT_INLINE bt_metric bt_metric_add(bt_metric a, bt_metric b) {
  return (bt_metric){a.xx + b.xx, a.xy + b.xy, a.yy + b.yy};
}

/* Empties it, down to the two triangles of the frame. */
batten_status bt_cdt_reset(bt_cdt *mesh);
void bt_cdt_release(bt_cdt *mesh);

typedef struct {
  uint32_t edge; /* of the triangle that holds the point */
  enum { BT_IN_TRIANGLE, BT_ON_EDGE, BT_AT_ORIGIN } kind;
} bt_cdt_location;

bt_cdt_location bt_cdt_locate(const bt_cdt *mesh, bt_cdt_point point, uint32_t start_edge);

/* Whether a point would leave only triangles of positive area if it went there. It need not lie
 * exactly on an edge that it splits. */
bool bt_cdt_can_insert(const bt_cdt *mesh, bt_cdt_location where, bt_cdt_point point);

/* Adds a vertex that bt_cdt_can_insert() accepts. If `legalize`, flips the edges around it that
 * fail the in-circle test. */
batten_status bt_cdt_insert(bt_cdt *mesh, bt_cdt_location where, const bt_cdt_vertex *vertex,
                            bool legalize);

/* Whether the edge is unconstrained, and the quadrilateral around it strictly convex. */
bool bt_cdt_can_flip(const bt_cdt *mesh, uint32_t edge);

/* The same, and the flip makes no triangle as thin as rounding where there was none. */
bool bt_cdt_can_flip_well(const bt_cdt *mesh, uint32_t edge);

void bt_cdt_flip(bt_cdt *mesh, uint32_t edge);

/* Flips all edges that fail the in-circle test. */
batten_status bt_cdt_legalize_all(bt_cdt *mesh);

/* Makes the segment between two vertices a chain of edges. If it crosses an earlier constraint,
 * sets *crossed to that one's half-edge and *from to how far the chain got; else *crossed is
 * BT_NONE. The edges are marked with `constraint` and, if `on_loop`, toggle `is_boundary`. */
batten_status bt_cdt_constrain(bt_cdt *mesh, uint32_t *from, uint32_t to, uint32_t constraint,
                               bool on_loop, uint32_t *crossed);

/* Sets `inside` on the triangles behind an odd number of boundary edges. */
batten_status bt_cdt_mark_inside(bt_cdt *mesh);

#endif
