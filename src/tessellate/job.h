/* The meshing of one body, and its stages.
 *
 * Nodes are placed along the edges. Each face makes an outline of them, triangulates it and refines
 * the inside, which gives its patch. A face that cannot do with its outline asks for more nodes,
 * and every face on those edges starts again. Last, the patches are oriented and put together. */
#ifndef BT_TESSELLATE_JOB_H
#define BT_TESSELLATE_JOB_H

#include "tessellate/chart.h"
#include "tessellate/outline/outline.h"
#include <stdatomic.h>

typedef enum { BT_NEEDS_OUTLINE, BT_NEEDS_TRIANGLES, BT_MESHED, BT_LEFT_OUT } bt_face_stage;

typedef struct {
  bt_vec3 position, normal;
  bt_uv uv;
  uint32_t shared; /* as in the outline, or BT_NONE inside the face */
} bt_patch_vertex;

typedef struct {
  uint32_t vertices[3];
  uint8_t on_outline; /* bit i: the edge from corner i to the next is a segment */
} bt_patch_triangle;

enum { BT_ALL_ON_OUTLINE = 7 };

/* A face's triangles, counter-clockwise around its surface's normal. */
typedef struct {
  BT_ARRAY(bt_patch_vertex) vertices;
  BT_ARRAY(bt_patch_triangle) triangles;
  double deviation;
  bool is_sampled; /* the tolerance is not proved */
} bt_patch;

/* Two vertices, by their `shared`. */
typedef struct {
  uint32_t ends[2];
} bt_vertex_pair;

typedef struct {
  bt_face_stage stage;
  batten_status status;
  char *error;
  bt_outline outline;
  bt_chart chart;
  BT_ARRAY(bt_cdt_vertex) charted; /* the outline's vertices, on the surface and in the chart */
  double outline_deviation, gap;
  BT_ARRAY(bt_vertex_pair) forbidden; /* inner edges that another face has too */
  bt_patch patch;
  size_t counted; /* its triangles in the job's total */
  bool reported;  /* to the watch, as finished */
  bool flipped;
} bt_face_work;

typedef struct {
  const bt_body *body;
  bt_budget budget;
  int threads;
  bt_watch watch;
  bt_edges edges;
  bt_face_work *faces;
  int rounds;
  bool frozen;                  /* no more nodes are added */
  atomic_size_t triangle_count; /* so far, to stop early at the limit */
  atomic_size_t *triangles;     /* the same, for steps to add to */
  size_t open_edges, closed_shells, open_shells, leaking_shells;
} bt_job;

/* What one thread uses for one face after another. */
typedef struct {
  bt_cdt mesh;
  bt_indices placed;  /* each of the outline's vertices, in the triangulation */
  bool irregular;     /* the triangles' boundary may not be just the outline's segments */
  bt_indices fillers; /* triangles that make up for that, as three vertices each */
  bt_indices copies;
} bt_workspace;

typedef batten_status bt_face_step(const bt_job *job, bt_face_work *face, bt_workspace *space);

/* job.c: places the nodes of a body that needs no sewing. Release the job even if this fails. */
batten_status bt_job_start(bt_job *job, const bt_body *body, const bt_mesh_settings *settings);
void bt_job_release(bt_job *job);

/* job.c: runs a step on all faces at a stage, in parallel; the step sets their next stage. A face
 * on which it fails is left out, and only running out of memory or of triangles fails the call. */
batten_status bt_job_run(bt_job *job, bt_face_stage stage, bt_face_step *step);

/* job.c: adds the nodes that faces have asked for, and sends the faces on those edges back. */
batten_status bt_job_add_nodes(bt_job *job, bool *any_sent_back);

/* job.c: outlines the faces, round after round, until none wants more nodes. */
batten_status bt_job_outline(bt_job *job);

/* segments.c: charts the outline, and asks to split the segments that stray from the surface. */
batten_status bt_face_chart_outline(const bt_job *job, bt_face_work *face);

/* seeds.c: asks for the nodes that a thin torus needs on both sides alike. */
batten_status bt_face_line_up_nodes(const bt_job *job, bt_face_work *face);

/* triangulate.c, seeds.c, refine.c, fillers.c and patch.c: from the outline to the patch, in this
 * order. */
batten_status bt_face_triangulate(bt_face_work *face, bt_workspace *space);
batten_status bt_face_add_seeds(const bt_job *job, bt_face_work *face, bt_cdt *mesh);
batten_status bt_face_refine(const bt_job *job, bt_face_work *face, bt_cdt *mesh);
batten_status bt_face_add_fillers(const bt_job *job, const bt_face_work *face, bt_workspace *space);
batten_status bt_face_make_patch(const bt_job *job, bt_face_work *face, bt_workspace *space);

/* patch.c: for a face that is given as triangles. */
batten_status bt_face_copy_facets(const bt_job *job, bt_face_work *face);

/* shells.c: looks at all patches together. Unless it sends faces back for inner edges that two of
 * them have, it has also counted the open edges and decided which faces to flip. */
batten_status bt_analyze_shells(bt_job *job, bool *any_sent_back);

/* wide_gaps.c: how far an end of a segment is to move to meet the other face, or 0 if it goes where
 * its edge has it. Until they meet, the patches keep such nodes on their own surfaces. */
double bt_shared_gap(const bt_job *job, const bt_outline *outline, const bt_segment *segment,
                     int end);
batten_status bt_meet_in_wide_gaps(const bt_job *job);

/* assemble.c */
batten_status bt_assemble(const bt_job *job, batten_mesh **out);

/* Whether a triangle is part of the mesh: inside, and not collapsed with a piece of its outline. */
BT_INLINE bool bt_is_kept(const bt_cdt *mesh, const bt_cdt_triangle *triangle) {
  for (int i = 0; i < 3 && triangle->inside; i++) {
    const uint32_t shared = mesh->vertices.items[triangle->vertices[i]].shared;
    if (shared != BT_NONE && shared == mesh->vertices.items[triangle->vertices[(i + 1) % 3]].shared)
      return false;
  }
  return triangle->inside;
}

/* Makes the cells of a fixed grid square. */
BT_INLINE bt_metric bt_grid_metric(const bt_budget *budget) {
  const double u = (double)budget->grid[0] / BT_CHART_UNIT;
  const double v = (double)budget->grid[1] / BT_CHART_UNIT;
  return (bt_metric){u * u, 0, v * v};
}

#endif
