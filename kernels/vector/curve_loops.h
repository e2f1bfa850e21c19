/* The loops that curve kernels share. A source defines the arithmetic for a vector of parameters in
 * one span and for a single parameter; these supply the rest. */
#ifndef BT_CURVE_LOOPS_H
#define BT_CURVE_LOOPS_H

#include "records.h"
#include "store.h"

/* Constants in a specialised kernel; read from the curve in a general one. */
typedef struct {
  size_t degree, dim;
  bool rational, fixed_degree;
} curve_variant;

BT_INLINE curve_variant variant_for(const bt_curve_data *curve, int degree, int dim,
                                    bool rational) {
  return (curve_variant){(size_t)(degree ? degree : curve->axis.degree),
                         (size_t)(dim ? dim : curve->dim), rational, degree != 0};
}

/* The smallest `real` that is not below x, so that comparing with it is comparing with x. Only
 * spans graded for floats come here as floats, and their ends are in range. */
BT_INLINE real real_at_least(double x) {
#if BT_SINGLE
  const float nearest = (float)x;
  int32_t bits;
  memcpy(&bits, &nearest, sizeof bits);
  bits += (nearest < x) * (1 - 2 * (bits < 0)); /* a branch would be a toss-up */
  return real_at(&bits, 0);
#else
  return x;
#endif
}

/* `values` has a vector for each coordinate and, behind them for NURBS, one for the weight. */
BT_INLINE void finish_points(curve_variant variant, wide *values, bt_sink sink) {
  if (variant.rational) {
    const wide inverse = wide_div(wide_splat(1), values[variant.dim]);
    for (size_t c = 0; c < variant.dim; c++)
      values[c] = wide_mul(values[c], inverse);
  }
  store_points(sink, values, variant.dim);
}

/* Evaluates and stores a vector of parameters in one span. */
typedef void span_points_fn(const void *span, curve_variant variant, wide u, bt_sink sink);

/* After how many packed points, 1 to LANES, stores stop straddling cache lines. */
BT_INLINE size_t points_to_alignment(const char *to, size_t dim) {
  enum { INVERSE_OF_3 = 11 }; /* 3 * 11 = 1, modulo any LANES */
  const size_t values = (uintptr_t)to / sizeof(real);
  return LANES - (dim == 3 ? values * INVERSE_OF_3 : values / dim) %
                     (dim == 3 ? LANES : bt_max_size(LANES / dim, 1));
}

/* `in_pairs` is for arithmetic so short that testing the span for each vector would show. So would
 * the extra counters that its loop gets in a function of its own. */
BT_INLINE size_t run_loop(const bt_axis_data *axis, uint32_t span, curve_variant variant,
                          span_points_fn *evaluate, const void *span_data, const void *u, size_t n,
                          bt_sink sink, bool in_pairs) {
  sink.single |= BT_SINGLE;
  const wide low = wide_splat(-real_at_least(-axis->breaks[span]));
  const wide high = wide_splat(real_at_least(bt_span_end(axis, span)));
  if (n < LANES)
    return 0;
  /* A short first step redoes a few points, which only a long batch repays. So does a last one. */
  enum { MIN_POINTS_TO_ALIGN = 256 };
  size_t i = 0;
  size_t step = n < MIN_POINTS_TO_ALIGN ? LANES : points_to_alignment(sink.base, variant.dim);
  for (const size_t last = n - LANES;;) {
    do {
      const wide x = wide_load(bt_skip(u, i, BT_SINGLE));
      evaluate(span_data, variant, x, sink);
      const unsigned inside = wide_within_mask(x, low, high);
      if (BT_UNLIKELY(inside != ALL_LANES))
        return i + (size_t)__builtin_ctz(~inside);
      i += step;
      sink.base += step * sink.stride;
      step = LANES;
      for (; in_pairs && i + LANES <= last;
           i += (size_t)2 * LANES, sink = bt_sink_from(sink, (size_t)2 * LANES)) {
        const wide a = wide_load(bt_skip(u, i, BT_SINGLE));
        const wide b = wide_load(bt_skip(u, i + LANES, BT_SINGLE));
        /* In this order, a NaN in either one fails. */
        if (BT_UNLIKELY(wide_between_mask(low, wide_min(a, b), wide_max(b, a), high) != ALL_LANES))
          break;
        evaluate(span_data, variant, a, sink);
        evaluate(span_data, variant, b, bt_sink_from(sink, LANES));
      }
    } while (__builtin_expect(i <= last, 1));
    if (i >= n)
      return n;
    sink.base -= (i - last) * sink.stride;
    i = last;
  }
}

