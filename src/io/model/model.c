#include "io/model/contents.h"
#include "io/model/plain_curve.h"
#include <stdio.h>

batten_status bt_model_create(batten_model **out) {
  *out = bt_allocate(1, sizeof **out);
  if (!*out)
    return BATTEN_NO_MEMORY;
  **out = (batten_model){.loose = {.loose = true}};
  return BATTEN_OK;
}

void bt_shape_release(const batten_shape *shape) {
  batten_curve_destroy((batten_curve *)shape->curve);
  batten_surface_destroy((batten_surface *)shape->surface);
  for (size_t i = 0; i < shape->loop_count; i++) {
    const batten_loop *loop = shape->loops + i;
    for (size_t k = 0; k < loop->count; k++)
      batten_curve_destroy((batten_curve *)loop->trims[k].curve);
    bt_release((void *)loop->trims);
  }
  bt_release((void *)shape->loops);
}

void bt_shape_destroy(const batten_shape *shape) {
  bt_shape_release(shape);
  bt_release((void *)shape->name);
  bt_release((void *)shape->refusal);
}

static bool is_pooled(const bt_model_entry *entry) {
  return entry->plain_curve || (entry->is_hidden && !entry->shape.refusal);
}

static void release_entries(bt_model_entries *entries) {
  for (size_t i = 0; i < entries->count; i++)
    if (!is_pooled(entries->items + i))
      bt_shape_destroy(&entries->items[i].shape);
  BT_RELEASE(*entries);
}

void batten_model_destroy(batten_model *model) {
  if (!model)
    return;
  bt_assembly_release(&model->assembly);
  bt_body_release(&model->loose);
  release_entries(&model->entries);
  release_entries(&model->deferred);
  for (size_t i = 0; i < model->shapes.count; i++)
    bt_shape_destroy(batten_model_shape(model, i));
  for (size_t i = 0; i < model->omissions.count; i++)
    bt_release((void *)batten_model_omission(model, i)->first);
  BT_RELEASE(model->shapes);
  BT_RELEASE(model->omissions);
  BT_RELEASE(model->warning);
  bt_pool_release(&model->pool);
  bt_layers_release(&model->layers);
  bt_release(model);
}

static void set_to_domain(double range[2], batten_axis axis) {
  range[0] = axis.knots[axis.degree];
  range[1] = axis.knots[axis.count];
}

batten_status bt_shape_set_curve(batten_shape *shape, const batten_curve_desc *desc) {
  batten_curve *curve;
  BT_TRY(batten_curve_create(desc, &curve));
  shape->curve = curve;
  set_to_domain(shape->u_range, batten_curve_describe(curve).u);
  return BATTEN_OK;
}

void bt_shape_own_surface(batten_shape *shape, batten_surface *surface) {
  shape->surface = surface;
  set_to_domain(shape->u_range, batten_surface_describe(surface).u);
  set_to_domain(shape->v_range, batten_surface_describe(surface).v);
}

batten_status bt_shape_set_surface(batten_shape *shape, const batten_surface_desc *desc) {
  batten_surface *surface;
  BT_TRY(batten_surface_create(desc, &surface));
  bt_shape_own_surface(shape, surface);
  return BATTEN_OK;
}

/* For the public lists, which store no capacity: it is the count, rounded up to a power of two. */
static void *grow_by_one(const void *items, size_t count, size_t item_size) {
  if (count & (count - 1))
    return (void *)items;
  void *grown = bt_allocate(count ? 2 * count : 1, item_size);
  if (grown && items) {
    memcpy(grown, items, count * item_size);
    bt_release((void *)items);
  }
  return grown;
}

batten_status bt_shape_begin_loop(batten_shape *shape) {
  batten_loop *loops = grow_by_one(shape->loops, shape->loop_count, sizeof *loops);
  if (!loops)
    return BATTEN_NO_MEMORY;
  loops[shape->loop_count++] = (batten_loop){0};
  shape->loops = loops;
  return BATTEN_OK;
}

batten_status bt_shape_add_trim(batten_shape *shape, batten_curve *owned, const double range[2]) {
  batten_loop *loop = (batten_loop *)shape->loops + shape->loop_count - 1;
  batten_trim *trims = grow_by_one(loop->trims, loop->count, sizeof *trims);
  if (!trims) {
    batten_curve_destroy(owned);
    return BATTEN_NO_MEMORY;
  }
  trims[loop->count++] = (batten_trim){owned, {range[0], range[1]}};
  loop->trims = trims;
  return BATTEN_OK;
}

