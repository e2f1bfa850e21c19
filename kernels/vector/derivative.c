/* Derivatives of curves, from the control points of their hodographs; for NURBS, then by Leibniz's
 * rule. Control points are differenced first and weighed afterwards: taking them from the span's
 * polynomial instead would lose digits on a span much shorter than its neighbours. */

/* With the degree a variable, gcc cannot see that the rows it reads are the rows it loaded. */
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include "binomial.h"
#include "curve_family.h"
#include "lower_bases.h"

/* One level of differences: turns the coefficients of a derivative into those of the next. */
BT_INLINE void differentiate(span_knots span, size_t level, vec4 *d) {
  const vec4 factor = vec4_splat((double)(int)(span.degree - level + 1));
  for (size_t j = 0; j + level <= span.degree; j++)
    d[j] = vec4_mul(vec4_sub(d[j + 1], d[j]),
                    vec4_mul(vec4_splat(reciprocal_at(span, level, j)), factor));
}

/* Derivatives 0 to `highest` of four columns of the net; those below `lowest` are left unset. */
BT_INLINE void net_derivatives(const bt_curve_data *curve, curve_variant variant, size_t first,
                               const double *bases, size_t column, size_t lowest, size_t highest,
                               vec4 *derivatives) {
  const span_knots span = knots_from(curve, variant.degree, first);
  vec4 d[BT_MAX_POINTS];
  load_net(curve, variant, first, column, d);
  for (size_t order = 0; order <= variant.degree; order++) {
    if (order > 0)
      differentiate(span, order, d);
    if (order >= lowest) {
      const double *basis = bases + start_of_degree(variant.degree - order);
      vec4 sum = vec4_mul(vec4_splat(basis[0]), d[0]);
      for (size_t j = 1; j + order <= variant.degree; j++)
        sum = vec4_fma(vec4_splat(basis[j]), d[j], sum);
      derivatives[order] = sum;
    }
    if (order == highest)
      return;
  }
  for (size_t order = variant.degree + 1; order <= highest; order++)
    derivatives[order] = vec4_splat(0);
}

/* Leibniz's rule, solved for the derivatives of the quotient, in place. */
BT_INLINE void divide_by_weight(const vec4 *weight, size_t degree, size_t highest, vec4 *values) {
  const vec4 inverse = vec4_div(vec4_splat(1), weight[0]);
  for (size_t order = 0; order <= highest; order++) {
    vec4 value = values[order];
    for (size_t i = 1; i <= bt_min_size(order, degree); i++) {
      const vec4 factor = vec4_mul(vec4_splat(bt_binomial(order, i)), weight[i]);
      value = vec4_fnma(factor, values[order - i], value);
    }
    values[order] = vec4_mul(value, inverse);
  }
}

BT_FAMILY_BODY void scatter(const bt_curve_data *curve, curve_variant variant,
                            const uint32_t *spans, const void *u, size_t n,
                            const bt_curve_out *out) {
  const size_t lowest = (size_t)out->lowest;
  const size_t highest = (size_t)out->highest;
  const size_t columns = bt_round_up(variant.dim + variant.rational, 4);
  const size_t needed = variant.rational ? 0 : lowest;
  const bt_sink sink = out->sink;
  for (size_t i = 0; i < n; i++) {
    vec4 values[BT_MAX_POINTS], weight[BT_MAX_POINTS];
    double bases[BT_MAX_POINTS * (BT_MAX_POINTS + 1) / 2];
    const size_t first = curve->axis.first[spans[i]];
    lower_bases(knots_from(curve, variant.degree, first),
                variant.degree - bt_min_size(needed, variant.degree), real_at(u, i), bases);
    for (size_t column = columns; column > 0;) { /* from the last, which holds the weight */
      column -= 4;
      net_derivatives(curve, variant, first, bases, column, needed, highest, values);
      if (variant.rational && column + 4 == columns)
        for (size_t order = 0; order <= highest; order++)
          weight[order] = vec4_splat_w(values[order]);
      if (column >= variant.dim)
        continue;
      if (variant.rational)
        divide_by_weight(weight, variant.degree, highest, values);
      for (size_t order = lowest; order <= highest; order++)
        store_vec4(bt_sink_from(sink, i).base, (order - lowest) * variant.dim + column,
                   values[order], bt_min_size(4, variant.dim - column), sink.single);
    }
  }
}

