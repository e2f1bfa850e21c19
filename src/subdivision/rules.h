/* The weights of one step of subdivision. */
#ifndef BT_SUBDIVISION_RULES_H
#define BT_SUBDIVISION_RULES_H

#include "subdivision/level.h"

typedef struct {
  uint32_t half_edge; /* of the face that follows, counter-clockwise; BT_NONE at a boundary's end */
  uint32_t end;
  float sharpness;
} bt_spoke;

/* The one-ring of a vertex, whose edges are its spokes. Face i lies between spokes i and i + 1. */
typedef struct {
  batten_scheme scheme;
  BT_ARRAY(bt_spoke) spokes;
  size_t faces;
  float sharpness, fade;
} bt_ring;

/* Of one of the vertex's fans. Reuses the ring's room, which the caller releases. */
batten_status bt_ring_around(const bt_level *level, uint32_t vertex, uint32_t fan, bt_ring *ring);

/* What a vertex is once its sharpness has decayed for `levels` more levels. */
typedef struct {
  enum { BT_SMOOTH, BT_CREASE, BT_CORNER } kind;
  size_t sharp_spokes, crease_spokes[2];
} bt_feature;

bt_feature bt_feature_of(const bt_ring *ring, int levels);

/* The weights of the vertex, of each spoke's end, and of each face's centroid; and what the ends of
 * the two `crease_spokes` get besides. */
typedef struct {
  double centre, spoke, face, crease;
  size_t crease_spokes[2];
} bt_vertex_rule;

bt_vertex_rule bt_vertex_rule_of(const bt_ring *ring, int levels);

/* The weights of each end and, on each side, of the centroid or for Loop the opposite vertex. */
typedef struct {
  double end, side;
} bt_edge_rule;

bt_edge_rule bt_edge_rule_of(batten_scheme scheme, float sharpness);

/* The weight of each neighbour of a smooth vertex in Loop's scheme. */
double bt_loop_weight(size_t valence);

#endif
