/* The JSON of NURBS-Python (geomdl). Its points are Cartesian and v runs fastest, as in Batten. */
#include "io/json/head_to_tail.h"
#include "io/json/json.h"
#include "io/text/words.h"
#include <limits.h>

typedef struct {
  size_t count;
  int dim;
  const double *points, *weights;
} control_net;

static batten_status read_points(const json_t *points, const char *path, bt_doubles *values,
                                 control_net *net) {
  BT_TRY(bt_json_expect(points, JSON_ARRAY, path));
  const size_t count = json_array_size(points);
  const size_t dim = json_array_size(json_array_get(points, 0));
  if (count == 0)
    return bt_invalid("%s is empty", path);
  values->count = 0;
  for (size_t i = 0; i < count; i++) {
    const json_t *point = json_array_get(points, i);
    const batten_status status = bt_json_numbers(point, "", values);
    if (status == BATTEN_INVALID)
      return bt_invalid("%s[%zu]%s", path, i, batten_last_error());
    BT_TRY(status);
    if (json_array_size(point) != dim || dim > INT_MAX)
      return bt_invalid("%s[%zu] has %zu coordinates, but the first has %zu", path, i,
                        json_array_size(point), dim);
  }
  *net = (control_net){count, (int)dim, values->items, NULL};
  return BATTEN_OK;
}

/* Weights count wherever they stand, as they do for geomdl, whatever "rational" says. */
static batten_status read_net(bt_json_reader *reader, const json_t *entry, control_net *net) {
  const json_t *control = json_object_get(entry, "control_points");
  BT_TRY(bt_json_expect(control, JSON_OBJECT, "control_points"));
  BT_TRY(read_points(json_object_get(control, "points"), "control_points.points", &reader->points,
                     net));
  const json_t *weights = json_object_get(control, "weights");
  if (!weights || json_is_null(weights))
    return BATTEN_OK;
  reader->weights.count = 0;
  BT_TRY(bt_json_numbers(weights, "control_points.weights", &reader->weights));
  if (reader->weights.count != net->count)
    return bt_invalid("control_points has %zu weights for %zu points", reader->weights.count,
                      net->count);
  net->weights = reader->weights.items;
  return BATTEN_OK;
}

static batten_status describe_curve(bt_json_reader *reader, const json_t *entry,
                                    batten_curve_desc *desc) {
  control_net net;
  BT_TRY(read_net(reader, entry, &net));
  *desc = (batten_curve_desc){.dim = net.dim, .points = net.points, .weights = net.weights};
  return bt_json_axis(entry, "degree", "knotvector", net.count, &reader->knots[0], &desc->u);
}

static batten_status read_curve(bt_json_reader *reader, const json_t *entry, batten_shape *shape) {
  batten_curve_desc desc;
  BT_TRY(describe_curve(reader, entry, &desc));
  return bt_shape_set_curve(shape, &desc);
}

static bool has_type(const json_t *entry, const char *type) {
  const char *given = json_string_value(json_object_get(entry, "type"));
  return bt_word_is(given ? given : "spline", type);
}

static batten_status create_trim(batten_curve_desc desc, bool turned, batten_curve **out) {
  bt_doubles values = {0};
  batten_status status = turned ? bt_turn_curve(&desc, &values) : BATTEN_OK;
  if (status == BATTEN_OK)
    status = batten_curve_create(&desc, out);
  BT_RELEASE(values);
  return status;
}

/* Containers inside a loop add their curves to it. */
static batten_status read_trim(bt_json_reader *reader, const json_t *trim, batten_shape *shape) {
  BT_TRY(bt_json_expect(trim, JSON_OBJECT, "the trim"));
  if (json_is_true(json_object_get(trim, BT_CLOSES_GAP_KEY)) &&
      shape->loops[shape->loop_count - 1].count > 0)
    return BATTEN_OK;
  batten_curve_desc desc;
  if (has_type(trim, "container")) {
    const json_t *data = json_object_get(trim, "data");
    BT_TRY(bt_json_expect(data, JSON_ARRAY, "data"));
    for (size_t i = 0; i < json_array_size(data); i++) {
      const batten_status status = read_trim(reader, json_array_get(data, i), shape);
      if (status != BATTEN_OK)
        return batten_set_error(status, "data[%zu]: %s", i, batten_last_error());
    }
    return json_array_size(data) ? BATTEN_OK : bt_invalid("data is empty");
  }
  if (has_type(trim, "freeform")) {
    control_net net;
    BT_TRY(read_points(json_object_get(trim, "points"), "points", &reader->points, &net));
    desc = (batten_curve_desc){{.degree = 1, .count = net.count}, net.dim, net.points, NULL};
  } else if (has_type(trim, "spline")) {
    BT_TRY(describe_curve(reader, trim, &desc));
  } else {
    return bt_unsupported("type \"%.40s\" is not read, only container, spline and freeform",
                          json_string_value(json_object_get(trim, "type")));
  }
  if (desc.dim < 2)
    return bt_invalid("the points of a trim need two coordinates, u and v");
  batten_curve *curve;
  BT_TRY(create_trim(desc, json_is_true(json_object_get(trim, BT_TURNED_KEY)), &curve));
  const batten_axis u = batten_curve_describe(curve).u;
  return bt_shape_add_trim(shape, curve, (double[]){u.knots[u.degree], u.knots[u.count]});
}