batten_status bt_shape_refuse_on_failure(batten_shape *shape, batten_status outcome) {
  if (outcome == BATTEN_OK)
    return outcome;
  bt_shape_release(shape);
  *shape = (batten_shape){0};
  if (outcome != BATTEN_NO_MEMORY)
    shape->refusal = bt_copy_text(batten_last_error());
  return shape->refusal ? BATTEN_OK : BATTEN_NO_MEMORY;
}

/* Takes over the entry's shape, even if it fails. */
static batten_status add_entry(batten_model *model, bt_model_entry entry, bool deferred) {
  bt_model_entries *entries = deferred ? &model->deferred : &model->entries;
  const batten_status status = BT_PUSH(*entries, entry);
  if (status != BATTEN_OK && !is_pooled(&entry))
    bt_shape_destroy(&entry.shape);
  return status;
}

batten_status bt_model_add(batten_model *model, batten_shape shape, batten_status outcome) {
  const char *name = shape.name ? shape.name : "";
  BT_TRY(bt_shape_refuse_on_failure(&shape, outcome));
  shape.name = bt_copy_text(name);
  if (!shape.name) {
    bt_shape_destroy(&shape);
    return BATTEN_NO_MEMORY;
  }
  const bt_model_entry entry = {.kind = BT_ENTRY_SHAPE, .shape = shape, .colour = model->colour};
  return add_entry(model, entry, model->deferring);
}

static batten_status add_pooled(batten_model *model, bt_model_entry entry, const char *name) {
  name = name ? name : "";
  if (!model->latest_name || strcmp(name, model->latest_name) != 0)
    model->latest_name = bt_pool_copy_text(&model->pool, name);
  entry.shape.name = model->latest_name;
  return entry.shape.name ? add_entry(model, entry, model->deferring) : BATTEN_NO_MEMORY;
}

batten_status bt_model_add_drawn_curve(batten_model *model, const batten_curve_desc *curve,
                                       const bt_affine *placement, const char *name, bt_pen pen) {
  bt_model_entry entry = {.kind = BT_ENTRY_SHAPE, .pen = pen};
  BT_TRY(bt_plain_curve_create(&model->pool, curve, placement, &entry.plain_curve));
  set_to_domain(entry.shape.u_range, entry.plain_curve->u);
  return add_pooled(model, entry, name);
}

batten_status bt_model_add_hidden(batten_model *model, const char *name) {
  return add_pooled(model, (bt_model_entry){.kind = BT_ENTRY_SHAPE, .is_hidden = true}, name);
}

batten_status bt_entry_prepare(bt_model_entry *entry) {
  if (!is_pooled(entry))
    return BATTEN_OK;
  batten_shape shape = {.name = bt_copy_text(entry->shape.name)};
  if (entry->is_hidden)
    shape.refusal = bt_copy_text("the drawing hides this shape, or does not paint it");
  else if (shape.name)
    bt_shape_set_curve(&shape, entry->plain_curve); /* it was checked, so only memory can fail */
  if (!shape.name || !(shape.refusal || shape.curve)) {
    bt_shape_destroy(&shape);
    return BATTEN_NO_MEMORY;
  }
  entry->shape = shape;
  entry->plain_curve = NULL;
  return BATTEN_OK;
}

void bt_model_set_page(batten_model *model, bt_page page) {
  model->page = page;
  model->assembly.unit = page.unit[0];
}

bt_layers *bt_model_layers(batten_model *model) { return &model->layers; }

const bt_read_options *bt_model_options(const batten_model *model) { return &model->options; }

bt_assembly *bt_model_assembly(batten_model *model) { return &model->assembly; }

bt_body *bt_model_loose_body(batten_model *model) { return &model->loose; }

batten_status bt_model_add_loose_face_shape(batten_model *model, uint32_t face, const char *name) {
  const bt_model_entry entry = {.kind = BT_ENTRY_LOOSE_FACE,
                                .shape = {.name = bt_copy_text(name ? name : "")},
                                .first_face = face,
                                .face_count = 1};
  return entry.shape.name ? add_entry(model, entry, model->deferring) : BATTEN_NO_MEMORY;
}

