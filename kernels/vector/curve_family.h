/* Stamps out a family of curve kernels from the inline functions of the source that includes it:
 * `run`, `scatter`, perhaps `sweep` and, for the variants that `takes_lanes` picks, `lanes`. */
#ifndef BT_CURVE_FAMILY_H
#define BT_CURVE_FAMILY_H

#include "curve_loops.h"

/* clang-format off */
#define FOR_DEGREES(X, dim, rational)                                                              \
  X(0, dim, rational) X(1, dim, rational) X(2, dim, rational)                                      \
  X(3, dim, rational) X(4, dim, rational) X(5, dim, rational)
#define FOR_DIM(X, dim) FOR_DEGREES(X, dim, 0) FOR_DEGREES(X, dim, 1)
#define FOR_FIXED_DIMS(X) FOR_DIM(X, 1) FOR_DIM(X, 2) FOR_DIM(X, 3) FOR_DIM(X, 4)

#define DEFINE_RUN(degree, dim, rational)                                                          \
  static size_t run_##degree##_##dim##_##rational(const bt_curve_data *curve, uint32_t span,       \
                                                  const void *u, size_t n,                         \
                                                  const bt_curve_out *out) {                       \
    return run(curve, variant_for(curve, degree, dim, rational), span, u, n, out);                 \
  }
/* Whole vectors go to a function of their own, so that single points do not pay for its frame. */
#define DEFINE_SCATTER(degree, dim, rational)                                                      \
  static bt_scatter_fn scatter_##degree##_##dim##_##rational;                                      \
  static BT_NOINLINE void lanes_##degree##_##dim##_##rational(                                     \
      const bt_curve_data *curve, const uint32_t *spans, const void *u, size_t n,                  \
      const bt_curve_out *out) {                                                                   \
    const curve_variant variant = variant_for(curve, degree, dim, rational);                       \
    /* Otherwise it is never called, and need not be compiled. */                                  \
    if ((dim) > 0 && takes_lanes(curve, variant, out))                                             \
      lanes(curve, variant, scatter_##degree##_##dim##_##rational, spans, u, n, out);              \
  }                                                                                                \
  static BT_NOINLINE void scatter_##degree##_##dim##_##rational(                                   \
      const bt_curve_data *curve, const uint32_t *spans, const void *u, size_t n,                  \
      const bt_curve_out *out) {                                                                   \
    const curve_variant variant = variant_for(curve, degree, dim, rational);                       \
    if ((dim) > 0 && takes_lanes(curve, variant, out) && n >= LANES)                               \
      lanes_##degree##_##dim##_##rational(curve, spans, u, n, out);                                \
    else                                                                                           \
      scatter(curve, variant, spans, u, n, out);                                                   \
  }

/* Other layouts get a function of their own, so that packed outputs do not pay for its frame. */
#define DEFINE_SWEEP(degree, dim, rational)                                                        \
  static BT_NOINLINE bool sweep_any_##degree##_##dim##_##rational(                                 \
      const bt_curve_data *curve, uint32_t span, const void *u, size_t n, const bt_sink *sink) {   \
    const curve_variant variant = variant_for(curve, degree, dim, rational);                       \
    const bt_sink any = {sink->base, sink->stride, BT_SINGLE || sink->single};                     \
    return sweeps_any_layout(variant) && sweep(curve, variant, span, u, n, any, false);            \
  }                                                                                                \
  static bool sweep_##degree##_##dim##_##rational(                                                 \
      const bt_curve_data *curve, uint32_t span, const void *u, size_t n, const bt_sink *sink) {   \
    if (BT_UNLIKELY(!is_packed(*sink, dim)))                                                       \
      return sweep_any_##degree##_##dim##_##rational(curve, span, u, n, sink);                     \
    return sweep(curve, variant_for(curve, degree, dim, rational), span, u, n,                     \
                 as_packed(*sink, dim), true);                                                     \
  }

#define LIST_ALL(degree, dim, rational)                                                            \
  [BT_VARIANT_AT(degree, dim, rational)] = {run_##degree##_##dim##_##rational,                     \
                                            scatter_##degree##_##dim##_##rational,                 \
                                            sweep_##degree##_##dim##_##rational},
#define LIST_BOTH(degree, dim, rational)                                                           \
  [BT_VARIANT_AT(degree, dim, rational)] = {run_##degree##_##dim##_##rational,                     \
                                            scatter_##degree##_##dim##_##rational, NULL},
#define LIST_SCATTER(degree, dim, rational)                                                        \
  [BT_VARIANT_AT(degree, dim, rational)] = {.scatter = scatter_##degree##_##dim##_##rational},

/* Above four dimensions a point fills its vectors by itself, so no run kernel is needed. */
#define DEFINE_CURVE_FAMILY(name)                                                                  \
  FOR_FIXED_DIMS(DEFINE_RUN) FOR_FIXED_DIMS(DEFINE_SCATTER) FOR_DIM(DEFINE_SCATTER, 0)             \
  const bt_curve_kernel name[BT_VARIANTS] = {FOR_FIXED_DIMS(LIST_BOTH) FOR_DIM(LIST_SCATTER, 0)}
#define DEFINE_SWEEPING_FAMILY(name)                                                               \
  FOR_FIXED_DIMS(DEFINE_RUN) FOR_FIXED_DIMS(DEFINE_SCATTER) FOR_DIM(DEFINE_SCATTER, 0)             \
  FOR_FIXED_DIMS(DEFINE_SWEEP)                                                                     \
  const bt_curve_kernel name[BT_VARIANTS] = {FOR_FIXED_DIMS(LIST_ALL) FOR_DIM(LIST_SCATTER, 0)}
/* clang-format on */

#endif
