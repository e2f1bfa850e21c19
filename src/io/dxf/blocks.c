/* Unfolds the inserts depth first. An earlier pass, memoized, finds what that would cost. */
#include "io/dxf/blocks.h"
#include "io/dxf/palette.h"

/* What an insert hands down to the entities of its block. */
typedef struct {
  bt_affine placement;
  const char *name;
  uint32_t layer; /* of those on layer 0 */
  bt_ink ink;
  bool is_off;
  int depth;
} context;

static bt_dxf_block *block_of(const bt_dxf_drawing *drawing, const bt_dxf_insert *insert) {
  const size_t index = insert ? drawing->named.items[insert->key].block : 0;
  return index ? drawing->blocks.items + index : NULL;
}

static size_t own_cost(const bt_dxf_entity *entity) {
  return entity->curve     ? BT_CURVE_COST + entity->curve->u.count
         : entity->refusal ? BT_CURVE_COST
                           : 1;
}

static batten_status find_cost(bt_dxf_drawing *drawing, bt_dxf_block *block, size_t file_cost,
                               int depth) {
  if (block->is_open)
    return bt_canvas_report_cycle(&drawing->canvas, block->label);
  if (block->cost)
    return BATTEN_OK;
  BT_TRY(bt_canvas_check_depth(&drawing->canvas, depth, block->label.line_number));
  block->is_open = true;
  block->cost = block->refusal ? BT_CURVE_COST : 1;
  for (size_t i = 0; i < block->entities.count; i++) {
    const bt_dxf_entity *entity = block->entities.items + i;
    bt_dxf_block *inner = entity->is_invisible ? NULL : block_of(drawing, entity->insert);
    size_t cost = entity->insert && !inner ? BT_CURVE_COST : own_cost(entity);
    if (inner) {
      BT_TRY(find_cost(drawing, inner, file_cost, depth + 1));
      const size_t *copies = entity->insert->copies;
      cost = bt_size_add(cost, bt_size_mul(bt_size_mul(copies[0], copies[1]), inner->cost));
    }
    block->cost = bt_size_add(block->cost, cost);
    BT_TRY(bt_canvas_check_cost(&drawing->canvas, block->cost, file_cost, entity->line_number));
  }
  block->is_open = false;
  return BATTEN_OK;
}

static batten_status draw_curve(bt_dxf_drawing *drawing, const bt_dxf_entity *entity,
                                const context *own) {
  bt_dxf_named *layer = drawing->named.items + own->layer;
  if (!layer->layer_number) {
    bt_layers *layers = bt_model_layers(drawing->canvas.model);
    BT_TRY(bt_layers_find(layers, layer->layer_name, &layer->layer_number));
    bt_layers_at(layers, layer->layer_number)->ink = layer->layer_ink;
  }
  if (own->is_off)
    BT_TRY(bt_canvas_remark(&drawing->canvas, "read, though their layers are off or frozen: curves",
                            entity->line_number));
  return bt_canvas_draw(&drawing->canvas, (bt_label){own->name, entity->line_number}, entity->curve,
                        &own->placement, (bt_pen){.ink = own->ink, .layer = layer->layer_number});
}

static batten_status draw_block(bt_dxf_drawing *drawing, const bt_dxf_block *block,
                                const context *outer);

static batten_status draw_insert(bt_dxf_drawing *drawing, const bt_dxf_entity *entity,
                                 context own) {
  const bt_dxf_insert *insert = entity->insert;
  const bt_dxf_block *block = block_of(drawing, insert);
  if (!block) {
    drawing->canvas.reserved = 1;
    return bt_canvas_refuse(&drawing->canvas, (bt_label){own.name, entity->line_number},
                            bt_invalid("\"%.80s\" is not defined in this file",
                                       bt_names_at(&drawing->keys, insert->key)));
  }
  const bt_affine placement = bt_affine_compose(own.placement, insert->placement);
  const bt_affine to_base =
      bt_affine_translation(-block->base[0], -block->base[1], -block->base[2]);
  own.name = block->label.name;
  own.depth++;
  for (size_t row = 0; row < insert->copies[1]; row++) {
    for (size_t column = 0; column < insert->copies[0]; column++) {
      const bt_affine step = bt_affine_translation((double)column * insert->spacing[0],
                                                   (double)row * insert->spacing[1], 0);
      own.placement = bt_affine_compose(bt_affine_compose(placement, step), to_base);
      BT_TRY(draw_block(drawing, block, &own));
    }
  }
  return BATTEN_OK;
}

static batten_status draw_entity(bt_dxf_drawing *drawing, const bt_dxf_entity *entity,
                                 const context *outer) {
  bt_canvas *canvas = &drawing->canvas;
  if (entity->is_invisible)
    return bt_canvas_remark(canvas, "left out: invisible entities", entity->line_number);
  if (entity->omission)
    BT_TRY(bt_canvas_omit(canvas, entity->omission, entity->line_number));
  context own = *outer;
  if (entity->layer_name) {
    own.name = entity->layer_name;
    own.layer = entity->layer;
  }
  const bt_dxf_named *layer = drawing->named.items + own.layer;
  own.is_off |= layer->is_layer_off;
  if (!entity->takes_insert_ink)
    own.ink = entity->ink.given ? entity->ink : layer->layer_ink;
  if (entity->insert)
    return draw_insert(drawing, entity, own);
  canvas->reserved = entity->has_released_index;
  if (entity->curve)
    return draw_curve(drawing, entity, &own);
  if (entity->refusal)
    return bt_canvas_refuse(canvas, (bt_label){own.name, entity->line_number},
                            bt_invalid("%s", entity->refusal));
  if (entity->omission)
    return BATTEN_OK;
  return bt_canvas_remark(canvas, "left out: entities of no size", entity->line_number);
}

static batten_status draw_block(bt_dxf_drawing *drawing, const bt_dxf_block *block,
                                const context *outer) {
  bt_canvas *canvas = &drawing->canvas;
  BT_TRY(bt_canvas_check_depth(canvas, outer->depth, block->label.line_number));
  if (block->is_external)
    BT_TRY(bt_canvas_omit(canvas, "references to other drawings", block->label.line_number));
  if (block->refusal) {
    canvas->reserved = 1;
    return bt_canvas_refuse(canvas, block->label, bt_invalid("%s", block->refusal));
  }
  for (size_t i = 0; i < block->entities.count; i++)
    BT_TRY(draw_entity(drawing, block->entities.items + i, outer));
  return BATTEN_OK;
}

/* Programs name their own blocks, for layouts, dimensions and arrowheads, with * or _ in front. */
static bool is_spare(const bt_dxf_block *block) {
  return !block->cost && block->entities.count > 0 && !strchr("*_", *block->label.name);
}

batten_status bt_dxf_draw(bt_dxf_drawing *drawing) {
  bt_dxf_block *blocks = drawing->blocks.items;
  size_t file_cost = 0;
  for (size_t i = 0; i < drawing->blocks.count; i++)
    for (size_t k = 0; k < blocks[i].entities.count; k++)
      file_cost += own_cost(blocks[i].entities.items + k);
  BT_TRY(find_cost(drawing, blocks, file_cost, 0));
  const context top = {.placement = bt_affine_identity(), .ink = bt_dxf_ink(BT_DXF_FOREGROUND)};
  BT_TRY(draw_block(drawing, blocks, &top));
  for (size_t i = 1; i < drawing->blocks.count; i++)
    if (is_spare(blocks + i))
      BT_TRY(bt_canvas_remark(&drawing->canvas, "left out: blocks that are never placed",
                              blocks[i].label.line_number));
  return BATTEN_OK;
}
