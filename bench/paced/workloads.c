#include "workloads.h"
#include "support/random.h"
#include <batten/batten.h>
#include <stdio.h>
#include <stdlib.h>

enum { STRAND_POINTS = 8, STRAND_SAMPLES = 16, NET_SIDE = 16, NET_POINTS = NET_SIDE * NET_SIDE };

static float input[MAX_STRANDS * STRAND_POINTS * 3];
static float output[MAX_POINTS * 6];
_Static_assert(sizeof input >= sizeof(float[MAX_POINTS][2]), "room for parameters");
_Static_assert(sizeof output >= sizeof(float[MAX_STRANDS][STRAND_SAMPLES][3]), "room for strands");

static batten_plan *plan;
static batten_surface *surface;

static void require(batten_status status) {
  if (status != BATTEN_OK) {
    fprintf(stderr, "%s\n", batten_last_error());
    exit(2);
  }
}

void strands(size_t count, int threads) {
  require(batten_plan_eval_curves_f32(plan, count, 3, input, NULL, output, NULL,
                                      &(batten_options){.threads = threads}));
}

void points(size_t count, int threads) {
  require(batten_surface_eval_f32(surface, input, count, output, output + 3 * count,
                                  &(batten_options){.threads = threads}));
}

void prepare_workloads(void) {
  rng r = {1};
  for (size_t i = 0; i < sizeof input / sizeof *input; i++)
    input[i] = (float)random_between(&r, 0, 1);
  double net[NET_POINTS][3];
  double weights[NET_POINTS];
  for (size_t i = 0; i < NET_POINTS; i++) {
    const size_t row = i / NET_SIDE;
    net[i][0] = (double)row;
    net[i][1] = (double)(i % NET_SIDE);
    net[i][2] = random_between(&r, 0, 1);
    weights[i] = random_between(&r, 0.5, 2);
  }
  const batten_axis side = {3, NET_SIDE};
  require(batten_surface_create(&(batten_surface_desc){side, side, 3, *net, weights}, &surface));
  require(batten_plan_create(&(batten_plan_desc){{3, STRAND_POINTS}, STRAND_SAMPLES}, &plan));
  points(MAX_POINTS, 1); /* faults the output in */
}
