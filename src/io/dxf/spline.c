/* The SPLINE entity: from its control points if it has any, or else through its fit points. */
#include "io/dxf/geometry.h"
#include "io/text/number.h"
#include <batten/interpolate.h>

/* Group codes. */
enum { CONTROL_POINT = 10, FIT_POINT = 11, START_TANGENT = 12, END_TANGENT = 13 };
enum { KNOT = 40, WEIGHT = 41, DEGREE = 71, KNOT_COUNT = 72, CONTROL_COUNT = 73, FIT_COUNT = 74 };

/* Bits of the flags. The last two give the spacing of the knots for fit points. */
enum { CLOSED = 1, SQUARE_ROOT_CHORD = 64, UNIFORM = 128 };

/* Of the curve's size: ends that are nearer differ only by the digits that the file gives. */
#define CLOSURE_TOLERANCE 1e-6

/* Some writers declare 0 for lists that they do give. */
static batten_status check_count(const bt_dxf_groups *groups, int count_code, int code,
                                 const char *what) {
  const double declared = bt_dxf_number(groups, count_code, 0);
  if (declared == 0 || declared == (double)groups->values[code].count)
    return BATTEN_OK;
  return bt_invalid("the SPLINE declares %s %s, but has %zu", bt_shortest(declared).text, what,
                    groups->values[code].count);
}

static batten_status gather_points(const bt_dxf_groups *groups, int code, bt_doubles *points) {
  const bt_doubles *x = &groups->values[code];
  const bt_doubles *y = x + BT_DXF_NEXT_COORDINATE;
  const bt_doubles *z = y + BT_DXF_NEXT_COORDINATE;
  if (y->count != x->count || (z->count && z->count != x->count))
    return bt_invalid("the SPLINE's points have %zu x, %zu y and %zu z coordinates", x->count,
                      y->count, z->count);
  points->count = 0;
  for (size_t i = 0; i < x->count; i++) {
    const double point[3] = {x->items[i], y->items[i], z->count ? z->items[i] : 0};
    BT_TRY(BT_APPEND(*points, point, 3));
  }
  return BATTEN_OK;
}

static bool ends_meet(const batten_curve *curve) {
  const batten_curve_desc desc = batten_curve_describe(curve);
  double ends[6];
  double size = 0;
  for (size_t i = 3; i < 3 * desc.u.count; i++)
    size = fmax(size, fabs(desc.points[i] - desc.points[i % 3]));
  return batten_curve_sample(curve, 2, ends, NULL) == BATTEN_OK &&
         hypot(hypot(ends[0] - ends[3], ends[1] - ends[4]), ends[2] - ends[5]) <=
             CLOSURE_TOLERANCE * size;
}

static batten_status from_control_points(const bt_dxf_groups *groups, bt_dxf_maker *maker) {
  bt_doubles *points = &maker->points;
  BT_TRY(check_count(groups, KNOT_COUNT, KNOT, "knots"));
  BT_TRY(gather_points(groups, CONTROL_POINT, points));
  const bt_doubles *knots = &groups->values[KNOT];
  const bt_doubles *weights = &groups->values[WEIGHT];
  const size_t count = points->count / 3;
  const double degree = bt_dxf_number(groups, DEGREE, 0);
  if (degree < 1 || degree > BATTEN_MAX_DEGREE || degree != floor(degree))
    return bt_invalid("the SPLINE needs a degree (group 71) from 1 to %d", BATTEN_MAX_DEGREE);
  if (knots->count == 0)
    return bt_invalid("the SPLINE has control points but no knots");
  if (weights->count && weights->count != count)
    return bt_invalid("the SPLINE has %zu weights for %zu control points", weights->count, count);
  const batten_axis u = {
      .degree = (int)degree, .count = count, .knots = knots->items, .knot_count = knots->count};
  const batten_curve_desc desc = {u, 3, points->items, weights->count ? weights->items : NULL};
  batten_curve *curve;
  BT_TRY(batten_curve_create(&desc, &curve));
  if (bt_dxf_flag(groups, CLOSED) && !ends_meet(curve))
    maker->omission = "closed flags on splines whose ends differ";
  return bt_dxf_keep_curve(maker, curve);
}

