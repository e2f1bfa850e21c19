/* Closed splines, whose last `degree` control points repeat their first, and their equations. */
#ifndef BT_CYCLIC_H
#define BT_CYCLIC_H

#include "algebra/spline1d.h"
#include "construct/banded.h"

/* Places the items of a cycle in the order 0, n - 1, 1, n - 2 and so on, which puts neighbours near
 * each other: the corners of a cyclic matrix then fall within twice its band. */
BT_INLINE size_t bt_place_of(size_t item, size_t n) {
  return 2 * item < n ? 2 * item : 2 * (n - item) - 1;
}

BT_INLINE size_t bt_item_at(size_t place, size_t n) {
  return place % 2 ? n - 1 - place / 2 : place / 2;
}

/* Adds an equation in `count` successive items from `first` on, to a system whose unknowns are in
 * their places and whose band is 2 count - 1. */
void bt_cyclic_add_row(bt_banded *system, size_t first, const double *values, size_t count,
                       const double *rhs);

/* Sets the knots outside the domain from those in it. */
void bt_wrap_knots(bt_spline1d *spline);

/* Sets all control points from the solution of such a system. */
void bt_wrap_rows(const double *solution, bt_spline1d *spline);

#endif
