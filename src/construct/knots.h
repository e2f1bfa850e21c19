/* Knots for a fit, from the parameters of its data. */
#ifndef BT_CONSTRUCT_KNOTS_H
#define BT_CONSTRUCT_KNOTS_H

#include "construct/sites.h"

/* A pivot or a weight below this, relative to the largest weight, is lost in rounding. */
#define BT_RANK_TOLERANCE 1e-13

/* The parameters that determine a fit: those with weight, each once and in order. */
typedef struct {
  size_t count;
  double *values;
  double start, end; /* of all parameters */
  bool closed;       /* then `end` is `start` again, and is not among the values */
} bt_support;

/* For `count` parameters, in any order and `stride` apart. Release `values` if this succeeds. */
batten_status bt_find_support(const double *parameters, size_t stride, size_t count,
                              const double *weights, double max_weight, bt_support *support);

/* Makes it cyclic, with a period from its start to `end`. */
void bt_close_support(bt_support *support, double end);

/* The most that the support determines. */
BT_INLINE size_t bt_max_control_points(const bt_support *support, size_t degree) {
  return support->count + (support->closed ? degree : 0);
}

/* Allocates the spline for a checked axis. It gets the axis's knots, or else placed ones. */
batten_status bt_spline_for_fit(const bt_support *support, const batten_axis *axis, size_t dim,
                                bt_spline1d *spline);

#endif
