/* DXF, by Autodesk's DXF Reference: sorts the records into layers, blocks and their entities. */
#include "io/dxf/blocks.h"
#include "io/dxf/geometry.h"
#include "io/dxf/palette.h"
#include "io/dxf/units.h"
#include "io/read/readers.h"

/* Group codes. */
enum { TYPE = 0, INVISIBLE = 60, COLOUR = 62, PAPER_SPACE = 67, COMMENT = 999 };

/* Colour indices that name no colour. */
enum { BY_BLOCK = 0, BY_LAYER = 256 };

typedef struct {
  bt_dxf_stream stream;
  bt_dxf_record record;
  bt_dxf_drawing drawing;
  bt_dxf_maker maker;
  bool in_section, in_geometry;
  size_t block; /* that takes new entities */
  bt_chars key; /* scratch */
} reader;

static batten_status keep_text(reader *dxf, const char *text, const char **copy) {
  *copy = bt_pool_copy_text(&dxf->drawing.pool, text);
  return *copy ? BATTEN_OK : BATTEN_NO_MEMORY;
}

/* If `outcome` is a failure, keeps the latest message. Only lack of memory fails the call. */
static batten_status keep_refusal(reader *dxf, batten_status outcome, const char **refusal) {
  if (outcome == BATTEN_OK || outcome == BATTEN_NO_MEMORY)
    return outcome;
  return keep_text(dxf, batten_last_error(), refusal);
}

/* The names of blocks and layers match in either case. */
static batten_status find_key(reader *dxf, const char *name, uint32_t *key) {
  bt_dxf_drawing *drawing = &dxf->drawing;
  dxf->key.count = 0;
  BT_TRY(bt_append_text(&dxf->key, name));
  for (char *c = dxf->key.items; *c; c++)
    if (*c >= 'a' && *c <= 'z')
      *c = (char)(*c - 'a' + 'A');
  BT_TRY(bt_names_add(&drawing->keys, dxf->key.items, dxf->key.count, key));
  if (*key < drawing->named.count)
    return BATTEN_OK;
  return BT_PUSH(drawing->named, (bt_dxf_named){.layer_ink = bt_dxf_ink(BT_DXF_FOREGROUND)});
}

/* A layer need not be in the table. It keeps the spelling that it is first met with. */
static batten_status find_layer(reader *dxf, const char *name, uint32_t *key) {
  BT_TRY(find_key(dxf, name, key));
  bt_dxf_named *layer = dxf->drawing.named.items + *key;
  return layer->layer_name ? BATTEN_OK : keep_text(dxf, name, &layer->layer_name);
}

/* None if the record has no colour of its own. */
static bt_ink ink_of(const bt_dxf_record *record) {
  enum { COLOURS = 1 << 24 }; /* some writers put a tag in the byte above */
  if (record->has_true_colour) {
    const double rgb = fmod(record->true_colour, COLOURS);
    return (bt_ink){.rgb = (uint32_t)(int32_t)rgb % COLOURS, .given = true};
  }
  const double index = fabs(bt_dxf_number(&record->groups, COLOUR, BY_LAYER));
  return index >= 1 && index <= BT_DXF_LAST_COLOUR ? bt_dxf_ink((int)index) : (bt_ink){0};
}

static batten_status read_layer(reader *dxf) {
  enum { FROZEN = 1 };
  const bt_dxf_record *record = &dxf->record;
  uint32_t key;
  BT_TRY(find_layer(dxf, record->name.items, &key));
  bt_dxf_named *layer = dxf->drawing.named.items + key;
  if (ink_of(record).given)
    layer->layer_ink = ink_of(record);
  layer->is_layer_off =
      bt_dxf_number(&record->groups, COLOUR, 0) < 0 || bt_dxf_flag(&record->groups, FROZEN);
  return BATTEN_OK;
}

/* Of blocks that share a name, the first counts. */
static batten_status begin_block(reader *dxf) {
  enum { EXTERNAL = 4 };
  const bt_dxf_record *record = &dxf->record;
  bt_dxf_block block = {.label.line_number = record->line_number,
                        .is_external = bt_dxf_flag(&record->groups, EXTERNAL)};
  bt_dxf_point(&record->groups, BT_DXF_POINT, block.base);
  BT_TRY(keep_text(dxf, record->name.items, &block.label.name));
  BT_TRY(keep_refusal(dxf, bt_dxf_check_numbers(record), &block.refusal));
  uint32_t key;
  BT_TRY(find_key(dxf, record->name.items, &key));
  dxf->block = dxf->drawing.blocks.count;
  if (!dxf->drawing.named.items[key].block)
    dxf->drawing.named.items[key].block = dxf->block;
  return BT_PUSH(dxf->drawing.blocks, block);
}

