/* Vectors in space, points in parameter space, and the scalar helpers beside them. */
#ifndef BT_VEC3_H
#define BT_VEC3_H

#include "compiler.h"
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define BT_PI 3.14159265358979323846

typedef struct {
  double x, y, z;
} bt_vec3;

typedef struct {
  double at[2];
} bt_uv;

/* Unlike fmin and fmax, these are single instructions. */
BT_INLINE double bt_min(double a, double b) { return a < b ? a : b; }
BT_INLINE double bt_max(double a, double b) { return a > b ? a : b; }
BT_INLINE double bt_clamp(double x, double low, double high) {
  return bt_min(bt_max(x, low), high);
}
BT_INLINE double bt_lerp(double a, double b, double t) { return t == 1 ? b : a + t * (b - a); }

BT_INLINE bt_vec3 bt_add(bt_vec3 a, bt_vec3 b) {
  return (bt_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}
BT_INLINE bt_vec3 bt_sub(bt_vec3 a, bt_vec3 b) {
  return (bt_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}
BT_INLINE bt_vec3 bt_scale(bt_vec3 a, double k) { return (bt_vec3){a.x * k, a.y * k, a.z * k}; }
BT_INLINE double bt_dot(bt_vec3 a, bt_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
BT_INLINE double bt_length(bt_vec3 a) { return sqrt(bt_dot(a, a)); }
BT_INLINE double bt_distance(bt_vec3 a, bt_vec3 b) { return bt_length(bt_sub(a, b)); }

BT_INLINE bt_vec3 bt_cross(bt_vec3 a, bt_vec3 b) {
  return (bt_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* From 1 to 3 coordinates. */
BT_INLINE bt_vec3 bt_vec3_padded(const double *values, size_t dim) {
  return (bt_vec3){values[0], dim > 1 ? values[1] : 0, dim > 2 ? values[2] : 0};
}

/* Zero stays zero. */
BT_INLINE bt_vec3 bt_normalize(bt_vec3 a) {
  const double length = bt_length(a);
  return bt_scale(a, length > 0 ? 1 / length : 0);
}

BT_INLINE bt_vec3 bt_lerp_vec3(bt_vec3 a, bt_vec3 b, double t) {
  return bt_add(a, bt_scale(bt_sub(b, a), t));
}

BT_INLINE bt_uv bt_lerp_uv(bt_uv a, bt_uv b, double t) {
  return (bt_uv){{bt_lerp(a.at[0], b.at[0], t), bt_lerp(a.at[1], b.at[1], t)}};
}

/* Where the segment from a to b comes nearest to p, from 0 to 1. */
BT_INLINE double bt_closest_on_segment(bt_vec3 a, bt_vec3 b, bt_vec3 p) {
  const bt_vec3 step = bt_sub(b, a);
  return bt_clamp(bt_dot(bt_sub(p, a), step) / bt_dot(step, step), 0, 1);
}

BT_INLINE bt_vec3 bt_offset_from_segment(bt_vec3 a, bt_vec3 b, bt_vec3 p) {
  return bt_sub(p, bt_lerp_vec3(a, b, bt_closest_on_segment(a, b, p)));
}

/* Of a point's foot on a triangle's plane. They are not finite if the triangle has no area. */
BT_INLINE void bt_barycentric(const bt_vec3 corners[3], bt_vec3 p, double weights[3]) {
  const bt_vec3 normal = bt_cross(bt_sub(corners[1], corners[0]), bt_sub(corners[2], corners[0]));
  const double scale = 1 / bt_dot(normal, normal);
  for (int i = 0; i < 3; i++) {
    const bt_vec3 next = corners[(i + 1) % 3];
    weights[i] =
        scale * bt_dot(bt_cross(bt_sub(corners[(i + 2) % 3], next), bt_sub(p, next)), normal);
  }
}

#endif
