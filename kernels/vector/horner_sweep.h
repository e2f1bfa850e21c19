/* Horner's rule on rising parameters, as they come when a curve is drawn or sampled. Once they are
 * known to rise, one comparison tells whether a whole vector is still in its span. */
#ifndef BT_VECTOR_HORNER_SWEEP_H
#define BT_VECTOR_HORNER_SWEEP_H

#include "horner_span.h"

/* Fewer parameters in a span go faster one at a time: than by one more vector, and than by loading
 * the span for vectors first. A division for each point tips the second sooner. */
enum { MIN_FOR_VECTOR = LANES < 4 ? LANES : 4, MIN_TO_HOLD = LANES < 8 ? LANES : 8 };

BT_INLINE wide wide_at(const void *u, size_t i) { return wide_load(bt_skip(u, i, BT_SINGLE)); }

/* Whether parameter i, and each of that many vectors from it, is below the next. Not so for NaN. */
BT_INLINE bool vectors_rise(const void *u, size_t i, size_t vectors) {
  unsigned rises = ALL_LANES;
  for (size_t k = 0; k < vectors; k += 2) {
    const size_t a = i + k * LANES;
    const size_t b = i + bt_min_size(k + 1, vectors - 1) * LANES;
    rises &= wide_between_mask(wide_at(u, a), wide_at(u, a + 1), wide_at(u, b), wide_at(u, b + 1));
  }
  return rises == ALL_LANES;
}

BT_INLINE bool blocks_rise(const void *u, size_t n, size_t vectors) {
  const size_t last = n - 1 - vectors * LANES;
  for (size_t i = 0; i < last; i += vectors * LANES)
    if (BT_UNLIKELY(!vectors_rise(u, i, vectors)))
      return false;
  return vectors_rise(u, last, vectors);
}

/* Of more than LANES parameters. */
BT_INLINE bool all_rise(const void *u, size_t n) {
  enum { BLOCK = 4 }; /* vectors to a branch */
  if (n > (size_t)BLOCK * LANES)
    return blocks_rise(u, n, BLOCK);
  return blocks_rise(u, n, 1);
}

/* A span's polynomial for one point at a time. */
typedef struct {
  vec4 scale, offset;
  const real *rows;
  vec4 held[BT_DEGREE_SLOTS];
} point_polynomial;

BT_INLINE void hold_rows(point_polynomial *polynomial, const bt_curve_data *curve,
                         curve_variant variant, size_t span) {
  polynomial->scale = vec4_splat(frame_of(curve, span)[0]);
  polynomial->offset = vec4_splat(frame_of(curve, span)[1]);
  polynomial->rows = rows_of(curve, variant, span);
  for (size_t power = 0; variant.fixed_degree && power <= variant.degree; power++)
    polynomial->held[power] = vec4_load(polynomial->rows + power * pitch_of(variant));
}

BT_INLINE vec4 row_of(const point_polynomial *span, curve_variant variant, size_t power,
                      size_t column) {
  return variant.fixed_degree && column == 0
             ? span->held[power]
             : vec4_load(span->rows + power * pitch_of(variant) + column);
}

BT_INLINE vec4 row_sum(const point_polynomial *span, curve_variant variant, vec4 t, size_t column) {
  vec4 sum = row_of(span, variant, variant.degree, column);
  for (size_t power = variant.degree; power-- > 0;)
    sum = vec4_fma(sum, t, row_of(span, variant, power, column));
  return sum;
}

/* Stores `count` values. */
BT_INLINE void one_point(const point_polynomial *span, curve_variant variant, real u, bt_sink sink,
                         size_t count) {
  const vec4 t = vec4_fma(vec4_splat(u), span->scale, span->offset);
  vec4 point = row_sum(span, variant, t, 0);
  if (variant.rational) {
    const vec4 last = row_sum(span, variant, t, pitch_of(variant) - 4);
    point = vec4_mul(point, vec4_div(vec4_splat(1), vec4_splat_w(last)));
  }
  store_vec4(sink.base, 0, point, count, sink.single);
}

BT_INLINE void hold_for(span_polynomial *polynomial, const bt_curve_data *curve,
                        curve_variant variant, size_t span, bool packed) {
  if (packed && can_hold_packed(variant))
    hold_packed(polynomial, curve, variant, span);
  else
    hold(polynomial, curve, variant, span);
}

