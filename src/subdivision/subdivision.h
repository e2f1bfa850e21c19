/* The public object: a chain of sparse passes over points that lie level behind level in the
 * caller's scratch. The last pass writes the output. */
#ifndef BT_SUBDIVISION_H
#define BT_SUBDIVISION_H

#include "subdivision/needs.h"
#include "subdivision/passes.h"

enum { BT_MAX_LEVELS = 14 }; /* more exceed the limit on faces */

typedef struct {
  bt_sparse pass;
  bt_needs needs;
  size_t source, target; /* the first points in the scratch that it reads and writes */
} bt_stage;

struct batten_subdivision {
  batten_subdivision_desc desc;
  size_t cage_vertices;
  bt_indices values; /* which of the caller's each takes; empty: its own */
  size_t stage_count;
  bt_stage stages[1 + BT_MAX_LEVELS]; /* the cage's centroids, then the levels */
  size_t scratch_points;              /* behind which is a byte for each block of them */
  bt_output_passes output;
  bt_needs output_needs;
  size_t output_source;
  uint32_t *corners;
  size_t junctions, first_junction; /* the cage's vertices that have several fans */
};

#endif
