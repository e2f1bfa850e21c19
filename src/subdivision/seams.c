/* Face-varying values as a cage of their own, which has the seams for boundaries. Which of its
 * vertices are corners follows OpenSubdiv. */
#include "subdivision/fans.h"
#include <stdlib.h>

/* A fan of the cut cage. */
typedef struct {
  uint32_t value, fan;
} piece;

typedef struct {
  const bt_level *cage;
  const batten_face_varying *varying;
  bt_level *cut;
  bt_indices *values;
  bool *on_seam;          /* for each vertex of the cage */
  BT_ARRAY(piece) pieces; /* of one vertex, by value */
} cutter;

static batten_status check_varying(const bt_level *cage, const batten_face_varying *varying) {
  if ((unsigned)varying->linear > BATTEN_LINEAR_ALL)
    return bt_invalid("linear = %d is not a batten_linear", (int)varying->linear);
  BT_REQUIRE(varying->corners);
  for (uint32_t half_edge = 0; half_edge < cage->half_edges; half_edge++)
    if (varying->corners[half_edge] >= varying->value_count)
      return bt_invalid("face %u uses value %u, which is not there", cage->face[half_edge],
                        varying->corners[half_edge]);
  return BATTEN_OK;
}

/* For two half-edges of one edge. */
static bool values_differ(const cutter *job, uint32_t a, uint32_t b) {
  const bt_level *cage = job->cage;
  const uint32_t *values = job->varying->corners;
  const uint32_t ends[] = {values[b], values[bt_next_half_edge(cage, b)]};
  const bool same_way = cage->origin[a] == cage->origin[b];
  return values[a] != ends[!same_way] || values[bt_next_half_edge(cage, a)] != ends[same_way];
}

static void cut_edges(cutter *job) {
  const bt_level *cage = job->cage;
  for (uint32_t half_edge = 0; half_edge < cage->half_edges; half_edge++) {
    const uint32_t twin = cage->twin[half_edge];
    const uint32_t other = twin != BT_NONE ? twin : cage->leader[half_edge];
    const bool seam = other != BT_NONE && values_differ(job, half_edge, other);
    job->on_seam[cage->origin[half_edge]] |= seam;
    job->on_seam[bt_end_of(cage, half_edge)] |= seam;
    job->cut->twin[half_edge] = seam ? BT_NONE : twin;
    job->cut->sharpness[half_edge] =
        seam || job->cut->linear ? BT_INFINITE_SHARPNESS : cage->sharpness[half_edge];
  }
}

static int compare_pieces(const void *first, const void *second) {
  const piece *a = first;
  const piece *b = second;
  BT_ORDER_BY(a->value, b->value);
  BT_ORDER_BY(a->fan, b->fan);
  return 0;
}

static batten_status find_pieces(cutter *job, uint32_t vertex) {
  const bt_level *cage = job->cage;
  const uint32_t *values = job->varying->corners;
  job->pieces.count = 0;
  for (uint32_t fan = cage->outgoing[vertex]; fan != BT_NONE; fan = cage->next_fan[fan]) {
    const size_t before = job->pieces.count;
    for (uint32_t half_edge = fan; half_edge != BT_NONE;
         half_edge = bt_next_around(cage, fan, half_edge))
      if (job->cut->twin[half_edge] == BT_NONE)
        BT_TRY(BT_PUSH(job->pieces, (piece){values[half_edge], half_edge}));
    if (job->pieces.count == before)
      BT_TRY(BT_PUSH(job->pieces, (piece){values[fan], fan}));
  }
  BT_SORT(job->pieces, compare_pieces);
  return BATTEN_OK;
}

static batten_status add_vertex(cutter *job, piece own) {
  bt_level *cut = job->cut;
  for (uint32_t half_edge = own.fan; half_edge != BT_NONE;
       half_edge = bt_next_around(cut, own.fan, half_edge))
    cut->origin[half_edge] = (uint32_t)job->values->count;
  cut->outgoing[job->values->count] = own.fan;
  return BT_PUSH(*job->values, own.value);
}

