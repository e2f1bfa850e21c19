/* Proves that triangles are within a distance of a spline surface. */
#ifndef BT_TESSELLATE_PROOF_H
#define BT_TESSELLATE_PROOF_H

#include "tessellate/derivative_bounds.h"
#include "tessellate/job.h"

/* A point of a triangle, and the parameters of a point of the surface near it. */
typedef struct {
  bt_vec3 point;
  bt_uv uv;
  double gap;      /* the most that the point moves when the face meets its neighbours */
  double distance; /* between the two, with the gap */
  size_t moves;    /* among it and the anchors that it was split from */
} bt_anchor;

/* Part of a triangle. */
typedef struct {
  uint32_t anchors[3];
  uint32_t owner; /* its triangle's place in the batch */
} bt_proof_piece;

/* Start from zeros. */
typedef struct {
  const bt_face_work *face;
  const bt_watch *watch;
  double limit;
  bool has_given_up; /* no more calls may be made, and the last one proved nothing */
  bt_derivative_bounds bounds;
  BT_ARRAY(bt_anchor) anchors;
  BT_ARRAY(bt_proof_piece) pieces;
} bt_prover;

/* Release it even if this fails. */
batten_status bt_prover_init(bt_prover *prover, const bt_job *job, const bt_face_work *face);
void bt_prover_release(bt_prover *prover);

typedef struct {
  bool holds;       /* the tolerance is proved */
  double distance;  /* the largest that was measured */
  bt_vec3 farthest; /* the point of the triangle where it was */
} bt_proof;

batten_status bt_prove_triangles(bt_prover *prover, const bt_cdt *mesh, const uint32_t *triangles,
                                 size_t n, bt_proof *results);

#endif
