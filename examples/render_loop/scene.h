/* A flag over a field of grass: everything in this example that calls Batten. */
#ifndef SCENE_H
#define SCENE_H

#include <batten/batten.h>
#include <stdbool.h>

enum {
  FLAG_POINTS_U = 10,
  FLAG_POINTS_V = 6,
  FLAG_SAMPLES_U = 96,
  FLAG_SAMPLES_V = 56,
  STRAND_ROWS = 60,
  STRANDS_A_ROW = 100,
  STRANDS = STRAND_ROWS * STRANDS_A_ROW,
  STRAND_POINTS = 5,
  STRAND_SAMPLES = 8
};

/* x is to the right, y up and z away from the viewer. */
typedef struct {
  float x, y, z;
} vec3;

typedef struct {
  vec3 position, normal;
} vertex;

typedef struct {
  batten_plan *flag_u, *flag_v, *strand;
  vec3 flag_control[FLAG_POINTS_U][FLAG_POINTS_V];
  vec3 strand_control[STRANDS][STRAND_POINTS];
  /* What a renderer uploads. The strands run from the back row to the front. */
  vertex flag[FLAG_SAMPLES_U][FLAG_SAMPLES_V];
  vec3 strands[STRANDS][STRAND_SAMPLES];
} scene;

/* These return false with the reason in batten_last_error(). `s` starts as all zeros. */
bool scene_create(scene *s);
bool scene_sample(scene *s);

/* Moves the control points, as a simulation would. */
void scene_animate(scene *s, float seconds);
void scene_destroy(scene *s);

/* A fixed number in [0, 1) for each pair of arguments. */
float scene_noise(unsigned strand, unsigned which);

#endif
