/* Refines a face by greedy insertion: a triangle that is too far from the surface gets a vertex at
 * its worst sample, and Delaunay flips follow. Each round measures the triangles that changed, then
 * repairs each bad one, unless repairing a neighbour has changed it meanwhile. */
#include "tessellate/deviation.h"
#include "tessellate/proof.h"

/* A vertex that sees a constraint under an angle above about 174 degrees, whose squared cosine this
 * is, would make a sliver that nothing inside can repair. */
#define ENCROACHING_SQUARED_COSINE 0.99

/* Barycentric. A vertex nearer an edge goes on it, and clear of its ends, to avoid slivers. */
#define EDGE_SNAP 0.1
#define MIN_SPLIT 0.05
#define MAX_SPLIT 0.95

/* With the surface's normal. A flip must clear BT_MISALIGNED_COSINE well, or it could be undone. */
#define WELL_ALIGNED_COSINE 0.9

/* Just short of half. */
#define MAX_OF_PERIOD 0.499

/* Each request starts the face and its neighbour again, and some misalignment never ends. */
enum { MOST_BUILDS_FOR_ALIGNMENT = 6 };

/* A surface that folds, or has a cusp, has misaligned triangles at every size. So they are repaired
 * only down to a size, and only so many beside those that the tolerance calls for. */
#define MIN_REPAIR_OF_FACE (1.0 / 64)
enum { REPAIRS_PER_FACE = 256, REPAIRS_PER_SEGMENT = 6, REPAIRS_PER_INSERTION = 2 };

/* A proof that still fails after so much refining is given up. */
enum { MOST_PROOF_ROUNDS = 32, MOST_PROOF_GROWTH = 4 };

typedef struct {
  bt_cdt_location where;
  bool flip; /* rather than add the vertex */
} repair;

typedef struct {
  const bt_job *job;
  bt_face_work *face;
  bt_cdt *mesh;
  BT_ARRAY(repair) repairs;
  BT_ARRAY(bt_cdt_vertex) vertices; /* one for each repair */
  double min_repair_length;         /* of a misaligned triangle */
  size_t repairs_left;              /* for misaligned triangles */
  bool is_thorough;                 /* in measuring */
  bool is_outdated; /* a node has been asked for, so this mesh will be thrown away */
} refiner;

static bt_cdt_vertex vertex_at(const refiner *state, uint32_t triangle, const double *barycentric) {
  double x = 0;
  double y = 0;
  for (uint32_t i = 0; i < 3; i++) {
    const bt_cdt_point corner = bt_cdt_vertex_of(state->mesh, 4 * triangle + i)->xy;
    x += barycentric[i] * (double)corner.x;
    y += barycentric[i] * (double)corner.y;
  }
  return (bt_cdt_vertex){.xy = {llrint(x), llrint(y)},
                         .uv = bt_chart_uv(&state->face->chart, x, y),
                         .shared = BT_NONE};
}

static batten_status propose(refiner *state, repair fix, bt_cdt_vertex vertex) {
  if (!fix.flip && !bt_cdt_can_insert(state->mesh, fix.where, vertex.xy))
    return BATTEN_OK; /* the chart's integers have run out */
  BT_TRY(BT_PUSH(state->repairs, fix));
  return BT_PUSH(state->vertices, vertex);
}

static batten_status propose_on_edge(refiner *state, uint32_t edge, double fraction, bool flip) {
  double barycentric[3] = {0};
  barycentric[edge % 4] = 1 - fraction;
  barycentric[bt_cdt_next(edge) % 4] = fraction;
  return propose(state, (repair){{edge, BT_ON_EDGE}, flip},
                 vertex_at(state, edge / 4, barycentric));
}

