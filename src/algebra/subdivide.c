/* Lane and Riesenfeld's subdivision: double every point, then average neighbours `degree` times. */
#include "algebra/strip.h"
#include "spline/axis.h"
#include "spline/net.h"

static void subdivide(bt_strip *strip, size_t count) {
  const size_t width = strip->width;
  for (size_t i = 2 * count; i-- > 1;)
    memcpy(bt_row(strip, i), bt_row(strip, i / 2), width * sizeof(double));
  for (size_t pass = 1; pass <= strip->degree; pass++)
    for (double *value = strip->rows; value < bt_row(strip, 2 * count - pass); value++)
      *value = 0.5 * *value + 0.5 * value[width];
}

static batten_status from_polygon(const batten_polygon *polygon, int degree, int levels,
                                  bt_strip *strip) {
  BT_REQUIRE(polygon);
  const size_t p = (size_t)degree, dim = (size_t)polygon->dim;
  const size_t count = bt_size_add(polygon->count, polygon->closed && degree > 0 ? p : 0);
  BT_TRY(bt_axis_check(&(batten_axis){.degree = degree, .count = count}, ""));
  BT_TRY(bt_net_check(polygon->count, polygon->dim, polygon->points, NULL));
  if (levels < 0 || levels > 30 || count - p > (size_t)1 << (30 - levels))
    return bt_invalid("levels = %d is negative, or would make more than 2^30 points", levels);
  const size_t spans = (count - p) << levels;
  BT_TRY(bt_strip_allocate(&(bt_strip){.dim = dim, .width = dim}, p, spans + 2 * p, strip));
  strip->count = spans + p;
  strip->outside = polygon->closed ? BATTEN_OUTSIDE_WRAP : BATTEN_OUTSIDE_CLAMP;
  for (size_t i = 0; i < count; i++)
    memcpy(bt_row(strip, i), polygon->points + i % polygon->count * dim, dim * sizeof(double));
  for (int level = 0; level < levels; level++)
    subdivide(strip, ((count - p) << level) + p);
  for (size_t i = 0; i < bt_knot_count(strip); i++)
    strip->knots[i] = ((double)i - degree) / (double)spans;
  return BATTEN_OK;
}

batten_status batten_curve_from_polygon(const batten_polygon *polygon, int degree, int levels,
                                        batten_curve **out) {
  bt_strip strip = {0};
  const batten_status status = from_polygon(polygon, degree, levels, &strip);
  return bt_strip_to_curve(&strip, status, out);
}
