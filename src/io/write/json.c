/* Splines as geomdl JSON. */
#include "io/json/head_to_tail.h"
#include "io/json/unit_square.h"
#include "io/trims/direction.h"
#include "io/trims/nesting.h"
#include "io/write/escape.h"
#include "io/write/formats.h"
#include <batten/algebra.h>

static void put_number(bt_output *output, double value, bool last) {
  /* "-0" would be read as a whole number, and lose its sign. */
  if (value == 0 && signbit(value))
    bt_output_text(output, last ? "-0.0]" : "-0.0,");
  else
    bt_output_number(output, value, last ? ']' : ',');
}

static void put_list(bt_output *output, const double *values, size_t count) {
  bt_output_text(output, "[");
  for (size_t i = 0; i < count; i++)
    put_number(output, values[i], i + 1 == count);
}

static void put_axis(bt_output *output, const char *suffix, const batten_axis *axis, bool scaled) {
  bt_output_format(output, "\"degree%s\": %d, ", suffix, axis->degree);
  if (*suffix)
    bt_output_format(output, "\"size%s\": %zu, ", suffix, axis->count);
  if (scaled) {
    bt_output_format(output, "\"knotvector%s\": [", suffix);
    for (size_t i = 0; i < axis->knot_count; i++)
      put_number(output, bt_to_unit_knots(axis, axis->knots[i]), i + 1 == axis->knot_count);
    bt_output_text(output, ",\n  ");
  }
  bt_output_format(output, "\"%s%s\": ", scaled ? BT_ORIGINAL_KNOTS_KEY : "knotvector", suffix);
  put_list(output, axis->knots, axis->knot_count);
  bt_output_text(output, ",\n  ");
}

/* `scaling` is NULL, or for a trim the surface whose knots are scaled. */
static void put_control_points(bt_output *output, size_t count, int dim, const double *points,
                               const double *weights, const batten_surface_desc *scaling) {
  bt_output_format(output,
                   "\"type\": \"spline\", \"rational\": %s, \"dimension\": %d, \"control_points\": "
                   "{\"points\": [",
                   weights ? "true" : "false", dim);
  for (size_t i = 0; i < count; i++) {
    bt_output_text(output, i ? ",\n    [" : "\n    [");
    for (int k = 0; k < dim; k++) {
      const double value = points[i * (size_t)dim + (size_t)k];
      const bool scaled = scaling && k < 2;
      put_number(output, scaled ? bt_to_unit_knots(k ? &scaling->v : &scaling->u, value) : value,
                 k + 1 == dim);
    }
  }
  bt_output_text(output, weights ? "],\n  \"weights\": " : "]");
  if (weights)
    put_list(output, weights, count);
  bt_output_text(output, "}");
}

static void put_original_points(bt_output *output, const batten_curve_desc *trim) {
  const size_t count = 2 * trim->u.count;
  bt_output_text(output, ",\n  \"" BT_ORIGINAL_POINTS_KEY "\": [");
  for (size_t i = 0; i < count; i++)
    put_number(output, trim->points[i / 2 * (size_t)trim->dim + i % 2], i + 1 == count);
}

/* A range of two zeros stands for the domain. */
static bool covers_domain(const batten_axis *axis, const double *range) {
  return (range[0] == 0 && range[1] == 0) ||
         (range[0] <= axis->knots[axis->degree] && range[1] >= axis->knots[axis->count]);
}

static batten_status put_desc(bt_output *output, const batten_curve_desc *given, bool turned,
                              const batten_surface_desc *scaling) {
  batten_curve_desc desc = *given;
  bt_doubles values = {0};
  if (turned) {
    BT_TRY(bt_turn_curve(&desc, &values));
    bt_output_text(output, "\"" BT_TURNED_KEY "\": true, ");
  }
  put_axis(output, "", &desc.u, false);
  put_control_points(output, desc.u.count, desc.dim, desc.points, desc.weights, scaling);
  if (scaling)
    put_original_points(output, given);
  BT_RELEASE(values);
  return BATTEN_OK;
}

static batten_status put_curve(bt_output *output, const batten_curve *curve, const double *range,
                               bool turned, const batten_surface_desc *scaling) {
  batten_curve_desc desc = batten_curve_describe(curve);
  batten_curve *part = NULL;
  if (!covers_domain(&desc.u, range)) {
    BT_TRY(batten_curve_part(curve, range[0], range[1], &part));
    desc = batten_curve_describe(part);
  }
  const batten_status status = put_desc(output, &desc, turned, scaling);
  batten_curve_destroy(part);
  return status;
}

static batten_status put_loop(bt_output *output, const batten_loop *loop,
                              const bt_loop_course *course, const batten_surface_desc *scaling) {
  bt_output_format(output, "\"count\": %zu, \"data\": [", loop->count + course->is_open);
  for (size_t k = 0; k < loop->count; k++) {
    const batten_trim *trim = loop->trims + k;
    bt_output_text(output, k ? ",\n  {" : "\n  {");
    BT_TRY(put_curve(output, trim->curve, trim->range, course->backward.items[k], scaling));
    bt_output_text(output, "}");
  }
  if (course->is_open) {
    const double knots[] = {0, 0, 1, 1};
    const int dim =
        batten_curve_describe(loop->trims->curve).dim > 2 ? 3 : 2; /* geomdl mixes none */
    double ends[6] = {course->end.x, course->end.y};
    ends[dim] = course->start.x;
    ends[dim + 1] = course->start.y;
    const batten_curve_desc line = {{1, 2, knots, 4, BATTEN_OUTSIDE_CLAMP}, dim, ends, NULL};
    bt_output_text(output, ",\n  {\"" BT_CLOSES_GAP_KEY "\": true, ");
    BT_TRY(put_desc(output, &line, false, scaling));
    bt_output_text(output, "}");
  }
  bt_output_text(output, "]");
  return BATTEN_OK;
}

