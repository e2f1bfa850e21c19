/* Derivatives of curves. Control points are differenced first and blended afterwards: taking them
 * from the span's polynomial instead would lose digits on a span much shorter than its neighbours.
 */

/* With the degree a variable, gcc cannot see that the rows it reads are the rows it loaded. */
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include "binomial.h"
#include "curve_family.h"
#include "wide_triangle.h"

/* Derivatives 0 to `highest` of four columns of the net; those below `lowest` are left unset. */
BT_INLINE void net_derivatives(const bt_curve_data *curve, curve_form form, size_t first, double u,
                               size_t column, size_t lowest, size_t highest, quad *derivatives) {
  const span_knots span = knots_from(curve, form.degree, first);
  quad d[BT_MAX_POINTS];
  load_net(curve, form, first, column, d);
  for (size_t order = 0; order <= form.degree; order++) {
    if (order > 0)
      differentiate(span, order, d);
    if (order >= lowest)
      derivatives[order] = blend(span, order, d, u);
    if (order == highest)
      return;
  }
  for (size_t order = form.degree + 1; order <= highest; order++)
    derivatives[order] = quad_splat(0);
}

/* Leibniz's rule, solved for the derivatives of the quotient, in place. */
BT_INLINE void divide_by_weight(const quad *weight, size_t degree, size_t highest, quad *values) {
  const quad inverse = quad_div(quad_splat(1), weight[0]);
  for (size_t order = 0; order <= highest; order++) {
    quad value = values[order];
    for (size_t i = 1; i <= bt_min(order, degree); i++) {
      const quad factor = quad_mul(quad_splat(bt_binomial(order, i)), weight[i]);
      value = quad_fnma(factor, values[order - i], value);
    }
    values[order] = quad_mul(value, inverse);
  }
}

enum { MOST_WIDE_ORDER = 3 };

typedef struct {
  lane_spans spans;
  size_t lowest, highest;
} wide_orders;

/* The same arithmetic for a vector of parameters. */
BT_INLINE void wide_derivatives(const void *data, curve_form form, wide u, bt_sink sink) {
  const wide_orders *at = data;
  wide_point d[BT_MAX_POINTS], blended[BT_MAX_POINTS], values[MOST_WIDE_ORDER + 1];
  load_wide_net(at->spans, form, d);
  for (size_t order = 0; order <= MOST_WIDE_ORDER; order++) {
    if (order > at->highest)
      break;
    if (order > 0 && order <= form.degree)
      differentiate_wide(at->spans, form, order, d);
    if (order < at->lowest && !form.rational)
      continue;
    blend_wide(at->spans, form, order, d, u, blended);
    for (size_t c = 0; c < form.dim + form.rational; c++)
      values[order][c] = order <= form.degree ? blended[0][c] : wide_splat(0);

    for (size_t i = 1; form.rational && i <= bt_min(order, form.degree); i++) {
      const wide factor = wide_mul(wide_splat(bt_binomial(order, i)), values[i][form.dim]);
      for (size_t c = 0; c < form.dim; c++)
        values[order][c] = wide_fnma(factor, values[order - i][c], values[order][c]);
    }
    for (size_t c = 0; form.rational && c < form.dim; c++)
      values[order][c] = wide_mul(values[order][c], wide_div(wide_splat(1), values[0][form.dim]));
    if (order >= at->lowest) {
      store_points(sink, values[order], form.dim);
      sink.base += form.dim * bt_value_size(sink.single);
    }
  }
}

BT_INLINE size_t run(const bt_curve_data *curve, curve_form form, uint32_t span, const void *u,
                     size_t n, const bt_curve_out *out) {
  const wide_orders at = {one_span(curve, form, span), (size_t)out->lowest, (size_t)out->highest};
  return at.highest > MOST_WIDE_ORDER
             ? 0
             : run_loop(&curve->axis, span, form, wide_derivatives, &at, u, n, out->sink);
}

BT_INLINE bool takes_lanes(curve_form form, const bt_curve_out *out) {
  return LANES >= 4 && !form.fixed_degree && out->highest <= MOST_WIDE_ORDER;
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                           wide u, bt_curve_out out) {
  uint32_t first[LANES];
  const wide_orders at = {own_spans(curve, form, spans, first), (size_t)out.lowest,
                          (size_t)out.highest};
  wide_derivatives(&at, form, u, out.sink);
}

