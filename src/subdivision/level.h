/* One level of a subdivision surface, as half-edges: one for each corner of each face. */
#ifndef BT_SUBDIVISION_LEVEL_H
#define BT_SUBDIVISION_LEVEL_H

#include "core/array.h"
#include <batten/subdivision.h>

/* As in OpenSubdiv, a sharpness of this or more never decays. */
#define BT_INFINITE_SHARPNESS 10.0f

typedef struct {
  batten_scheme scheme;
  uint32_t vertices, edges, faces, half_edges;
  uint32_t face_size;    /* 0 in the cage, which has the next two instead */
  uint32_t *face_starts; /* of each face, and one more */
  uint32_t *face;        /* of each half-edge */

  uint32_t *origin, *twin, *edge; /* of each half-edge. On a boundary its twin is BT_NONE. */
  float *sharpness;               /* of each half-edge */
  uint32_t *outgoing; /* of each vertex: the start of its first fan; BT_NONE if unused */
  float *vertex_sharpness;
  float *fade; /* of each vertex: unless 0, the weight of its corner rule as that gives way */

  /* Faces that are joined around a vertex make a fan, which starts on the boundary if it has one.
   * Where the cage is not manifold, faces are not joined, and yet share vertices and edges. These
   * are for each half-edge, and NULL in the refined levels of a manifold cage. */
  uint32_t *next_fan; /* if it starts a fan, the start of its vertex's next; or BT_NONE */
  uint32_t *leader; /* the half-edge that stands for its edge, if another and no twin; or BT_NONE */
  bool non_manifold;
  bool linear; /* every new edge and vertex is sharp */
  void *block;
} bt_level;

BT_INLINE uint32_t bt_face_of(const bt_level *level, uint32_t half_edge) {
  return level->face_size == 4   ? half_edge / 4
         : level->face_size == 3 ? half_edge / 3
                                 : level->face[half_edge];
}

BT_INLINE uint32_t bt_face_start(const bt_level *level, uint32_t face) {
  return level->face_size ? face * level->face_size : level->face_starts[face];
}

BT_INLINE uint32_t bt_next_half_edge(const bt_level *level, uint32_t half_edge) {
  const uint32_t face = bt_face_of(level, half_edge);
  return half_edge + 1 == bt_face_start(level, face + 1) ? bt_face_start(level, face)
                                                         : half_edge + 1;
}

BT_INLINE uint32_t bt_previous_half_edge(const bt_level *level, uint32_t half_edge) {
  const uint32_t face = bt_face_of(level, half_edge);
  return half_edge == bt_face_start(level, face) ? bt_face_start(level, face + 1) - 1
                                                 : half_edge - 1;
}

/* Edges are numbered in the order of these half-edges. */
BT_INLINE bool bt_is_primary_half_edge(const bt_level *level, uint32_t half_edge) {
  return half_edge < level->twin[half_edge] &&
         (!level->leader || level->leader[half_edge] == BT_NONE);
}

/* The next half-edge of the fan that starts with `fan`, counter-clockwise; BT_NONE after the last.
 */
BT_INLINE uint32_t bt_next_around(const bt_level *level, uint32_t fan, uint32_t half_edge) {
  const uint32_t next = level->twin[bt_previous_half_edge(level, half_edge)];
  return next == fan ? BT_NONE : next;
}

BT_INLINE uint32_t bt_next_fan(const bt_level *level, uint32_t fan) {
  return level->next_fan ? level->next_fan[fan] : BT_NONE;
}

/* Whether it has several fans, and so is not manifold. */
BT_INLINE bool bt_is_junction(const bt_level *level, uint32_t vertex) {
  return level->outgoing[vertex] != BT_NONE &&
         bt_next_fan(level, level->outgoing[vertex]) != BT_NONE;
}

BT_INLINE uint32_t bt_end_of(const bt_level *level, uint32_t half_edge) {
  return level->origin[bt_next_half_edge(level, half_edge)];
}

BT_INLINE float bt_sharpness_after(float sharpness, int levels) {
  return sharpness >= BT_INFINITE_SHARPNESS ? sharpness
         : sharpness > (float)levels        ? sharpness - (float)levels
                                            : 0;
}

/* For the counts that are set. Release `block` even if a later step fails. */
batten_status bt_level_allocate(bt_level *level);
void bt_level_number_edges(bt_level *level);

/* Checks the cage, and that its refinement stays within the options' limit. */
batten_status bt_level_from_cage(const batten_cage *cage, const batten_subdivision_options *options,
                                 bt_level *level);

/* A cage with the same faces, cut along the seams, and a vertex for each fan that that leaves.
 * `values` gets the index of each vertex's value. */
batten_status bt_level_from_seams(const bt_level *cage, const batten_face_varying *varying,
                                  bt_level *level, bt_indices *values);

/* Its vertices come from the parent's vertices, then edges, then for Catmull-Clark faces. */
batten_status bt_level_refine(const bt_level *parent, bt_level *child);

#endif
