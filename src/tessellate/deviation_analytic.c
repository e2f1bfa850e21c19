/* Deviation in closed form. On a cylinder or a cone a triangle is farthest from the surface on one
 * of its edges, and on a sphere where it is nearest the centre. */
#include "tessellate/deviation.h"
#include "tessellate/torus_extremes.h"

typedef struct {
  const bt_face_work *face;
  const bt_brep_surface *surface;
  const bt_cdt_triangle *triangle;
  const bt_cdt_vertex *corners[3];
  bt_measurement result;
} measurer;

static bool is_free(const measurer *state, int edge) {
  return state->triangle->constraints[edge] == BT_NONE;
}

static void take(measurer *state, double deviation, double first, double second, int edge) {
  if (deviation <= state->result.deviation)
    return;
  state->result.deviation = deviation;
  state->result.worst[edge] = first;
  state->result.worst[(edge + 1) % 3] = second;
  state->result.worst[(edge + 2) % 3] = 1 - first - second;
}

/* An edge to a pole runs along a meridian. */
static double span_of(const measurer *state, int edge, int dir) {
  const bt_cdt_vertex *a = state->corners[edge];
  const bt_cdt_vertex *b = state->corners[(edge + 1) % 3];
  const bt_chart *chart = &state->face->chart;
  if (dir == 0 && (bt_chart_is_pole(chart, a->xy) || bt_chart_is_pole(chart, b->xy)))
    return 0;
  return fabs(a->uv.at[dir] - b->uv.at[dir]);
}

/* Between radii r and s, across an angle a, a chord sags by at most r s a^2 / 2 (sqrt r + sqrt
 * s)^2.
 */
static void measure_cone(measurer *state) {
  const double slope = state->surface->kind == BT_CONE ? state->surface->slope : 0;
  const double cosine = 1 / sqrt(1 + slope * slope);
  for (int i = 0; i < 3; i++) {
    const bt_cdt_vertex *a = state->corners[i];
    const bt_cdt_vertex *b = state->corners[(i + 1) % 3];
    const double r = bt_max(state->surface->radius + slope * a->uv.at[1], 0);
    const double s = bt_max(state->surface->radius + slope * b->uv.at[1], 0);
    const double angle = span_of(state, i, 0);
    if (is_free(state, i) && r * s > 0)
      take(state,
           cosine * r * s * angle * angle / (2 * (r + s + 2 * sqrt(r * s))) +
               bt_max(a->gap, b->gap),
           0.5, 0.5, i);
  }
}

/* The nearest point to the centre is the circumcentre if that is inside, or else the middle of an
 * edge. */
static void measure_sphere(measurer *state) {
  const bt_cdt_vertex *const *corners = state->corners;
  const double gap = bt_max(bt_max(corners[0]->gap, corners[1]->gap), corners[2]->gap);
  double squares[3]; /* of the edge opposite each corner */
  for (int i = 0; i < 3; i++) {
    const bt_vec3 from = corners[i]->position;
    const bt_vec3 to = corners[(i + 1) % 3]->position;
    squares[(i + 2) % 3] = bt_dot(bt_sub(to, from), bt_sub(to, from));
    if (is_free(state, i))
      take(state, gap - bt_analytic_distance(state->surface, bt_lerp_vec3(from, to, 0.5)), 0.5, 0.5,
           i);
  }
  double weights[3];
  for (int i = 0; i < 3; i++)
    weights[i] = squares[i] * (squares[(i + 1) % 3] + squares[(i + 2) % 3] - squares[i]);
  if (!(weights[0] > 0 && weights[1] > 0 && weights[2] > 0))
    return;
  const double total = weights[0] + weights[1] + weights[2];
  bt_vec3 centre = {0};
  for (int i = 0; i < 3; i++)
    centre = bt_add(centre, bt_scale(corners[i]->position, weights[i] / total));
  take(state, gap - bt_analytic_distance(state->surface, centre), weights[0] / total,
       weights[1] / total, 0);
}

static void measure_torus(measurer *state) {
  const bt_cdt_vertex *const *corners = state->corners;
  const double gap = bt_max(bt_max(corners[0]->gap, corners[1]->gap), corners[2]->gap);
  bt_vec3 local[3];
  for (int i = 0; i < 3; i++)
    local[i] = bt_frame_local(&state->surface->frame, corners[i]->position);
  for (int i = 0; i < 3; i++) {
    if (!is_free(state, i))
      continue;
    double fraction;
    const double distance =
        bt_torus_farthest_on_segment(state->surface, local[i], local[(i + 1) % 3], &fraction);
    take(state, distance + gap, 1 - fraction, fraction, i);
  }
  double weights[3];
  const double inside = bt_torus_farthest_in_triangle(state->surface, local, weights);
  if (inside > 0)
    take(state, inside + gap, weights[0], weights[1], 0);
}

static void find_bent_edge(measurer *state) {
  const bt_budget *budget = state->face->outline.edges->budget;
  const bool doubly_curved = state->surface->kind >= BT_SPHERE;
  double worst = 1;
  for (int i = 0; i < 3; i++) {
    const bt_vec3 from = state->corners[i]->normal;
    const bt_vec3 to = state->corners[(i + 1) % 3]->normal;
    double excess =
        bt_max(span_of(state, i, 0), doubly_curved ? span_of(state, i, 1) : 0) / BT_MAX_TURN;
    if (bt_dot(from, from) > 0 && bt_dot(to, to) > 0)
      excess = bt_max(bt_distance(from, to) /
                          (doubly_curved ? budget->diagonal_chord : budget->turn_chord),
                      excess);
    if (excess > worst && is_free(state, i)) {
      worst = excess;
      state->result.bent_edge = i;
    }
  }
}

static void check_alignment(measurer *state) {
  const bt_cdt_vertex *const *corners = state->corners;
  const bt_vec3 first = bt_sub(corners[1]->position, corners[0]->position);
  const bt_vec3 second = bt_sub(corners[2]->position, corners[1]->position);
  const bt_vec3 cross = bt_cross(first, second);
  const double longest = bt_max(bt_dot(first, first), bt_dot(second, second));
  state->result.normal =
      bt_normalize(bt_add(bt_add(corners[0]->normal, corners[1]->normal), corners[2]->normal));
  state->result.misaligned =
      !(bt_dot(cross, cross) > BT_DEGENERATE_SQUARED_ASPECT * longest * longest) ||
      bt_dot(cross, state->result.normal) < BT_MISALIGNED_COSINE * bt_length(cross);
}

bt_measurement bt_measure_analytic(const bt_face_work *face, const bt_cdt *mesh,
                                   uint32_t triangle) {
  measurer state = {.face = face,
                    .surface = &face->outline.surface.shape,
                    .triangle = mesh->triangles.items + triangle,
                    .result = {.bent_edge = -1}};
  if (state.surface->kind == BT_PLANE)
    return state.result;
  for (int i = 0; i < 3; i++)
    state.corners[i] = mesh->vertices.items + state.triangle->vertices[i];
  if (state.surface->kind == BT_SPHERE)
    measure_sphere(&state);
  else if (state.surface->kind == BT_TORUS)
    measure_torus(&state);
  else
    measure_cone(&state);
  find_bent_edge(&state);
  check_alignment(&state);
  return state.result;
}
