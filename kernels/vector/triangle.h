/* De Boor's triangle for one point, four coordinates at a time. */
#ifndef BT_TRIANGLE_H
#define BT_TRIANGLE_H

#include "curve_loops.h"

/* The knots and reciprocals of one span, both indexed from its first control point. */
typedef struct {
  const double *knots, *reciprocals;
  size_t row, degree;
} span_knots;

BT_INLINE span_knots knots_from(const bt_curve_data *curve, size_t degree, size_t first) {
  return (span_knots){curve->axis.knots + first, curve->reciprocals + first, curve->reciprocal_row,
                      degree};
}

/* Of the knot interval over which entry j of a level is blended. */
BT_INLINE double reciprocal_at(span_knots span, size_t level, size_t j) {
  return span.reciprocals[(span.degree - level) * span.row + j + level];
}

BT_INLINE void load_net(const bt_curve_data *curve, curve_form form, size_t first, size_t column,
                        quad *d) {
  const size_t pitch = bt_net_pitch((int)form.dim, form.rational);
  for (size_t j = 0; j <= form.degree; j++)
    d[j] = quad_load(curve->net + (first + j) * pitch + column);
}

/* Blends d into d[0]. d + a (e - d) keeps a constant coordinate exactly constant, which
 * (1 - a) d + a e does not. */
BT_INLINE void blend(span_knots span, quad *d, double u) {
  for (size_t level = 1; level <= span.degree; level++) {
    for (size_t j = 0; j + level <= span.degree; j++) {
      const quad alpha = quad_mul(quad_sub(quad_splat(u), quad_splat(span.knots[j + level])),
                                  quad_splat(reciprocal_at(span, level, j)));
      d[j] = quad_fma(alpha, quad_sub(d[j + 1], d[j]), d[j]);
    }
  }
}

#endif
