/* The scalar reference: the textbook algorithms in plain double arithmetic, written to be read. */
#ifndef BT_REFERENCE_H
#define BT_REFERENCE_H

#include "table.h"

bt_locate_fn bt_locate_reference;

/* The derivative of one order at u of the span's polynomial. `knots` starts at the first knot of
 * the span's first basis function; `values` holds the span's degree + 1 coefficients. */
double bt_de_boor(const double *knots, int degree, const double *values, int order, double u);

/* A power of two that brings `largest` into [1/2, 1), or near. Weights scaled by it give the same
 * spline, and their products with coordinates cannot overflow. */
double bt_weight_scale(double largest);

#endif