static bool encroaches(const refiner *state, uint32_t edge, bt_cdt_point point) {
  if (bt_cdt_constraint_of(state->mesh, edge) == BT_NONE)
    return false;
  const bt_cdt_vertex *a = bt_cdt_vertex_of(state->mesh, edge);
  const bt_cdt_vertex *b = bt_cdt_vertex_of(state->mesh, bt_cdt_next(edge));
  const bt_metric metric = bt_metric_add(a->metric, b->metric);
  const double dot = bt_metric_dot(metric, point, a->xy, b->xy);
  const double lengths =
      bt_metric_dot(metric, point, a->xy, a->xy) * bt_metric_dot(metric, point, b->xy, b->xy);
  return dot < 0 && dot * dot > ENCROACHING_SQUARED_COSINE * lengths;
}

/* No other face has a crease's nodes, so one is added on the spot, exactly on its line. */
static batten_status split_crease(refiner *state, uint32_t edge, const bt_segment *crease) {
  const bt_outline *outline = &state->face->outline;
  double barycentric[3] = {0};
  barycentric[edge % 4] = 0.5;
  barycentric[bt_cdt_next(edge) % 4] = 0.5;
  bt_cdt_vertex vertex = vertex_at(state, edge / 4, barycentric);
  vertex.uv.at[crease->dir] = bt_segment_start(outline, crease).at[crease->dir];
  vertex.xy = bt_chart_point(&state->face->chart, vertex.uv);
  return propose(state, (repair){{edge, BT_ON_EDGE}, false}, vertex);
}

static batten_status split_constraint(refiner *state, uint32_t edge) {
  bt_outline *outline = &state->face->outline;
  bt_segment *segment = outline->segments.items + bt_cdt_constraint_of(state->mesh, edge);
  if (segment->kind == BT_ALONG_CREASE)
    return split_crease(state, edge, segment);
  bt_outline_request_split(outline, segment, 2);
  state->is_outdated |= segment->parts > 1;
  return BATTEN_OK;
}

static batten_status repair_deviation(refiner *state, uint32_t triangle,
                                      const double *barycentric) {
  uint32_t least = 0;
  for (uint32_t i = 1; i < 3; i++)
    least = barycentric[i] < barycentric[least] ? i : least;
  const uint32_t edge = bt_cdt_next(4 * triangle + least); /* the nearest to the worst sample */
  const bool near_edge = barycentric[least] < EDGE_SNAP;
  const uint32_t constraint = bt_cdt_constraint_of(state->mesh, edge);
  if (near_edge && constraint != BT_NONE && bt_is_sampled(&state->face->outline, constraint))
    return split_constraint(state, edge);
  const bt_cdt_point worst = vertex_at(state, triangle, barycentric).xy;
  for (uint32_t side = 4 * triangle; side < 4 * triangle + 3; side++)
    if (state->face->outline.builds < MOST_BUILDS_FOR_ALIGNMENT && encroaches(state, side, worst))
      BT_TRY(split_constraint(state, side));
  if (near_edge && constraint == BT_NONE) {
    const double fraction = barycentric[bt_cdt_next(edge) % 4] / (1 - barycentric[least]);
    return propose_on_edge(state, edge, bt_clamp(fraction, MIN_SPLIT, MAX_SPLIT), false);
  }
  double inside[3];
  for (int i = 0; i < 3; i++)
    inside[i] = barycentric[least] < MIN_SPLIT ? bt_lerp(barycentric[i], 1.0 / 3, 3 * MIN_SPLIT)
                                               : barycentric[i];
  return propose(state, (repair){{edge, BT_IN_TRIANGLE}, false},
                 vertex_at(state, triangle, inside));
}

static double cosine_with(bt_vec3 normal, bt_vec3 a, bt_vec3 b, bt_vec3 c) {
  return bt_dot(normal, bt_normalize(bt_cross(bt_sub(b, a), bt_sub(c, a))));
}

