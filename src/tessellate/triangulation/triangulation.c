/* Incremental Delaunay triangulation by Lawson's edge flips. Points are located by a stochastic
 * walk (Devillers, Pion and Teillaud, "Walking in a triangulation"). */
#include "tessellate/triangulation/triangulation.h"
#include <stdlib.h>

/* In integers. A thinner triangle is three points on a line but for rounding, and holds no vertex.
 */
#define HAIR_WIDTH 64

enum {
  MOST_PENDING_FLIPS = 256,     /* around one vertex; skipping the rest costs only quality */
  MOST_FLIPS_PER_TRIANGLE = 200 /* metrics differ from place to place, so flips could cycle */
};

/* Relative. Keeps four points on a circle from flipping for ever. */
#define IN_CIRCLE_MARGIN 1e-9

/* An edge as the triangle beyond it knows it, which stays true while this side is rebuilt. */
typedef struct {
  uint32_t from, twin, constraint;
  bool is_boundary;
} half_edge;

static half_edge copy_half_edge(const bt_cdt *mesh, uint32_t edge) {
  const bt_cdt_triangle *triangle = bt_cdt_triangle_of(mesh, edge);
  return (half_edge){triangle->vertices[edge % 4], triangle->twins[edge % 4],
                     triangle->constraints[edge % 4], triangle->is_boundary[edge % 4]};
}

static half_edge unconstrained(uint32_t from, uint32_t twin) {
  return (half_edge){from, twin, BT_NONE, false};
}

static void set_triangle(bt_cdt *mesh, uint32_t index, bool inside, half_edge a, half_edge b,
                         half_edge c) {
  bt_cdt_triangle *triangle = mesh->triangles.items + index;
  const half_edge edges[] = {a, b, c};
  for (uint32_t i = 0; i < 3; i++) {
    triangle->vertices[i] = edges[i].from;
    triangle->twins[i] = edges[i].twin;
    triangle->constraints[i] = edges[i].constraint;
    triangle->is_boundary[i] = edges[i].is_boundary;
    mesh->vertices.items[edges[i].from].edge = 4 * index + i;
    if (edges[i].twin != BT_NONE)
      bt_cdt_triangle_of(mesh, edges[i].twin)->twins[edges[i].twin % 4] = 4 * index + i;
  }
  triangle->inside = inside;
  if (!triangle->changed)
    mesh->changed.items[mesh->changed.count++] = index;
  triangle->changed = true;
  triangle->proved = false;
}

/* Adds two triangles, still to be set, and room to list every triangle as changed. */
static batten_status add_two_triangles(bt_cdt *mesh) {
  BT_TRY(BT_RESERVE(mesh->triangles, mesh->triangles.count + 2));
  BT_TRY(BT_RESERVE(mesh->changed, mesh->triangles.count + 2));
  for (int i = 0; i < 2; i++)
    mesh->triangles.items[mesh->triangles.count++] = (bt_cdt_triangle){0};
  return BATTEN_OK;
}

batten_status bt_cdt_reset(bt_cdt *mesh) {
  mesh->vertices.count = 0;
  mesh->triangles.count = 0;
  mesh->changed.count = 0;
  const int64_t far = 4 * (int64_t)BT_CDT_RANGE;
  for (int i = 0; i < BT_CDT_FRAME_VERTICES; i++) {
    const bt_cdt_vertex corner = {.xy = {i == 1 || i == 2 ? far : -far, i >= 2 ? far : -far},
                                  .shared = BT_NONE};
    BT_TRY(BT_PUSH(mesh->vertices, corner));
  }
  BT_TRY(add_two_triangles(mesh));
  set_triangle(mesh, 0, false, unconstrained(0, BT_NONE), unconstrained(1, BT_NONE),
               unconstrained(2, 6));
  set_triangle(mesh, 1, false, unconstrained(2, BT_NONE), unconstrained(3, BT_NONE),
               unconstrained(0, 2));
  return BATTEN_OK;
}

void bt_cdt_release(bt_cdt *mesh) {
  bt_release(mesh->vertices.items);
  bt_release(mesh->triangles.items);
  bt_release(mesh->changed.items);
}

BT_INLINE bt_cdt_point point_of(const bt_cdt *mesh, uint32_t edge) {
  return bt_cdt_vertex_of(mesh, edge)->xy;
}

BT_INLINE double side_of(const bt_cdt *mesh, uint32_t edge, bt_cdt_point point) {
  return bt_orient2d(point_of(mesh, edge), point_of(mesh, bt_cdt_next(edge)), point);
}

/* A walk that always tried the edges in one order could go in circles, so a fixed pseudo-random
 * sequence picks the first. */
