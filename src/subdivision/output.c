/* The output passes: the limit position and tangents of each vertex of the last level. A vertex on
 * a crease or a junction is split, one for each sector, so that each side has its own normal. */
#include "subdivision/masks.h"
#include "subdivision/passes.h"

typedef struct {
  const bt_level *level;
  const batten_subdivision_options *options;
  uint32_t *corners;
  bt_output_passes *output;
  bt_ring ring;
  bt_indices points;     /* of the ring, in the order of a mask */
  bt_doubles masks;      /* the position's, two tangents' and scratch */
  size_t smooth_valence; /* if `masks` are those of a vertex with no sharp features; or else 0 */
} output_builder;

static batten_status gather_ring(output_builder *builder, uint32_t vertex, uint32_t fan) {
  const bt_level *level = builder->level;
  BT_TRY(bt_ring_around(level, vertex, fan, &builder->ring));
  BT_TRY(BT_RESERVE(builder->points, bt_mask_size(&builder->ring)));
  BT_TRY(BT_RESERVE(builder->masks, 4 * bt_mask_size(&builder->ring)));
  builder->points.items[0] = vertex;
  for (size_t i = 0; i < builder->ring.spokes.count; i++) {
    const bt_spoke *spoke = builder->ring.spokes.items + i;
    builder->points.items[1 + 2 * i] = spoke->end;
    builder->points.items[2 + 2 * i] =
        spoke->half_edge == BT_NONE
            ? vertex
            : level->origin[bt_next_half_edge(level, bt_next_half_edge(level, spoke->half_edge))];
  }
  return BATTEN_OK;
}

static void make_masks(output_builder *builder, bt_sector sector) {
  const bt_feature feature = bt_feature_of(&builder->ring, 0);
  const size_t size = bt_mask_size(&builder->ring);
  const size_t smooth_valence =
      feature.kind == BT_SMOOTH && feature.sharp_spokes == 0 ? builder->ring.faces : 0;
  if (smooth_valence > 0 && smooth_valence == builder->smooth_valence)
    return;
  builder->smooth_valence = smooth_valence;
  if (builder->options->limit)
    bt_position_mask(&builder->ring, builder->masks.items, builder->masks.items + 3 * size);
  if (builder->options->normals)
    bt_tangent_masks(&builder->ring, sector, builder->masks.items + size,
                     builder->masks.items + 3 * size);
}

static batten_status add_position(output_builder *builder, uint32_t vertex) {
  bt_sparse *positions = &builder->output->positions;
  BT_TRY(builder->options->limit
             ? bt_sparse_add_row(positions, builder->points.items, builder->masks.items,
                                 bt_mask_size(&builder->ring))
             : bt_sparse_add_row(positions, &vertex, &(double){1}, 1));
  return BT_PUSH(builder->output->welded, vertex);
}

static batten_status add_tangents(output_builder *builder, bt_sector sector) {
  const bt_ring *ring = &builder->ring;
  const size_t size = bt_mask_size(ring);
  bt_sparse *tangents = builder->output->tangents;
  for (size_t i = 0; i < sector.faces; i++)
    builder->corners[ring->spokes.items[(sector.first + i) % ring->faces].half_edge] =
        (uint32_t)tangents->rows;
  for (size_t i = 0; i < 2; i++)
    BT_TRY(bt_sparse_add_row(tangents + i, builder->points.items,
                             builder->masks.items + (1 + i) * size, size));
  return BATTEN_OK;
}

/* For all sectors but the first. Their positions are the first fan's, to have the same bits. */
static batten_status split_vertex(output_builder *builder, uint32_t vertex) {
  const uint32_t first_fan = builder->level->outgoing[vertex];
  for (uint32_t fan = first_fan; fan != BT_NONE; fan = bt_next_fan(builder->level, fan)) {
    BT_TRY(gather_ring(builder, vertex, fan));
    bt_sector sector = bt_first_sector(&builder->ring);
    for (bool more = fan != first_fan || bt_next_sector(&builder->ring, &sector); more;
         more = bt_next_sector(&builder->ring, &sector)) {
      make_masks(builder, sector);
      BT_TRY(add_tangents(builder, sector));
    }
  }
  BT_TRY(gather_ring(builder, vertex, first_fan));
  make_masks(builder, bt_first_sector(&builder->ring));
  while (builder->output->positions.rows < builder->output->tangents->rows)
    BT_TRY(add_position(builder, vertex));
  return BATTEN_OK;
}

static batten_status add_outputs(output_builder *builder, bt_indices *split) {
  const bt_level *level = builder->level;
  for (uint32_t vertex = 0; vertex < level->vertices; vertex++) {
    const uint32_t fan = level->outgoing[vertex];
    BT_TRY(gather_ring(builder, vertex, fan));
    const bt_sector sector = bt_first_sector(&builder->ring);
    make_masks(builder, sector);
    BT_TRY(add_position(builder, vertex));
    if (!builder->options->normals)
      continue;
    BT_TRY(add_tangents(builder, sector));
    if (sector.faces < builder->ring.faces || bt_is_junction(level, vertex))
      BT_TRY(BT_PUSH(*split, vertex));
  }
  for (size_t i = 0; i < split->count; i++)
    BT_TRY(split_vertex(builder, split->items[i]));
  return BATTEN_OK;
}

batten_status bt_make_output_passes(const bt_level *level,
                                    const batten_subdivision_options *options, uint32_t *corners,
                                    bt_output_passes *output) {
  output_builder builder = {.level = level, .options = options, .output = output};
  builder.corners = corners;
  bt_indices split = {0};
  const batten_status status = add_outputs(&builder, &split);
  bt_release(split.items);
  bt_release(builder.ring.spokes.items);
  bt_release(builder.points.items);
  bt_release(builder.masks.items);
  return status;
}