static bool flip_would_help(const bt_cdt *mesh, uint32_t edge, bt_vec3 normal) {
  if (!bt_cdt_can_flip_well(mesh, edge))
    return false;
  const uint32_t twin = bt_cdt_twin(mesh, edge);
  const bt_vec3 a = bt_cdt_vertex_of(mesh, edge)->position;
  const bt_vec3 b = bt_cdt_vertex_of(mesh, twin)->position;
  const bt_vec3 c = bt_cdt_vertex_of(mesh, bt_cdt_previous(edge))->position;
  const bt_vec3 d = bt_cdt_vertex_of(mesh, bt_cdt_previous(twin))->position;
  return cosine_with(normal, a, b, c) < BT_MISALIGNED_COSINE &&
         cosine_with(normal, a, d, c) > WELL_ALIGNED_COSINE &&
         cosine_with(normal, d, b, c) > WELL_ALIGNED_COSINE;
}

/* A constraint beside a free edge that a vertex in its middle would encroach on, or BT_NONE. */
static uint32_t find_encroached(const refiner *state, uint32_t edge) {
  const uint32_t twin = bt_cdt_twin(state->mesh, edge);
  const bt_cdt_point a = bt_cdt_vertex_of(state->mesh, edge)->xy;
  const bt_cdt_point b = bt_cdt_vertex_of(state->mesh, twin)->xy;
  const uint32_t sides[] = {bt_cdt_next(edge), bt_cdt_previous(edge), bt_cdt_next(twin),
                            bt_cdt_previous(twin)};
  for (int i = 0; i < 4; i++)
    if (encroaches(state, sides[i], (bt_cdt_point){(a.x + b.x) / 2, (a.y + b.y) / 2}))
      return sides[i];
  return BT_NONE;
}

static batten_status repair_misaligned(refiner *state, uint32_t triangle, bt_vec3 normal) {
  uint32_t longest = 4 * triangle;
  double length = 0;
  for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
    const bt_cdt_vertex *a = bt_cdt_vertex_of(state->mesh, edge);
    const bt_cdt_vertex *b = bt_cdt_vertex_of(state->mesh, bt_cdt_next(edge));
    /* The edge is degenerate, or goes all the way round to a seam. */
    if (a->shared != BT_NONE && a->shared == b->shared)
      return bt_cdt_constraint_of(state->mesh, edge) != BT_NONE
                 ? BATTEN_OK
                 : propose_on_edge(state, edge, 0.5, false);
    if (bt_distance(a->position, b->position) > length) {
      length = bt_distance(a->position, b->position);
      longest = edge;
    }
  }
  if (length < state->min_repair_length)
    return BATTEN_OK;
  if (bt_cdt_constraint_of(state->mesh, longest) == BT_NONE) {
    const bool flip = flip_would_help(state->mesh, longest, normal);
    const uint32_t encroached = flip ? BT_NONE : find_encroached(state, longest);
    if (encroached == BT_NONE)
      return propose_on_edge(state, longest, 0.5, flip);
    longest = encroached;
  }
  return state->face->outline.builds < MOST_BUILDS_FOR_ALIGNMENT ? split_constraint(state, longest)
                                                                 : BATTEN_OK;
}

/* Two such edges could join one vertex to both sides of the seam. */
static bool goes_half_round(const bt_face_work *face, const bt_cdt_vertex *a,
                            const bt_cdt_vertex *b) {
  const double *period = face->outline.surface.period;
  for (int dir = 0; dir < 2; dir++)
    if (period[dir] > 0 && fabs(a->uv.at[dir] - b->uv.at[dir]) > MAX_OF_PERIOD * period[dir])
      return !bt_chart_is_pole(&face->chart, a->xy) && !bt_chart_is_pole(&face->chart, b->xy);
  return false;
}

/* An inner edge that would fall together with another edge, or with a point. Returns its half-edge,
 * or BT_NONE. */
static uint32_t find_forbidden_edge(const refiner *state, uint32_t triangle) {
  for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
    const bt_cdt_vertex *from = bt_cdt_vertex_of(state->mesh, edge);
    const bt_cdt_vertex *to = bt_cdt_vertex_of(state->mesh, bt_cdt_next(edge));
    if (bt_cdt_constraint_of(state->mesh, edge) != BT_NONE)
      continue;
    if ((from->shared == BT_NONE) != (to->shared == BT_NONE) &&
        goes_half_round(state->face, from, to))
      return edge;
    for (size_t i = 0; i < state->face->forbidden.count; i++)
      if (state->face->forbidden.items[i].ends[0] == from->shared &&
          state->face->forbidden.items[i].ends[1] == to->shared)
        return edge;
  }
  return BT_NONE;
}

