/* The shapes of a model, for callers who ask for splines. A body's faces are converted once, and
 * copied into place for each instance. */
#include "io/model/placement.h"
#include "io/model/places.h"
#include "io/splines/face_shape.h"
#include <batten/algebra.h>

/* Cost is counted in control points, so that it follows memory. */
enum {
  FACE_COST = 100, /* apart from its points and trims */
  TRIM_COST = 16,
  MAX_COPIED_COST = 10000000 /* beyond one copy of each body */
};

/* The faces of one body that are wanted. */
typedef struct {
  size_t first, end;
  batten_shape *shapes;
} converted_body;

typedef struct {
  batten_model *model;
  const char *file;
  batten_range wanted;
  converted_body *bodies; /* for each of the model's, and last for the loose one */
} shape_maker;

/* Of an entry's shapes, counted from its first, those that are wanted. */
static batten_range wanted_of(const shape_maker *maker, const bt_model_entry *entry) {
  const size_t begin = bt_max_size(entry->index, maker->wanted.begin);
  const size_t end = bt_min_size(entry->index + bt_entry_shape_count(entry), maker->wanted.end);
  return begin < end ? (batten_range){begin - entry->index, end - entry->index} : (batten_range){0};
}

static converted_body *converted_of(const shape_maker *maker, const bt_model_entry *entry) {
  const bt_assembly *assembly = &maker->model->assembly;
  return maker->bodies + (entry->kind == BT_ENTRY_LOOSE_FACE
                              ? assembly->bodies.count
                              : assembly->instances.items[entry->instance].body);
}

static batten_status convert_bodies(shape_maker *maker) {
  const batten_model *model = maker->model;
  for (size_t i = 0; i < model->entries.count; i++) {
    const bt_model_entry *entry = model->entries.items + i;
    const batten_range range = wanted_of(maker, entry);
    if (entry->kind == BT_ENTRY_SHAPE || range.end == 0)
      continue;
    converted_body *body = converted_of(maker, entry);
    body->first = bt_min_size(entry->first_face + range.begin, body->first);
    body->end = bt_max_size(entry->first_face + range.end, body->end);
  }
  for (size_t i = 0; i <= model->assembly.bodies.count; i++) {
    converted_body *body = maker->bodies + i;
    if (body->end == 0)
      continue;
    const size_t count = body->end - body->first;
    body->shapes = bt_allocate(count, sizeof *body->shapes);
    if (!body->shapes)
      return BATTEN_NO_MEMORY;
    memset(body->shapes, 0, count * sizeof *body->shapes);
    BT_TRY(bt_faces_to_shapes(i < model->assembly.bodies.count ? model->assembly.bodies.items + i
                                                               : &model->loose,
                              body->first, count, body->shapes));
  }
  return BATTEN_OK;
}

static size_t cost_of(const batten_shape *shape) {
  const batten_surface_desc desc = batten_surface_describe(shape->surface);
  size_t cost = FACE_COST + desc.u.count * desc.v.count;
  for (size_t i = 0; i < shape->loop_count; i++)
    for (size_t k = 0; k < shape->loops[i].count; k++)
      cost += TRIM_COST + batten_curve_describe(shape->loops[i].trims[k].curve).u.count;
  return cost;
}

static batten_status check_cost(const shape_maker *maker) {
  const batten_model *model = maker->model;
  size_t allowed = MAX_COPIED_COST;
  for (size_t i = 0; i < model->assembly.bodies.count; i++)
    for (size_t k = maker->bodies[i].first; k < maker->bodies[i].end; k++)
      allowed += cost_of(maker->bodies[i].shapes + (k - maker->bodies[i].first));
  size_t cost = 0;
  for (size_t i = 0; i < model->entries.count && cost <= allowed; i++) {
    const bt_model_entry *entry = model->entries.items + i;
    if (entry->kind != BT_ENTRY_INSTANCE_FACES)
      continue;
    const converted_body *body = converted_of(maker, entry);
    const batten_range range = wanted_of(maker, entry);
    for (size_t k = range.begin; k < range.end; k++)
      cost += cost_of(body->shapes + (entry->first_face + k - body->first));
  }
  if (cost <= allowed)
    return BATTEN_OK;
  return bt_unsupported("%s: as splines, its instances would repeat more than about %d faces or %d "
                        "control points; it can still be tessellated",
                        maker->file, MAX_COPIED_COST / FACE_COST, MAX_COPIED_COST);
}

