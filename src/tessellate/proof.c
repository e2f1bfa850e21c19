/* Over a triangle in (u, v) whose box has sides a and b, a surface is within
 * (a^2 |S_uu| + 2 a b |S_uv| + b^2 |S_vv|) / 8 of the flat triangle through its three points
 * (Filip, Magedson and Markot, 1986). So if each corner of a piece of a mesh triangle is *anchored*
 * to parameters, the piece and that part of the surface are no farther apart than the worst anchor
 * plus this remainder. Pieces are bisected until that sum is within the tolerance.
 *
 * An uneven parametrisation slides the middle of a long side sideways, so its anchor is moved back
 * over the side. Whether it is depends on the side alone, and no piece passes with such a side. So
 * the pieces on both sides move it alike, and leave no part of the surface between them. */
#include "tessellate/proof.h"

/* Of the tolerance. A side with a larger remainder is long. What a shorter one slides adds to a
 * height of 93% in quadrature, and still passes. */
#define LONG_REMAINDER 0.35

/* Of the tolerance: a sideways slip that is not worth a step of Newton's method. */
#define HARMLESS_SLIP 0.1

/* Along a side, of the parameter that an anchor moves in over the other. */
#define MOST_TRAVEL_RATIO 4

/* Of the tolerance: what is left when rounding has had its share. */
#define LIMIT_OF_TOLERANCE (1 - 1e-6)

/* A batch that needs more anchors is given up. A plane with many joints needs some for each cell.
 */
enum { MOST_ANCHORS = 1 << 18, ANCHORS_PER_CELL = 16 };

/* In a line of descent. Moves can undo what splits gain, so there must be an end to them. */
enum { MOST_MOVES = 8 };

enum { MOST_STEPS = 4, SPLIT_BATCH = 64 }; /* the steps are Newton's */

/* An anchor that moves keeps the parameter that changes most along its side, so that the halves are
 * shorter. One on a joint must also stay on that. */
typedef enum { MAY_MOVE_IN_U = 1, MAY_MOVE_IN_V = 2 } freedom;

typedef struct {
  bt_proof_piece piece; /* turned so that its first side is the one to split */
  uint32_t ends[2];     /* of that side, in an order that both its pieces agree on */
  unsigned freedoms;
  bool has_moved;
  double range[2]; /* that it may move in */
  bt_uv trial;
  bt_anchor best;
} split;

typedef struct {
  bt_vec3 point, tangents[2];
} first_jet;

typedef struct {
  bt_prover *prover;
  bt_proof *results;
  split splits[SPLIT_BATCH];
  size_t waiting; /* of the splits */
} proof;

static bt_uv clamped(const bt_derivative_bounds *bounds, bt_uv uv) {
  for (int dir = 0; dir < 2; dir++) {
    const bt_doubles *lines = bounds->lines + dir;
    uv.at[dir] = bt_clamp(uv.at[dir], lines->items[0], lines->items[lines->count - 1]);
  }
  return uv;
}

static batten_status add_anchor(proof *state, uint32_t owner, bt_anchor anchor, uint32_t *index) {
  bt_proof *result = state->results + owner;
  if (anchor.distance > result->distance) {
    result->distance = anchor.distance;
    result->farthest = anchor.point;
  }
  result->holds &= anchor.distance < state->prover->limit;
  *index = (uint32_t)state->prover->anchors.count;
  return BT_PUSH(state->prover->anchors, anchor);
}

/* A corner at a pole takes the longitude of the side that it is on. */
static batten_status add_corner(proof *state, uint32_t owner, const bt_cdt_vertex *corner,
                                const bt_cdt_vertex *neighbour, uint32_t *index) {
  const bt_face_work *face = state->prover->face;
  bt_anchor anchor = {corner->position, corner->uv, corner->gap, corner->gap, 0};
  if (bt_chart_is_pole(&face->chart, corner->xy))
    anchor.uv.at[face->chart.longitude] = neighbour->uv.at[face->chart.longitude];
  anchor.uv = clamped(&state->prover->bounds, anchor.uv);
  if (anchor.uv.at[0] != corner->uv.at[0] || anchor.uv.at[1] != corner->uv.at[1]) {
    bt_vec3 point;
    bt_face_surface_eval(&face->outline.surface, &anchor.uv, 1, &point, NULL);
    anchor.distance += bt_distance(point, anchor.point);
  }
  return add_anchor(state, owner, anchor, index);
}