static batten_status read_insert(reader *dxf, bt_dxf_entity *entity) {
  enum { SCALE = 41, SPACING = 44, ANGLE = 50, COPIES = 70 };
  const bt_dxf_groups *groups = &dxf->record.groups;
  bt_dxf_insert *insert = bt_pool_take(&dxf->drawing.pool, 1, sizeof *insert);
  if (!insert)
    return BATTEN_NO_MEMORY;
  double position[3], scale[3];
  bt_dxf_point(groups, BT_DXF_POINT, position);
  for (int i = 0; i < 3; i++)
    scale[i] = bt_dxf_number(groups, SCALE + i, 1);
  for (int i = 0; i < 2; i++) {
    if (scale[i] == 0)
      return bt_invalid("the INSERT's %c scale is zero", "xy"[i]);
    insert->copies[i] = (size_t)fmin(fmax(bt_dxf_number(groups, COPIES + i, 1), 1), UINT32_MAX);
    insert->spacing[i] = bt_dxf_number(groups, SPACING + i, 0) / scale[i]; /* it is not scaled */
  }
  bt_affine map;
  if (!bt_dxf_object_axes(groups, &map))
    return bt_invalid("the INSERT's extrusion direction is zero");
  map = bt_affine_compose(map, bt_affine_translation(position[0], position[1], position[2]));
  map = bt_affine_compose(map, bt_affine_rotation(bt_dxf_number(groups, ANGLE, 0)));
  insert->placement = bt_affine_compose(map, bt_affine_scaling(scale[0], scale[1], scale[2]));
  entity->insert = insert;
  return find_key(dxf, dxf->record.name.items, &insert->key);
}

typedef struct {
  const char *type;
  bt_dxf_curve_reader *read;
  const char *omission;
} entity_kind;

static entity_kind kind_of(const bt_dxf_record *record) {
  static const entity_kind kinds[] = {{"line", bt_dxf_line, NULL},
                                      {"arc", bt_dxf_arc, NULL},
                                      {"lwpolyline", bt_dxf_lwpolyline, NULL},
                                      {"spline", bt_dxf_spline, NULL},
                                      {"circle", bt_dxf_circle, NULL},
                                      {"ellipse", bt_dxf_ellipse, NULL},
                                      {"polyline", bt_dxf_polyline, NULL},
                                      {"helix", bt_dxf_spline, NULL},
                                      {"insert", NULL, NULL},
                                      {"point", NULL, "POINT entities"},
                                      {"hatch", NULL, "HATCH entities"},
                                      {"text", NULL, "pieces of text"},
                                      {"mtext", NULL, "pieces of text"},
                                      {"attrib", NULL, "pieces of text"},
                                      {"attdef", NULL, "pieces of text"},
                                      {"dimension", NULL, "dimensions"},
                                      {"leader", NULL, "dimensions"},
                                      {"3dface", NULL, "polygon faces"},
                                      {"solid", NULL, "polygon faces"},
                                      {"trace", NULL, "polygon faces"},
                                      {"image", NULL, "images"},
                                      {"3dsolid", NULL, "ACIS solids"}};
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
    if (bt_dxf_is(record, kinds[i].type))
      return kinds[i];
  return (entity_kind){.omission = "entities of other types"};
}

static batten_status read_geometry(reader *dxf, entity_kind kind, bt_dxf_entity *entity) {
  BT_TRY(bt_dxf_check_numbers(&dxf->record));
  if (!kind.read)
    return read_insert(dxf, entity);
  dxf->maker.curve = NULL;
  dxf->maker.omission = NULL;
  BT_TRY(kind.read(&dxf->record, &dxf->maker));
  entity->curve = dxf->maker.curve;
  entity->omission = dxf->maker.omission;
  return BATTEN_OK;
}

static batten_status set_layer(reader *dxf, bt_dxf_entity *entity) {
  const char *name = dxf->record.layer.items;
  BT_TRY(find_layer(dxf, name, &entity->layer));
  if (entity->layer == 0)
    return BATTEN_OK;
  entity->layer_name = dxf->drawing.named.items[entity->layer].layer_name;
  return strcmp(name, entity->layer_name) == 0 ? BATTEN_OK
                                               : keep_text(dxf, name, &entity->layer_name);
}