/* Those of the faces that come after the first `in_place` are deferred. */
static batten_status add_instance_faces(batten_model *model, uint32_t instance, uint32_t in_place) {
  const uint32_t body = model->assembly.instances.items[instance].body;
  if (body == BT_NONE)
    return BATTEN_OK;
  const uint32_t count = (uint32_t)model->assembly.bodies.items[body].faces.count;
  bt_model_entry entry = {.kind = BT_ENTRY_INSTANCE_FACES,
                          .instance = instance,
                          .face_count = count < in_place ? count : in_place};
  if (entry.face_count > 0)
    BT_TRY(add_entry(model, entry, model->deferring));
  entry.first_face = entry.face_count;
  entry.face_count = count - entry.first_face;
  return entry.face_count > 0 ? add_entry(model, entry, true) : BATTEN_OK;
}

batten_status bt_model_add_instance_shapes(batten_model *model, uint32_t instance) {
  return add_instance_faces(model, instance, UINT32_MAX);
}

batten_status bt_model_add_instance_shapes_at_one_index(batten_model *model, uint32_t instance) {
  return add_instance_faces(model, instance, 1);
}

bool bt_model_defer(batten_model *model, bool defer) {
  const bool before = model->deferring;
  model->deferring = defer;
  return before;
}

void bt_model_set_colour(batten_model *model, bt_colour colour) { model->colour = colour; }

batten_status bt_model_finish(batten_model *model) {
  while (model->entries.count > 0 && model->entries.items[model->entries.count - 1].is_hidden)
    model->entries.count--; /* no index depends on it */
  if (model->deferred.count > 0)
    BT_TRY(BT_APPEND(model->entries, model->deferred.items, model->deferred.count));
  BT_RELEASE(model->deferred);
  for (size_t i = 0; i < model->entries.count; i++) {
    model->entries.items[i].index = model->shape_count;
    model->hidden_count += model->entries.items[i].is_hidden;
    model->shape_count += bt_entry_shape_count(model->entries.items + i);
  }
  return BATTEN_OK;
}

void bt_model_mark_curves_as_construction(batten_model *model) {
  model->curves_are_construction = true;
}

void bt_model_allow_analytic_surfaces(batten_model *model) {
  model->surfaces_may_be_analytic = true;
}

batten_status bt_model_omit(batten_model *model, const char *what, size_t count,
                            const char *place) {
  batten_omission *omissions = model->omissions.items;
  for (size_t i = 0; i < model->omissions.count; i++) {
    if (strcmp(omissions[i].what, what) == 0) {
      omissions[i].count += count;
      return BATTEN_OK;
    }
  }
  if (count == 0)
    return BATTEN_OK;
  BT_TRY(BT_RESERVE(model->omissions, model->omissions.count + 1));
  const batten_omission omission = {what, bt_copy_text(place), count};
  if (!omission.first)
    return BATTEN_NO_MEMORY;
  model->omissions.items[model->omissions.count++] = omission;
  return BATTEN_OK;
}

batten_status bt_model_omit_line(batten_model *model, const char *what, size_t line_number) {
  char place[32];
  snprintf(place, sizeof place, "line %zu", line_number);
  return bt_model_omit(model, what, 1, place);
}

batten_status bt_model_warn(batten_model *model, const char *text) {
  if (model->warning.count > 0)
    BT_TRY(bt_append_text(&model->warning, "; "));
  return bt_append_text(&model->warning, text);
}

const char *batten_model_warning(const batten_model *model) {
  return model ? model->warning.items : NULL;
}

size_t batten_model_shape_count(const batten_model *model) {
  return model ? model->shapes.count : 0;
}

const batten_shape *batten_model_shape(const batten_model *model, size_t index) {
  return index < batten_model_shape_count(model) ? model->shapes.items + index : NULL;
}

size_t batten_model_omission_count(const batten_model *model) {
  return model ? model->omissions.count : 0;
}

const batten_omission *batten_model_omission(const batten_model *model, size_t index) {
  return index < batten_model_omission_count(model) ? model->omissions.items + index : NULL;
}

batten_face batten_shape_face(const batten_shape *shape) {
  if (!shape)
    return (batten_face){0};
  return (batten_face){shape->surface,
                       {shape->u_range[0], shape->u_range[1]},
                       {shape->v_range[0], shape->v_range[1]},
                       shape->loops,
                       shape->loop_count,
                       shape->holes_only};
}