/* A loop is a hole unless it is marked reversed. Without an outer loop nothing may be marked, or
 * geomdl would keep that alone. The reader knows Batten's files by the order of these keys. */
static batten_status put_trims(bt_output *output, const batten_shape *shape,
                               const bt_loop_role *roles, const batten_surface_desc *scaling) {
  bt_output_format(output, ",\n  \"trims\": {\"count\": %zu, \"data\": [", shape->loop_count);
  for (size_t i = 0; i < shape->loop_count; i++) {
    const batten_loop *loop = shape->loops + i;
    bt_output_format(output, "%s\n  {\"type\": \"container\", \"reversed\": %s, ", i ? "," : "",
                     roles[i].is_hole || shape->holes_only ? "false" : "true");
    bt_loop_course course = {0};
    batten_status status = bt_find_loop_course(loop, shape->surface, &course);
    if (status == BATTEN_OK)
      status = put_loop(output, loop, &course, scaling);
    BT_RELEASE(course.backward);
    BT_TRY(status);
    bt_output_text(output, "}");
  }
  bt_output_text(output, "]}");
  return BATTEN_OK;
}

static bool has_unit_knots(const batten_axis *axis) {
  return axis->knots[0] == 0 && axis->knots[axis->knot_count - 1] == 1;
}

/* Not if knots would round to one. */
static bool can_scale(const batten_axis *axis) {
  for (size_t i = 1; i < axis->knot_count; i++)
    if (axis->knots[i - 1] < axis->knots[i] &&
        !(bt_to_unit_knots(axis, axis->knots[i - 1]) < bt_to_unit_knots(axis, axis->knots[i])))
      return false;
  return true;
}

static batten_status put_trimmed(bt_output *output, const batten_shape *shape,
                                 const batten_surface_desc *desc) {
  const bool scaled = shape->loop_count > 0 && can_scale(&desc->u) && can_scale(&desc->v) &&
                      !(has_unit_knots(&desc->u) && has_unit_knots(&desc->v));
  put_axis(output, "_u", &desc->u, scaled);
  put_axis(output, "_v", &desc->v, scaled);
  put_control_points(output, desc->u.count * desc->v.count, desc->dim, desc->points, desc->weights,
                     NULL);
  bt_loop_roles roles = {0};
  batten_status status = bt_find_loop_roles(shape, &roles);
  if (status == BATTEN_OK && roles.count > 0)
    status = put_trims(output, shape, roles.items, scaled ? desc : NULL);
  BT_RELEASE(roles);
  return status;
}

/* JSON has no ranges, so the surface is cut to them, unless an outer loop bounds it already. */
static batten_status put_surface(bt_output *output, const batten_shape *shape) {
  const bool has_outer_loop = shape->loop_count > 0 && !shape->holes_only;
  const batten_surface *surface = shape->surface;
  batten_surface *parts[2] = {NULL, NULL};
  batten_status status = BATTEN_OK;
  for (int along_v = 0; along_v < 2 && status == BATTEN_OK && !has_outer_loop; along_v++) {
    const batten_surface_desc desc = batten_surface_describe(surface);
    const double *range = along_v ? shape->v_range : shape->u_range;
    if (covers_domain(along_v ? &desc.v : &desc.u, range))
      continue;
    status = batten_surface_part(surface, (batten_direction)along_v, range[0], range[1],
                                 parts + along_v);
    surface = parts[along_v];
  }
  if (status == BATTEN_OK) {
    const batten_surface_desc desc = batten_surface_describe(surface);
    status = put_trimmed(output, shape, &desc);
  }
  batten_surface_destroy(parts[0]);
  batten_surface_destroy(parts[1]);
  return status;
}

batten_status bt_write_json_shapes(const batten_shape *shapes, size_t count, bt_output *output) {
  bt_output_format(output, "{\"shape\": {\"type\": \"%s\", \"count\": %zu, \"data\": [",
                   shapes->curve ? "curve" : "surface", count);
  for (size_t i = 0; i < count; i++) {
    const batten_shape *shape = shapes + i;
    if (!shape->curve != !shapes->curve)
      return bt_unsupported("%s: geomdl JSON holds curves or surfaces, not both; write .obj",
                            output->file.name);
    bt_output_text(output, i ? ",\n {\"name\": \"" : "\n {\"name\": \"");
    bt_output_escaped(output, shape->name, BT_ESCAPE_JSON);
    bt_output_text(output, "\",\n  ");
    BT_TRY(shape->curve ? put_curve(output, shape->curve, shape->u_range, false, NULL)
                        : put_surface(output, shape));
    bt_output_text(output, "}");
  }
  bt_output_text(output, "\n]}}\n");
  return BATTEN_OK;
}
