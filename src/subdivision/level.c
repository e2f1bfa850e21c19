/* Refines the topology. A child's half-edges are numbered from its parent's, with no search. */
#include "subdivision/level.h"

static void lay_out(bt_level *level, bt_arena *arena) {
  if (level->face_size == 0) {
    level->face_starts = bt_arena_take(arena, (size_t)level->faces + 1, sizeof(uint32_t));
    level->face = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
  }
  level->origin = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
  level->twin = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
  level->edge = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
  level->sharpness = bt_arena_take(arena, level->half_edges, sizeof(float));
  level->outgoing = bt_arena_take(arena, level->vertices, sizeof(uint32_t));
  level->vertex_sharpness = bt_arena_take(arena, level->vertices, sizeof(float));
  level->fade = bt_arena_take(arena, level->vertices, sizeof(float));
  if (level->face_size == 0 || level->non_manifold) {
    level->next_fan = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
    level->leader = bt_arena_take(arena, level->half_edges, sizeof(uint32_t));
  }
}

batten_status bt_level_allocate(bt_level *level) {
  bt_arena arena = {0};
  lay_out(level, &arena);
  BT_TRY(bt_arena_allocate(&arena));
  lay_out(level, &arena);
  level->block = arena.base;
  memset(level->sharpness, 0, level->half_edges * sizeof(float));
  memset(level->vertex_sharpness, 0, level->vertices * sizeof(float));
  memset(level->twin, 0xff, level->half_edges * sizeof(uint32_t));
  memset(level->outgoing, 0xff, level->vertices * sizeof(uint32_t));
  memset(level->fade, 0, level->vertices * sizeof(float));
  if (level->leader) {
    memset(level->next_fan, 0xff, level->half_edges * sizeof(uint32_t));
    memset(level->leader, 0xff, level->half_edges * sizeof(uint32_t));
  }
  return BATTEN_OK;
}

void bt_level_number_edges(bt_level *level) {
  for (uint32_t half_edge = 0; half_edge < level->half_edges; half_edge++)
    if (bt_is_primary_half_edge(level, half_edge))
      level->edge[half_edge] = level->edges++;
    else if (level->twin[half_edge] != BT_NONE)
      level->edge[half_edge] = level->edge[level->twin[half_edge]];
  for (uint32_t half_edge = 0; level->leader && half_edge < level->half_edges; half_edge++)
    if (level->leader[half_edge] != BT_NONE)
      level->edge[half_edge] = level->edge[level->leader[half_edge]];
}

/* Each corner of a face gets a child face. This is its half-edge along the start of `half_edge`. */
static uint32_t first_child(const bt_level *parent, uint32_t half_edge) {
  return parent->scheme == BATTEN_SCHEME_LOOP ? 3 * (half_edge / 3 * 4 + half_edge % 3)
                                              : 4 * half_edge;
}

static uint32_t second_child(const bt_level *parent, uint32_t half_edge) {
  return first_child(parent, bt_next_half_edge(parent, half_edge)) +
         (parent->scheme == BATTEN_SCHEME_LOOP ? 2 : 3);
}

static void make_twins(bt_level *level, uint32_t a, uint32_t b) {
  level->twin[a] = b;
  level->twin[b] = a;
}

/* For a half-edge that is not yet split. Each face on a shared edge gives its point a fan. */
static void inherit_sharing(const bt_level *parent, uint32_t half_edge, bt_level *child) {
  const uint32_t first = first_child(parent, half_edge);
  const uint32_t second = second_child(parent, half_edge);
  if (parent->next_fan[half_edge] != BT_NONE)
    child->next_fan[first] = first_child(parent, parent->next_fan[half_edge]);
  if (parent->twin[half_edge] == BT_NONE)
    child->next_fan[second] = child->outgoing[parent->vertices + parent->edge[half_edge]];
  const uint32_t leader = parent->leader[half_edge];
  if (leader == BT_NONE)
    return;
  const bool same_way = parent->origin[leader] == parent->origin[half_edge];
  child->leader[same_way ? first : second] = first_child(parent, leader);
  child->leader[same_way ? second : first] = second_child(parent, leader);
}

static void sharpen_all(bt_level *level) {
  for (uint32_t half_edge = 0; half_edge < level->half_edges; half_edge++) {
    level->sharpness[half_edge] = BT_INFINITE_SHARPNESS;
    level->vertex_sharpness[level->origin[half_edge]] = BT_INFINITE_SHARPNESS;
  }
}

static void split_half_edge(const bt_level *parent, uint32_t half_edge, bt_level *child) {
  const uint32_t first = first_child(parent, half_edge);
  const uint32_t second = second_child(parent, half_edge);
  const uint32_t edge_point = parent->vertices + parent->edge[half_edge];
  const uint32_t face = bt_face_of(parent, half_edge);
  child->origin[first] = parent->origin[half_edge];
  child->origin[second] = edge_point;
  child->origin[first + 1] = edge_point;
  const float sharpness = bt_sharpness_after(parent->sharpness[half_edge], 1);
  child->sharpness[second] = sharpness;
  child->sharpness[first] = sharpness;
  child->outgoing[edge_point] = second;
  if (parent->twin[half_edge] != BT_NONE)
    make_twins(child, first, second_child(parent, parent->twin[half_edge]));

  if (parent->scheme == BATTEN_SCHEME_LOOP) {
    const uint32_t inner = 3 * (4 * face + 3) + half_edge % 3;
    child->origin[inner] = edge_point;
    make_twins(child, inner, second - 1);
  } else {
    child->origin[first + 2] = parent->vertices + parent->edges + face;
    child->outgoing[child->origin[first + 2]] = first + 2;
    make_twins(child, first + 1, second - 1);
  }
}

batten_status bt_level_refine(const bt_level *parent, bt_level *child) {
  const bool loop = parent->scheme == BATTEN_SCHEME_LOOP;
  *child = (bt_level){.scheme = parent->scheme,
                      .vertices = parent->vertices + parent->edges + (loop ? 0 : parent->faces),
                      .faces = loop ? 4 * parent->faces : parent->half_edges,
                      .half_edges = 4 * parent->half_edges,
                      .face_size = loop ? 3 : 4,
                      .non_manifold = parent->non_manifold,
                      .linear = parent->linear};
  BT_TRY(bt_level_allocate(child));
  for (uint32_t half_edge = 0; half_edge < parent->half_edges; half_edge++) {
    if (parent->non_manifold)
      inherit_sharing(parent, half_edge, child);
    split_half_edge(parent, half_edge, child);
  }
  for (uint32_t vertex = 0; vertex < parent->vertices; vertex++) {
    if (parent->outgoing[vertex] != BT_NONE)
      child->outgoing[vertex] = first_child(parent, parent->outgoing[vertex]);
    child->vertex_sharpness[vertex] = bt_sharpness_after(parent->vertex_sharpness[vertex], 1);
  }
  memcpy(child->fade, parent->fade, parent->vertices * sizeof *child->fade);
  if (child->linear)
    sharpen_all(child);
  bt_level_number_edges(child);
  return BATTEN_OK;
}
