/* Writes the rules of one step as a sparse matrix: vertex points, edge points, then face points. */
#include "subdivision/needs.h"
#include "subdivision/passes.h"
#include "subdivision/rules.h"

/* Gathers one row, with each point in it once. */
typedef struct {
  const bt_level *level;
  bt_ring ring;
  size_t terms;
  uint32_t *points;    /* of each term */
  uint32_t *term_of;   /* of each point among the terms, or BT_NONE */
  uint32_t *centroids; /* the point of each face of the cage that is no quad */
  double *weights;
} row_builder;

static uint32_t size_of_face(const bt_level *level, uint32_t face) {
  return bt_face_start(level, face + 1) - bt_face_start(level, face);
}

static bool has_centroid(const bt_level *level, uint32_t face) {
  return level->scheme == BATTEN_SCHEME_CATMULL_CLARK && size_of_face(level, face) != 4;
}

static void add_point(row_builder *row, uint32_t point, double weight) {
  if (row->term_of[point] == BT_NONE) {
    row->term_of[point] = (uint32_t)row->terms;
    row->points[row->terms] = point;
    row->weights[row->terms++] = 0;
  }
  row->weights[row->term_of[point]] += weight;
}

/* From `half_edge` on, so that like rows list their terms in like order and can share weights. */
static void add_corners(row_builder *row, uint32_t half_edge, double weight) {
  const uint32_t size = size_of_face(row->level, bt_face_of(row->level, half_edge));
  for (uint32_t i = 0; i < size; i++, half_edge = bt_next_half_edge(row->level, half_edge))
    add_point(row, row->level->origin[half_edge], weight / size);
}

static void add_face(row_builder *row, uint32_t half_edge, double weight) {
  const uint32_t face = bt_face_of(row->level, half_edge);
  if (has_centroid(row->level, face))
    add_point(row, row->centroids[face], weight);
  else
    add_corners(row, half_edge, weight);
}

static batten_status end_row(row_builder *row, bt_sparse *pass) {
  const size_t terms = row->terms;
  for (; row->terms > 0; row->terms--)
    row->term_of[row->points[row->terms - 1]] = BT_NONE;
  return bt_sparse_add_row(pass, row->points, row->weights, terms);
}

static batten_status add_vertex_row(row_builder *row, uint32_t vertex, bt_sparse *pass) {
  BT_TRY(bt_ring_around(row->level, vertex, row->level->outgoing[vertex], &row->ring));
  const bt_vertex_rule rule = bt_vertex_rule_of(&row->ring, 0);
  const bt_spoke *spokes = row->ring.spokes.items;
  add_point(row, vertex, rule.centre);
  for (size_t i = 0; rule.spoke != 0 && i < row->ring.faces; i++) {
    add_point(row, spokes[i].end, rule.spoke);
    if (rule.face != 0)
      add_face(row, spokes[i].half_edge, rule.face);
  }
  for (size_t i = 0; rule.crease != 0 && i < 2; i++)
    add_point(row, spokes[rule.crease_spokes[i]].end, rule.crease);
  return end_row(row, pass);
}

static batten_status add_edge_row(row_builder *row, uint32_t half_edge, bt_sparse *pass) {
  const bt_level *level = row->level;
  const bt_edge_rule rule = bt_edge_rule_of(level->scheme, level->sharpness[half_edge]);
  add_point(row, level->origin[half_edge], rule.end);
  add_point(row, bt_end_of(level, half_edge), rule.end);
  for (int side = 0; rule.side != 0 && side < 2; side++, half_edge = level->twin[half_edge]) {
    if (level->scheme == BATTEN_SCHEME_LOOP)
      add_point(row, level->origin[bt_previous_half_edge(level, half_edge)], rule.side);
    else
      add_face(row, half_edge, rule.side);
  }
  return end_row(row, pass);
}

static batten_status add_refinement_rows(row_builder *row, bt_sparse *pass) {
  const bt_level *level = row->level;
  for (uint32_t vertex = 0; vertex < level->vertices; vertex++)
    BT_TRY(add_vertex_row(row, vertex, pass));
  for (uint32_t half_edge = 0; half_edge < level->half_edges; half_edge++)
    if (bt_is_primary_half_edge(level, half_edge))
      BT_TRY(add_edge_row(row, half_edge, pass));
  for (uint32_t face = 0; level->scheme != BATTEN_SCHEME_LOOP && face < level->faces; face++) {
    add_face(row, bt_face_start(level, face), 1);
    BT_TRY(end_row(row, pass));
  }
  return BATTEN_OK;
}

static batten_status add_centroid_rows(row_builder *row, bt_sparse *pass) {
  for (uint32_t face = 0; face < row->level->faces; face++) {
    if (has_centroid(row->level, face)) {
      add_corners(row, bt_face_start(row->level, face), 1);
      BT_TRY(end_row(row, pass));
    }
  }
  return BATTEN_OK;
}

static batten_status make_pass(const bt_level *level,
                               batten_status (*add_rows)(row_builder *, bt_sparse *),
                               bt_sparse *pass) {
  const size_t faces = level->face_size ? 0 : level->faces;
  const size_t points = bt_whole_blocks(level->vertices) + faces;
  row_builder row = {.level = level,
                     .weights = bt_allocate(points, sizeof(double) + 3 * sizeof(uint32_t))};
  if (!row.weights)
    return BATTEN_NO_MEMORY;
  row.points = (uint32_t *)(row.weights + points);
  row.term_of = row.points + points;
  row.centroids = row.term_of + points;
  memset(row.term_of, 0xff, points * sizeof *row.term_of);
  for (uint32_t face = 0, next = (uint32_t)bt_whole_blocks(level->vertices); face < faces; face++) {
    row.centroids[face] = next;
    next += has_centroid(level, face);
  }
  const batten_status status = add_rows(&row, pass);
  bt_release(row.weights);
  bt_release(row.ring.spokes.items);
  return status;
}

batten_status bt_make_centroid_pass(const bt_level *cage, bt_sparse *pass) {
  return make_pass(cage, add_centroid_rows, pass);
}

batten_status bt_make_refinement_pass(const bt_level *level, bt_sparse *pass) {
  return make_pass(level, add_refinement_rows, pass);
}
