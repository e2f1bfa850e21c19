/* Sews in passes, each with a wider gap than the last. An edge is taken by its closest match first
 * and is then out of the way, so a wide gap in one place does not fuse a thin wall in another. */
#include "brep/sewing/sew.h"
#include "brep/face_surface.h"
#include "brep/loop_survey.h"
#include "brep/sewing/pieces.h"
#include "core/split.h"
#include "core/union_find.h"

enum { TRACE_COST = 5000 }; /* nanoseconds, roughly */

/* Of the model's size: the first pass's gap, which is what ordinary files have. */
#define ORDINARY_GAP 2e-5
#define GAP_GROWTH 4

/* Of the model's size. A piece this short is a point. */
#define NO_LENGTH 1e-9

/* Traces only guide the search, and need little accuracy. */
#define TRACE_OF_LENGTH (1.0 / 256)

/* A filler that is short beside both the tolerance and its face is closed up. */
#define FILLER_OF_TOLERANCE 0.4
#define NEGLIGIBLE_OF_PERIMETER 0.01

/* A piece whose ends have become one is a point if it is no longer than this many tolerances. */
#define COLLAPSED_LENGTH 4

static void count_loop_uses(bt_sewing *sewing, uint32_t face, const bt_brep_loop *loop,
                            bool face_on_left) {
  for (uint32_t k = 0; k < loop->coedge_count; k++) {
    const bt_coedge *coedge = sewing->body->coedges.items + loop->first_coedge + k;
    bt_sewing_edge *edge = sewing->edges + coedge->edge;
    const bool on_left = face_on_left != coedge->reversed;
    if (edge->uses > 0)
      bt_oriented_sets_unite(&sewing->face_sets, edge->face, face, edge->face_on_left == on_left);
    edge->uses++;
    edge->face = face;
    edge->trim = coedge->trim;
    edge->face_on_left = on_left;
  }
}

/* Trims may run either way, but the face is inside its largest loop and outside the others. */
static void count_uses(bt_sewing *sewing, uint32_t index) {
  const bt_body *body = sewing->body;
  const bt_brep_face *face = body->faces.items + index;
  const bt_brep_loop *loops = body->loops.items + face->first_loop;
  const bool by_area = face->loop_count > 1 && bt_face_is_trimmed(body, face);
  uint32_t outer = 0;
  double largest = 0;
  for (uint32_t i = 0; i < face->loop_count && by_area; i++) {
    const double area = fabs(bt_survey_loop(body, loops + i).area);
    outer = area > largest ? i : outer;
    largest = bt_max(area, largest);
  }
  for (uint32_t i = 0; i < face->loop_count; i++)
    count_loop_uses(sewing, index, loops + i,
                    !by_area || (bt_survey_loop(body, loops + i).area > 0) == (i == outer));
}

static bt_piece whole_piece(bt_sewing *sewing, uint32_t index) {
  const bt_brep_edge *given = sewing->body->edges.items + index;
  bt_sewing_edge *edge = sewing->edges + index;
  const double *range = given->range;
  edge->curve = given->curve;
  if (edge->uses == 1 && edge->trim) {
    const bt_brep_trim *trim = sewing->body->trims.items + edge->trim - 1;
    edge->curve = (bt_brep_curve){.kind = BT_CURVE_ON_SURFACE, .pcurve = trim->pcurve};
    edge->against_edge = trim->range[1] < trim->range[0];
    range = trim->range;
  }
  const bool against = edge->against_edge;
  edge->face_on_left ^= against;
  return (bt_piece){.edge = index,
                    .next = BT_NONE,
                    .range = {range[against], range[!against]},
                    .vertices = {given->vertices[against], given->vertices[!against]},
                    .free = edge->uses == 1,
                    .partner = BT_NONE};
}

