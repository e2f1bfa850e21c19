/* From a caller's parameters to stencils, a chunk at a time, on the stack. */
#ifndef BT_STENCIL_H
#define BT_STENCIL_H

#include "spline/axis.h"
#include "spline/samples.h"
#include "table.h"

/* Parameters after the outside rule, with their spans. Both are padded to a whole block. */
typedef struct {
  _Alignas(64) double u[BT_CHUNK];
  uint32_t spans[BT_CHUNK];
  uint64_t undefined; /* a bit for each that is NaN */
} bt_located;

/* Parameters begin to begin + n - 1, with 0 < n <= BT_CHUNK. */
void bt_locate(bt_located *located, const bt_axis *axis, const bt_kernels *kernels,
               const bt_samples *samples, size_t begin, size_t n);

/* Every value of an undefined parameter is NaN. */
void bt_fill_stencil(const bt_stencil *stencil, const bt_axis *axis, const bt_kernels *kernels,
                     const bt_located *located, size_t n);

typedef struct {
  _Alignas(64) double rows[BT_STENCIL_VALUES];
  uint32_t first[BT_CHUNK];
  bt_located located;
  bt_stencil stencil; /* its pitch is the most parameters that it takes at a time */
} bt_stencil_buffer;

/* For at most BT_MAX_POINTS orders. */
BT_INLINE void bt_stencil_buffer_init(bt_stencil_buffer *buffer, int degree, int lowest,
                                      int highest, bool single) {
  const size_t rows = (size_t)(degree + 1) * (size_t)(highest - lowest + 1);
  size_t pitch = BT_CHUNK;
  while (rows * pitch > BT_STENCIL_VALUES)
    pitch /= 2;
  buffer->stencil =
      (bt_stencil){degree, lowest, highest, single, buffer->first, buffer->rows, pitch};
}

BT_INLINE void bt_stencil_buffer_fill(bt_stencil_buffer *buffer, const bt_axis *axis,
                                      const bt_kernels *kernels, const bt_samples *samples,
                                      size_t begin, size_t n) {
  bt_locate(&buffer->located, axis, kernels, samples, begin, n);
  bt_fill_stencil(&buffer->stencil, axis, kernels, &buffer->located, n);
}

#endif
