/* Operations that change the degree. */
#include "algebra/strip.h"

static batten_status check_degree(size_t degree) {
  return degree <= BATTEN_MAX_DEGREE ? BATTEN_OK
                                     : bt_unsupported("degree %zu would be above the limit of %d",
                                                      degree, BATTEN_MAX_DEGREE);
}

/* A control point of the higher degree is the mean of the blossoms that leave out one of its knots.
 */
static void elevate_row(const bt_strip *old, const double *knots, double *scratch, double *row) {
  const size_t degree = old->degree, span = bt_find_span(old->knots, degree, old->count, knots[0]);
  const double *inner = knots + 1;
  for (size_t left_out = 0, done = 0; left_out <= degree; left_out++) {
    if (left_out < degree && inner[left_out] == inner[left_out + 1])
      continue; /* equal knots give equal blossoms */
    double arguments[BATTEN_MAX_DEGREE + 1];
    for (size_t i = 0; i < degree; i++)
      arguments[i] = inner[i + (i >= left_out)];
    bt_strip_blossom(old, span, arguments, scratch);
    bt_blend_rows(old, row, scratch, (double)(left_out + 1 - done) / (double)(left_out + 1), row);
    done = left_out + 1;
  }
}

static batten_status elevate_once(bt_strip *strip) {
  size_t spans = 0;
  for (size_t i = strip->degree; i < strip->count; i++)
    spans += strip->knots[i] < strip->knots[i + 1];
  bt_strip result; /* with scratch rows behind its own */
  BT_TRY(bt_strip_allocate(strip, strip->degree + 1, strip->count + spans + strip->degree + 1,
                           &result));
  result.count = strip->count + spans;
  for (size_t i = 0, next = 0; i < bt_knot_count(strip); i++) {
    if (i == 0 || strip->knots[i - 1] < strip->knots[i])
      result.knots[next++] = strip->knots[i];
    result.knots[next++] = strip->knots[i];
  }
  for (size_t i = 0; i < result.count; i++)
    elevate_row(strip, result.knots + i, bt_row(&result, result.count), bt_row(&result, i));
  bt_strip_replace(strip, &result);
  return BATTEN_OK;
}

batten_status bt_strip_elevate(bt_strip *strip, int degree) {
  if (degree < (int)strip->degree)
    return bt_invalid("degree = %d is below the spline's own, %zu", degree, strip->degree);
  BT_TRY(check_degree((size_t)degree));
  BT_TRY(bt_strip_part(strip, bt_strip_start(strip), bt_strip_end(strip)));
  while (strip->degree < (size_t)degree)
    BT_TRY(elevate_once(strip));
  return BATTEN_OK;
}

batten_status bt_strip_differentiate(bt_strip *strip) {
  if (strip->rational)
    return bt_unsupported("the derivative of a NURBS is not made as a spline: evaluate it instead");
  if (strip->degree == 0) {
    memset(strip->rows, 0, strip->count * strip->width * sizeof(double));
    return BATTEN_OK;
  }
  for (size_t i = 0; i + 1 < strip->count; i++) {
    const double length = strip->knots[i + strip->degree + 1] - strip->knots[i + 1];
    for (double *value = bt_row(strip, i); value < bt_row(strip, i + 1); value++)
      *value = length > 0 ? (value[strip->width] - *value) / length * (double)strip->degree : 0;
  }
  strip->count--, strip->degree--;
  memmove(strip->knots, strip->knots + 1, bt_knot_count(strip) * sizeof(double));
  return BATTEN_OK;
}

batten_status bt_strip_integrate(bt_strip *strip) {
  if (strip->rational)
    return bt_unsupported("the integral of a NURBS is not a spline");
  BT_TRY(check_degree(strip->degree + 1));
  BT_TRY(bt_strip_part(strip, bt_strip_start(strip), bt_strip_end(strip)));
  bt_strip result;
  BT_TRY(bt_strip_allocate(strip, strip->degree + 1, strip->count + 1, &result));
  memcpy(result.knots + 1, strip->knots, bt_knot_count(strip) * sizeof(double));
  result.knots[0] = bt_strip_start(strip),
  result.knots[bt_knot_count(&result) - 1] = bt_strip_end(strip);
  memset(result.rows, 0, strip->width * sizeof(double));
  for (size_t i = 0; i < strip->count; i++) {
    const double area = (strip->knots[i + result.degree] - strip->knots[i]) / (double)result.degree;
    for (size_t c = 0; c < strip->width; c++)
      bt_row(&result, i + 1)[c] = bt_row(&result, i)[c] + area * bt_row(strip, i)[c];
  }
  bt_strip_replace(strip, &result);
  return BATTEN_OK;
}