BT_INLINE void scatter(const bt_curve_data *curve, curve_form form, const uint32_t *spans,
                       const void *u, size_t n, const bt_curve_out *out) {
  const size_t lowest = (size_t)out->lowest, highest = (size_t)out->highest;
  const size_t columns = bt_round_up(form.dim + form.rational, 4);
  const bt_sink sink = out->sink;
  for (size_t i = 0; i < n; i++) {
    quad values[BT_MAX_POINTS], weight[BT_MAX_POINTS];
    for (size_t column = columns; column > 0;) { /* from the last, which holds the weight */
      column -= 4;
      net_derivatives(curve, form, curve->axis.first[spans[i]], real_at(u, i), column,
                      form.rational ? 0 : lowest, highest, values);
      if (form.rational && column + 4 == columns)
        for (size_t order = 0; order <= highest; order++)
          weight[order] = quad_last(values[order]);
      if (column >= form.dim)
        continue;
      if (form.rational)
        divide_by_weight(weight, form.degree, highest, values);
      for (size_t order = lowest; order <= highest; order++)
        store_quad(bt_sink_from(sink, i).base, (order - lowest) * form.dim + column, values[order],
                   bt_min(4, form.dim - column), sink.single);
    }
  }
}

/* On one span, a derivative is a curve of lower degree on the same knots: hand it to the triangle.
 */
static size_t run_polynomial(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                             const bt_curve_out *out) {
  const curve_form form = form_for(curve, 0, 0, false);
  const size_t first = curve->axis.first[span];
  const uint32_t origin = 0;
  double net[BT_MAX_POINTS * 4];
  bt_curve_data piece = {.dim = curve->dim, .net = net, .reciprocal_row = curve->reciprocal_row};
  piece.axis.span_count = 1, piece.axis.first = &origin,
  piece.axis.breaks = curve->axis.breaks + span;
  piece.axis.end = bt_span_end(&curve->axis, span);

  quad d[BT_MAX_POINTS];
  load_net(curve, form, first, 0, d);
  size_t done = n; /* by every order: where a run stops depends on its output's alignment */
  bt_curve_out slot = {.sink = out->sink};
  for (size_t order = 1; order <= (size_t)out->highest; order++) {
    const size_t level = bt_min(order, form.degree), degree = form.degree - level;
    if (order <= form.degree)
      differentiate(knots_from(curve, form.degree, first), order, d);
    else
      d[0] = quad_splat(0);
    if (order < (size_t)out->lowest)
      continue;
    for (size_t j = 0; j <= degree; j++)
      quad_store(net + j * form.dim, d[j]);
    piece.axis.degree = (int)degree;
    piece.axis.knots = curve->axis.knots + first + level;
    piece.reciprocals = curve->reciprocals + first + level;
    const int lower_form = bt_form_of((int)degree, curve->dim, false);
    done = bt_min(BT_FOR_ISA(bt_triangle)[lower_form].run(&piece, 0, u, n, &slot), done);
    slot.sink.base += form.dim * bt_value_size(slot.sink.single);
  }
  return done;
}

/* Specialising every rational form would double the time to compile this. */
static size_t run_rational(const bt_curve_data *curve, uint32_t span, const void *u, size_t n,
                           const bt_curve_out *out) {
  if (curve->dim == 3 && curve->axis.degree == 2)
    return run(curve, form_for(curve, 2, 3, true), span, u, n, out);
  if (curve->dim == 3 && curve->axis.degree == 3)
    return run(curve, form_for(curve, 3, 3, true), span, u, n, out);
  switch (curve->dim) {
  case 1: return run(curve, form_for(curve, 0, 1, true), span, u, n, out);
  case 2: return run(curve, form_for(curve, 0, 2, true), span, u, n, out);
  case 4: return run(curve, form_for(curve, 0, 4, true), span, u, n, out);
  default: return run(curve, form_for(curve, 0, 3, true), span, u, n, out);
  }
}

#define LIST_DERIVATIVE(degree, dim, rational)                                                     \
  [BT_FORM_AT(degree, dim, rational)] = {(rational) ? run_rational : run_polynomial,               \
                                         scatter_##degree##_##dim##_##rational},

FOR_FIXED_DIMS(DEFINE_SCATTER)
FOR_DIM(DEFINE_SCATTER, 0)

const bt_curve_kernel BT_FOR_ISA(bt_derivative)[BT_FORMS] = {FOR_FIXED_DIMS(LIST_DERIVATIVE)
                                                                 FOR_DIM(LIST_SCATTER, 0)};