/* A triangle at a pole has four corners in (u, v). */
static batten_status add_triangle(proof *state, uint32_t owner, const bt_cdt *mesh,
                                  uint32_t triangle) {
  uint32_t polygon[6];
  size_t count = 0;
  for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
    const bt_cdt_vertex *corner = bt_cdt_vertex_of(mesh, edge);
    if (bt_chart_is_pole(&state->prover->face->chart, corner->xy))
      BT_TRY(add_corner(state, owner, corner, bt_cdt_vertex_of(mesh, bt_cdt_previous(edge)),
                        polygon + count++));
    BT_TRY(add_corner(state, owner, corner, bt_cdt_vertex_of(mesh, bt_cdt_next(edge)),
                      polygon + count++));
  }
  for (size_t i = 2; i < count; i++)
    BT_TRY(BT_PUSH(state->prover->pieces,
                   (bt_proof_piece){{polygon[0], polygon[i - 1], polygon[i]}, owner}));
  return BATTEN_OK;
}

/* A step of Newton's method towards the side. Returns whether it is worth taking. */
static bool move_sideways(const bt_prover *prover, split *cut, const first_jet *jet) {
  const bt_anchor *from = prover->anchors.items + cut->ends[0];
  const bt_anchor *to = prover->anchors.items + cut->ends[1];
  double travels[2];
  for (int dir = 0; dir < 2; dir++)
    travels[dir] = fabs(to->uv.at[dir] - from->uv.at[dir]) * bt_length(jet->tangents[dir]);
  if (cut->freedoms != MAY_MOVE_IN_U && cut->freedoms != MAY_MOVE_IN_V)
    cut->freedoms &= travels[0] > travels[1] ? MAY_MOVE_IN_V : MAY_MOVE_IN_U;
  const int dir = cut->freedoms == MAY_MOVE_IN_V;
  if (travels[dir] > MOST_TRAVEL_RATIO * travels[!dir])
    return false;
  const bt_vec3 side = bt_normalize(bt_sub(to->point, from->point));
  const bt_vec3 across = bt_cross(side, jet->tangents[dir]);
  const double slip =
      bt_dot(bt_cross(side, bt_sub(from->point, jet->point)), across) / bt_length(across);
  const double step = slip / bt_length(across);
  if (!(fabs(slip) > HARMLESS_SLIP * prover->limit && isfinite(step)))
    return false;
  cut->trial.at[dir] = bt_clamp(cut->trial.at[dir] + step, cut->range[0], cut->range[1]);
  cut->trial = clamped(&prover->bounds, cut->trial);
  cut->has_moved = true;
  return true;
}

/* Keeps the trial if it is the best so far. Returns whether there is another to try. */
static bool take_trial(const bt_prover *prover, split *cut, const first_jet *jet) {
  const bt_anchor *from = prover->anchors.items + cut->ends[0];
  const bt_anchor *to = prover->anchors.items + cut->ends[1];
  const bt_vec3 side = bt_sub(to->point, from->point);
  const double along = bt_dot(bt_sub(jet->point, from->point), side) / bt_dot(side, side);
  const double fraction = isfinite(along) ? bt_clamp(along, 0, 1) : 0;
  const bt_vec3 point = bt_lerp_vec3(from->point, to->point, fraction);
  const double gap = bt_lerp(from->gap, to->gap, fraction);
  const double distance = bt_distance(point, jet->point) + gap;
  if (!(distance < cut->best.distance))
    return false;
  cut->best = (bt_anchor){point, cut->trial, gap, distance,
                          bt_max_size(from->moves, to->moves) + cut->has_moved};
  return cut->freedoms && cut->best.moves - cut->has_moved < MOST_MOVES &&
         distance > (1 - LONG_REMAINDER) * prover->limit && move_sideways(prover, cut, jet);
}

static void find_anchors(proof *state) {
  const bt_face_surface *surface = &state->prover->face->outline.surface;
  split *unsettled[SPLIT_BATCH];
  size_t count = state->waiting;
  for (size_t i = 0; i < count; i++)
    unsettled[i] = state->splits + i;
  for (int step = 0; step <= MOST_STEPS && count > 0; step++) {
    bt_uv uv[SPLIT_BATCH];
    first_jet jets[SPLIT_BATCH];
    for (size_t i = 0; i < count; i++)
      uv[i] = bt_face_surface_wrap(surface, unsettled[i]->trial);
    batten_surface_eval_jet(surface->shape.spline, 1, (const double *)uv, count, (double *)jets,
                            &(batten_options){.threads = 1});
    size_t left = 0;
    for (size_t i = 0; i < count; i++)
      if (take_trial(state->prover, unsettled[i], jets + i))
        unsettled[left++] = unsettled[i];
    count = left;
  }
}