static batten_status copy_trim(const batten_trim *trim, const double *u_range, bool turned,
                               batten_shape *shape) {
  batten_curve_desc desc = batten_curve_describe(trim->curve);
  bt_doubles points = {0};
  if (turned) {
    BT_TRY(BT_APPEND(points, desc.points, desc.u.count * (size_t)desc.dim));
    for (size_t i = 0; i < points.count; i += (size_t)desc.dim)
      points.items[i] = u_range[0] + (u_range[1] - points.items[i]);
    desc.points = points.items;
  }
  batten_curve *copy;
  const batten_status status = batten_curve_create(&desc, &copy);
  BT_RELEASE(points);
  BT_TRY(status);
  return bt_shape_add_trim(shape, copy, trim->range);
}

/* A shape has no sense of its own, so u is turned round where its normal would point inward. */
static batten_status place(const batten_shape *face, const bt_affine *placement, bool reversed,
                           batten_shape *shape) {
  if (!bt_placement_is_sound(placement))
    return bt_invalid("an instance flattens it, or is not finite");
  const bool turned = reversed != (bt_placement_determinant(placement) < 0);
  batten_surface *surface;
  BT_TRY(batten_surface_transform(face->surface, (const double *)placement->rows, 3, &surface));
  if (turned) {
    batten_surface *placed = surface;
    const batten_status status = batten_surface_reverse(placed, BATTEN_ALONG_U, &surface);
    batten_surface_destroy(placed);
    BT_TRY(status);
  }
  bt_shape_own_surface(shape, surface);
  for (size_t i = 0; i < face->loop_count; i++) {
    BT_TRY(bt_shape_begin_loop(shape));
    for (size_t k = 0; k < face->loops[i].count; k++)
      BT_TRY(copy_trim(face->loops[i].trims + k, face->u_range, turned, shape));
  }
  return BATTEN_OK;
}

static batten_status add_face(const shape_maker *maker, const bt_model_entry *entry,
                              size_t offset) {
  batten_model *model = maker->model;
  const bool is_loose = entry->kind == BT_ENTRY_LOOSE_FACE;
  const bt_body *body = bt_entry_body(model, entry);
  const size_t face = entry->first_face + offset;
  const converted_body *converted = converted_of(maker, entry);
  const batten_shape *source = converted->shapes + (face - converted->first);
  const bt_affine placement =
      is_loose ? bt_affine_identity() : model->assembly.instances.items[entry->instance].placement;

  BT_TRY(BT_PUSH(model->shapes, (batten_shape){0}));
  batten_shape *shape = model->shapes.items + model->shapes.count - 1;
  const batten_status outcome =
      source->refusal ? bt_invalid("%s", source->refusal)
                      : place(source, &placement, body->faces.items[face].reversed, shape);
  if (outcome != BATTEN_OK && !body->faces.items[face].refusal)
    batten_set_error(outcome, "%s: %s", bt_name_face(maker->file, model, body, face).text,
                     batten_last_error());
  BT_TRY(bt_shape_refuse_on_failure(shape, outcome));
  shape->name = bt_copy_text(bt_entry_name(model, entry));
  return shape->name ? BATTEN_OK : BATTEN_NO_MEMORY;
}

static batten_status make_shapes(shape_maker *maker) {
  batten_model *model = maker->model;
  BT_TRY(convert_bodies(maker));
  BT_TRY(check_cost(maker));
  for (size_t i = 0; i < model->entries.count; i++) {
    bt_model_entry *entry = model->entries.items + i;
    const batten_range range = wanted_of(maker, entry);
    for (size_t k = range.begin; k < range.end; k++) {
      if (entry->kind != BT_ENTRY_SHAPE) {
        BT_TRY(add_face(maker, entry, k));
        continue;
      }
      BT_TRY(bt_entry_prepare(entry));
      BT_TRY(BT_PUSH(model->shapes, entry->shape));
      entry->shape = (batten_shape){0};
    }
  }
  return BATTEN_OK;
}

batten_status bt_model_make_shapes(batten_model *model, const char *file, batten_range wanted) {
  const size_t count = model->assembly.bodies.count + 1;
  converted_body *bodies = bt_allocate(count, sizeof *bodies);
  if (!bodies)
    return BATTEN_NO_MEMORY;
  for (size_t i = 0; i < count; i++)
    bodies[i] = (converted_body){.first = SIZE_MAX};
  const batten_status status = make_shapes(&(shape_maker){model, file, wanted, bodies});
  for (size_t i = 0; i < count; i++) {
    for (size_t k = bodies[i].first; bodies[i].shapes && k < bodies[i].end; k++)
      bt_shape_destroy(bodies[i].shapes + (k - bodies[i].first));
    bt_release(bodies[i].shapes);
  }
  bt_release(bodies);
  return status;
}
