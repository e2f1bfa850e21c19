/* Horner's rule on a vector of parameters in one span, with its coefficients in registers. */
#ifndef BT_VECTOR_HORNER_SPAN_H
#define BT_VECTOR_HORNER_SPAN_H

#include "polynomials.h"

typedef struct {
  real scale, offset;
  const real *rows;
  wide held[BT_DEGREE_SLOTS][5]; /* the rows, in registers, where the degree is fixed */
} span_polynomial;

BT_INLINE wide coefficient(const span_polynomial *span, curve_variant variant, size_t power,
                           size_t c) {
  return variant.fixed_degree
             ? span->held[power][c]
             : wide_splat(span->rows[power * pitch_of(variant) + column_of(variant, c)]);
}

BT_INLINE void span_points(const void *data, curve_variant variant, wide u, bt_sink sink) {
  const span_polynomial *span = data;
  const size_t width = variant.dim + variant.rational;
  const wide t = wide_fma(u, wide_splat(span->scale), wide_splat(span->offset));
  wide values[5];
  for (size_t c = 0; c < width; c++)
    values[c] = coefficient(span, variant, variant.degree, c);
  size_t power = variant.degree;
  /* Two steps a round, as so short a loop takes twice as long if it lies across a cache line. */
  for (; !variant.fixed_degree && power >= 2; power -= 2) {
    for (size_t c = 0; c < width; c++) {
      values[c] = wide_fma(values[c], t, coefficient(span, variant, power - 1, c));
      values[c] = wide_fma(values[c], t, coefficient(span, variant, power - 2, c));
    }
  }
  while (power-- > 0)
    for (size_t c = 0; c < width; c++)
      values[c] = wide_fma(values[c], t, coefficient(span, variant, power, c));
  finish_points(variant, values, sink);
}

/* With the coefficients already in the order of packed points, one shuffle of t for each vector
 * takes the place of all the shuffles of the results. */
BT_INLINE void packed_span_points(const void *data, curve_variant variant, wide u, bt_sink sink) {
  const span_polynomial *span = data;
  const wide t = wide_fma(u, wide_splat(span->scale), wide_splat(span->offset));
#pragma GCC unroll 4
  for (size_t part = 0; part < variant.dim; part++) {
    const wide own = wide_permute(t, lane_iota(part) / (int)variant.dim);
    wide sum = span->held[variant.degree][part];
    for (size_t power = variant.degree; power-- > 0;)
      sum = wide_fma(sum, own, span->held[power][part]);
    wide_store(sink.base + part * sizeof(wide), sum);
  }
}

BT_INLINE void point_to(span_polynomial *polynomial, const bt_curve_data *curve,
                        curve_variant variant, size_t span) {
  polynomial->scale = frame_of(curve, span)[0];
  polynomial->offset = frame_of(curve, span)[1];
  polynomial->rows = rows_of(curve, variant, span);
}

/* For span_points(). */
BT_INLINE void hold(span_polynomial *polynomial, const bt_curve_data *curve, curve_variant variant,
                    size_t span) {
  point_to(polynomial, curve, variant, span);
  for (size_t power = 0; variant.fixed_degree && power <= variant.degree; power++)
    for (size_t c = 0; c < variant.dim + variant.rational; c++)
      polynomial->held[power][c] =
          wide_splat(polynomial->rows[power * pitch_of(variant) + column_of(variant, c)]);
}

BT_INLINE bool can_hold_packed(curve_variant variant) {
  return LANES >= 4 && variant.fixed_degree && !variant.rational && variant.dim > 2;
}

/* For packed_span_points(). */
BT_INLINE void hold_packed(span_polynomial *polynomial, const bt_curve_data *curve,
                           curve_variant variant, size_t span) {
  point_to(polynomial, curve, variant, span);
#pragma GCC unroll 4
  for (size_t part = 0; part < variant.dim; part++) {
    const lane_indices columns = lane_iota(part) % (int)variant.dim;
    for (size_t power = 0; power <= variant.degree; power++)
      polynomial->held[power][part] =
          wide_permute(wide_load(polynomial->rows + power * pitch_of(variant)), columns);
  }
}

#endif