static batten_status make_splits(proof *state) {
  find_anchors(state);
  for (size_t i = 0; i < state->waiting; i++) {
    bt_proof_piece halves[] = {state->splits[i].piece, state->splits[i].piece};
    BT_TRY(add_anchor(state, halves[0].owner, state->splits[i].best, halves[0].anchors));
    halves[1].anchors[1] = halves[0].anchors[0];
    BT_TRY(BT_APPEND(state->prover->pieces, halves, 2));
  }
  state->waiting = 0;
  return BATTEN_OK;
}

/* Of a side, in its middle until the caller says otherwise. */
static split *plan_split(proof *state, bt_proof_piece piece, int side) {
  const bt_anchor *anchors = state->prover->anchors.items;
  const uint32_t a = piece.anchors[side];
  const uint32_t b = piece.anchors[(side + 1) % 3];
  const int dir = anchors[a].uv.at[0] == anchors[b].uv.at[0];
  const bool rises = anchors[a].uv.at[dir] < anchors[b].uv.at[dir];
  split *cut = state->splits + state->waiting++;
  cut->piece = (bt_proof_piece){{a, b, piece.anchors[(side + 2) % 3]}, piece.owner};
  cut->ends[0] = rises ? a : b;
  cut->ends[1] = rises ? b : a;
  cut->trial = bt_lerp_uv(anchors[cut->ends[0]].uv, anchors[cut->ends[1]].uv, 0.5);
  cut->has_moved = false;
  cut->range[0] = -INFINITY;
  cut->range[1] = INFINITY;
  cut->best = (bt_anchor){anchors[a].point, cut->trial, .distance = INFINITY};
  return cut;
}

/* The middle one of the joints strictly between two values, or NULL. */
static const double *find_joint(const bt_doubles *joints, double a, double b) {
  const size_t first = bt_upper_bound(joints, bt_min(a, b));
  if (first == joints->count || joints->items[first] >= bt_max(a, b))
    return NULL;
  const size_t end = bt_upper_bound(joints, bt_max(a, b));
  return joints->items + (first + end - (joints->items[end - 1] == bt_max(a, b))) / 2;
}

static void move_to_joint(const bt_prover *prover, split *cut, int dir, double joint) {
  const bt_uv from = prover->anchors.items[cut->ends[0]].uv;
  const bt_uv to = prover->anchors.items[cut->ends[1]].uv;
  const double fraction = (joint - from.at[dir]) / (to.at[dir] - from.at[dir]);
  cut->trial = clamped(&prover->bounds, bt_lerp_uv(from, to, fraction));
  cut->trial.at[dir] = joint;
  cut->freedoms = dir ? MAY_MOVE_IN_U : MAY_MOVE_IN_V;
  /* Moving across other joints would call for new splits without end. */
  const bt_doubles *others = prover->bounds.joints + !dir;
  const size_t above = bt_upper_bound(others, cut->trial.at[!dir]);
  cut->range[0] = above > 0 ? others->items[above - 1] : -INFINITY;
  cut->range[1] = above < others->count ? others->items[above] : INFINITY;
}

/* Over the box of some corners. Sets each parameter's share in it, for each unit squared. */
BT_INLINE double remainder_over(const bt_derivative_bounds *bounds, bt_uv low, bt_uv high,
                                double shares[2]) {
  const bt_second_derivatives most = bt_derivative_bounds_in(bounds, low, high);
  const double a = high.at[0] - low.at[0];
  const double b = high.at[1] - low.at[1];
  shares[0] = a > 0 ? most.uu + most.uv * b / a : 0;
  shares[1] = b > 0 ? most.vv + most.uv * a / b : 0;
  return (a * a * most.uu + 2 * a * b * most.uv + b * b * most.vv) / 8;
}

BT_INLINE bt_uv lowest(bt_uv a, bt_uv b) {
  return (bt_uv){{bt_min(a.at[0], b.at[0]), bt_min(a.at[1], b.at[1])}};
}

BT_INLINE bt_uv highest(bt_uv a, bt_uv b) {
  return (bt_uv){{bt_max(a.at[0], b.at[0]), bt_max(a.at[1], b.at[1])}};
}

static int longest_side(const bt_uv corners[3], const double shares[2]) {
  double longest = 0;
  int found = 0;
  for (int side = 0; side < 3; side++) {
    const double a = corners[side].at[0] - corners[(side + 1) % 3].at[0];
    const double b = corners[side].at[1] - corners[(side + 1) % 3].at[1];
    const double length = a * a * shares[0] + b * b * shares[1];
    found = length > longest ? side : found;
    longest = bt_max(length, longest);
  }
  return found;
}

