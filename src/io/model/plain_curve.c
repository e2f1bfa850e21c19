#include "io/model/plain_curve.h"

static size_t full_knot_count(const batten_axis *axis) {
  return axis->count + (size_t)axis->degree + 1;
}

static bool has_usual_axis(const batten_axis *axis) {
  if (axis->degree < 1 || axis->degree > BATTEN_MAX_DEGREE || axis->count <= (size_t)axis->degree ||
      !axis->knots || axis->knot_count != full_knot_count(axis))
    return false;
  for (size_t i = 1; i < axis->knot_count; i++)
    if (!(axis->knots[i] >= axis->knots[i - 1]))
      return false;
  return isfinite(axis->knots[axis->knot_count - 1] - axis->knots[0]) &&
         axis->knots[axis->degree] < axis->knots[axis->count];
}

/* Whether it is valid, and complete as it stands. */
static bool is_usual(const batten_curve_desc *curve) {
  if (!has_usual_axis(&curve->u) || !curve->points || curve->dim < 1)
    return false;
  for (size_t i = 0; i < curve->u.count * (size_t)curve->dim; i++)
    if (!isfinite(curve->points[i]))
      return false;
  for (size_t i = 0; curve->weights && i < curve->u.count; i++)
    if (!(isnormal(curve->weights[i]) && curve->weights[i] > 0))
      return false;
  return true;
}

static void place_points(const bt_affine *placement, size_t count, size_t dim, double *points) {
  for (size_t i = 0; i < count; i++, points += dim) {
    double point[3] = {0};
    for (size_t c = 0; c < dim; c++)
      point[c] = points[c];
    bt_affine_apply(placement, point);
    for (size_t c = 0; c < dim; c++)
      points[c] = point[c];
  }
}

static batten_status copy_curve(bt_pool *pool, const batten_curve_desc *given,
                                const bt_affine *placement, const batten_curve_desc **out) {
  const size_t knot_count = given->u.knot_count;
  const size_t value_count = given->u.count * (size_t)given->dim;
  const size_t weight_count = given->weights ? given->u.count : 0;
  batten_curve_desc *copy = bt_pool_take(pool, 1, sizeof *copy);
  double *knots = bt_pool_take(pool, knot_count + value_count + weight_count, sizeof *knots);
  if (!copy || !knots)
    return BATTEN_NO_MEMORY;
  double *points = knots + knot_count;
  *copy = *given;
  copy->u.knots = memcpy(knots, given->u.knots, knot_count * sizeof *knots);
  copy->points = memcpy(points, given->points, value_count * sizeof *points);
  if (given->weights)
    copy->weights = memcpy(points + value_count, given->weights, weight_count * sizeof *points);
  *out = copy;
  if (!placement)
    return BATTEN_OK;
  place_points(placement, given->u.count, (size_t)given->dim, points);
  for (size_t i = 0; i < value_count; i++)
    if (!isfinite(points[i]))
      return bt_invalid("control point %zu is not finite once it is placed",
                        i / (size_t)given->dim);
  return BATTEN_OK;
}

batten_status bt_plain_curve_create(bt_pool *pool, const batten_curve_desc *given,
                                    const bt_affine *placement, const batten_curve_desc **out) {
  if (is_usual(given))
    return copy_curve(pool, given, placement, out);
  batten_curve *curve; /* the core library names the fault, or fills in the knots */
  BT_TRY(batten_curve_create(given, &curve));
  const batten_curve_desc complete = batten_curve_describe(curve);
  const batten_status status = copy_curve(pool, &complete, placement, out);
  batten_curve_destroy(curve);
  return status;
}