bt_cdt_location bt_cdt_locate(const bt_cdt *mesh, bt_cdt_point point, uint32_t start_edge) {
  uint32_t triangle = start_edge / 4;
  for (uint32_t random = 1;;) {
    random = random * 1664525u + 1013904223u; /* the generator of Numerical Recipes */
    uint32_t edge = 4 * triangle + (random >> 16) % 3;
    uint32_t on[2];
    uint32_t touching = 0;
    uint32_t tried = 0;
    for (; tried < 3; tried++, edge = bt_cdt_next(edge)) {
      const double side = side_of(mesh, edge, point);
      if (side < 0)
        break;
      if (side == 0 && touching < 2)
        on[touching++] = edge;
    }
    if (tried < 3)
      triangle = bt_cdt_twin(mesh, edge) / 4;
    else if (touching == 2)
      return (bt_cdt_location){bt_cdt_next(on[0]) == on[1] ? on[1] : on[0], BT_AT_ORIGIN};
    else
      return touching ? (bt_cdt_location){on[0], BT_ON_EDGE}
                      : (bt_cdt_location){edge, BT_IN_TRIANGLE};
  }
}

static bool within_other_edges(const bt_cdt *mesh, uint32_t edge, bt_cdt_point point) {
  return side_of(mesh, bt_cdt_next(edge), point) > 0 &&
         side_of(mesh, bt_cdt_previous(edge), point) > 0;
}

bool bt_cdt_can_insert(const bt_cdt *mesh, bt_cdt_location where, bt_cdt_point point) {
  if (where.kind == BT_AT_ORIGIN || !within_other_edges(mesh, where.edge, point))
    return false;
  return where.kind == BT_ON_EDGE ? within_other_edges(mesh, bt_cdt_twin(mesh, where.edge), point)
                                  : side_of(mesh, where.edge, point) > 0;
}

bool bt_cdt_can_flip(const bt_cdt *mesh, uint32_t edge) {
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  return twin != BT_NONE && bt_cdt_constraint_of(mesh, edge) == BT_NONE &&
         within_other_edges(mesh, edge, point_of(mesh, bt_cdt_previous(twin)));
}

/* Afterwards, edge 0 of both triangles lies opposite what was the apex over `edge`. */
void bt_cdt_flip(bt_cdt *mesh, uint32_t edge) {
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  const uint32_t near = edge / 4;
  const uint32_t far = twin / 4;
  const half_edge to_apex = copy_half_edge(mesh, bt_cdt_next(edge));
  const half_edge from_apex = copy_half_edge(mesh, bt_cdt_previous(edge));
  const half_edge to_far = copy_half_edge(mesh, bt_cdt_next(twin));
  const half_edge from_far = copy_half_edge(mesh, bt_cdt_previous(twin));
  const bool inside = mesh->triangles.items[near].inside;
  set_triangle(mesh, near, inside, to_far, unconstrained(from_far.from, 4 * far + 2), from_apex);
  set_triangle(mesh, far, inside, from_far, to_apex, unconstrained(from_apex.from, 4 * near + 1));
}

static bool is_hair(bt_cdt_point a, bt_cdt_point b, bt_cdt_point c) {
  const int64_t around = llabs(b.x - a.x) + llabs(b.y - a.y) + llabs(c.x - a.x) + llabs(c.y - a.y);
  return bt_orient2d(a, b, c) < HAIR_WIDTH * (double)around;
}

bool bt_cdt_can_flip_well(const bt_cdt *mesh, uint32_t edge) {
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  if (twin == BT_NONE || bt_cdt_constraint_of(mesh, edge) != BT_NONE)
    return false;
  const bt_cdt_point a = point_of(mesh, edge);
  const bt_cdt_point b = point_of(mesh, twin);
  const bt_cdt_point c = point_of(mesh, bt_cdt_previous(edge));
  const bt_cdt_point d = point_of(mesh, bt_cdt_previous(twin));
  if (!is_hair(a, d, c) && !is_hair(d, b, c))
    return true;
  return (is_hair(a, b, c) || is_hair(b, a, d)) && bt_cdt_can_flip(mesh, edge);
}

/* The in-circle test: whether the two angles opposite the edge add up to more than a half turn.
 * Their cotangents are the dot products over the areas. */