/* The side with the largest remainder of its own, if that is long, or -1. */
static int find_long_side(const bt_prover *prover, const bt_uv corners[3]) {
  double largest = LONG_REMAINDER * prover->limit;
  int found = -1;
  for (int side = 0; side < 3; side++) {
    const bt_uv from = corners[side];
    const bt_uv to = corners[(side + 1) % 3];
    double shares[2];
    const double remainder =
        remainder_over(&prover->bounds, lowest(from, to), highest(from, to), shares);
    found = remainder > largest ? side : found;
    largest = bt_max(remainder, largest);
  }
  return found;
}

/* The side that spans a piece in one parameter. */
static int spanning_side(const bt_uv corners[3], int dir, bt_uv low, bt_uv high) {
  int side = 0;
  while (lowest(corners[side], corners[(side + 1) % 3]).at[dir] > low.at[dir] ||
         highest(corners[side], corners[(side + 1) % 3]).at[dir] < high.at[dir])
    side++;
  return side;
}

/* The remainder holds only where the first derivatives are continuous, so a piece that lies across
 * a joint is split whatever its size. */
static void check_piece(proof *state, bt_proof_piece piece) {
  const bt_prover *prover = state->prover;
  const bt_derivative_bounds *bounds = &prover->bounds;
  bt_uv corners[3];
  double farthest = 0;
  for (int i = 0; i < 3; i++) {
    corners[i] = prover->anchors.items[piece.anchors[i]].uv;
    farthest = bt_max(prover->anchors.items[piece.anchors[i]].distance, farthest);
  }
  const bt_uv low = lowest(lowest(corners[0], corners[1]), corners[2]);
  const bt_uv high = highest(highest(corners[0], corners[1]), corners[2]);
  const int dir = !find_joint(bounds->joints, low.at[0], high.at[0]);
  const double *joint = find_joint(bounds->joints + dir, low.at[dir], high.at[dir]);
  const double long_remainder = LONG_REMAINDER * prover->limit;
  double shares[2];
  const double remainder = remainder_over(bounds, low, high, shares);
  if (!joint && remainder <= long_remainder && farthest + remainder <= prover->limit)
    return;
  const int long_side = remainder > long_remainder ? find_long_side(prover, corners) : -1;
  if (long_side >= 0)
    plan_split(state, piece, long_side)->freedoms = MAY_MOVE_IN_U | MAY_MOVE_IN_V;
  else if (joint)
    move_to_joint(prover, plan_split(state, piece, spanning_side(corners, dir, low, high)), dir,
                  *joint);
  else
    plan_split(state, piece, longest_side(corners, shares))->freedoms = 0;
}

batten_status bt_prove_triangles(bt_prover *prover, const bt_cdt *mesh, const uint32_t *triangles,
                                 size_t n, bt_proof *results) {
  proof state = {.prover = prover, .results = results};
  const size_t most_anchors = MOST_ANCHORS + ANCHORS_PER_CELL * prover->bounds.cells.count;
  prover->anchors.count = 0;
  prover->pieces.count = 0;
  for (uint32_t i = 0; i < n; i++) {
    results[i] = (bt_proof){.holds = true};
    BT_TRY(add_triangle(&state, i, mesh, triangles[i]));
  }
  for (size_t step = 0; prover->pieces.count > 0 && !prover->has_given_up; step++) {
    BT_TRY(bt_watch_step(prover->watch, step));
    const bt_proof_piece piece = prover->pieces.items[--prover->pieces.count];
    if (results[piece.owner].holds)
      check_piece(&state, piece);
    if (state.waiting == SPLIT_BATCH || prover->pieces.count == 0)
      BT_TRY(make_splits(&state));
    prover->has_given_up = prover->anchors.count > most_anchors;
  }
  return BATTEN_OK;
}

batten_status bt_prover_init(bt_prover *prover, const bt_job *job, const bt_face_work *face) {
  const double(*extent)[2] = face->outline.extent;
  prover->face = face;
  prover->watch = &job->watch;
  BT_TRY(bt_derivative_bounds_init(&prover->bounds, &face->outline.surface,
                                   (bt_uv){{extent[0][0], extent[1][0]}},
                                   (bt_uv){{extent[0][1], extent[1][1]}}, &job->watch));
  prover->limit = LIMIT_OF_TOLERANCE * job->budget.tolerance - prover->bounds.tear;
  prover->has_given_up = prover->bounds.cells.count == 0 || !(prover->limit > 0);
  return BATTEN_OK;
}

void bt_prover_release(bt_prover *prover) {
  bt_derivative_bounds_release(&prover->bounds);
  BT_RELEASE(prover->anchors);
  BT_RELEASE(prover->pieces);
}
