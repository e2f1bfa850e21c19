/* Curves by Horner's rule on the span polynomials that prepare.c makes. In floats and in doubles.
 */
#include "curve_family.h"
#include "side_by_side.h"

typedef struct {
  real scale, offset;
  const real *rows;
  wide held[BT_DEGREE_SLOTS][5]; /* the rows, in registers, where the degree is fixed */
} span_polynomial;

BT_INLINE wide coefficient(const span_polynomial *span, curve_form form, size_t power, size_t c) {
  return form.fixed_degree ? span->held[power][c]
                           : wide_splat(span->rows[power * pitch_of(form) + column_of(form, c)]);
}

BT_INLINE void span_points(const void *data, curve_form form, wide u, bt_sink sink) {
  const span_polynomial *span = data;
  const size_t width = form.dim + form.rational;
  const wide t = wide_fma(u, wide_splat(span->scale), wide_splat(span->offset));
  wide values[5];
  for (size_t c = 0; c < width; c++)
    values[c] = coefficient(span, form, form.degree, c);
  for (size_t power = form.degree; power-- > 0;)
    for (size_t c = 0; c < width; c++)
      values[c] = wide_fma(values[c], t, coefficient(span, form, power, c));
  finish_points(form, values, sink);
}

/* With the coefficients already in the order of packed points, one shuffle of t for each vector
 * takes the place of all the shuffles of the results. */
BT_INLINE void packed_span_points(const void *data, curve_form form, wide u, bt_sink sink) {
  const span_polynomial *span = data;
  const wide t = wide_fma(u, wide_splat(span->scale), wide_splat(span->offset));
  for (size_t part = 0; part < form.dim; part++) {
    const wide own = wide_pick(t, places_in(part) / (int)form.dim);
    wide sum = span->held[form.degree][part];
    for (size_t power = form.degree; power-- > 0;)
      sum = wide_fma(sum, own, span->held[power][part]);
    wide_store(sink.base + part * sizeof(wide), sum);
  }
}

BT_FAMILY_BODY size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                          size_t n, const bt_curve_out *out) {
  span_polynomial polynomial;
  polynomial.scale = frame_of(curve, span)[0];
  polynomial.offset = frame_of(curve, span)[1];
  polynomial.rows = rows_of(curve, form, span);
  if (LANES >= 4 && form.fixed_degree && !form.rational && form.dim > 2 &&
      is_packed(out->sink, form.dim)) {
    for (size_t part = 0; part < form.dim; part++) {
      const lane_numbers columns = places_in(part) % (int)form.dim;
      for (size_t power = 0; power <= form.degree; power++)
        polynomial.held[power][part] =
            wide_pick(wide_load(polynomial.rows + power * pitch_of(form)), columns);
    }
    return run_loop(&curve->axis, span, form, packed_span_points, &polynomial, u, n,
                    as_packed(out->sink, form.dim), true);
  }
  for (size_t power = 0; form.fixed_degree && power <= form.degree; power++)
    for (size_t c = 0; c < form.dim + form.rational; c++)
      polynomial.held[power][c] =
          wide_splat(polynomial.rows[power * pitch_of(form) + column_of(form, c)]);
  return run_loop(&curve->axis, span, form, span_points, &polynomial, u, n, out->sink, false);
}

BT_INLINE quad horner(const bt_curve_data *curve, curve_form form, uint32_t span, quad t,
                      size_t column) {
  const real *rows = rows_of(curve, form, span) + column;
  quad sum = quad_load(rows + form.degree * pitch_of(form));
  for (size_t power = form.degree; power-- > 0;)
    sum = quad_fma(sum, t, quad_load(rows + power * pitch_of(form)));
  return sum;
}

BT_INLINE quad point_values(const bt_curve_data *curve, curve_form form, uint32_t span, real u,
                            size_t column) {
  const real *frame = frame_of(curve, span);
  return horner(curve, form, span,
                quad_fma(quad_splat(u), quad_splat(frame[0]), quad_splat(frame[1])), column);
}

#ifdef octet_fma
/* A 4-D NURBS, whose row of two quads is one octet: a chain of steps in place of two. */
BT_INLINE void scatter_whole_rows(const bt_curve_data *shared, curve_form form,
                                  const uint32_t *spans, const void *u, size_t n, bt_sink sink) {
  const bt_curve_data curve = *shared;
  for (size_t i = 0; i < n; i++) {
    const real *frame = frame_of(&curve, spans[i]), *rows = rows_of(&curve, form, spans[i]);
    const octet t =
        octet_fma(octet_splat(real_at(u, i)), octet_splat(frame[0]), octet_splat(frame[1]));
    union {
      octet sum;
      quad halves[2];
    } point = {octet_load(rows + form.degree * pitch_of(form))};
    for (size_t power = form.degree; power-- > 0;)
      point.sum = octet_fma(point.sum, t, octet_load(rows + power * pitch_of(form)));
    const quad inverse = quad_div(quad_splat(1), quad_last(point.halves[1]));
    store_quad(bt_sink_from(sink, i).base, 0, quad_mul(point.halves[0], inverse), 4, sink.single);
  }
}
#endif

BT_FAMILY_BODY void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                            const void *u, size_t n, const bt_curve_out *out) {
#ifdef octet_fma
  if (form.dim == 4 && form.rational) {
    scatter_whole_rows(curve, form, spans, u, n, out->sink);
    return;
  }
#endif
  scatter_loop(curve, form, point_values, spans, u, n, out->sink);
}

BT_INLINE bool takes_lanes(const bt_curve_data *curve, curve_form form, const bt_curve_out *out) {
  (void)curve, (void)out;
  return pitch_of(form) < 4 ? form.fixed_degree : pitch_of(form) == 4 && LANES >= 4;
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                           wide u, bt_curve_out out) {
#ifdef BT_WIDE_HOLDS_QUADS
  if (pitch_of(form) == 4) {
    points_side_by_side(curve, form, spans, u, out.sink);
    return;
  }
#endif
  const size_t pitch = pitch_of(form), count = (form.degree + 1) * pitch;
  wide rows[2 * BT_DEGREE_SLOTS + 4], values[2];
  const wide t = t_in_own_spans(curve, spans, u);
  load_records(curve->polynomials[BT_SINGLE].coefficients, spans, count, count, rows);
  for (size_t c = 0; c < form.dim; c++) {
    values[c] = rows[form.degree * pitch + c];
    for (size_t power = form.degree; power-- > 0;)
      values[c] = wide_fma(values[c], t, rows[power * pitch + c]);
  }
  finish_points(form, values, out.sink);
}

BT_FAMILY_BODY void lanes(const bt_curve_data *curve, curve_form form, bt_scatter_fn *last_few,
                          const uint32_t *spans, const void *u, size_t n, const bt_curve_out *out) {
  if (form.fixed_degree && is_packed(out->sink, form.dim))
    lanes_loop(curve, form, lane_points, last_few, spans, u, n,
               (bt_curve_out){.sink = as_packed(out->sink, form.dim)}, false);
  else
    lanes_loop(curve, form, lane_points, last_few, spans, u, n, *out, false);
}

DEFINE_CURVE_FAMILY(BT_FOR_ISA_AND_PRECISION(bt_horner));