/* For one of its segments to be split. */
static bool is_waiting(const refiner *state, uint32_t triangle) {
  const uint32_t *constraints = state->mesh->triangles.items[triangle].constraints;
  for (int i = 0; i < 3; i++)
    if (constraints[i] != BT_NONE && state->face->outline.segments.items[constraints[i]].parts > 1)
      return true;
  return false;
}

/* The longest free edge, if that is over the limit, or BT_NONE. An end on the outline may yet move.
 */
static uint32_t find_long_edge(const refiner *state, uint32_t triangle) {
  double longest = state->job->budget.max_edge;
  uint32_t found = BT_NONE;
  for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3 && isfinite(longest); edge++) {
    const bt_cdt_vertex *a = bt_cdt_vertex_of(state->mesh, edge);
    const bt_cdt_vertex *b = bt_cdt_vertex_of(state->mesh, bt_cdt_next(edge));
    const double moves = (a->shared != BT_NONE) + (b->shared != BT_NONE);
    const double length = bt_distance(a->position, b->position) +
                          moves * bt_min(state->face->gap, state->job->budget.max_edge / 4);
    if (length > longest && bt_cdt_constraint_of(state->mesh, edge) == BT_NONE) {
      longest = length;
      found = edge;
    }
  }
  return found;
}

static batten_status repair_triangle(refiner *state, uint32_t triangle,
                                     const bt_measurement *measurement) {
  const uint32_t too_long = find_long_edge(state, triangle);
  if (too_long != BT_NONE)
    return propose_on_edge(state, too_long, 0.5, false);
  if (measurement->deviation > state->job->budget.sample) {
    state->repairs_left += REPAIRS_PER_INSERTION;
    const size_t before = state->repairs.count;
    BT_TRY(repair_deviation(state, triangle, measurement->worst));
    if (state->repairs.count > before || is_waiting(state, triangle))
      return BATTEN_OK;
    /* There was no room there, as a neighbour is too thin. */
    const double centroid[] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    return propose(state, (repair){{4 * triangle, BT_IN_TRIANGLE}, false},
                   vertex_at(state, triangle, centroid));
  }
  const uint32_t bent = 4 * triangle + (uint32_t)measurement->bent_edge;
  if (measurement->bent_edge >= 0)
    return propose_on_edge(state, bent, 0.5, false);
  const uint32_t forbidden = find_forbidden_edge(state, triangle);
  if (forbidden != BT_NONE)
    return propose_on_edge(state, forbidden, 0.5, false);
  if (!measurement->misaligned || state->repairs_left == 0)
    return BATTEN_OK;
  state->repairs_left--;
  return repair_misaligned(state, triangle, measurement->normal);
}

static batten_status check_triangles(refiner *state, const uint32_t *triangles, size_t n,
                                     bool may_repair) {
  const bt_budget *budget = &state->job->budget;
  const bool spline = state->face->outline.surface.shape.kind == BT_SPLINE_SURFACE;
  bt_measurement measurements[BT_MEASURE_BATCH];
  if (spline)
    bt_sample_triangles(state->face, state->mesh, triangles, n,
                        may_repair ? budget->sample : INFINITY, !state->is_thorough, measurements);
  for (size_t i = 0; i < n; i++) {
    if (!spline)
      measurements[i] = bt_measure_analytic(state->face, state->mesh, triangles[i]);
    state->mesh->triangles.items[triangles[i]].deviation =
        (float)(measurements[i].deviation / budget->tolerance);
    state->mesh->triangles.items[triangles[i]].measured =
        measurements[i].is_thorough && !measurements[i].misaligned;
    if (may_repair)
      BT_TRY(repair_triangle(state, triangles[i], measurements + i));
  }
  return BATTEN_OK;
}

