/* Feeding a curve's kernel: parameters go to it alone, or in sweeps, runs and scattered chunks. All
 * give the same bits, so the choice between them is only one of speed. */
#ifndef BT_CURVE_WALK_H
#define BT_CURVE_WALK_H

#include "spline/curve_pass.h"

enum {
  BT_RUN_PROBE = 8,  /* fewer parameters in a span do not repay loading it into registers */
  BT_MAX_SWEEP = 256 /* parameters: a sweep reads them twice, and gives all up if one falls */
};

BT_INLINE const bt_curve_kernel *bt_kernel_on(const bt_curve_pass *pass, uint32_t span) {
  return BT_UNLIKELY(pass->fallback) && pass->curve->span_grades[span] < BT_GRADE_HORNER
             ? pass->fallback
             : pass->kernel;
}

BT_INLINE void bt_evaluate_one(const bt_curve_pass *pass, double u, const bt_curve_out *out) {
  const bt_curve_data *data = &pass->curve->data;
  if (BT_UNLIKELY(bt_is_out_of_domain(&data->axis, u))) {
    bt_evaluate_out_of_domain(pass, &(double){u}, false, 1, *out);
    return;
  }
  const uint32_t span = bt_span_of(&data->axis, u);
  const float as_float = (float)u;
  bt_kernel_on(pass, span)
      ->scatter(data, &span, pass->reads_floats ? (const void *)&as_float : &u, 1, out);
}

/* Whether a sweep can pay: with fewer parameters to a span, a search is faster. Floats are searched
 * for and evaluated faster than doubles, but swept no faster. */
BT_INLINE bool bt_is_dense(uint32_t spans, size_t n, bool single) {
  enum { SPANS = 3, DOUBLES = 4, FLOATS = 8 }; /* the least parameters for so many spans */
  return (uint64_t)spans * (single ? FLOATS : DOUBLES) <= (uint64_t)n * SPANS;
}

/* By the first few parameters, so that scattered ones seldom cost a call. */
BT_INLINE bool bt_seems_to_rise(const void *u, bool single) {
  enum { RISE_PROBE = 4 };
  bool rises = true;
  for (size_t i = 1; i < RISE_PROBE; i++)
    rises &= bt_read(u, i - 1, single) < bt_read(u, i, single);
  return rises;
}

/* For rising parameters. */
BT_INLINE bool bt_reaches_an_end(const batten_curve *curve, const void *u, bool single, size_t n) {
  return bt_read(u, 0, single) <= curve->data.axis.start ||
         bt_read(u, n - 1, single) >= curve->data.axis.end;
}

/* n parameters of the kernel's own precision, into the pass's outputs from `output` on. */
void bt_walk_doubles(const bt_curve_pass *pass, const void *u, size_t n, size_t output);
void bt_walk_floats(const bt_curve_pass *pass, const void *u, size_t n, size_t output);

#endif
