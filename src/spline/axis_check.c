/* Validation of a knot vector, with messages that name the faulty value. */
#include "core/error.h"
#include "spline/axis.h"
#include <math.h>

_Static_assert(BT_MAX_DEGREE == BATTEN_MAX_DEGREE, "kernels size their arrays by the degree");

/* Spans are numbered in 31 bits. */
#define MAX_POINTS ((size_t)1 << 30)

batten_status bt_axis_check_sizes(const batten_axis *desc, const char *name, size_t min_count) {
  if (desc->degree < 0)
    return bt_invalid("%sdegree = %d is negative", name, desc->degree);
  if (desc->degree > BATTEN_MAX_DEGREE)
    return bt_unsupported("%sdegree = %d is above the limit of %d", name, desc->degree,
                          BATTEN_MAX_DEGREE);
  if (desc->count < min_count)
    return bt_invalid("%scount = %zu is too few: degree %d needs at least %zu control points", name,
                      desc->count, desc->degree, min_count);
  if (desc->count > MAX_POINTS)
    return bt_invalid("%scount = %zu is above the limit of %zu", name, desc->count, MAX_POINTS);
  if ((unsigned)desc->outside > BATTEN_OUTSIDE_NAN)
    return bt_invalid("%soutside = %d is not a batten_outside", name, (int)desc->outside);

  const size_t full = desc->count + (size_t)desc->degree + 1;
  if (desc->knot_count == full || (!desc->knots && desc->knot_count == 0))
    return BATTEN_OK;
  if (desc->degree == 0)
    return bt_invalid("%sknot_count = %zu, but %zu control points of degree 0 need %zu knots", name,
                      desc->knot_count, desc->count, full);
  if (desc->knot_count != full - 2)
    return bt_invalid("%sknot_count = %zu, but %zu control points of degree %d need %zu knots, or "
                      "%zu without the outer two",
                      name, desc->knot_count, desc->count, desc->degree, full, full - 2);
  return BATTEN_OK;
}

/* The first knot that is below the one before it, or is beside a NaN; `count` if none is. */
BT_INLINE size_t first_descent(const double *knots, size_t count) {
  size_t i = 1;
  while (i + 1 < count && knots[i] >= knots[i - 1] && knots[i + 1] >= knots[i])
    i += 2;
  return i + (i < count && knots[i] >= knots[i - 1]);
}

static batten_status check_knots(const double *knots, size_t count, const char *name) {
  const size_t i = first_descent(knots, count);
  if (i == count && isfinite(knots[count - 1] - knots[0]))
    return BATTEN_OK;
  for (size_t j = 0; j < count; j++)
    if (!isfinite(knots[j]))
      return bt_invalid("%sknots[%zu] = %s is not finite", name, j, bt_number(knots[j]).text);
  if (i < count)
    return bt_invalid("%sknots[%zu] = %s is less than %sknots[%zu] = %s", name, i,
                      bt_number(knots[i]).text, name, i - 1, bt_number(knots[i - 1]).text);
  return bt_invalid("the distance from %sknots[0] = %s to %sknots[%zu] = %s overflows", name,
                    bt_number(knots[0]).text, name, count - 1, bt_number(knots[count - 1]).text);
}

static batten_status check_domain(const double *knots, size_t start, size_t end, const char *name) {
  if (knots[start] == knots[end])
    return bt_invalid("the domain is empty: %sknots[%zu] and %sknots[%zu] are both %s", name, start,
                      name, end, bt_number(knots[start]).text);
  return BATTEN_OK;
}

/* Whether the axis is valid and has all its knots, as nearly all do. */
static bool is_full_and_valid(const batten_axis *desc) {
  const size_t degree = (size_t)desc->degree;
  const double *knots = desc->knots;
  if (degree > BATTEN_MAX_DEGREE || desc->count <= degree || desc->count > MAX_POINTS ||
      (unsigned)desc->outside > BATTEN_OUTSIDE_NAN || !knots ||
      desc->knot_count != desc->count + degree + 1)
    return false;
  return first_descent(knots, desc->knot_count) == desc->knot_count &&
         isfinite(knots[desc->knot_count - 1] - knots[0]) && knots[degree] < knots[desc->count];
}

static BT_NOINLINE batten_status check_any(const batten_axis *desc, const char *name) {
  const size_t degree = (size_t)desc->degree;
  BT_TRY(bt_axis_check_sizes(desc, name, degree + 1));
  if (!desc->knots)
    return BATTEN_OK;
  BT_TRY(check_knots(desc->knots, desc->knot_count, name));
  const size_t missing = desc->knot_count < desc->count + degree + 1;
  return check_domain(desc->knots, degree - missing, desc->count - missing, name);
}

batten_status bt_axis_check(const batten_axis *desc, const char *name) {
  return is_full_and_valid(desc) ? BATTEN_OK : check_any(desc, name);
}

batten_status bt_axis_check_whole(const batten_axis *desc, const char *name) {
  if (!desc->knots)
    return bt_axis_check(desc, name);
  BT_TRY(bt_axis_check_sizes(desc, name, 1));
  BT_TRY(check_knots(desc->knots, desc->knot_count, name));
  return check_domain(desc->knots, 0, desc->knot_count - 1, name);
}
