/* Points and boxes in three dimensions. */
#ifndef BT_SPACE_H
#define BT_SPACE_H

#include "compiler.h"
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define BT_PI 3.14159265358979323846

typedef struct {
  double x, y, z;
} bt_xyz;

typedef struct {
  double at[2];
} bt_uv;

/* Unlike fmin and fmax, these are single instructions. */
BT_INLINE double bt_lower(double a, double b) { return a < b ? a : b; }
BT_INLINE double bt_higher(double a, double b) { return a > b ? a : b; }
BT_INLINE double bt_clamped(double x, double low, double high) {
  return bt_lower(bt_higher(x, low), high);
}
BT_INLINE double bt_between(double a, double b, double t) { return t == 1 ? b : a + t * (b - a); }

BT_INLINE bt_xyz bt_plus(bt_xyz a, bt_xyz b) { return (bt_xyz){a.x + b.x, a.y + b.y, a.z + b.z}; }
BT_INLINE bt_xyz bt_minus(bt_xyz a, bt_xyz b) { return (bt_xyz){a.x - b.x, a.y - b.y, a.z - b.z}; }
BT_INLINE bt_xyz bt_times(bt_xyz a, double k) { return (bt_xyz){a.x * k, a.y * k, a.z * k}; }
BT_INLINE double bt_inner(bt_xyz a, bt_xyz b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
BT_INLINE double bt_norm(bt_xyz a) { return sqrt(bt_inner(a, a)); }
BT_INLINE double bt_apart(bt_xyz a, bt_xyz b) { return bt_norm(bt_minus(a, b)); }

BT_INLINE bt_xyz bt_across(bt_xyz a, bt_xyz b) {
  return (bt_xyz){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/* From 1 to 3 coordinates. */
BT_INLINE bt_xyz bt_padded(const double *values, size_t dim) {
  return (bt_xyz){values[0], dim > 1 ? values[1] : 0, dim > 2 ? values[2] : 0};
}

/* Zero stays zero. */
BT_INLINE bt_xyz bt_direction(bt_xyz a) {
  const double length = bt_norm(a);
  return bt_times(a, length > 0 ? 1 / length : 0);
}

BT_INLINE bt_xyz bt_along(bt_xyz a, bt_xyz b, double t) {
  return bt_plus(a, bt_times(bt_minus(b, a), t));
}

BT_INLINE bt_uv bt_uv_along(bt_uv a, bt_uv b, double t) {
  return (bt_uv){{bt_between(a.at[0], b.at[0], t), bt_between(a.at[1], b.at[1], t)}};
}

/* Where the segment from a to b comes nearest to p, from 0 to 1. */
BT_INLINE double bt_nearest_on_segment(bt_xyz a, bt_xyz b, bt_xyz p) {
  const bt_xyz step = bt_minus(b, a);
  return bt_clamped(bt_inner(bt_minus(p, a), step) / bt_inner(step, step), 0, 1);
}

BT_INLINE bt_xyz bt_off_segment(bt_xyz a, bt_xyz b, bt_xyz p) {
  return bt_minus(p, bt_along(a, b, bt_nearest_on_segment(a, b, p)));
}

typedef struct {
  bt_xyz low, high;
} bt_box;

BT_INLINE bt_box bt_empty_box(void) {
  return (bt_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

BT_INLINE void bt_box_take(bt_box *box, bt_xyz p) {
  box->low =
      (bt_xyz){bt_lower(p.x, box->low.x), bt_lower(p.y, box->low.y), bt_lower(p.z, box->low.z)};
  box->high = (bt_xyz){bt_higher(p.x, box->high.x), bt_higher(p.y, box->high.y),
                       bt_higher(p.z, box->high.z)};
}

BT_INLINE bt_box bt_box_grown(bt_box box, double margin) {
  const bt_xyz step = {margin, margin, margin};
  return (bt_box){bt_minus(box.low, step), bt_plus(box.high, step)};
}

BT_INLINE bool bt_box_holds(const bt_box *box, bt_xyz p) {
  return p.x >= box->low.x && p.x <= box->high.x && p.y >= box->low.y && p.y <= box->high.y &&
         p.z >= box->low.z && p.z <= box->high.z;
}

BT_INLINE double bt_box_diagonal(const bt_box *box) {
  return box->low.x <= box->high.x ? bt_apart(box->low, box->high) : 0;
}

/* The largest coordinate, in size, of a box that is not empty. */
BT_INLINE double bt_box_reach(const bt_box *box) {
  return bt_higher(
      bt_higher(bt_higher(-box->low.x, box->high.x), bt_higher(-box->low.y, box->high.y)),
      bt_higher(-box->low.z, box->high.z));
}

#endif
