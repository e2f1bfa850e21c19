/* Bounds on the second derivatives of one Bézier patch. */
#ifndef BT_TESSELLATE_PATCH_BOUNDS_H
#define BT_TESSELLATE_PATCH_BOUNDS_H

#include "core/array.h"
#include "core/vec3.h"

/* The cost of a rational patch grows as the fourth power of its degree. */
enum { BT_MAX_BOUNDED_DEGREE = 15 };

/* The most that their lengths can be. */
typedef struct {
  double uu, uv, vv;
} bt_second_derivatives;

typedef struct {
  bt_vec3 weighted;
  double weight;
} bt_homogeneous;

/* Point (i, j) is at i * (degrees[1] + 1) + j, and both parameters go from 0 to 1. */
typedef struct {
  size_t degrees[2];
  const bt_homogeneous *net;
} bt_bezier_patch;

/* For a patch whose weights are all the same number, 1. */
bt_second_derivatives bt_bound_polynomial_patch(const bt_bezier_patch *patch);

/* The points of scratch space that bt_bound_rational_patch() needs. */
BT_INLINE size_t bt_rational_patch_scratch(const size_t degrees[2]) {
  return 2 * (2 * degrees[0] + 1) * (2 * degrees[1] + 1);
}

bt_second_derivatives bt_bound_rational_patch(const bt_bezier_patch *patch, bt_vec3 *scratch);

#endif