/* All that is still worth finding in a mesh that will be thrown away. */
static bool may_ask_for_nodes(const refiner *state, uint32_t triangle) {
  const uint32_t *constraints = state->mesh->triangles.items[triangle].constraints;
  for (int i = 0; i < 3; i++)
    if (constraints[i] != BT_NONE &&
        state->face->outline.segments.items[constraints[i]].kind != BT_ALONG_CREASE)
      return !is_waiting(state, triangle);
  return false;
}

static batten_status check_changed(refiner *state, bool may_repair) {
  bt_indices *changed = &state->mesh->changed;
  size_t inside = 0;
  for (size_t i = 0; i < changed->count; i++) {
    bt_cdt_triangle *triangle = state->mesh->triangles.items + changed->items[i];
    triangle->changed = false;
    if (triangle->inside && (!state->is_outdated || may_ask_for_nodes(state, changed->items[i])))
      changed->items[inside++] = changed->items[i];
  }
  changed->count = 0;
  for (size_t first = 0; first < inside; first += BT_MEASURE_BATCH) {
    BT_TRY(bt_watch_check(&state->job->watch, 0));
    BT_TRY(check_triangles(state, changed->items + first,
                           bt_min_size(BT_MEASURE_BATCH, inside - first), may_repair));
  }
  return BATTEN_OK;
}

static batten_status apply_repairs(refiner *state) {
  bt_face_work *face = state->face;
  bt_chart_vertices(&face->chart, &face->outline.surface, state->vertices.items,
                    state->vertices.count);
  for (size_t i = 0; i < state->repairs.count; i++) {
    BT_TRY(bt_watch_step(&state->job->watch, i));
    const repair fix = state->repairs.items[i];
    bt_cdt_triangle *triangle = bt_cdt_triangle_of(state->mesh, fix.where.edge);
    if (triangle->changed)
      continue;
    if (fix.flip) {
      if (bt_cdt_can_flip_well(state->mesh, fix.where.edge))
        bt_cdt_flip(state->mesh, fix.where.edge);
    } else if (bt_cdt_can_insert(state->mesh, fix.where, state->vertices.items[i].xy)) {
      BT_TRY(bt_cdt_insert(state->mesh, fix.where, state->vertices.items + i, true));
    }
  }
  state->repairs.count = 0;
  state->vertices.count = 0;
  return BATTEN_OK;
}

/* Inside triangles are at least the vertices that are not on the boundary, twice over. */
static batten_status count_triangles(refiner *state) {
  bt_face_work *face = state->face;
  const size_t fixed = face->outline.segments.count + BT_CDT_FRAME_VERTICES;
  const size_t count =
      2 * (state->mesh->vertices.count - bt_min_size(state->mesh->vertices.count, fixed));
  const size_t added = count - face->counted; /* may wrap, as the total then does */
  face->counted = count;
  return atomic_fetch_add(state->job->triangles, added) + added > state->job->budget.max_triangles
             ? bt_too_many_triangles(&state->job->budget)
             : BATTEN_OK;
}

static batten_status refine_changed(refiner *state) {
  while (state->mesh->changed.count > 0) {
    BT_TRY(count_triangles(state));
    BT_TRY(check_changed(state, true));
    BT_TRY(apply_repairs(state));
  }
  return BATTEN_OK;
}

/* Adds a vertex where a proof failed. A triangle with no area gets one in its middle. */
static batten_status repair_unproved(refiner *state, uint32_t triangle, bt_vec3 point) {
  bt_vec3 corners[3];
  for (uint32_t i = 0; i < 3; i++)
    corners[i] = bt_cdt_vertex_of(state->mesh, 4 * triangle + i)->position;
  double barycentric[3];
  bt_barycentric(corners, point, barycentric);
  for (uint32_t i = 0; i < 3; i++) {
    const uint32_t opposite = bt_cdt_next(4 * triangle + i);
    if (barycentric[i] < EDGE_SNAP && bt_cdt_constraint_of(state->mesh, opposite) != BT_NONE)
      return split_constraint(state, opposite);
  }
  const bool is_inside =
      bt_min(bt_min(barycentric[0], barycentric[1]), barycentric[2]) > -EDGE_SNAP;
  const double centroid[] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
  return repair_deviation(state, triangle, is_inside ? barycentric : centroid);
}

