/* What a model holds, for the code that takes it from its reader. */
#ifndef BT_MODEL_CONTENTS_H
#define BT_MODEL_CONTENTS_H

#include "io/model/model.h"
#include <batten/options.h>

typedef enum {
  BT_ENTRY_SHAPE,         /* a curve, a surface or a refusal, as the reader gave it */
  BT_ENTRY_LOOSE_FACE,    /* `first_face` of the loose body; of `shape`, only the name is set */
  BT_ENTRY_INSTANCE_FACES /* a run of the faces of an instance's body */
} bt_entry_kind;

/* What stands for one shape, or for a run of them. */
typedef struct {
  bt_entry_kind kind;
  batten_shape shape;
  /* These stand for `shape.curve` and `shape.refusal` until bt_entry_prepare(). Meanwhile the name
   * belongs to the model's pool. */
  const batten_curve_desc *plain_curve;
  bool is_hidden;
  bt_pen pen;
  bt_colour colour;
  uint32_t instance, first_face, face_count;
  size_t index; /* of its first shape, once the model is finished */
} bt_model_entry;

typedef BT_ARRAY(bt_model_entry) bt_model_entries;

struct batten_model {
  bt_read_options options;            /* only while it is read */
  bt_model_entries entries, deferred; /* the second is moved to the end of the first */
  bool deferring;
  bool curves_are_construction;
  bool surfaces_may_be_analytic;
  bt_colour colour;
  bt_assembly assembly;
  bt_body loose;
  bt_pool pool;            /* for plain curves and their names */
  const char *latest_name; /* in the pool; the next curve is likely to share it */
  bt_page page;
  bt_layers layers;
  size_t hidden_count;           /* of the shapes */
  size_t shape_count;            /* that the entries stand for, once the model is finished */
  const char *entity_prefix;     /* before an entity's number, as the format writes it */
  BT_ARRAY(batten_shape) shapes; /* only for callers who ask for splines */
  BT_ARRAY(batten_omission) omissions;
  bt_chars warning;
};

static inline size_t bt_entry_shape_count(const bt_model_entry *entry) {
  return entry->kind == BT_ENTRY_SHAPE ? 1 : entry->face_count;
}

static inline bool bt_entry_is_curve(const bt_model_entry *entry) {
  return entry->plain_curve || entry->shape.curve;
}

static inline batten_curve_desc bt_entry_curve(const bt_model_entry *entry) {
  return entry->plain_curve ? *entry->plain_curve : batten_curve_describe(entry->shape.curve);
}

/* Gives a plain curve, or a hidden one, a shape like any other. */
batten_status bt_entry_prepare(bt_model_entry *entry);

/* Of an entry that stands for faces. */
static inline const bt_body *bt_entry_body(const batten_model *model, const bt_model_entry *entry) {
  if (entry->kind == BT_ENTRY_LOOSE_FACE)
    return &model->loose;
  return model->assembly.bodies.items + model->assembly.instances.items[entry->instance].body;
}

static inline const char *bt_entry_name(const batten_model *model, const bt_model_entry *entry) {
  if (entry->kind == BT_ENTRY_INSTANCE_FACES)
    return model->assembly.instances.items[entry->instance].name;
  return entry->shape.name;
}

/* Ends the reading, and numbers the entries. */
batten_status bt_model_finish(batten_model *model);

/* Once for a finished model: fills `shapes` with those of the range, taking them out of the entries
 * or making them from faces. `file` is for messages. */
batten_status bt_model_make_shapes(batten_model *model, const char *file, batten_range wanted);

#endif
