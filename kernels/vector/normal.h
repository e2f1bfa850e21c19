/* From sums over a surface's net to points and unit normals, a site in each lane. */
#ifndef BT_NORMAL_H
#define BT_NORMAL_H

#include "store.h"

#if BT_SINGLE
#define CANCELLATION_LIMIT ((real)BT_CANCELLATION_LIMIT_F32)
#define SAFE_MIN ((real)BT_SAFE_MIN_F32)
#define SAFE_MAX ((real)BT_SAFE_MAX_F32)
#else
#define CANCELLATION_LIMIT BT_CANCELLATION_LIMIT
#define SAFE_MIN BT_SAFE_MIN
#define SAFE_MAX BT_SAFE_MAX
#endif

/* Three coordinates and, for NURBS, the weight. Tangents are scaled by bt_slope_scale(). */
typedef struct {
  wide point[4], along_u[4], along_v[4];
} surface_sums;

BT_INLINE wide squared_norm(const wide *x) {
  return wide_fma(x[2], x[2], wide_fma(x[1], x[1], wide_mul(x[0], x[0])));
}

/* A normal on its way to unit length. Each step waits long for the one before, so a kernel leaves
 * the rest until it has started on other lanes. */
typedef struct {
  wide direction[3], length_squared;
  wide min_length_squared; /* below it, the normal is ill-conditioned */
} pending_normal;

/* A bit for each of the first `count` lanes. */
BT_INLINE unsigned ill_conditioned_mask(const pending_normal *normal, size_t count) {
  const unsigned well_conditioned =
      wide_within_mask(normal->length_squared, normal->min_length_squared, wide_splat(SAFE_MAX));
  return __builtin_expect(well_conditioned == ALL_LANES, 1)
             ? 0
             : ~well_conditioned & (unsigned)bt_low_bits(bt_min_size(count, LANES));
}

BT_INLINE void store_normal(pending_normal normal, bt_sink out, size_t count) {
  const wide scale = wide_div(wide_splat(1), wide_sqrt(normal.length_squared));
  for (size_t c = 0; c < 3; c++)
    normal.direction[c] = wide_mul(normal.direction[c], scale);
  store_some_points(out, normal.direction, 3, count);
}

BT_INLINE void divide_point(wide *point, wide inverse_weight) {
  for (size_t c = 0; c < 3; c++)
    point[c] = wide_mul(point[c], inverse_weight);
}

/* The tangent stays multiplied by the weight, which does not turn it. */
BT_INLINE void apply_quotient_rule(const wide *point, wide *tangent) {
  for (size_t c = 0; c < 3; c++)
    tangent[c] = wide_fnma(point[c], tangent[3], tangent[c]);
}

BT_INLINE void cross(const wide *a, const wide *b, wide *product) {
  for (size_t c = 0; c < 3; c++)
    product[c] =
        wide_fnma(a[(c + 2) % 3], b[(c + 1) % 3], wide_mul(a[(c + 1) % 3], b[(c + 2) % 3]));
}

/* The quotient rule takes the point times the weight's slopes off the tangents, so steep weights
 * make the point count for more. Doubles have the digits to spare. */
BT_INLINE wide steepen(wide point_size, const surface_sums *sums, wide inverse_weight) {
  if (!BT_SINGLE)
    return point_size;
  const wide slope =
      wide_mul(wide_add(wide_abs(sums->along_u[3]), wide_abs(sums->along_v[3])), inverse_weight);
  return wide_fma(wide_mul(slope, slope), point_size, point_size);
}

/* `point_size` is the squared norm of the point, or for NURBS of its product with the weight. */
BT_INLINE wide min_length_squared(wide point_size, const wide *a, const wide *b) {
  const wide sizes = wide_add(squared_norm(a), squared_norm(b));
  return wide_fma(wide_add(point_size, sizes), wide_mul(sizes, wide_splat(CANCELLATION_LIMIT)),
                  wide_splat(SAFE_MIN));
}

/* Leaves the point itself in `sums`. */
BT_INLINE void start_normal(surface_sums *sums, bool rational, pending_normal *pending) {
  wide point_size = squared_norm(sums->point);
  if (rational) {
    const wide inverse_weight = wide_div(wide_splat(1), sums->point[3]);
    point_size = steepen(point_size, sums, inverse_weight);
    divide_point(sums->point, inverse_weight);
    apply_quotient_rule(sums->point, sums->along_u);
    apply_quotient_rule(sums->point, sums->along_v);
  }
  cross(sums->along_u, sums->along_v, pending->direction);
  pending->length_squared = squared_norm(pending->direction);
  pending->min_length_squared = min_length_squared(point_size, sums->along_u, sums->along_v);
}

#endif