static bool shares_value(const cutter *job, size_t i) {
  const piece *pieces = job->pieces.items;
  return (i > 0 && pieces[i - 1].value == pieces[i].value) ||
         (i + 1 < job->pieces.count && pieces[i + 1].value == pieces[i].value);
}

static bool is_fixed(const cutter *job, uint32_t vertex, size_t i) {
  const uint32_t fan = job->pieces.items[i].fan;
  const batten_linear linear = job->varying->linear;
  if (linear == BATTEN_LINEAR_ALL || (job->on_seam[vertex] && shares_value(job, i)))
    return true;
  if (bt_is_junction(job->cage, vertex))
    return job->on_seam[vertex];
  if (job->cut->twin[fan] != BT_NONE || linear == BATTEN_LINEAR_NONE)
    return false;
  return linear == BATTEN_LINEAR_BOUNDARIES || bt_next_around(job->cut, fan, fan) == BT_NONE ||
         (linear == BATTEN_LINEAR_FORKS && job->pieces.count > 2);
}

static bt_hold hold_of_piece(const cutter *job, uint32_t vertex, size_t i) {
  if (is_fixed(job, vertex, i))
    return (bt_hold){BT_INFINITE_SHARPNESS, 0};
  const bt_hold own = {job->cage->vertex_sharpness[vertex], job->cage->fade[vertex]};
  if (job->varying->linear != BATTEN_LINEAR_FORKS || job->pieces.count != 2)
    return own;
  /* A crease that ends on the seam makes a corner on its far side too. */
  const float here = bt_hold_of(job->cut, job->pieces.items[i].fan, 0).sharpness;
  const uint32_t other = job->pieces.items[!i].fan;
  const float there = bt_hold_of(job->cut, other, 0).sharpness;
  return there >= BT_INFINITE_SHARPNESS || (there > 0 && here == 0 && own.sharpness == 0)
             ? bt_hold_of(job->cut, other, own.sharpness)
             : own;
}

static batten_status cut_vertex(cutter *job, uint32_t vertex) {
  BT_TRY(find_pieces(job, vertex));
  for (size_t i = 0; i < job->pieces.count; i++) {
    bt_hold_vertex(job->cut, (uint32_t)job->values->count, hold_of_piece(job, vertex, i));
    BT_TRY(add_vertex(job, job->pieces.items[i]));
  }
  return BATTEN_OK;
}

static batten_status cut_cage(cutter *job) {
  const bt_level *cage = job->cage;
  bt_level *cut = job->cut;
  memset(job->on_seam, 0, cage->vertices * sizeof *job->on_seam);
  memcpy(cut->face_starts, cage->face_starts, (cage->faces + 1) * sizeof *cut->face_starts);
  memcpy(cut->face, cage->face, cage->half_edges * sizeof *cut->face);
  cut_edges(job);
  for (uint32_t vertex = 0; vertex < cage->vertices; vertex++)
    BT_TRY(cut_vertex(job, vertex));
  cut->vertices = (uint32_t)job->values->count;
  bt_level_number_edges(cut);
  return BATTEN_OK;
}

batten_status bt_level_from_seams(const bt_level *cage, const batten_face_varying *varying,
                                  bt_level *level, bt_indices *values) {
  *level = (bt_level){.scheme = cage->scheme,
                      .vertices = cage->half_edges, /* at most */
                      .faces = cage->faces,
                      .half_edges = cage->half_edges,
                      .linear = varying->linear == BATTEN_LINEAR_ALL};
  BT_TRY(check_varying(cage, varying));
  BT_TRY(bt_level_allocate(level));
  cutter job = {.cage = cage,
                .varying = varying,
                .cut = level,
                .values = values,
                .on_seam = bt_allocate(cage->vertices, sizeof(bool))};
  const batten_status status = job.on_seam ? cut_cage(&job) : BATTEN_NO_MEMORY;
  bt_release(job.on_seam);
  BT_RELEASE(job.pieces);
  return status;
}
