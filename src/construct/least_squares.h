/* Weighted least squares for curves: the data are prepared once, and fitted on any knots. */
#ifndef BT_LEAST_SQUARES_H
#define BT_LEAST_SQUARES_H

#include "construct/knots.h"

typedef struct {
  const batten_data *data;
  const double *weights;
  double max_weight;
  bt_sites sites;
  size_t counted_sites; /* all but a last one that repeats the first */
  bt_support support;
} bt_fit_data;

/* Release it even if this fails. */
batten_status bt_fit_data_init(bt_fit_data *fit, const batten_data *data, const double *weights,
                               bool closed);
void bt_fit_data_release(bt_fit_data *fit);

/* Sets the control points of a spline whose domain holds the sites. */
batten_status bt_least_squares(const bt_fit_data *fit, bt_spline1d *spline);

#endif
