/* A chain of steps across and down an image. Each row is pulled through all of them, and a step
 * down keeps only the rows that it still needs, so the work stays in the cache. */
#ifndef BT_IMAGE_PIPELINE_H
#define BT_IMAGE_PIPELINE_H

#include "image/pixels.h"
#include "image/taps.h"

enum { BT_MOST_STEPS = 4, BT_MOST_ROWS = 64 /* that a step keeps */ };

typedef struct {
  const batten_image *source;
  bt_colours colours;
  batten_edge edge;
  size_t step_count;
  struct {
    bool down;
    bt_taps taps;
  } steps[BT_MOST_STEPS];
} bt_pipeline;

/* The taps of a new last step, for the caller to fill. */
bt_taps *bt_pipeline_add(bt_pipeline *pipeline, bool down);
void bt_pipeline_release(bt_pipeline *pipeline);

/* What one thread needs to pull rows. */
typedef struct {
  const bt_pipeline *pipeline;
  struct {
    size_t values, pitch, capacity; /* of an input row: in use, and with padding; and how many */
    float *rows;
    ptrdiff_t held[BT_MOST_ROWS];
  } inputs[BT_MOST_STEPS + 1];
} bt_puller;

/* Takes room in both passes of the arena, and is ready after the second. */
void bt_puller_build(bt_puller *puller, const bt_pipeline *pipeline, bt_arena *arena);

/* Row y of the result. The caller may change it, and it lasts until the next call. */
float *bt_pull_row(bt_puller *puller, size_t y);

#endif
