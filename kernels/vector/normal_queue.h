/* A software pipeline from cross products to stored unit normals. Each step takes long, and waits
 * for the one before; so each is done a block later, when its operands are ready. */
#ifndef BT_VECTOR_NORMAL_QUEUE_H
#define BT_VECTOR_NORMAL_QUEUE_H

#include "normal.h"

enum { QUEUE_LENGTH = 4 }; /* the squared length, its root, the reciprocal, and the store */

typedef struct queued_normal {
  wide direction[3];
  struct queued_normal *next; /* in a ring */
  char *to;
  unsigned lanes; /* a bit for each to store, where some may not be */
} queued_normal;

/* What is known of the entries. A loop keeps this in registers. */
typedef struct {
  wide length_squared, root, scale; /* of the second newest, the third, and the oldest */
  queued_normal *newest;
} queue_state;

/* It starts with zeros for `first`, which the first block must overwrite unless it has no `lanes`.
 */
BT_INLINE queue_state start_queue(queued_normal *queue, char *first) {
  const wide zero = wide_splat(0);
  for (size_t i = 0; i < QUEUE_LENGTH; i++) {
    for (size_t c = 0; c < 3; c++)
      queue[i].direction[c] = zero;
    queue[i].next = queue + (i + 1) % QUEUE_LENGTH;
    queue[i].to = first;
    queue[i].lanes = 0;
  }
  return (queue_state){wide_splat(1), wide_splat(1), wide_splat(1), queue};
}

BT_INLINE void store_some_lanes(bt_sink out, const wide *xyz, unsigned lanes) {
  if (lanes == ALL_LANES) {
    store_points(out, xyz, 3);
    return;
  }
  vec4 points[LANES];
  wide_to_vec4s((const wide[]){xyz[0], xyz[1], xyz[2], xyz[2]}, points);
  for (; lanes; lanes &= lanes - 1) {
    const size_t lane = (size_t)__builtin_ctz(lanes);
    store_vec4(bt_sink_from(out, lane).base, 0, points[lane], 3, out.single);
  }
}

BT_INLINE wide newest_length_squared(const queue_state *state) {
  return squared_norm(state->newest->direction);
}

/* Takes every entry a step on. The oldest is stored, and returned for the caller to fill anew. */
BT_INLINE queued_normal *advance_queue(queue_state *state, bool whole, bt_sink out) {
  queued_normal *oldest = state->newest->next;
  wide unit[3];
  for (size_t c = 0; c < 3; c++)
    unit[c] = wide_mul(oldest->direction[c], state->scale);
  out.base = oldest->to;
  store_some_lanes(out, unit, whole ? ALL_LANES : oldest->lanes);
  state->scale = wide_div(wide_splat(1), state->root);
  state->root = wide_sqrt(state->length_squared);
  state->length_squared = newest_length_squared(state);
  state->newest = oldest;
  return oldest;
}

#endif
