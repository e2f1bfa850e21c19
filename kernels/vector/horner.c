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

BT_INLINE void span_values(const void *data, curve_form form, wide u, wide *values) {
  const span_polynomial *span = data;
  const size_t width = form.dim + form.rational;
  const wide t = wide_fma(u, wide_splat(span->scale), wide_splat(span->offset));
  for (size_t c = 0; c < width; c++)
    values[c] = coefficient(span, form, form.degree, c);
  for (size_t power = form.degree; power-- > 0;)
    for (size_t c = 0; c < width; c++)
      values[c] = wide_fma(values[c], t, coefficient(span, form, power, c));
}

BT_INLINE size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                     size_t n, const bt_curve_out *out) {
  span_polynomial polynomial;
  polynomial.scale = frame_of(curve, span)[0];
  polynomial.offset = frame_of(curve, span)[1];
  polynomial.rows = rows_of(curve, form, span);
  if (form.fixed_degree) {
    for (size_t power = 0; power <= form.degree; power++) {
      for (size_t c = 0; c < form.dim + form.rational; c++)
        polynomial.held[power][c] =
            wide_splat(polynomial.rows[power * pitch_of(form) + column_of(form, c)]);
    }
  }
  return run_loop(&curve->axis, span, form, span_values, &polynomial, u, n, out->sink);
}

BT_INLINE quad point_values(const bt_curve_data *curve, curve_form form, uint32_t span, real u,
                            size_t column) {
  const real *frame = frame_of(curve, span), *rows = rows_of(curve, form, span) + column;
  const size_t pitch = pitch_of(form);
  const quad t = quad_fma(quad_splat(u), quad_splat(frame[0]), quad_splat(frame[1]));
  quad sum = quad_load(rows + form.degree * pitch);
  for (size_t power = form.degree; power-- > 0;)
    sum = quad_fma(sum, t, quad_load(rows + power * pitch));
  return sum;
}

BT_INLINE void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                       const void *u, size_t n, const bt_curve_out *out) {
  scatter_loop(curve, form, point_values, spans, u, n, out->sink);
}

DEFINE_CURVE_FAMILY(BT_FOR_ISA_AND_PRECISION(bt_horner));
