/* Curves by de Boor's triangle. Always in doubles, as knots are: floats are rounded at the end. */
#include "curve_family.h"
#include "wide_triangle.h"

BT_INLINE void span_points(const void *spans, curve_form form, wide u, bt_sink sink) {
  wide_point d[BT_MAX_POINTS];
  load_wide_net(*(const lane_spans *)spans, form, d);
  blend_wide(*(const lane_spans *)spans, form, false, d, u);
  finish_points(form, d[0], sink);
}

BT_FAMILY_BODY size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                          size_t n, const bt_curve_out *out) {
  lane_spans at = one_span(curve, form, span);
  /* A private copy, which no store can alias, lets the first level's differences leave the loop. */
  double net[BT_DEGREE_SLOTS * 8];
  if (form.fixed_degree) {
    for (size_t i = 0; i < (form.degree + 1) * bt_net_pitch((int)form.dim, form.rational); i++)
      net[i] = at.net[i];
    at.net = net;
  }
  return run_loop(&curve->axis, span, form, span_points, &at, u, n, out->sink, false);
}

BT_INLINE bool takes_lanes(const bt_curve_data *curve, curve_form form, const bt_curve_out *out) {
  (void)out;
  return LANES > 4 || form.dim + form.rational < 3 ||
         (LANES == 4 && (!form.fixed_degree || bt_outgrows_caches(&curve->axis)));
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                           wide u, bt_curve_out out) {
  uint32_t first[LANES];
  const lane_spans at = own_spans(curve, form, spans, first);
  wide_point d[BT_MAX_POINTS];
  load_wide_net(at, form, d);
  if (BT_UNLIKELY(bt_outgrows_caches(&curve->axis)))
    blend_wide(at, form, true, d, u);
  else
    blend_wide(at, form, false, d, u);
  finish_points(form, d[0], out.sink);
}

BT_FAMILY_BODY void lanes(const bt_curve_data *curve, curve_form form, bt_scatter_fn *last_few,
                          const uint32_t *spans, const void *u, size_t n, const bt_curve_out *out) {
  lanes_loop(curve, form, lane_points, last_few, spans, u, n, *out, true);
}

BT_INLINE quad point_values(const bt_curve_data *curve, curve_form form, uint32_t span, double u,
                            size_t column) {
  const size_t first = curve->axis.first[span];
  quad d[BT_MAX_POINTS];
  load_net(curve, form, first, column, d);
  blend(knots_from(curve, form.degree, first), d, u);
  return d[0];
}

BT_FAMILY_BODY void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                            const void *u, size_t n, const bt_curve_out *out) {
  scatter_loop(curve, form, point_values, spans, u, n, out->sink);
}

DEFINE_CURVE_FAMILY(BT_FOR_ISA(bt_triangle));
