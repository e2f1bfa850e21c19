/* Data sites: the parameters at which a spline is to meet a caller's points. */
#ifndef BT_SITES_H
#define BT_SITES_H

#include "algebra/spline1d.h"
#include <batten/interpolate.h>

typedef struct {
  size_t count;
  double *parameters; /* release this */
  uint32_t *rows;     /* of the data */
} bt_sites;

typedef struct {
  bool distinct; /* parameters must rise strictly, so repeats are dropped */
  bool closed;   /* the last site is the first point again */
  bool loose;    /* but with given parameters, the last row may be another point */
  double lines;  /* points in a row of the data, for a grid; else 1 */
} bt_site_rules;

/* Finds at least two sites with different parameters. Release them even if this fails. */
batten_status bt_find_sites(const batten_data *data, bt_site_rules rules, bt_sites *sites);

/* Names the first row that has a value which is not finite, calling that a `what`. */
batten_status bt_check_finite_rows(const double *values, size_t rows, size_t width,
                                   const char *what);

/* Sets *largest to the largest of them, which is above 0; to 1 for NULL. */
batten_status bt_check_weights(const double *weights, size_t count, double *largest);

BT_INLINE double bt_row_weight(const double *weights, size_t row) {
  return weights ? weights[row] : 1;
}

/* Whether the last site only closes the curve, on a point that has been counted. */
BT_INLINE bool bt_last_site_repeats(const bt_sites *sites) {
  return sites->rows[sites->count - 1] == 0;
}

#endif
