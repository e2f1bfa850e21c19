/* Curves by de Boor's triangle. Always in doubles, as knots are: floats are rounded at the end. */
#include "triangle.h"
#include "curve_family.h"

typedef struct {
  span_knots knots;
  const double *net;
} span_net;

BT_INLINE void span_values(const void *data, curve_form form, wide u, wide *values) {
  const span_net *span = data;
  const size_t width = form.dim + form.rational;
  const size_t pitch = bt_net_pitch((int)form.dim, form.rational);
  wide d[BT_MAX_POINTS][5];
  for (size_t j = 0; j <= form.degree; j++)
    for (size_t c = 0; c < width; c++)
      d[j][c] = wide_splat(span->net[j * pitch + column_of(form, c)]);
  for (size_t level = 1; level <= form.degree; level++) {
    for (size_t j = 0; j + level <= form.degree; j++) {
      const wide alpha = wide_mul(wide_sub(u, wide_splat(span->knots.knots[j + level])),
                                  wide_splat(reciprocal_at(span->knots, level, j)));
      for (size_t c = 0; c < width; c++)
        d[j][c] = wide_fma(alpha, wide_sub(d[j + 1][c], d[j][c]), d[j][c]);
    }
  }
  for (size_t c = 0; c < width; c++)
    values[c] = d[0][c];
}

BT_INLINE size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                     size_t n, const bt_curve_out *out) {
  const size_t first = curve->axis.first[span], pitch = bt_net_pitch((int)form.dim, form.rational);
  span_net data = {knots_from(curve, form.degree, first), curve->net + first * pitch};
  /* A private copy, which no store can alias, lets the first level's differences leave the loop. */
  double net[BT_DEGREE_SLOTS * 8];
  if (form.fixed_degree) {
    for (size_t i = 0; i < (form.degree + 1) * pitch; i++)
      net[i] = data.net[i];
    data.net = net;
  }
  return run_loop(&curve->axis, span, form, span_values, &data, u, n, out->sink);
}

BT_INLINE quad point_values(const bt_curve_data *curve, curve_form form, uint32_t span, double u,
                            size_t column) {
  const size_t first = curve->axis.first[span];
  quad d[BT_MAX_POINTS];
  load_net(curve, form, first, column, d);
  return blend(knots_from(curve, form.degree, first), 0, d, u);
}

BT_INLINE void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                       const void *u, size_t n, const bt_curve_out *out) {
  scatter_loop(curve, form, point_values, spans, u, n, out->sink);
}

DEFINE_CURVE_FAMILY(BT_FOR_ISA(bt_triangle));
