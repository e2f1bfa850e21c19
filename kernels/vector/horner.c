/* Curves by Horner's rule on the piecewise polynomial form, from prepare.c. In floats and doubles.
 */
#include "curve_family.h"
#include "horner_aos.h"
#include "horner_sweep.h"

BT_FAMILY_BODY size_t run(const bt_curve_data *curve, curve_variant variant, uint32_t span,
                          const void *u, size_t n, const bt_curve_out *out) {
  span_polynomial polynomial;
  if (can_hold_packed(variant) && is_packed(out->sink, variant.dim)) {
    hold_packed(&polynomial, curve, variant, span);
    return run_loop(&curve->axis, span, variant, packed_span_points, &polynomial, u, n,
                    as_packed(out->sink, variant.dim), true);
  }
  hold(&polynomial, curve, variant, span);
  return run_loop(&curve->axis, span, variant, span_points, &polynomial, u, n, out->sink, false);
}

BT_INLINE vec4 horner(const bt_curve_data *curve, curve_variant variant, uint32_t span, vec4 t,
                      size_t column) {
  const real *rows = rows_of(curve, variant, span) + column;
  vec4 sum = vec4_load(rows + variant.degree * pitch_of(variant));
  size_t power = variant.degree;
  for (; power >= 2; power -= 2) { /* as in span_points() */
    sum = vec4_fma(sum, t, vec4_load(rows + (power - 1) * pitch_of(variant)));
    sum = vec4_fma(sum, t, vec4_load(rows + (power - 2) * pitch_of(variant)));
  }
  return power > 0 ? vec4_fma(sum, t, vec4_load(rows)) : sum;
}

BT_INLINE vec4 point_values(const bt_curve_data *curve, curve_variant variant, uint32_t span,
                            real u, size_t column) {
  const real *frame = frame_of(curve, span);
  return horner(curve, variant, span,
                vec4_fma(vec4_splat(u), vec4_splat(frame[0]), vec4_splat(frame[1])), column);
}

#ifdef vec8_fma
/* A 4-D NURBS, whose row of two vec4s is one vec8: a chain of steps in place of two. */
BT_INLINE void scatter_whole_rows(const bt_curve_data *shared, curve_variant variant,
                                  const uint32_t *spans, const void *u, size_t n, bt_sink sink) {
  const bt_curve_data curve = *shared;
  for (size_t i = 0; i < n; i++) {
    const real *frame = frame_of(&curve, spans[i]);
    const real *rows = rows_of(&curve, variant, spans[i]);
    const vec8 t = vec8_fma(vec8_splat(real_at(u, i)), vec8_splat(frame[0]), vec8_splat(frame[1]));
    union {
      vec8 sum;
      vec4 halves[2];
    } point = {vec8_load(rows + variant.degree * pitch_of(variant))};
    for (size_t power = variant.degree; power-- > 0;)
      point.sum = vec8_fma(point.sum, t, vec8_load(rows + power * pitch_of(variant)));
    const vec4 inverse = vec4_div(vec4_splat(1), vec4_splat_w(point.halves[1]));
    store_vec4(bt_sink_from(sink, i).base, 0, vec4_mul(point.halves[0], inverse), 4, sink.single);
  }
}
#endif

BT_FAMILY_BODY void scatter(const bt_curve_data *curve, curve_variant variant,
                            const uint32_t *spans, const void *u, size_t n,
                            const bt_curve_out *out) {
#ifdef vec8_fma
  if (variant.dim == 4 && variant.rational) {
    scatter_whole_rows(curve, variant, spans, u, n, out->sink);
    return;
  }
#endif
  scatter_loop(curve, variant, point_values, spans, u, n, out->sink);
}

BT_INLINE bool takes_lanes(const bt_curve_data *curve, curve_variant variant,
                           const bt_curve_out *out) {
  (void)curve;
  (void)out;
  return pitch_of(variant) < 4 ? variant.fixed_degree : pitch_of(variant) == 4 && LANES >= 4;
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_variant variant, const uint32_t *spans,
                           wide u, bt_curve_out out) {
#ifdef BT_WIDE_HOLDS_VEC4S
  if (pitch_of(variant) == 4) {
    aos_points(curve, variant, spans, u, out.sink);
    return;
  }
#endif
  const size_t pitch = pitch_of(variant);
  const size_t count = (variant.degree + 1) * pitch;
  wide rows[2 * BT_DEGREE_SLOTS + 4], values[2];
  const wide t = t_in_own_spans(curve, spans, u);
  load_records(curve->polynomials[BT_SINGLE].coefficients, spans, count, count, rows);
  for (size_t c = 0; c < variant.dim; c++) {
    values[c] = rows[variant.degree * pitch + c];
    for (size_t power = variant.degree; power-- > 0;)
      values[c] = wide_fma(values[c], t, rows[power * pitch + c]);
  }
  finish_points(variant, values, out.sink);
}

BT_FAMILY_BODY void lanes(const bt_curve_data *curve, curve_variant variant, bt_scatter_fn *tail,
                          const uint32_t *spans, const void *u, size_t n, const bt_curve_out *out) {
  if (variant.fixed_degree && is_packed(out->sink, variant.dim))
    lanes_loop(curve, variant, lane_points, tail, spans, u, n,
               (bt_curve_out){.sink = as_packed(out->sink, variant.dim)}, false);
  else
    lanes_loop(curve, variant, lane_points, tail, spans, u, n, *out, false);
}

DEFINE_SWEEPING_FAMILY(BT_FOR_ISA_AND_PRECISION(bt_horner));