/* An edge that cannot be traced stays as it is, for the mesher to report. */
static void trace_edges(const void *context, size_t begin, size_t end) {
  const bt_sewing *sewing = context;
  for (size_t i = begin; i < end; i++) {
    bt_sewing_edge *edge = sewing->edges + i;
    bt_piece *piece = sewing->pieces.items + i;
    if (!piece->free)
      continue;
    edge->status =
        bt_trace_curve(&edge->trace, &edge->curve, piece->range,
                       (bt_trace_accuracy){sewing->tolerance, TRACE_OF_LENGTH, 0, *sewing->watch});
    piece->free = edge->status == BATTEN_OK;
    if (!piece->free)
      continue;
    piece->lengths[1] = bt_trace_length(&edge->trace);
    piece->ends[0] = edge->trace.items[0].point;
    piece->ends[1] = edge->trace.items[edge->trace.count - 1].point;
  }
}

static batten_status make_pieces(bt_sewing *sewing) {
  const bt_body *body = sewing->body;
  for (size_t i = 0; i < body->vertices.count; i++)
    BT_TRY(BT_PUSH(sewing->vertices, body->vertices.items[i]));
  BT_TRY(bt_sets_grow(&sewing->vertex_sets, body->vertices.count));
  BT_TRY(bt_oriented_sets_init(&sewing->face_sets, body->faces.count));
  for (uint32_t i = 0; i < body->faces.count; i++)
    count_uses(sewing, i);
  for (uint32_t i = 0; i < body->edges.count; i++)
    BT_TRY(BT_PUSH(sewing->pieces, whole_piece(sewing, i)));
  bt_split(trace_edges, sewing, (batten_range){0, body->edges.count}, TRACE_COST, sewing->threads);
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < body->edges.count; i++) {
    const bt_sewing_edge *edge = sewing->edges + i;
    if (edge->status == BATTEN_NO_MEMORY)
      return batten_set_error(BATTEN_NO_MEMORY, "out of memory for sewing");
    for (size_t k = 0; sewing->pieces.items[i].free && k < edge->trace.count; k++)
      bt_box_add_point(&box, edge->trace.items[k].point);
  }
  sewing->size = bt_box_diagonal(&box);
  return BATTEN_OK;
}

/* A curve with more corners is noise or stands for a smooth one, and is cut only at T-junctions. */
static bool is_polygon(const bt_trace *trace, double clearance) {
  enum { MOST_CORNERS = 256 };
  size_t corners = 0;
  for (size_t i = 1; i + 1 < trace->count && corners <= MOST_CORNERS; i++)
    corners += bt_trace_has_corner(trace, i, 0, clearance);
  return corners > 0 && corners <= MOST_CORNERS;
}

/* Two faces may share just one side of a polygon that each has as a single curve. */
static batten_status cut_at_corners(bt_sewing *sewing, double clearance) {
  for (uint32_t edge = 0; edge < sewing->body->edges.count; edge++) {
    const bt_trace *trace = &sewing->edges[edge].trace;
    if (!sewing->pieces.items[edge].free || !is_polygon(trace, clearance))
      continue;
    uint32_t rest = edge;
    for (size_t i = 1; i + 1 < trace->count; i++) {
      if (!bt_trace_has_corner(trace, i, sewing->pieces.items[rest].lengths[0], clearance))
        continue;
      BT_TRY(bt_sewing_cut(sewing, rest, trace->items[i].t));
      rest = (uint32_t)sewing->pieces.count - 1;
    }
  }
  return BATTEN_OK;
}

static void collapse(bt_sewing *sewing, bt_piece *piece) {
  piece->free = false;
  piece->collapsed = true;
  bt_sets_unite(&sewing->vertex_sets, piece->vertices[0], piece->vertices[1]);
}

static bool is_negligible(const bt_sewing *sewing, const bt_piece *piece,
                          const bt_doubles *perimeters, double limit) {
  const double perimeter = perimeters->items[sewing->edges[piece->edge].face];
  return bt_piece_length(piece) <= bt_min(limit, NEGLIGIBLE_OF_PERIMETER * perimeter);
}

static void collapse_points(bt_sewing *sewing, const bt_doubles *perimeters, double tolerance) {
  for (size_t i = 0; i < sewing->pieces.count; i++) {
    bt_piece *piece = sewing->pieces.items + i;
    const double limit = sewing->body->edges.items[piece->edge].filler
                             ? FILLER_OF_TOLERANCE * tolerance
                             : NO_LENGTH * sewing->size;
    if (piece->free && is_negligible(sewing, piece, perimeters, limit))
      collapse(sewing, piece);
  }
}

