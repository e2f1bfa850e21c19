#include "measure/nonnegative.h"
#include "algebra/bezier.h"
enum { MOST_DEPTH = BT_PROOF_PATCHES - 4 };

BT_INLINE bool has_no_negative(const double *patch, size_t count) {
  int negatives = 0;
  for (size_t i = 0; i < count; i++)
    negatives += !(patch[i] >= 0);
  return negatives == 0;
}

/* Whether the control values show it. At a minimum in a corner, the one diagonally inside is
 * negative whenever the level curves are slanted. But its basis function is, up to a factor, the
 * geometric mean of those two steps along each edge, so these can outweigh it. */
BT_INLINE bool is_evident(double *patch, size_t rows, size_t columns, double *lowest_corner) {
  const size_t last = rows * columns - 1, corners[] = {0, columns - 1, last - (columns - 1), last};
  size_t low = 0;
  for (size_t i = 1; i < 4; i++)
    low = patch[corners[i]] < patch[corners[low]] ? i : low;
  double *corner = patch + corners[low];
  *lowest_corner = *corner;
  const ptrdiff_t down = low / 2 ? -(ptrdiff_t)columns : (ptrdiff_t)columns,
                  across = low % 2 ? -1 : 1;
  double *inside = corner + down + across;
  const double value = *inside, p = (double)(int)(rows - 1), q = (double)(int)(columns - 1);
  if (p * q * value * value <= (p - 1) * (q - 1) * corner[2 * down] * corner[2 * across])
    *inside = 0;
  const bool evident = has_no_negative(patch, last + 1);
  *inside = value;
  return evident;
}

/* Leaves the upper part in `patch`. */
BT_INLINE void split(double *patch, size_t rows, size_t columns, int side, double share,
                     double *lower) {
  if (side == 0)
    bt_bezier_split((int)rows - 1, columns, patch, share, lower, patch);
  for (size_t at = 0; side == 1 && at < rows * columns; at += columns)
    bt_bezier_split((int)columns - 1, 1, patch + at, share, lower + at, patch + at);
}

/* The first two splits go through the lowest place, which puts it in a corner of all four parts. */
BT_INLINE bool prove(double *patches, size_t rows, size_t columns, const double *lowest) {
  int depths[BT_PROOF_PATCHES] = {0};
  for (size_t count = 1; count > 0;) {
    double *patch = patches + (count - 1) * rows * columns, corner;
    const int depth = depths[count - 1], side = depth % 2;
    const bool aimed = lowest && depth < 2;
    if (!aimed && is_evident(patch, rows, columns, &corner)) {
      count--;
      continue;
    }
    if (!aimed && (!(corner >= 0) || depth == MOST_DEPTH))
      return false;
    split(patch, rows, columns, side, aimed ? lowest[side] : 0.5, patch + rows * columns);
    depths[count - 1] = depths[count] = depth + 1;
    count++;
  }
  return true;
}

bool bt_is_nonnegative(double *patch, size_t rows, size_t columns, const double *lowest) {
  /* The squared distance from a bicubic patch. */
  return rows == 7 && columns == 7 ? prove(patch, 7, 7, lowest)
                                   : prove(patch, rows, columns, lowest);
}