static bool should_flip(const bt_cdt *mesh, uint32_t edge) {
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  if (twin == BT_NONE || bt_cdt_constraint_of(mesh, edge) != BT_NONE)
    return false;
  const bt_cdt_vertex *a = bt_cdt_vertex_of(mesh, edge);
  const bt_cdt_vertex *b = bt_cdt_vertex_of(mesh, twin);
  const bt_cdt_vertex *c = bt_cdt_vertex_of(mesh, bt_cdt_previous(edge));
  const bt_cdt_vertex *d = bt_cdt_vertex_of(mesh, bt_cdt_previous(twin));
  const bt_metric metric =
      bt_metric_add(bt_metric_add(a->metric, b->metric), bt_metric_add(c->metric, d->metric));
  const double at_c = bt_metric_dot(metric, c->xy, a->xy, b->xy);
  const double at_d = bt_metric_dot(metric, d->xy, a->xy, b->xy);
  if (at_c >= 0 && at_d >= 0)
    return false;
  const double from_c = at_c * bt_orient2d(b->xy, a->xy, d->xy);
  const double from_d = at_d * bt_orient2d(a->xy, b->xy, c->xy);
  return from_c + from_d < -IN_CIRCLE_MARGIN * (fabs(from_c) + fabs(from_d)) &&
         bt_cdt_can_flip_well(mesh, edge);
}

/* Each flip adds an edge to the new vertex, so this ends. The pending edges lie opposite it. */
static void legalize_around(bt_cdt *mesh, uint32_t *pending, size_t count) {
  while (count > 0) {
    const uint32_t edge = pending[--count];
    if (count + 2 > MOST_PENDING_FLIPS || !should_flip(mesh, edge))
      continue;
    const uint32_t twin = bt_cdt_twin(mesh, edge);
    bt_cdt_flip(mesh, edge);
    pending[count++] = edge / 4 * 4;
    pending[count++] = twin / 4 * 4;
  }
}

batten_status bt_cdt_insert(bt_cdt *mesh, bt_cdt_location where, const bt_cdt_vertex *vertex,
                            bool legalize) {
  const uint32_t added = (uint32_t)mesh->vertices.count;
  const uint32_t first = (uint32_t)mesh->triangles.count;
  BT_TRY(BT_PUSH(mesh->vertices, *vertex));
  BT_TRY(add_two_triangles(mesh));

  /* The new triangles form a fan, each with its border of the cavity as edge 0. */
  const uint32_t edge = where.edge;
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  const bool splits = where.kind == BT_ON_EDGE;
  const uint32_t count = splits ? 4 : 3;
  const uint32_t fan[] = {edge / 4, first, first + 1, twin / 4};
  const half_edge split = copy_half_edge(mesh, edge);
  const half_edge rim[] = {copy_half_edge(mesh, bt_cdt_next(edge)),
                           copy_half_edge(mesh, bt_cdt_previous(edge)),
                           splits ? copy_half_edge(mesh, bt_cdt_next(twin)) : split,
                           splits ? copy_half_edge(mesh, bt_cdt_previous(twin)) : split};
  const bool inside[] = {bt_cdt_triangle_of(mesh, edge)->inside,
                         bt_cdt_triangle_of(mesh, splits ? twin : edge)->inside};
  uint32_t pending[MOST_PENDING_FLIPS];
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t after = (i + 1) % count;
    const uint32_t before = (i + count - 1) % count;
    half_edge in = unconstrained(rim[after].from, 4 * fan[after] + 2);
    half_edge out = unconstrained(added, 4 * fan[before] + 1);
    half_edge *half = i % 2 ? &in : &out; /* of the edge that was split */
    if (splits) {
      half->constraint = split.constraint;
      half->is_boundary = split.is_boundary;
    }
    set_triangle(mesh, fan[i], inside[i / 2], rim[i], in, out);
    pending[i] = 4 * fan[i];
  }
  legalize_around(mesh, pending, legalize ? count : 0);
  return BATTEN_OK;
}

batten_status bt_cdt_legalize_all(bt_cdt *mesh) {
  bt_indices pending = {0};
  BT_TRY(BT_RESERVE(pending, mesh->triangles.count * 3));
  for (uint32_t edge = 0; edge < 4 * mesh->triangles.count; edge++)
    if (edge % 4 < 3 && edge < bt_cdt_twin(mesh, edge))
      pending.items[pending.count++] = edge;
  batten_status status = BATTEN_OK;
  for (size_t flips = MOST_FLIPS_PER_TRIANGLE * mesh->triangles.count;
       flips > 0 && pending.count > 0 && status == BATTEN_OK;) {
    const uint32_t edge = pending.items[--pending.count];
    const uint32_t near = edge / 4 * 4;
    if (!should_flip(mesh, edge))
      continue;
    const uint32_t far = bt_cdt_twin(mesh, edge) / 4 * 4;
    const uint32_t around[] = {near, near + 2, far, far + 1};
    bt_cdt_flip(mesh, edge);
    flips--;
    for (size_t i = 0; i < 4 && status == BATTEN_OK; i++)
      status = BT_PUSH(pending, around[i]);
  }
  bt_release(pending.items);
  return status;
}