static batten_status prove_batch(refiner *state, bt_prover *prover, const uint32_t *triangles,
                                 size_t n) {
  bt_proof proofs[BT_MEASURE_BATCH];
  BT_TRY(bt_watch_check(&state->job->watch, 0));
  BT_TRY(bt_prove_triangles(prover, state->mesh, triangles, n, proofs));
  for (size_t i = 0; i < n && !prover->has_given_up; i++) {
    bt_cdt_triangle *triangle = state->mesh->triangles.items + triangles[i];
    triangle->proved = proofs[i].holds;
    if (triangle->proved)
      triangle->deviation =
          (float)bt_max(proofs[i].distance / state->job->budget.tolerance, triangle->deviation);
    else
      BT_TRY(repair_unproved(state, triangles[i], proofs[i].farthest));
  }
  return BATTEN_OK;
}

static batten_status prove_the_rest(refiner *state, bt_prover *prover) {
  const bt_cdt *mesh = state->mesh;
  for (uint32_t next = 0; next < mesh->triangles.count && !prover->has_given_up;) {
    uint32_t batch[BT_MEASURE_BATCH];
    size_t n = 0;
    for (; next < mesh->triangles.count && n < BT_MEASURE_BATCH; next++)
      if (!mesh->triangles.items[next].proved && bt_is_kept(mesh, mesh->triangles.items + next))
        batch[n++] = next;
    BT_TRY(prove_batch(state, prover, batch, n));
  }
  return BATTEN_OK;
}

static batten_status prove(refiner *state, bt_prover *prover) {
  BT_TRY(bt_prover_init(prover, state->job, state->face));
  const size_t most_triangles = MOST_PROOF_GROWTH * state->mesh->triangles.count + REPAIRS_PER_FACE;
  for (int round = 0; round < MOST_PROOF_ROUNDS && !state->is_outdated; round++) {
    BT_TRY(prove_the_rest(state, prover));
    if (state->repairs.count == 0 || prover->has_given_up ||
        state->mesh->triangles.count > most_triangles)
      break;
    BT_TRY(apply_repairs(state));
    BT_TRY(refine_changed(state));
  }
  return BATTEN_OK;
}

/* Most triangles are replaced, and many meshes thrown away, so on a spline only those that are left
 * after a rough pass are worth measuring thoroughly. */
static batten_status refine(refiner *state) {
  bt_cdt *mesh = state->mesh;
  BT_TRY(refine_changed(state));
  if (state->is_outdated || state->face->outline.surface.shape.kind != BT_SPLINE_SURFACE)
    return BATTEN_OK;
  state->is_thorough = true;
  for (uint32_t i = 0; i < mesh->triangles.count; i++) {
    mesh->triangles.items[i].changed = !mesh->triangles.items[i].measured;
    if (mesh->triangles.items[i].changed)
      BT_TRY(BT_PUSH(mesh->changed, i));
  }
  BT_TRY(refine_changed(state));
  if (state->is_outdated || !state->job->budget.prove)
    return BATTEN_OK;
  bt_prover prover = {0};
  const batten_status status = prove(state, &prover);
  bt_prover_release(&prover);
  return status;
}

batten_status bt_face_refine(const bt_job *job, bt_face_work *face, bt_cdt *mesh) {
  refiner state = {
      .job = job,
      .face = face,
      .mesh = mesh,
      .is_thorough = job->budget.grid[0] > 0,
      .min_repair_length = bt_min(job->budget.tolerance, face->outline.size * MIN_REPAIR_OF_FACE),
      .repairs_left = REPAIRS_PER_SEGMENT * face->outline.segments.count + REPAIRS_PER_FACE};
  const batten_status status = job->budget.grid[0] ? check_changed(&state, false) : refine(&state);
  bt_release(state.repairs.items);
  bt_release(state.vertices.items);
  return status;
}
