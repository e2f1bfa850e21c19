#include "io/json/head_to_tail.h"

batten_status bt_turn_curve(batten_curve_desc *curve, bt_doubles *values) {
  const size_t count = curve->u.count;
  const size_t knot_count = curve->u.knots ? curve->u.knot_count : 0;
  const size_t dim = (size_t)curve->dim;
  BT_TRY(BT_RESERVE(*values, knot_count + count * (dim + 1)));
  double *knots = values->items;
  double *points = knots + knot_count;
  double *weights = points + count * dim;
  for (size_t i = 0; i < knot_count; i++)
    knots[i] = -curve->u.knots[knot_count - 1 - i];
  for (size_t i = 0; i < count; i++) {
    memcpy(points + i * dim, curve->points + (count - 1 - i) * dim, dim * sizeof *points);
    weights[i] = curve->weights ? curve->weights[count - 1 - i] : 1;
  }
  curve->u.knots = curve->u.knots ? knots : NULL;
  curve->points = points;
  curve->weights = curve->weights ? weights : NULL;
  return BATTEN_OK;
}