/* Short pieces that found no partner: those whose ends have become one, those as short as ordinary
 * gaps, and those within the tolerance that lie between sewn edges, round a tiny hole. */
static batten_status collapse_leftovers(bt_sewing *sewing, const bt_doubles *perimeters,
                                        double first_gap, double tolerance) {
  bt_chars on_seam = {0}; /* for each vertex */
  BT_TRY(BT_RESERVE(on_seam, sewing->vertices.count));
  memset(on_seam.items, 0, sewing->vertices.count);
  for (size_t i = 0; i < 2 * sewing->pieces.count; i++)
    if (sewing->pieces.items[i / 2].partner != BT_NONE)
      on_seam.items[sewing->pieces.items[i / 2].vertices[i % 2]] = true;
  for (size_t i = 0; i < sewing->pieces.count; i++) {
    bt_piece *piece = sewing->pieces.items + i;
    const uint32_t *ends = piece->vertices;
    double limit = first_gap;
    if (ends[0] != ends[1] && bt_sets_same(&sewing->vertex_sets, ends[0], ends[1]))
      limit = COLLAPSED_LENGTH * tolerance;
    else if (on_seam.items[ends[0]] && on_seam.items[ends[1]])
      limit = tolerance;
    if (piece->free && is_negligible(sewing, piece, perimeters, limit))
      collapse(sewing, piece);
  }
  BT_RELEASE(on_seam);
  return BATTEN_OK;
}

static batten_status sew(bt_sewing *sewing, double tolerance, bt_doubles *perimeters) {
  BT_TRY(make_pieces(sewing));
  BT_TRY(BT_RESERVE(*perimeters, sewing->body->faces.count));
  memset(perimeters->items, 0, sewing->body->faces.count * sizeof *perimeters->items);
  for (uint32_t i = 0; i < sewing->pieces.count; i++)
    if (sewing->pieces.items[i].free)
      perimeters->items[bt_piece_face(sewing, i)] += bt_piece_length(sewing->pieces.items + i);
  const double first_gap = bt_min(ORDINARY_GAP * sewing->size, tolerance);
  const double last_gap = bt_min(tolerance, sewing->size);
  BT_TRY(cut_at_corners(sewing, first_gap));
  collapse_points(sewing, perimeters, tolerance);
  for (double gap = 0; gap < last_gap && first_gap > 0;) {
    gap = gap > 0 ? bt_min(GAP_GROWTH * gap, last_gap) : first_gap;
    BT_TRY(bt_watch_check(sewing->watch, 0));
    BT_TRY(bt_sewing_cut_t_junctions(sewing, gap));
    BT_TRY(bt_sewing_join_pairs(sewing, gap));
  }
  return collapse_leftovers(sewing, perimeters, first_gap, tolerance);
}

batten_status bt_sew(const bt_body *loose, double tolerance, int threads, const bt_watch *watch,
                     bt_body *sewn) {
  *sewn = (bt_body){.loose = true};
  bt_sewing sewing = {.body = loose,
                      .threads = threads,
                      .watch = watch,
                      .tolerance = tolerance,
                      .edges = bt_allocate(loose->edges.count, sizeof *sewing.edges)};
  if (!sewing.edges)
    return BATTEN_NO_MEMORY;
  memset(sewing.edges, 0, loose->edges.count * sizeof *sewing.edges);
  bt_doubles perimeters = {0};
  batten_status status = sew(&sewing, tolerance, &perimeters);
  if (status == BATTEN_OK)
    status = bt_sewing_rebuild(&sewing, sewn);
  for (size_t i = 0; i < loose->edges.count; i++)
    BT_RELEASE(sewing.edges[i].trace);
  bt_release(sewing.edges);
  BT_RELEASE(perimeters);
  BT_RELEASE(sewing.pieces);
  BT_RELEASE(sewing.vertices);
  BT_RELEASE(sewing.vertex_sets);
  bt_oriented_sets_release(&sewing.face_sets);
  BT_RELEASE(sewing.ends);
  BT_RELEASE(sewing.end_points);
  BT_RELEASE(sewing.found);
  return status;
}
