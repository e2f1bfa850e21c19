/* The sparse matrices that take one level's points to the next, and the last to the limit. */
#ifndef BT_SUBDIVISION_PASSES_H
#define BT_SUBDIVISION_PASSES_H

#include "spline/sparse.h"
#include "subdivision/level.h"

/* A row for each face of a Catmull-Clark cage that is no quad. These centroids are to be stored
 * behind the cage's points, from the next whole block on. */
batten_status bt_make_centroid_pass(const bt_level *cage, bt_sparse *pass);

/* A row for each vertex of the next level. */
batten_status bt_make_refinement_pass(const bt_level *level, bt_sparse *pass);

/* A row in each for every output vertex. */
typedef struct {
  bt_sparse positions, tangents[2];
  bt_indices welded;
} bt_output_passes;

/* For a refined level. With normals, it adds vertices along creases and changes `corners`, a copy
 * of the level's `origin`, to match. */
batten_status bt_make_output_passes(const bt_level *level,
                                    const batten_subdivision_options *options, uint32_t *corners,
                                    bt_output_passes *output);

#endif
