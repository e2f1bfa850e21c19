#include "spline/stencil.h"
#include <math.h>

void bt_locate(bt_located *located, const bt_axis *axis, const bt_kernels *kernels,
               const bt_samples *samples, size_t begin, size_t n) {
  bt_samples_read(samples, &axis->data, begin, n, located->u);
  located->undefined = 0;
  uint64_t out_of_domain = kernels->locate(&axis->data, located->u, false, n, located->spans);
  for (; out_of_domain; out_of_domain &= out_of_domain - 1) {
    const int i = __builtin_ctzll(out_of_domain);
    located->u[i] = bt_axis_map(axis, located->u[i]);
    located->spans[i] = bt_span_of(&axis->data, located->u[i]);
    located->undefined |= (uint64_t)(isnan(located->u[i]) != 0) << i;
  }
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
