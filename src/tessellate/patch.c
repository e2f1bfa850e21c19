/* Keeps of a face's triangulation what the mesh needs. */
#include "tessellate/job.h"

enum { QUADRANTS = 4, BATCH = 64 }; /* a crease in u and one in v can cross at a vertex */

/* Of a period: a step to one side of a crease that survives wrapping. */
#define OFF_CREASE 1e-12

/* A vertex on a crease takes its normal from the triangle's side; a pole, from its middle. Until
 * the normals are found, each holds the (u, v) to take it at. */
static batten_status add_corner(bt_face_work *face, bt_workspace *space, const uint32_t *corners,
                                int corner, uint32_t *index) {
  const bt_face_surface *surface = &face->outline.surface;
  const bt_cdt_vertex *vertices = space->mesh.vertices.items;
  const bt_cdt_vertex *vertex = vertices + corners[corner];
  bt_patch_vertex copy = {vertex->position, vertex->normal, vertex->uv, vertex->shared};
  uint32_t *slot = space->copies.items + QUADRANTS * (size_t)corners[corner];
  bt_uv normal_at = vertex->uv;
  if (bt_dot(copy.normal, copy.normal) == 0) {
    const bt_uv middle = bt_lerp_uv(vertices[corners[(corner + 1) % 3]].uv,
                                    vertices[corners[(corner + 2) % 3]].uv, 0.5);
    for (int dir = 0; dir < 2; dir++) {
      if (!bt_has_line(surface->creases + dir, copy.uv.at[dir]))
        continue;
      const bool below = middle.at[dir] < copy.uv.at[dir];
      const double step = OFF_CREASE * surface->period[dir];
      normal_at.at[dir] =
          below ? nextafter(copy.uv.at[dir] - step, -INFINITY) : copy.uv.at[dir] + step;
      slot += below << dir;
    }
    if (bt_chart_is_pole(&face->chart, vertex->xy)) {
      const int longitude = face->chart.longitude;
      copy.uv.at[longitude] = middle.at[longitude];
      normal_at.at[longitude] = middle.at[longitude];
      *slot = BT_NONE;
    }
  }
  if (*slot == BT_NONE) {
    if (surface->shape.kind == BT_SPLINE_SURFACE || bt_dot(copy.normal, copy.normal) == 0)
      copy.normal = (bt_vec3){normal_at.at[0], normal_at.at[1], NAN};
    *slot = (uint32_t)face->patch.vertices.count;
    BT_TRY(BT_PUSH(face->patch.vertices, copy));
  }
  *index = *slot;
  return BATTEN_OK;
}

static batten_status add_triangle(bt_face_work *face, bt_workspace *space, const uint32_t *corners,
                                  unsigned on_outline) {
  bt_patch_triangle triangle = {.on_outline = (uint8_t)on_outline};
  for (int i = 0; i < 3; i++)
    BT_TRY(add_corner(face, space, corners, i, triangle.vertices + i));
  return BT_PUSH(face->patch.triangles, triangle);
}

static void find_normals(bt_face_work *face) {
  bt_patch *patch = &face->patch;
  for (size_t next = 0; next < patch->vertices.count;) {
    bt_vec3 *wanted[BATCH];
    bt_uv uv[BATCH];
    bt_vec3 points[BATCH], normals[BATCH];
    size_t n = 0;
    for (; next < patch->vertices.count && n < BATCH; next++) {
      bt_vec3 *normal = &patch->vertices.items[next].normal;
      if (isnan(normal->z)) {
        uv[n] = (bt_uv){{normal->x, normal->y}};
        wanted[n++] = normal;
      }
    }
    if (n > 0)
      bt_face_surface_eval(&face->outline.surface, uv, n, points, normals);
    for (size_t i = 0; i < n; i++)
      *wanted[i] = normals[i];
  }
}

batten_status bt_face_make_patch(const bt_job *job, bt_face_work *face, bt_workspace *space) {
  const bt_cdt *mesh = &space->mesh;
  bt_patch *patch = &face->patch;
  /* The face was meshed on its own surface. Now its boundary moves to where its neighbours have it.
   */
  for (size_t i = 0; i < face->outline.vertices.count; i++)
    mesh->vertices.items[space->placed.items[i]].position =
        face->outline.vertices.items[i].position;
  patch->vertices.count = 0;
  patch->triangles.count = 0;
  patch->deviation = face->outline_deviation;
  const bool is_spline = face->outline.surface.shape.kind == BT_SPLINE_SURFACE;
  patch->is_sampled = is_spline && space->fillers.count > 0;
  size_t inside = space->fillers.count / 3;
  for (size_t i = 0; i < mesh->triangles.count; i++)
    inside += mesh->triangles.items[i].inside;
  BT_TRY(BT_RESERVE(patch->vertices, mesh->vertices.count));
  BT_TRY(BT_RESERVE(patch->triangles, inside));
  BT_TRY(BT_RESERVE(space->copies, QUADRANTS * mesh->vertices.count));
  memset(space->copies.items, 0xff, QUADRANTS * mesh->vertices.count * sizeof *space->copies.items);
  for (size_t i = 0; i < mesh->triangles.count; i++) {
    const bt_cdt_triangle *triangle = mesh->triangles.items + i;
    if (!bt_is_kept(mesh, triangle))
      continue;
    unsigned on_outline = 0;
    for (unsigned k = 0; k < 3; k++)
      on_outline |= (unsigned)(triangle->constraints[k] != BT_NONE) << k;
    BT_TRY(add_triangle(face, space, triangle->vertices, on_outline));
    patch->deviation = bt_max(triangle->deviation * job->budget.tolerance, patch->deviation);
    patch->is_sampled |= is_spline && !triangle->proved;
  }
  for (size_t i = 0; i < space->fillers.count; i += 3)
    BT_TRY(add_triangle(face, space, space->fillers.items + i, BT_ALL_ON_OUTLINE));
  find_normals(face);
  return BATTEN_OK;
}

/* Each triangle has vertices of its own, for its own normal. */
batten_status bt_face_copy_facets(const bt_job *job, bt_face_work *face) {
  const bt_brep_face *given = face->outline.face;
  bt_patch *patch = &face->patch;
  for (uint32_t i = 0; i < given->facet_count; i++) {
    const uint32_t *corners = job->body->facets.items[given->first_facet + i].vertices;
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
      continue;
    const bt_vec3 *points = job->body->vertices.items;
    const bt_vec3 normal = bt_normalize(bt_cross(bt_sub(points[corners[1]], points[corners[0]]),
                                                 bt_sub(points[corners[2]], points[corners[0]])));
    const uint32_t first = (uint32_t)patch->vertices.count;
    for (int k = 0; k < 3; k++)
      BT_TRY(BT_PUSH(patch->vertices,
                     (bt_patch_vertex){points[corners[k]], normal, .shared = corners[k]}));
    BT_TRY(BT_PUSH(patch->triangles,
                   (bt_patch_triangle){{first, first + 1, first + 2}, BT_ALL_ON_OUTLINE}));
  }
  return BATTEN_OK;
}