static batten_status read_loops(bt_json_reader *reader, const json_t *trims, batten_shape *shape) {
  const json_t *data = json_object_get(trims, "data");
  BT_TRY(bt_json_expect(data, JSON_ARRAY, "trims.data"));
  shape->holes_only = json_array_size(data) > 0;
  for (size_t i = 0; i < json_array_size(data); i++) {
    const json_t *loop = json_array_get(data, i);
    if (bt_geomdl_is_boundary(loop))
      shape->holes_only = 0;
    BT_TRY(bt_shape_begin_loop(shape));
    const batten_status status = read_trim(reader, loop, shape);
    if (status != BATTEN_OK)
      return batten_set_error(status, "trims.data[%zu]: %s", i, batten_last_error());
  }
  return BATTEN_OK;
}

static batten_status read_surface(bt_json_reader *reader, const json_t *entry,
                                  batten_shape *shape) {
  control_net net;
  int size_u, size_v;
  BT_TRY(read_net(reader, entry, &net));
  BT_TRY(bt_json_count(entry, "size_u", &size_u));
  BT_TRY(bt_json_count(entry, "size_v", &size_v));
  const size_t nu = (size_t)size_u;
  const size_t nv = (size_t)size_v;
  if (bt_size_mul(nu, nv) != net.count)
    return bt_invalid("control_points has %zu points, but size_u = %zu and size_v = %zu", net.count,
                      nu, nv);
  batten_surface_desc desc = {.dim = net.dim, .points = net.points, .weights = net.weights};
  BT_TRY(bt_json_axis(entry, "degree_u", "knotvector_u", nu, &reader->knots[0], &desc.u));
  BT_TRY(bt_json_axis(entry, "degree_v", "knotvector_v", nv, &reader->knots[1], &desc.v));

  BT_TRY(bt_shape_set_surface(shape, &desc));
  const json_t *trims = json_object_get(entry, "trims");
  if (!trims || json_is_null(trims))
    return BATTEN_OK;
  BT_TRY(read_loops(reader, trims, shape));
  return bt_geomdl_finish_trims(reader, entry, shape);
}

static batten_status read_spline(bt_json_reader *reader, const char *kind, const json_t *entry,
                                 batten_shape *shape) {
  BT_TRY(bt_json_expect(entry, JSON_OBJECT, "the entry"));
  const char *type = json_string_value(json_object_get(entry, "type"));
  if (type && !bt_word_is(type, "spline"))
    return bt_unsupported("type \"%.40s\" is not read, only \"spline\"", type);
  if (bt_word_is(kind, "curve"))
    return read_curve(reader, entry, shape);
  if (bt_word_is(kind, "surface"))
    return read_surface(reader, entry, shape);
  return bt_unsupported("shape.type \"%.40s\" is not read, only \"curve\" and \"surface\"", kind);
}

static batten_status read_entry(bt_json_reader *reader, const char *kind, const json_t *entry,
                                size_t index) {
  char path[48];
  snprintf(path, sizeof path, "shape.data[%zu]", index);
  batten_shape shape = {.name = json_string_value(json_object_get(entry, "name"))};
  const batten_status outcome = read_spline(reader, kind, entry, &shape);
  if (outcome != BATTEN_OK)
    batten_set_error(outcome, "%s: %s: %s", reader->file_name, path, batten_last_error());
  return bt_model_add(reader->model, shape, outcome);
}

static batten_status check_top_level(const json_t *shape) {
  BT_TRY(bt_json_expect(shape, JSON_OBJECT, "shape"));
  BT_TRY(bt_json_expect(json_object_get(shape, "type"), JSON_STRING, "shape.type"));
  return bt_json_expect(json_object_get(shape, "data"), JSON_ARRAY, "shape.data");
}

batten_status bt_read_geomdl(bt_json_reader *reader, const json_t *root) {
  const json_t *shape = json_object_get(root, "shape");
  if (check_top_level(shape) != BATTEN_OK)
    return bt_invalid("%s: %s", reader->file_name, batten_last_error());
  const char *kind = json_string_value(json_object_get(shape, "type"));
  const json_t *data = json_object_get(shape, "data");
  for (size_t i = 0; i < json_array_size(data); i++)
    BT_TRY(read_entry(reader, kind, json_array_get(data, i), i));
  return BATTEN_OK;
}
