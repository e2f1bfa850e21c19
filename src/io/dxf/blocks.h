/* A drawing as the file has it: blocks of entities, which inserts place, and layers. */
#ifndef BT_DXF_BLOCKS_H
#define BT_DXF_BLOCKS_H

#include "io/drawing/canvas.h"
#include "io/text/names.h"

/* A name is known by its number among the drawing's keys, where letters are capitals. */
typedef struct {
  uint32_t key;        /* of the block */
  bt_affine placement; /* into the coordinates of the insert's own block */
  size_t copies[2];    /* it is drawn on a grid, */
  double spacing[2];   /* with these steps along its own x and y */
} bt_dxf_insert;

typedef struct {
  size_t line_number;
  const char *layer_name; /* as the entity spells it; NULL for layer 0 */
  uint32_t layer;         /* its key */
  bt_ink ink;             /* if none is given, the layer's or the insert's */
  bool takes_insert_ink;
  bool is_invisible;
  bool has_released_index; /* release 0.1 gave it a shape, as it did splines and refused inserts */
  const char *omission;    /* a literal, counted each time that the entity is drawn */
  /* At most one of these. */
  const batten_curve_desc *curve;
  const bt_dxf_insert *insert;
  const char *refusal;
} bt_dxf_entity;

typedef struct {
  bt_label label;
  double base[3];
  const char *refusal;
  bool is_external;
  BT_ARRAY(bt_dxf_entity) entities;
  size_t cost;  /* of drawing it once; 0 until it is known */
  bool is_open; /* its cost is being found, so meeting it again is a cycle */
} bt_dxf_block;

/* What one key names: a block, a layer or both. */
typedef struct {
  size_t block; /* 0 for none */
  const char *layer_name;
  bt_ink layer_ink;
  bool is_layer_off;     /* or frozen */
  uint32_t layer_number; /* in the model; 0 until something is drawn on it */
} bt_dxf_named;

typedef struct {
  bt_canvas canvas;
  BT_ARRAY(bt_dxf_block) blocks; /* the first is model space */
  bt_names keys;                 /* the first is "0" */
  BT_ARRAY(bt_dxf_named) named;  /* by key */
  bt_pool pool;                  /* for all that the above point to */
} bt_dxf_drawing;

/* Draws model space on the canvas. */
batten_status bt_dxf_draw(bt_dxf_drawing *drawing);

#endif
