#include "spline/stencil.h"
#include <math.h>

/* Applies the outside rule to the parameters that need it. */
static void map_outside(bt_located *located, const bt_axis *axis, uint64_t out_of_domain) {
  for (; out_of_domain; out_of_domain &= out_of_domain - 1) {
    const int i = __builtin_ctzll(out_of_domain);
    located->u[i] = bt_axis_map(axis, located->u[i]);
    located->spans[i] = bt_span_of(&axis->data, located->u[i]);
    located->undefined |= (uint64_t)(isnan(located->u[i]) != 0) << i;
  }
}

/* Most real surfaces have a single span each way, and need no search. */
static bool all_in_only_span(const bt_axis_data *axis, const double *u, size_t n) {
  if (axis->span_count > 1)
    return false;
  const double start = axis->start;
  const double end = axis->end;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; i++)
    if (!(u[i] >= start && u[i] <= end))
      return false;
  return true;
}

void bt_locate(bt_located *located, const bt_axis *axis, const bt_kernels *kernels,
               const bt_samples *samples, size_t begin, size_t n) {
  bt_samples_read(samples, &axis->data, begin, n, located->u);
  located->undefined = 0;
  if (n < BT_CHUNK && all_in_only_span(&axis->data, located->u, n))
    memset(located->spans, 0, n * sizeof *located->spans);
  else
    map_outside(located, axis, kernels->locate(&axis->data, located->u, false, n, located->spans));
  for (size_t i = n; i % BT_BLOCK; i++) {
    located->u[i] = located->u[0];
    located->spans[i] = located->spans[0];
  }
}

void bt_fill_stencil(const bt_stencil *stencil, const bt_axis *axis, const bt_kernels *kernels,
                     const bt_located *located, size_t n) {
  if (!axis->well_scaled || stencil->pitch < BT_BLOCK)
    kernels = &bt_kernels_scalar;
  kernels->basis(&axis->data, located->spans, located->u, n, stencil);
  const size_t rows =
      (size_t)(stencil->degree + 1) * (size_t)(stencil->highest - stencil->lowest + 1);
  for (uint64_t lanes = located->undefined; lanes; lanes &= lanes - 1)
    for (size_t row = 0; row < rows; row++)
      bt_write(stencil->rows, row * stencil->pitch + (size_t)__builtin_ctzll(lanes), NAN,
               stencil->single);
}