/* A span's net and its differences. */
typedef struct {
  double of_order[MAX_WIDE_ORDER + 1][BT_MAX_POINTS][8];
} span_nets;

typedef struct {
  lane_spans spans;
  const span_nets *nets; /* where all lanes are in one span */
  size_t lowest, highest;
} wide_orders;

/* These two serve every variant without a fixed degree. With the degree a constant, the distances
 * to the knots stay in registers. */
static BT_NOINLINE void bases_in_one_span(const lane_spans *at, size_t lowest, wide u,
                                          wide_bases *bases) {
  const span_knots k = at->knots;
#define OF_DEGREE(p)                                                                               \
  wide_lower_bases((lane_spans){.knots = {k.knots, k.reciprocals, k.row, p}}, lowest, u, bases)
  switch (k.degree) {
  case 6: OF_DEGREE(6); break;
  case 7: OF_DEGREE(7); break;
  case 8: OF_DEGREE(8); break;
  case 9: OF_DEGREE(9); break;
  case 10: OF_DEGREE(10); break;
  case 11: OF_DEGREE(11); break;
  default: OF_DEGREE(k.degree); break;
  }
}

static BT_NOINLINE void bases_in_own_spans(const lane_spans *at, size_t lowest, wide u,
                                           wide_bases *bases) {
  if (at->first) /* always; the test lets the compiler drop the code for a shared span */
    wide_lower_bases(*at, lowest, u, bases);
}

BT_INLINE void differentiate_wide(lane_spans at, curve_variant variant, size_t level,
                                  wide_point *d) {
  wide scratch[BT_MAX_POINTS + 3];
  load_lanes(at, reciprocals_of(at, level), 1, variant.degree - level + 1, scratch);
  for (size_t j = 0; j + level <= variant.degree; j++) {
    const wide factor = wide_mul(scratch[j], wide_splat((double)(int)(variant.degree - level + 1)));
    for (size_t c = 0; c < variant.dim + variant.rational; c++)
      d[j][c] = wide_mul(wide_sub(d[j + 1][c], d[j][c]), factor);
  }
}

BT_INLINE wide coefficient(const wide_orders *at, curve_variant variant, wide_point *d,
                           size_t order, size_t j, size_t c) {
  return at->nets ? wide_splat(at->nets->of_order[order][j][column_of(variant, c)]) : d[j][c];
}

/* The arithmetic of scatter() for a vector of parameters. */
BT_INLINE void wide_derivatives(const void *data, curve_variant variant, wide u, bt_sink sink) {
  const wide_orders *at = data;
  const size_t needed = variant.rational ? 0 : at->lowest;
  const size_t width = variant.dim + variant.rational;
  wide_bases bases;
  if (variant.fixed_degree)
    wide_lower_bases(at->spans, needed, u, &bases);
  else
    (at->nets ? bases_in_one_span : bases_in_own_spans)(
        &(lane_spans){at->spans.knots, NULL, at->spans.first}, needed, u, &bases);
  wide_point d[BT_MAX_POINTS], values[MAX_WIDE_ORDER + 1];
  wide inverse = wide_splat(1);
  if (!at->nets)
    load_wide_net(at->spans, variant, d);
#pragma GCC unroll 4
  for (size_t order = 0; order <= MAX_WIDE_ORDER; order++) {
    if (order > at->highest)
      break;
    if (!at->nets && order > 0 && order <= variant.degree)
      differentiate_wide(at->spans, variant, order, d);
    if (order < needed)
      continue;
    wide *value = values[order];
    for (size_t c = 0; c < width; c++)
      value[c] = order > variant.degree
                     ? wide_splat(0)
                     : wide_mul(bases.of_order[order][0], coefficient(at, variant, d, order, 0, c));
    for (size_t j = 1; j + order <= variant.degree; j++)
      for (size_t c = 0; c < width; c++)
        value[c] =
            wide_fma(bases.of_order[order][j], coefficient(at, variant, d, order, j, c), value[c]);

    if (variant.rational && order == 0)
      inverse = wide_div(inverse, value[variant.dim]);
    for (size_t i = 1; variant.rational && i <= order; i++) {
      const wide factor = wide_mul(wide_splat(bt_binomial(order, i)), values[i][variant.dim]);
      for (size_t c = 0; i <= variant.degree && c < variant.dim; c++)
        value[c] = wide_fnma(factor, values[order - i][c], value[c]);
    }
    for (size_t c = 0; variant.rational && c < variant.dim; c++)
      value[c] = wide_mul(value[c], inverse);
    if (order > 0 && order >= at->lowest) {
      store_points(sink, value, variant.dim);
      sink.base += variant.dim * bt_value_size(sink.single);
    }
  }
}

