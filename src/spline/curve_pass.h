/* Which kernel evaluates a curve, and what redoes the parameters that it cannot be trusted on. */
#ifndef BT_CURVE_PASS_H
#define BT_CURVE_PASS_H

#include "spline/curve.h"

/* One trip over the parameters with one kernel. */
typedef struct {
  const batten_curve *curve;
  const bt_kernels *kernels;
  const bt_curve_kernel *kernel;
  const bt_curve_kernel *fallback; /* for the spans where Horner's rule is not proven, if any */
  bool reads_floats, has_tried_sweep;
  bt_curve_out out;
} bt_curve_pass;

static inline const bt_curve_kernel *bt_de_boor_for(const batten_curve *curve,
                                                    const bt_kernels *kernels, int highest_order) {
  if (!kernels->de_boor || curve->grade == BT_GRADE_REFERENCE || highest_order > BT_MAX_DEGREE)
    return &bt_curve_reference;
  return (highest_order ? kernels->derivative : kernels->de_boor) + curve->variant;
}

BT_INLINE bt_curve_pass bt_pass_for(const batten_curve *curve, const bt_kernels *kernels,
                                    batten_method method, bool float_parameters, bt_curve_out out) {
  bt_curve_pass pass = {curve, kernels, NULL, NULL, false, false, out};
  if (out.highest == 0 && method != BATTEN_METHOD_DE_BOOR && curve->mostly_horner &&
      kernels->de_boor) {
    pass.fallback = curve->grade < BT_GRADE_HORNER ? kernels->de_boor + curve->variant : NULL;
    pass.reads_floats = float_parameters && curve->grade == BT_GRADE_HORNER_F32;
    pass.kernel = kernels->horner[pass.reads_floats] + curve->variant;
  } else {
    pass.kernel = bt_de_boor_for(curve, kernels, out.highest);
  }
  return pass;
}

/* n <= BT_CHUNK parameters in a row, all out of the open domain. They go by de Boor's algorithm, as
 * Horner's rule is proven only inside and would miss a clamped end by a rounding. */
void bt_evaluate_out_of_domain(const bt_curve_pass *pass, const void *parameters, bool single,
                               size_t n, bt_curve_out out);

/* After a sweep of n rising parameters: redoes those at either end that are out of the domain. */
void bt_redo_ends(const batten_curve *curve, const bt_kernels *kernels, const void *u, bool single,
                  size_t n, const bt_sink *sink);

/* After the pass's kernel, on n <= BT_CHUNK parameters: those out of the domain, and those whose
 * spans need the fallback. */
void bt_redo_chunk(const bt_curve_pass *pass, const uint32_t *spans, const void *u, bool single,
                   size_t n, uint64_t out_of_domain, bt_curve_out out);

#endif