static batten_status second_derivative_at_end(const batten_data *data,
                                              const batten_interpolation *interpolation, size_t end,
                                              double out[3]) {
  batten_curve *curve;
  BT_TRY(batten_curve_interpolate(data, interpolation, &curve));
  const batten_axis u = batten_curve_describe(curve).u;
  const batten_status status =
      batten_curve_eval_derivative(curve, 2, u.knots + (end ? u.count : 0), 1, out, NULL);
  batten_curve_destroy(curve);
  return status;
}

/* Replaces a zero tangent with the one that makes its end natural. The second derivative there is
 * linear in the tangent, so two trials find it. */
static batten_status make_end_natural(const batten_data *data, double tangents[6], size_t end) {
  const batten_interpolation interpolation = {.ends = BATTEN_ENDS_CLAMPED, .tangents = tangents};
  double *tangent = tangents + 3 * end;
  double at_zero[3], at_one[3];
  BT_TRY(second_derivative_at_end(data, &interpolation, end, at_zero));
  for (int i = 0; i < 3; i++)
    tangent[i] = 1;
  BT_TRY(second_derivative_at_end(data, &interpolation, end, at_one));
  for (int i = 0; i < 3; i++)
    tangent[i] = at_zero[i] / (at_zero[i] - at_one[i]);
  return BATTEN_OK;
}

/* A tangent is only a direction. False if there is none. */
static bool read_tangent(const bt_dxf_groups *groups, int code, double tangent[3]) {
  bt_dxf_point(groups, code, tangent);
  const double length = hypot(hypot(tangent[0], tangent[1]), tangent[2]);
  for (int i = 0; length > 0 && i < 3; i++)
    tangent[i] /= length;
  return length > 0;
}

static batten_status from_fit_points(const bt_dxf_groups *groups, bt_dxf_maker *maker) {
  bt_doubles *points = &maker->points;
  BT_TRY(check_count(groups, FIT_COUNT, FIT_POINT, "fit points"));
  BT_TRY(gather_points(groups, FIT_POINT, points));
  if (points->count == 0)
    return bt_invalid("the SPLINE has neither control points nor fit points");
  batten_data data = {.count = points->count / 3, .dim = 3, .points = points->items};
  if (bt_dxf_flag(groups, SQUARE_ROOT_CHORD))
    data.spacing = BATTEN_SPACING_CENTRIPETAL;
  else if (bt_dxf_flag(groups, UNIFORM))
    data.spacing = BATTEN_SPACING_UNIFORM;

  double tangents[6];
  const bool given[2] = {read_tangent(groups, START_TANGENT, tangents),
                         read_tangent(groups, END_TANGENT, tangents + 3)};
  batten_interpolation interpolation = {.ends = BATTEN_ENDS_NATURAL};
  if (bt_dxf_flag(groups, CLOSED)) {
    interpolation.ends = BATTEN_ENDS_PERIODIC;
  } else if (given[0] || given[1]) {
    interpolation = (batten_interpolation){.ends = BATTEN_ENDS_CLAMPED, .tangents = tangents};
    if (given[0] != given[1])
      BT_TRY(make_end_natural(&data, tangents, given[0]));
  }
  batten_curve *curve;
  BT_TRY(batten_curve_interpolate(&data, &interpolation, &curve));
  return bt_dxf_keep_curve(maker, curve);
}

batten_status bt_dxf_spline(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const bt_dxf_groups *groups = &record->groups;
  BT_TRY(check_count(groups, CONTROL_COUNT, CONTROL_POINT, "control points"));
  return groups->values[CONTROL_POINT].count ? from_control_points(groups, maker)
                                             : from_fit_points(groups, maker);
}