BT_FAMILY_BODY size_t run(const bt_curve_data *curve, curve_variant variant, uint32_t span,
                          const void *u, size_t n, const bt_curve_out *out) {
  if (out->highest > MAX_WIDE_ORDER)
    return 0;
  span_nets nets;
  const wide_orders at = {one_span(curve, variant, span), &nets, (size_t)out->lowest,
                          (size_t)out->highest};
  for (size_t column = 0; column < variant.dim + variant.rational; column += 4) {
    vec4 d[BT_MAX_POINTS];
    load_net(curve, variant, curve->axis.first[span], column, d);
    for (size_t order = 0; order <= bt_min_size(variant.degree, MAX_WIDE_ORDER); order++) {
      if (order > at.highest)
        break;
      if (order > 0)
        differentiate(at.spans.knots, order, d);
      for (size_t j = 0; j + order <= variant.degree; j++)
        vec4_store(nets.of_order[order][j] + column, d[j]);
    }
  }
  if (variant.fixed_degree && !variant.rational && at.highest == 1 &&
      is_packed(out->sink, variant.dim))
    return run_loop(&curve->axis, span, variant, wide_derivatives,
                    &(wide_orders){at.spans, &nets, 1, 1}, u, n, as_packed(out->sink, variant.dim),
                    false);
  return run_loop(&curve->axis, span, variant, wide_derivatives, &at, u, n, out->sink, false);
}

BT_INLINE bool takes_lanes(const bt_curve_data *curve, curve_variant variant,
                           const bt_curve_out *out) {
  (void)curve;
  (void)variant;
  return LANES >= 4 && out->highest <= MAX_WIDE_ORDER;
}

BT_INLINE void lane_points(const bt_curve_data *curve, curve_variant variant, const uint32_t *spans,
                           wide u, bt_curve_out out) {
  uint32_t first[LANES];
  const wide_orders at = {own_spans(curve, variant, spans, first), NULL, (size_t)out.lowest,
                          (size_t)out.highest};
  wide_derivatives(&at, variant, u, out.sink);
}

BT_FAMILY_BODY void lanes(const bt_curve_data *curve, curve_variant variant, bt_scatter_fn *tail,
                          const uint32_t *spans, const void *u, size_t n, const bt_curve_out *out) {
  lanes_loop(curve, variant, lane_points, tail, spans, u, n, *out, true);
}

/* Specialising dimensions 1 and 4 by degree too would double the time to compile this. */
/* clang-format off */
#define OWN_VARIANTS(X) FOR_DIM(X, 2) FOR_DIM(X, 3) X(0, 1, 0) X(0, 1, 1) X(0, 4, 0) X(0, 4, 1)
#define LIST_GENERAL(degree, dim, rational)                                                        \
  [BT_VARIANT_AT(degree, dim, rational)] = {.run = run_0_##dim##_##rational,                       \
                                            .scatter = scatter_0_##dim##_##rational},
#define LIST_ANY_DIM(degree, dim, rational)                                                        \
  [BT_VARIANT_AT(degree, dim, rational)] = {.scatter = scatter_0_0_##rational},

OWN_VARIANTS(DEFINE_RUN)
OWN_VARIANTS(DEFINE_SCATTER)
DEFINE_SCATTER(0, 0, 0) DEFINE_SCATTER(0, 0, 1)

const bt_curve_kernel BT_FOR_ISA(bt_derivative)[BT_VARIANTS] = {
    FOR_DIM(LIST_ANY_DIM, 0) FOR_DIM(LIST_GENERAL, 1) FOR_DIM(LIST_BOTH, 2) FOR_DIM(LIST_BOTH, 3)
    FOR_DIM(LIST_GENERAL, 4)};
/* clang-format on */