BT_INLINE void vector_points(const span_polynomial *polynomial, curve_variant variant, wide u,
                             bt_sink sink, bool packed) {
  if (packed && can_hold_packed(variant))
    packed_span_points(polynomial, variant, u, sink);
  else
    span_points(polynomial, variant, u, sink);
}

/* The parameters that are left, and their outputs. */
typedef struct {
  const char *u;
  bt_sink sink;
} cursor;

BT_INLINE void advance(cursor *at, size_t count) {
  at->u += count * sizeof(real);
  at->sink.base += count * at->sink.stride;
}

/* Goes on to the first parameter that reaches `high`, of which there must be one. It may overwrite
 * later outputs. `last` is the last place from which a vector can be read. */
BT_INLINE void sweep_inner_span(const bt_curve_data *curve, curve_variant variant, size_t span,
                                real high, cursor *at, const char *last, bool packed) {
  const size_t least = variant.rational ? (size_t)MIN_FOR_VECTOR : (size_t)MIN_TO_HOLD;
  if (at->u <= last && real_at(at->u, least - 1) < high) {
    span_polynomial polynomial;
    hold_for(&polynomial, curve, variant, span, packed);
    do {
      const wide x = wide_load(at->u);
      const bool is_whole = (int)LANES == MIN_FOR_VECTOR || real_at(at->u, LANES - 1) < high;
      vector_points(&polynomial, variant, x, at->sink, packed);
      if (!is_whole) {
        const unsigned below = wide_between_mask(x, wide_splat(high), x, wide_splat(high));
        advance(at, (size_t)__builtin_ctz(~below));
        return;
      }
      advance(at, LANES);
    } while (at->u <= last && real_at(at->u, MIN_FOR_VECTOR - 1) < high);
  }
  point_polynomial polynomial;
  hold_rows(&polynomial, curve, variant, span);
  const size_t stored =
      packed && variant.dim == 3 ? 4 : variant.dim; /* the next covers the fourth */
  for (; real_at(at->u, 0) < high; advance(at, 1))
    one_point(&polynomial, variant, real_at(at->u, 0), at->sink, stored);
}

BT_INLINE void sweep_last_span(const bt_curve_data *curve, curve_variant variant, size_t span,
                               cursor at, const char *last, bool packed) {
  if (BT_UNLIKELY(at.u > last)) {
    point_polynomial polynomial;
    hold_rows(&polynomial, curve, variant, span);
    for (; at.u < last + sizeof(wide); advance(&at, 1))
      one_point(&polynomial, variant, real_at(at.u, 0), at.sink, variant.dim);
    return;
  }
  span_polynomial polynomial;
  hold_for(&polynomial, curve, variant, span, packed);
  const bt_sink last_sink = bt_sink_from(at.sink, (size_t)(last - at.u) / sizeof(real));
  for (; at.u < last; advance(&at, LANES))
    vector_points(&polynomial, variant, wide_load(at.u), at.sink, packed);
  vector_points(&polynomial, variant, wide_load(last), last_sink, packed);
}

/* Strided stores take much code, so only the curves that go into vertex buffers get them. */
BT_INLINE bool sweeps_any_layout(curve_variant variant) {
  return variant.fixed_degree && (variant.degree == 2 || variant.degree == 3) &&
         (variant.dim == 2 || variant.dim == 3);
}

/* `packed` says that the sink is as_packed(). */
BT_FAMILY_BODY bool sweep(const bt_curve_data *shared, curve_variant variant, size_t span,
                          const void *u, size_t n, bt_sink sink, bool packed) {
  const double final = real_at(u, n - 1);
  if (BT_UNLIKELY(n <= LANES || !all_rise(u, n)))
    return false;
  const bt_curve_data curve = *shared; /* a copy, which the stores cannot alias */
  const char *last = bt_skip(u, n - LANES, BT_SINGLE);
  cursor at = {u, sink};
  for (; final >= curve.axis.breaks[span + 1]; span++)
    sweep_inner_span(&curve, variant, span, real_at_least(curve.axis.breaks[span + 1]), &at, last,
                     packed);
  sweep_last_span(&curve, variant, span, at, last, packed);
  return true;
}

#endif
