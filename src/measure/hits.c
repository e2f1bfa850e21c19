#include "measure/hits.h"
#include "algebra/bezier.h"

/* Beyond this, most of a span can lie between two neighbouring parameters. */
static const double MAX_WEIGHT_RATIO = 1e15;

batten_status bt_check_control_points(size_t count, int dim, const double *points,
                                      const double *weights) {
  const double heaviest = weights ? bt_largest_value(weights, 0, count) : 0;
  for (size_t i = 0; weights && i < count; i++)
    if (weights[i] < heaviest / MAX_WEIGHT_RATIO)
      return bt_unsupported("weights[%zu] = %s is too small beside the largest, %s", i,
                            bt_number(weights[i]).text, bt_number(heaviest).text);
  return bt_check_magnitude(bt_largest_value(points, 0, count * (size_t)dim));
}

double bt_curve_size(const batten_curve_desc *curve, size_t first) {
  const size_t dim = (size_t)curve->dim;
  double size = 0;
  for (size_t c = first; c < dim; c++) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < curve->u.count; i++) {
      low = bt_min(curve->points[i * dim + c], low);
      high = bt_max(curve->points[i * dim + c], high);
    }
    size = bt_max(high - low, size);
  }
  return size;
}

void bt_piece_of_values(const batten_curve_desc *curve, size_t span, const double *values,
                        double *piece) {
  const size_t degree = (size_t)curve->u.degree;
  const size_t first = span - degree;
  const double heaviest = curve->weights ? bt_largest_value(curve->weights, first, degree + 1) : 1;
  double weights[BT_MAX_POINTS];
  for (size_t i = 0; i <= degree; i++)
    weights[i] = curve->weights ? curve->weights[first + i] / heaviest : 1;
  const double *knots = curve->u.knots + first;
  const batten_curve_desc local = {{.degree = curve->u.degree, .knots = knots}, 1, values, weights};
  bt_bezier_of_span(&local, degree, knots[degree], knots[degree + 1], piece);
}

double bt_curve_end(const batten_curve_desc *curve, bool last, size_t coordinate) {
  const size_t degree = (size_t)curve->u.degree;
  size_t span = last ? curve->u.count - 1 : degree;
  while (curve->u.knots[span] == curve->u.knots[span + 1])
    span = last ? span - 1 : span + 1;
  /* Measured from the outer control point, so that a clamped end is exact. */
  const double *points = curve->points + (span - degree) * (size_t)curve->dim + coordinate;
  const size_t end = last ? degree : 0;
  const double origin = points[end * (size_t)curve->dim];
  double values[BT_MAX_POINTS], piece[2 * BT_MAX_POINTS];
  for (size_t i = 0; i <= degree; i++)
    values[i] = points[i * (size_t)curve->dim] - origin;
  bt_piece_of_values(curve, span, values, piece);
  return origin + piece[2 * end] / piece[2 * end + 1];
}

bool bt_curve_is_closed(const batten_curve_desc *curve, double tolerance) {
  const size_t dim = (size_t)curve->dim;
  const double magnitude = bt_largest_value(curve->points, 0, curve->u.count * dim);
  tolerance = bt_max(tolerance, bt_rounding((size_t)curve->u.degree, magnitude));
  for (size_t c = 0; c < dim; c++)
    if (!(fabs(bt_curve_end(curve, true, c) - bt_curve_end(curve, false, c)) <= tolerance))
      return false;
  return true;
}
