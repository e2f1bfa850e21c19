/* A coordinate of a cubic, or of a conic, turns where a quadratic is zero. */
#include "io/drawing/figure.h"

/* Of one coordinate, by de Casteljau's algorithm. */
static double value_at(const bt_figure_segment *segment, const double *values, double t) {
  double weighted[4] = {0}, weights[4] = {0};
  for (int i = 0; i <= segment->degree; i++) {
    weights[i] = segment->weights[i];
    weighted[i] = weights[i] * values[i];
  }
  for (int count = segment->degree; count > 0; count--) {
    for (int i = 0; i < count; i++) {
      weighted[i] += t * (weighted[i + 1] - weighted[i]);
      weights[i] += t * (weights[i + 1] - weights[i]);
    }
  }
  return weighted[0] / weights[0];
}

static void widen(double value, double *low, double *high) {
  *low = bt_min(value, *low);
  *high = bt_max(value, *high);
}

static void add_turning_points(const bt_figure_segment *segment, const double *v, double *low,
                               double *high) {
  /* The Bernstein coefficients of the derivative, or of its numerator. */
  const double weight = segment->weights[1];
  const bool is_cubic = segment->degree == 3;
  const double first = weight * (v[1] - v[0]);
  const double middle = is_cubic ? v[2] - v[1] : (v[2] - v[0]) / 2;
  const double last = is_cubic ? v[3] - v[2] : weight * (v[2] - v[1]);
  const double square = first - 2 * middle + last;
  const double half_slope = first - middle;
  const double root = sqrt(bt_max(middle * middle - first * last, 0));
  const double sum = half_slope + copysign(root, half_slope);
  const double zeros[2] = {sum / square, first / sum};
  for (int i = 0; i < 2; i++)
    if (zeros[i] > 0 && zeros[i] < 1)
      widen(value_at(segment, v, zeros[i]), low, high);
}

void bt_figure_add_bounds(const bt_figure *figure, const bt_affine *placement,
                          bt_figure_bounds *bounds) {
  for (size_t i = 0; i < figure->segments.count; i++) {
    const bt_figure_segment *segment = figure->segments.items + i;
    for (int k = 0; k < 2; k++) {
      const double *row = placement->rows[k];
      double *low = bounds->low + k;
      double *high = bounds->high + k;
      double values[4] = {0};
      for (int j = 0; j <= segment->degree; j++)
        values[j] = row[0] * segment->points[j][0] + row[1] * segment->points[j][1] + row[3];
      widen(values[0], low, high);
      widen(values[segment->degree], low, high);
      bool may_turn_outside = false;
      for (int j = 1; j < segment->degree; j++)
        may_turn_outside |= values[j] < *low || values[j] > *high;
      if (may_turn_outside)
        add_turning_points(segment, values, low, high);
    }
  }
}

void bt_figure_add_box(const bt_figure_bounds *box, const bt_affine *placement,
                       bt_figure_bounds *bounds) {
  for (int corner = 0; corner < 4 && box->low[0] <= box->high[0]; corner++) {
    double point[3] = {corner % 2 ? box->high[0] : box->low[0],
                       corner / 2 ? box->high[1] : box->low[1], 0};
    bt_affine_apply(placement, point);
    for (int k = 0; k < 2; k++)
      widen(point[k], bounds->low + k, bounds->high + k);
  }
}
