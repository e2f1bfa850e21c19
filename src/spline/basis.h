#ifndef BT_BASIS_H
#define BT_BASIS_H

#include "spline/axis.h"
#include <batten/basis.h>

/* The knots are extended by `degree` copies of the first and of the last. That adds `degree`
 * phantom functions at each end and makes the whole knot range an ordinary domain. */
struct batten_basis {
  bt_axis axis;
  size_t count;    /* of the real functions, which start at index `degree` */
  double *weights; /* for the extended functions, 0 for phantoms; NULL: not rational */
};

#endif
