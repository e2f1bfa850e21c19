/* The mesh has a vertex for each pair of the shape's vertex and the texture's that a corner uses.
 */
#include "cli/refined_mesh.h"

typedef struct {
  batten_subdivision_desc shape, texture;
  size_t corner_count;
  size_t margin; /* the shape's points start this far into the mesh's, and are moved down */
  void *scratch;
  double *uv;
  uint32_t *first_corners; /* of each vertex of the shape, or BT_NONE */
  uint32_t *next_corners;  /* of each corner, the next at its vertex */
  uint32_t *vertices;      /* of each corner, in the mesh */
  uint32_t *of_uv;         /* of each vertex of the texture, the latest in the mesh */
  uint32_t *sources;       /* of each vertex of the mesh, the shape's */
} builder;

static void lay_out_inputs(builder *job, bt_arena *arena) {
  job->scratch =
      bt_arena_take(arena, bt_max_size(job->shape.scratch_size, job->texture.scratch_size), 1);
  job->uv = bt_arena_take(arena, job->texture.vertex_count, 2 * sizeof(double));
  job->first_corners = bt_arena_take(arena, job->shape.vertex_count, sizeof(uint32_t));
  job->next_corners = bt_arena_take(arena, job->corner_count, sizeof(uint32_t));
  job->vertices = bt_arena_take(arena, job->corner_count, sizeof(uint32_t));
  job->of_uv = bt_arena_take(arena, job->texture.vertex_count + 1, sizeof(uint32_t));
  job->sources =
      bt_arena_take(arena, job->shape.vertex_count + job->texture.vertex_count, sizeof(uint32_t));
}

/* In the order of the shape's vertices. Returns how many there are. */
static size_t number_vertices(builder *job) {
  memset(job->first_corners, 0xff, job->shape.vertex_count * sizeof(uint32_t));
  memset(job->of_uv, 0xff, (job->texture.vertex_count + 1) * sizeof(uint32_t));
  for (uint32_t corner = (uint32_t)job->corner_count; corner-- > 0;) {
    job->next_corners[corner] = job->first_corners[job->shape.corners[corner]];
    job->first_corners[job->shape.corners[corner]] = corner;
  }
  uint32_t count = 0;
  for (uint32_t vertex = 0; vertex < job->shape.vertex_count; vertex++) {
    const uint32_t first = count;
    for (uint32_t corner = job->first_corners[vertex]; corner != BT_NONE;
         corner = job->next_corners[corner]) {
      uint32_t *known = job->of_uv + (job->texture.corners ? job->texture.corners[corner] : 0);
      if (*known == BT_NONE || *known < first) {
        job->margin += count > first;
        job->sources[count] = vertex;
        *known = count++;
      }
      job->vertices[corner] = *known;
    }
  }
  return count;
}

static void lay_out_outputs(const builder *job, batten_mesh *mesh, bt_arena *arena) {
  const size_t room = job->margin + job->shape.vertex_count;
  mesh->positions = bt_arena_take(arena, room, 3 * sizeof(double));
  mesh->normals = bt_arena_take(arena, room, 3 * sizeof(double));
  if (job->texture.corners)
    mesh->uv = bt_arena_take(arena, mesh->vertex_count, 2 * sizeof(double));
  mesh->welded = bt_arena_take(arena, mesh->vertex_count, sizeof(uint32_t));
  mesh->triangles = bt_arena_take(arena, mesh->triangle_count, 3 * sizeof(uint32_t));
}

static void fill_mesh(const builder *job, batten_mesh *mesh) {
  static const size_t fan[] = {0, 1, 2, 0, 2, 3};
  for (size_t i = 0; i < mesh->vertex_count; i++) {
    const size_t source = job->margin + job->sources[i];
    memmove(mesh->positions + 3 * i, mesh->positions + 3 * source, 3 * sizeof(double));
    memmove(mesh->normals + 3 * i, mesh->normals + 3 * source, 3 * sizeof(double));
    mesh->welded[i] = job->vertices[job->first_corners[job->shape.welded[job->sources[i]]]];
  }
  for (size_t corner = 0; job->texture.corners && corner < job->corner_count; corner++)
    memcpy(mesh->uv + (size_t)2 * job->vertices[corner],
           job->uv + (size_t)2 * job->texture.corners[corner], 2 * sizeof(double));
  const size_t size = (size_t)job->shape.face_size;
  const size_t indices_per_face = 3 * (size - 2);
  for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
    mesh->triangles[i] = job->vertices[i / indices_per_face * size + fan[i % indices_per_face]];
}

batten_status cli_refine_mesh(const batten_subdivision *shape, const double *points,
                              const batten_subdivision *texture, const double *uv,
                              cli_refined_mesh *refined) {
  builder job = {.shape = batten_subdivision_describe(shape),
                 .texture = batten_subdivision_describe(texture)};
  job.corner_count = job.shape.face_count * (size_t)job.shape.face_size;
  lay_out_inputs(&job, &refined->inputs);
  BT_TRY(bt_arena_allocate(&refined->inputs));
  lay_out_inputs(&job, &refined->inputs);

  batten_mesh *mesh = &refined->mesh;
  mesh->vertex_count = number_vertices(&job);
  mesh->triangle_count = job.shape.face_count * (size_t)(job.shape.face_size - 2);
  lay_out_outputs(&job, mesh, &refined->outputs);
  BT_TRY(bt_arena_allocate(&refined->outputs));
  lay_out_outputs(&job, mesh, &refined->outputs);

  BT_TRY(batten_subdivision_eval(shape, 3, points, job.scratch, mesh->positions + 3 * job.margin,
                                 mesh->normals + 3 * job.margin, NULL));
  if (texture)
    BT_TRY(batten_subdivision_eval(texture, 2, uv, job.scratch, job.uv, NULL, NULL));
  fill_mesh(&job, mesh);
  return BATTEN_OK;
}

void cli_release_refined_mesh(cli_refined_mesh *refined) {
  bt_release(refined->inputs.base);
  bt_release(refined->outputs.base);
}