static batten_status add_entity(reader *dxf) {
  const bt_dxf_record *record = &dxf->record;
  const bt_dxf_groups *groups = &record->groups;
  const entity_kind kind = kind_of(record);
  bt_dxf_entity entity = {.line_number = record->line_number,
                          .ink = ink_of(record),
                          .is_invisible = bt_dxf_number(groups, INVISIBLE, 0) != 0,
                          .omission = kind.omission};
  entity.takes_insert_ink =
      !entity.ink.given && bt_dxf_number(groups, COLOUR, BY_LAYER) == BY_BLOCK;
  if (!kind.omission && !dxf->block && bt_dxf_number(groups, PAPER_SPACE, 0) != 0)
    entity.omission = "curves and inserts in paper space";
  if (!entity.omission) {
    entity.has_released_index = bt_dxf_is(record, "spline") || bt_dxf_is(record, "insert");
    BT_TRY(set_layer(dxf, &entity));
    BT_TRY(keep_refusal(dxf, read_geometry(dxf, kind, &entity), &entity.refusal));
  }
  bt_dxf_block *block = dxf->drawing.blocks.items + dxf->block;
  return BT_PUSH(block->entities, entity);
}

static batten_status use_record(reader *dxf) {
  const bt_dxf_record *record = &dxf->record;
  if (bt_dxf_is(record, "section") || bt_dxf_is(record, "endsec")) {
    dxf->in_section = bt_dxf_is(record, "section");
    dxf->in_geometry =
        bt_word_is(record->name.items, "blocks") || bt_word_is(record->name.items, "entities");
    dxf->block = 0;
    return BATTEN_OK;
  }
  if (!dxf->in_geometry)
    return bt_dxf_is(record, "layer") ? read_layer(dxf) : BATTEN_OK;
  /* A SEQEND only ends vertices or attributes, and a VIEWPORT only looks at model space. */
  if (bt_dxf_is(record, "seqend") || bt_dxf_is(record, "viewport"))
    return BATTEN_OK;
  if (bt_dxf_is(record, "block"))
    return begin_block(dxf);
  if (bt_dxf_is(record, "endblk")) {
    dxf->block = 0;
    return BATTEN_OK;
  }
  return add_entity(dxf);
}

static batten_status read_records(reader *dxf, bt_text *text) {
  bt_dxf_stream *stream = &dxf->stream;
  uint32_t key;
  BT_TRY(find_layer(dxf, "0", &key));
  BT_TRY(BT_PUSH(dxf->drawing.blocks, (bt_dxf_block){.label.line_number = 1}));
  BT_TRY(bt_dxf_stream_open(stream, text));
  do {
    BT_TRY(bt_dxf_stream_next(stream));
  } while (stream->code == COMMENT);
  if (stream->code != TYPE || !bt_word_is(stream->value, "section"))
    return bt_invalid("%s: a DXF file starts with a SECTION, and this does not", text->name);
  while (stream->code != BT_DXF_END_OF_FILE) {
    BT_TRY(bt_dxf_record_read(&dxf->record, stream));
    BT_TRY(use_record(dxf));
  }
  if (dxf->in_section)
    return bt_text_locate_error(
        text, text->line_number,
        bt_invalid("the file is cut short: its last section has no ENDSEC"));
  return BATTEN_OK;
}

static batten_status set_unit(reader *dxf, batten_model *model) {
  const double unit = bt_dxf_unit_size(dxf->record.insertion_units);
  bt_model_set_page(model, (bt_page){.unit = {unit, unit}});
  if (unit > 0 || dxf->record.insertion_units == 0)
    return BATTEN_OK;
  return bt_canvas_remark(&dxf->drawing.canvas, "not followed: a $INSUNITS that names no unit",
                          dxf->record.units_line_number);
}

static void release(reader *dxf) {
  bt_dxf_drawing *drawing = &dxf->drawing;
  for (size_t i = 0; i < drawing->blocks.count; i++)
    BT_RELEASE(drawing->blocks.items[i].entities);
  BT_RELEASE(drawing->blocks);
  BT_RELEASE(drawing->named);
  bt_names_release(&drawing->keys);
  bt_pool_release(&drawing->pool);
  BT_RELEASE(dxf->stream.bytes);
  bt_dxf_record_release(&dxf->record);
  BT_RELEASE(dxf->maker.points);
  BT_RELEASE(dxf->maker.knots);
  bt_figure_release(&dxf->maker.figure);
  BT_RELEASE(dxf->key);
}

batten_status bt_read_dxf(bt_text *text, batten_model *model) {
  reader dxf = {.drawing.canvas = {.text = text, .model = model}};
  dxf.maker.pool = &dxf.drawing.pool;
  batten_status status = read_records(&dxf, text);
  if (status == BATTEN_OK)
    status = set_unit(&dxf, model);
  if (status == BATTEN_OK)
    status = bt_dxf_draw(&dxf.drawing);
  release(&dxf);
  return bt_canvas_finish(&dxf.drawing.canvas, status);
}