/* Evaluates and stores a vector of parameters, each in a span of its own. */
typedef void lane_points_fn(const bt_curve_data *curve, curve_variant variant,
                            const uint32_t *spans, wide u, bt_curve_out out);

/* The knots and points of a vector of spans, which are close to these if some knots repeat. */
BT_INLINE void prefetch_spans(const bt_curve_data *curve, curve_variant variant,
                              const uint32_t *spans) {
  const size_t pitch = bt_net_pitch((int)variant.dim, variant.rational);
  const size_t values = (variant.degree + 1) * pitch;
  for (size_t lane = 0; lane < LANES; lane++) {
    const double *knots = curve->axis.knots + spans[lane];
    const double *net = curve->net + spans[lane] * pitch;
    __builtin_prefetch(knots + 1);
    __builtin_prefetch(knots + 2 * variant.degree);
    __builtin_prefetch(net);
    __builtin_prefetch(net + values / 2);
    __builtin_prefetch(net + values - 1);
  }
}

BT_INLINE void lanes_loop(const bt_curve_data *shared, curve_variant variant,
                          lane_points_fn *evaluate, bt_scatter_fn *tail, const uint32_t *spans,
                          const void *u, size_t n, bt_curve_out out, bool prefetches) {
  const bt_curve_data curve = *shared; /* a copy, which the stores below cannot alias */
  out.sink.single |= BT_SINGLE;
  for (; n >= LANES; n -= LANES, spans += LANES, u = bt_skip(u, LANES, BT_SINGLE)) {
    if (prefetches && BT_UNLIKELY(bt_outgrows_caches(&curve.axis)) && n >= (size_t)2 * LANES)
      prefetch_spans(&curve, variant, spans + LANES);
    evaluate(&curve, variant, spans, wide_load(u), out);
    out.sink = bt_sink_from(out.sink, LANES);
  }
  if (n > 0)
    tail(shared, spans, u, n, &(bt_curve_out){out.sink, out.lowest, out.highest});
}

/* Four values of one point, from the given column of the curve's rows. */
typedef vec4 point_values_fn(const bt_curve_data *curve, curve_variant variant, uint32_t span,
                             real u, size_t column);

BT_INLINE void scatter_loop(const bt_curve_data *shared, curve_variant variant,
                            point_values_fn *evaluate, const uint32_t *spans, const void *u,
                            size_t n, bt_sink sink) {
  const bt_curve_data curve = *shared;
  for (size_t i = 0; i < n; i++) {
    char *to = bt_sink_from(sink, i).base;
    size_t column = 0;
    size_t columns = variant.dim;
    vec4 inverse = vec4_splat(1);
    if (variant.rational) { /* the weight comes with the last coordinates, so start there */
      columns = bt_pitch((int)variant.dim, true) - 4;
      const vec4 last = evaluate(&curve, variant, spans[i], real_at(u, i), columns);
      inverse = vec4_div(inverse, vec4_splat_w(last));
      if (variant.dim > columns)
        store_vec4(to, columns, vec4_mul(last, inverse), variant.dim - columns, sink.single);
    }
    for (; column < columns; column += 4) {
      const vec4 values = evaluate(&curve, variant, spans[i], real_at(u, i), column);
      store_vec4(to, column, variant.rational ? vec4_mul(values, inverse) : values,
                 bt_min_size(4, columns - column), sink.single);
    }
  }
}

/* Where the coordinate or weight that goes to values[c] stands in a row. */
BT_INLINE size_t column_of(curve_variant variant, size_t c) {
  return c < variant.dim ? c : bt_pitch((int)variant.dim, true) - 1;
}

#endif
