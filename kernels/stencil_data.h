/* Stencils: the basis functions that act at each of a batch of parameters, and the kernels that
 * make them and apply them to curves. */
#ifndef BT_STENCIL_DATA_H
#define BT_STENCIL_DATA_H

#include "axis_data.h"

enum { BT_BLOCK = 8 }; /* doubles in the widest vector: rows are padded to a multiple of it */

enum { BT_STENCIL_VALUES = BT_MAX_POINTS * BT_MAX_POINTS }; /* of a stencil on the stack */

typedef struct {
  int degree;
  int lowest, highest; /* the orders of derivative that it holds */
  bool single;
  uint32_t *first; /* the first function at each parameter */
  void *rows;      /* a row for each order and function, with a value for each parameter */
  size_t pitch;
} bt_stencil;

BT_INLINE void *bt_stencil_row(const bt_stencil *stencil, int order, size_t function) {
  const size_t row = (size_t)(order - stencil->lowest) * (size_t)(stencil->degree + 1) + function;
  return (char *)stencil->rows + row * stencil->pitch * bt_value_size(stencil->single);
}

/* The part of a stencil from one parameter on. */
BT_INLINE bt_stencil bt_stencil_from(bt_stencil stencil, size_t parameter) {
  stencil.first += parameter;
  stencil.rows = (char *)stencil.rows + parameter * bt_value_size(stencil.single);
  return stencil;
}

/* Fills a stencil for n parameters. A vector kernel reads and writes on to the end of a block. */
typedef void bt_basis_fn(const bt_axis_data *axis, const uint32_t *spans, const double *u, size_t n,
                         const bt_stencil *stencil);

/* Writes the highest order of a stencil in doubles: degree + 1 values for each parameter. */
typedef void bt_store_stencil_fn(const bt_stencil *stencil, size_t n, bt_sink sink);

/* Control points as a caller holds them. */
typedef struct {
  const void *points, *weights; /* no weights: not rational */
  int dim;
  bool single;
} bt_control;

BT_INLINE bt_control bt_control_from(bt_control control, size_t point) {
  control.points = bt_skip(control.points, point * (size_t)control.dim, control.single);
  if (control.weights)
    control.weights = bt_skip(control.weights, point, control.single);
  return control;
}

/* Points, and beside them tangents or normals unless `vectors.base` is NULL. */
typedef struct {
  bt_sink points, vectors;
} bt_sinks;

BT_INLINE bt_sinks bt_sinks_from(bt_sinks sinks, size_t output) {
  sinks.points = bt_sink_from(sinks.points, output);
  if (sinks.vectors.base)
    sinks.vectors = bt_sink_from(sinks.vectors, output);
  return sinks;
}

/* Applies n parameters' stencils, moving on by `step` control points after each: 0 for one curve,
 * or a curve's count for one curve a parameter. All is in the kernel's own precision. */
typedef void bt_combine_fn(const bt_stencil *stencil, size_t n, const bt_control *control,
                           size_t step, const bt_sinks *out);

/* Applies all `samples` stencils to each of many curves of `count` control points, a curve in each
 * lane, with the bits of bt_combine_fn. Returns how many it did; the last few, or all if they are
 * too long, are left. */
typedef size_t bt_strands_fn(const bt_stencil *stencil, size_t samples, const bt_control *control,
                             size_t count, size_t curves, const bt_sinks *out);

#endif
