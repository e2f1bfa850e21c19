/* Curves by Horner's rule on the span polynomials that prepare.c makes. In floats and in doubles.
 */
#include "curve_family.h"

typedef struct {
  real scale, offset;
  const real *rows;
  wide held[BT_DEGREE_SLOTS][5]; /* the rows, in registers, where the degree is fixed */
} span_polynomial;

BT_INLINE size_t pitch_of(curve_form form) { return bt_pitch((int)form.dim, form.rational); }

BT_INLINE const real *rows_of(const bt_curve_data *curve, curve_form form, size_t span) {
  const real *coefficients = curve->polynomials[BT_SINGLE].coefficients;
  return coefficients + span * (form.degree + 1) * pitch_of(form);
}

BT_INLINE const real *frame_of(const bt_curve_data *curve, size_t span) {
  return (const real *)curve->polynomials[BT_SINGLE].frames + 2 * span;
}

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

/* Where each lane of one vector stands among the values of packed points. */
BT_INLINE lane_numbers places_in(size_t part) {
  static const union {
    __typeof__((lane_numbers){0}[0]) each[16];
    lane_numbers vector;
  } counting = {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}};
  return counting.vector + (int)(part * LANES);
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

BT_INLINE size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                     size_t n, const bt_curve_out *out) {
  span_polynomial polynomial;
  polynomial.scale = frame_of(curve, span)[0];
  polynomial.offset = frame_of(curve, span)[1];
  polynomial.rows = rows_of(curve, form, span);
  if (LANES >= 4 && form.fixed_degree && !form.rational && form.dim > 2 &&
      out->sink.stride == form.dim * sizeof(real) && out->sink.single == BT_SINGLE) {
    for (size_t part = 0; part < form.dim; part++) {
      const lane_numbers columns = places_in(part) % (int)form.dim;
      for (size_t power = 0; power <= form.degree; power++)
        polynomial.held[power][part] =
            wide_pick(wide_load(polynomial.rows + power * pitch_of(form)), columns);
    }
    const bt_sink packed = {out->sink.base, form.dim * sizeof(real), BT_SINGLE};
    return run_loop(&curve->axis, span, form, packed_span_points, &polynomial, u, n, packed);
  }
  for (size_t power = 0; form.fixed_degree && power <= form.degree; power++)
    for (size_t c = 0; c < form.dim + form.rational; c++)
      polynomial.held[power][c] =
          wide_splat(polynomial.rows[power * pitch_of(form) + column_of(form, c)]);
  return run_loop(&curve->axis, span, form, span_points, &polynomial, u, n, out->sink);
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

BT_INLINE void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                       const void *u, size_t n, const bt_curve_out *out) {
  scatter_loop(curve, form, point_values, spans, u, n, out->sink);
}

enum { MOST_TRANSPOSED = 16 }; /* values in a record; longer ones are faster a point at a time */

BT_INLINE bool suits_transposing(curve_form form) {
  return form.fixed_degree && (form.degree + 1) * pitch_of(form) <= MOST_TRANSPOSED &&
         (pitch_of(form) < 4 || LANES > 4);
}

/* Points that fill a quad, and lie packed, still gain from finding t a vector at a time. */
BT_INLINE bool takes_lanes(curve_form form, const bt_curve_out *out) {
  return suits_transposing(form) ||
         (LANES >= 4 && !form.rational && form.dim >= 3 && out->sink.single == BT_SINGLE &&
          out->sink.stride == form.dim * sizeof(real));
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                           wide u, bt_curve_out out) {
  const size_t pitch = pitch_of(form), count = (form.degree + 1) * pitch;
  wide frame[4], rows[MOST_TRANSPOSED], values[5];
  load_records(curve->polynomials[BT_SINGLE].frames, spans, 2, 2, frame);
  const wide t = wide_fma(u, frame[0], frame[1]);
  if (!suits_transposing(form)) {
    /* A value too many is overwritten by the next point. */
    for (size_t lane = 0; lane < LANES; lane++)
      quad_store_first(out.sink.base + lane * form.dim * sizeof(real),
                       horner(curve, form, spans[lane], quad_splat(t[lane]), 0),
                       lane + 1 < LANES ? 4 : form.dim);
    return;
  }
  load_records(curve->polynomials[BT_SINGLE].coefficients, spans, count, count, rows);
  for (size_t c = 0; c < form.dim + form.rational; c++) {
    values[c] = rows[form.degree * pitch + column_of(form, c)];
    for (size_t power = form.degree; power-- > 0;)
      values[c] = wide_fma(values[c], t, rows[power * pitch + column_of(form, c)]);
  }
  finish_points(form, values, out.sink);
}

DEFINE_CURVE_FAMILY(BT_FOR_ISA_AND_PRECISION(bt_horner));
