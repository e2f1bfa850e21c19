#include "scene.h"
#include <math.h>

static bool plan_cubic(size_t points, size_t samples, batten_plan **plan) {
  const batten_plan_desc desc = {.u = {.degree = 3, .count = points}, .samples = samples};
  return batten_plan_create(&desc, plan) == BATTEN_OK;
}

/* Knots and parameters never change, so the basis is worked out once. Only this allocates. */
bool scene_create(scene *s) {
  return plan_cubic(FLAG_POINTS_U, FLAG_SAMPLES_U, &s->flag_u) &&
         plan_cubic(FLAG_POINTS_V, FLAG_SAMPLES_V, &s->flag_v) &&
         plan_cubic(STRAND_POINTS, STRAND_SAMPLES, &s->strand);
}

/* A frame's sampling is two calls. With a stride, positions and normals share one buffer. */
bool scene_sample(scene *s) {
  const batten_options interleaved = {.threads = 1, .stride = sizeof(vertex)};
  const batten_options packed = {.threads = 1};
  return batten_plan_eval_grid_f32(s->flag_u, s->flag_v, 3, &s->flag_control[0][0].x, NULL,
                                   &s->flag[0][0].position.x, &s->flag[0][0].normal.x,
                                   &interleaved) == BATTEN_OK &&
         batten_plan_eval_curves_f32(s->strand, STRANDS, 3, &s->strand_control[0][0].x, NULL,
                                     &s->strands[0][0].x, NULL, &packed) == BATTEN_OK;
}

void scene_destroy(scene *s) {
  batten_plan_destroy(s->flag_u);
  batten_plan_destroy(s->flag_v);
  batten_plan_destroy(s->strand);
}

float scene_noise(unsigned strand, unsigned which) {
  uint32_t bits = (strand * 8 + which + 1) * 0x9e3779b9U;
  bits = (bits ^ bits >> 15) * 0x85ebca6bU;
  bits = (bits ^ bits >> 13) * 0xc2b2ae35U;
  return (float)(bits >> 8) * 0x1p-24F;
}

static void animate_flag(scene *s, float seconds) {
  for (int i = 0; i < FLAG_POINTS_U; i++)
    for (int j = 0; j < FLAG_POINTS_V; j++) {
      const float along = (float)i / (FLAG_POINTS_U - 1), up = (float)j / (FLAG_POINTS_V - 1);
      const float phase = 11 * along + 2.5F * up - 4 * seconds, slack = sqrtf(along);
      s->flag_control[i][j] = (vec3){
          -1.5F + 3.2F * along, 1.7F + 1.6F * up + slack * (0.13F * cosf(phase) - 0.25F * along),
          7 + 0.4F * slack * sinf(phase)};
    }
}

static void animate_strand(vec3 control[STRAND_POINTS], unsigned index, float seconds) {
  const unsigned row = index / STRANDS_A_ROW;
  const float z = 3.2F + 6 * ((float)(STRAND_ROWS - row) - scene_noise(index, 0)) / STRAND_ROWS;
  const float x = z * (1.5F * scene_noise(index, 1) - 0.8F);
  const float height = 0.35F + 0.45F * scene_noise(index, 2);
  const float lean = 0.7F * scene_noise(index, 3) + 0.4F * sinf(1.3F * x + z - 2.2F * seconds);
  for (int k = 0; k < STRAND_POINTS; k++) {
    const float t = (float)k / (STRAND_POINTS - 1), bend = lean * t * t;
    control[k] = (vec3){x + height * bend, height * t * (1 - 0.35F * bend * bend), z};
  }
}

void scene_animate(scene *s, float seconds) {
  animate_flag(s, seconds);
  for (unsigned i = 0; i < STRANDS; i++)
    animate_strand(s->strand_control[i], i, seconds);
}
