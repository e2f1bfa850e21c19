/* CIRCLE, ARC and ELLIPSE. */
#include "io/dxf/geometry.h"
#include <batten/shapes.h>

/* Group codes. */
enum { MAJOR_AXIS = 11, RADIUS = 40, RATIO = 40, START_PARAMETER = 41, END_PARAMETER = 42 };
enum { START_ANGLE = 50, END_ANGLE = 51 };

/* In turns. Writers that give six digits round 2π to 6.28319, which is no sliver of an ellipse. */
#define FULL_TURN_TOLERANCE 1e-6

/* In turns. Ends that are nearer differ by rounding, whichever comes first. */
#define EQUAL_ANGLE_TOLERANCE 1e-15

/* Angles in a unit of which `turn` make one. */
typedef struct {
  double start, end, turn;
} angles;

/* Counter-clockwise, and in turns. Ends that are whole turns apart give 1, and equal ones 0. */
static double sweep_of(angles range) {
  const double difference = range.end - range.start;
  const double turns = difference / range.turn;
  if (fabs(turns) <= EQUAL_ANGLE_TOLERANCE)
    return 0;
  if (round(turns) > 0 && fabs(turns - round(turns)) < FULL_TURN_TOLERANCE)
    return 1;
  const double rest = fmod(difference, range.turn) / range.turn;
  return rest > EQUAL_ANGLE_TOLERANCE ? rest : bt_min(rest + 1, 1);
}

static batten_status make_arc(bt_dxf_maker *maker, bt_vec3 centre, bt_vec3 x, bt_vec3 y,
                              angles range) {
  const double sweep = sweep_of(range);
  if (sweep == 0 || (x.x == 0 && x.y == 0 && x.z == 0))
    return BATTEN_OK;
  const batten_arc arc = {.dim = 3,
                          .centre = {centre.x, centre.y, centre.z},
                          .x_axis = {x.x, x.y, x.z},
                          .y_axis = {y.x, y.y, y.z},
                          .start = fmod(range.start, range.turn) / range.turn * (2 * BT_PI),
                          .sweep = sweep * (2 * BT_PI)};
  batten_curve *curve;
  BT_TRY(batten_curve_arc(&arc, &curve));
  return bt_dxf_keep_curve(maker, curve);
}

static bt_vec3 point_of(const bt_dxf_groups *groups, int code) {
  double point[3];
  bt_dxf_point(groups, code, point);
  return bt_vec3_padded(point, 3);
}

static batten_status make_circular(const bt_dxf_record *record, bt_dxf_maker *maker, angles range) {
  const bt_dxf_groups *groups = &record->groups;
  if (groups->values[RADIUS].count == 0)
    return bt_invalid("the %s has no radius (group 40)", record->type.items);
  const double radius = fabs(bt_dxf_number(groups, RADIUS, 0));
  bt_affine axes;
  bt_dxf_object_axes(groups, &axes);
  return make_arc(maker, bt_affine_point(&axes, point_of(groups, BT_DXF_POINT)),
                  bt_affine_vector(&axes, (bt_vec3){radius, 0, 0}),
                  bt_affine_vector(&axes, (bt_vec3){0, radius, 0}), range);
}

batten_status bt_dxf_circle(const bt_dxf_record *record, bt_dxf_maker *maker) {
  return make_circular(record, maker, (angles){0, 360, 360});
}

batten_status bt_dxf_arc(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const bt_dxf_groups *groups = &record->groups;
  return make_circular(
      record, maker,
      (angles){bt_dxf_number(groups, START_ANGLE, 0), bt_dxf_number(groups, END_ANGLE, 360), 360});
}

/* Its points are in the world's coordinates. The extrusion direction gives only its plane. */
batten_status bt_dxf_ellipse(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const bt_dxf_groups *groups = &record->groups;
  bt_affine axes;
  bt_dxf_object_axes(groups, &axes);
  const bt_vec3 major = point_of(groups, MAJOR_AXIS);
  const bt_vec3 across = bt_cross(bt_affine_vector(&axes, (bt_vec3){0, 0, 1}), major);
  if (bt_length(major) > 0 && bt_length(across) == 0)
    return bt_invalid("the ELLIPSE's major axis lies along its extrusion direction");
  const double stretch = bt_dxf_number(groups, RATIO, 1) * (bt_length(major) / bt_length(across));
  const angles range = {bt_dxf_number(groups, START_PARAMETER, 0),
                        bt_dxf_number(groups, END_PARAMETER, 2 * BT_PI), 2 * BT_PI};
  return make_arc(maker, point_of(groups, BT_DXF_POINT), major, bt_scale(across, stretch), range);
}
