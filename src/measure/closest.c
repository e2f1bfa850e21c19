/* Closest points, by branch and bound under a bounding volume hierarchy. The squared distance from
 * a patch is itself a Bézier patch, of twice the degree, so its least value can be bounded. On a
 * surface Newton's method goes first, and then it is enough to prove that no patch holds anything
 * nearer. A patch for which that fails is searched. */
#include "core/split.h"
#include "measure/batch.h"
#include "measure/nonnegative.h"
#include "measure/projector.h"
#include "measure/tolerances.h"

/* Lengths are in the projector's scaled space, where the shape has a size of about 1. */

/* The rounding in a distance: a Newton step may lose this much and still be taken. */
static const double NEWTON_SLACK = 0x1p-48;
/* After a step this short the next would be about its square, which is rounding. */
static const double NEWTON_CONVERGED = 1e-8;
/* Beyond this a squared distance could overflow, and the answer is NaN. */
static const double MAX_QUERY_DISTANCE = 1e150;
/* Roughly, for each control value of a product, for the choice of threads. */
static const double VALUE_COST_NS = 50;

typedef struct {
  const batten_projector *projector;
  const void *points;
  bt_sink parameters;
  void *distances;
  batten_options inner;
  atomic_bool *out_of_memory;
} closest_job;

/* S less the point, Su, Sv, Suu, Suv and Svv, all scaled. A curve's are zero along v. */
static void jet_at(const closest_job *job, bt_uv uv, bt_vec3 point, bt_vec3 *jet) {
  const batten_projector *p = job->projector;
  double values[18];
  if (p->curve)
    batten_curve_eval_jet(p->curve, 2, uv.at, 1, values, &job->inner);
  else
    batten_surface_eval_jet(p->surface, 2, uv.at, 1, values, &job->inner);
  for (size_t k = 0; k < 6; k++) {
    const bool absent = p->curve && k != 0 && k != 1 && k != 3;
    jet[k] = absent ? (bt_vec3){0}
                    : bt_vec3_padded(values + (p->curve && k == 3 ? 2 : k) * p->dim, p->dim);
    jet[k] = bt_scale(k ? jet[k] : bt_sub(jet[k], point), p->scale);
  }
}

/* A parameter that is held at the domain's edge, or that nothing depends on, drops out. */
static bt_uv newton_step(const batten_projector *p, bt_uv uv, const bt_vec3 *jet) {
  double gradient[2];
  double hessian_diagonal[2];
  double hessian_mixed = bt_dot(jet[1], jet[2]) + bt_dot(jet[0], jet[4]);
  for (int direction = 0; direction < 2; direction++) {
    gradient[direction] = bt_dot(jet[0], jet[1 + direction]);
    hessian_diagonal[direction] =
        bt_dot(jet[1 + direction], jet[1 + direction]) + bt_dot(jet[0], jet[3 + 2 * direction]);
    if (!(hessian_diagonal[direction] > 0) ||
        uv.at[direction] == p->domain[gradient[direction] < 0].at[direction]) {
      hessian_mixed = 0;
      gradient[direction] = 0;
      hessian_diagonal[direction] = 1;
    }
  }
  const double determinant =
      hessian_diagonal[0] * hessian_diagonal[1] - hessian_mixed * hessian_mixed;
  for (int direction = 0; direction < 2 && determinant > 0; direction++) {
    const int other = !direction;
    const double step =
        (hessian_diagonal[other] * gradient[direction] - hessian_mixed * gradient[other]) /
        determinant;
    uv.at[direction] =
        bt_clamp(uv.at[direction] - step, p->domain[0].at[direction], p->domain[1].at[direction]);
  }
  return uv;
}

/* Returns the squared distance. Steps that do not bring the point nearer, but for rounding, are
 * undone. */
static double newton_refine(const closest_job *job, bt_vec3 point, double search_best, bt_uv *uv) {
  enum { MAX_STEPS = 6 }; /* it starts close, and converges quadratically */
  const batten_projector *p = job->projector;
  bt_vec3 jet[6];
  jet_at(job, *uv, point, jet);
  double best = bt_dot(jet[0], jet[0]);
  /* Where the shape jumps, a patch's far corner belongs to the next one. */
  for (int nudged = 1; nudged < 4 && sqrt(best) > sqrt(bt_max(search_best, 0)) + p->accuracy;
       nudged++) {
    bt_uv before = *uv;
    for (int direction = 0; direction < 2; direction++)
      before.at[direction] = nudged >> direction & 1
                                 ? nextafter(uv->at[direction], p->domain[0].at[direction])
                                 : uv->at[direction];
    jet_at(job, before, point, jet);
    if (bt_dot(jet[0], jet[0]) < best) {
      best = bt_dot(jet[0], jet[0]);
      *uv = before;
    }
  }
  for (int step = 0; step < MAX_STEPS; step++) {
    const bt_uv next = newton_step(p, *uv, jet);
    const double moved = bt_length(
        bt_add(bt_scale(jet[1], next.at[0] - uv->at[0]), bt_scale(jet[2], next.at[1] - uv->at[1])));
    jet_at(job, next, point, jet);
    const double squared = bt_dot(jet[0], jet[0]);
    if (!(squared <= best + NEWTON_SLACK * sqrt(best)))
      break;
    best = squared;
    *uv = next;
    if (moved < NEWTON_CONVERGED)
      break;
  }
  return best;
}

typedef struct {
  const closest_job *job;
  bt_vec3 given, point; /* the second moved and scaled */
  bt_minimum search;
  bool refined; /* the best so far */
} closest_query;

/* Writes, `step` apart, the control values of w^2 times the squared distance less `level`. */
BT_INLINE void weighted_distances(const closest_query *query, size_t index, double level,
                                  size_t step, double *to) {
  const batten_projector *p = query->job->projector;
  const size_t n = p->rows * p->columns;
  const double *x = p->products + BT_PRODUCTS * n * index;
  const double *y = x + n;
  const double *z = y + n;
  const double *w = z + n;
  const double *squares = w + n;
  const bt_vec3 q = bt_sub(query->point, p->patches[index].origin);
  const double constant = bt_dot(q, q) - level;
  for (size_t k = 0; k < n; k++) {
    to[k * step] = squares[k] + constant * w[k] - 2 * (q.x * x[k] + q.y * y[k] + q.z * z[k]);
    if (step == 2)
      to[k * step + 1] = w[k];
  }
}

static void refine_best(closest_query *query) {
  bt_uv uv = query->search.uv;
  const double best = newton_refine(query->job, query->given, query->search.best, &uv);
  query->search.best = INFINITY;
  query->refined = true;
  bt_minimum_offer(&query->search, best, uv);
}

/* Newton's method from the least control value of the first patch. It nearly always ends on the
 * answer. */
static void initial_guess(closest_query *query, size_t index) {
  const batten_projector *p = query->job->projector;
  double *values = query->search.stack;
  weighted_distances(query, index, 0, 2, values);
  size_t least = 0;
  for (size_t k = 1; k < p->rows * p->columns; k++)
    least =
        values[2 * k] * values[2 * least + 1] < values[2 * least] * values[2 * k + 1] ? k : least;
  const size_t places[] = {least / p->columns, least % p->columns};
  const size_t counts[] = {p->rows, p->columns};
  for (int direction = 0; direction < 2; direction++)
    query->search.uv.at[direction] =
        bt_lerp(p->patches[index].low.at[direction], p->patches[index].high.at[direction],
                (double)places[direction] / (double)(counts[direction] - 1));
  refine_best(query);
}

static bool holds_nothing_nearer(closest_query *query, size_t index) {
  const batten_projector *p = query->job->projector;
  const bt_projector_patch *patch = p->patches + index;
  if (query->search.best == INFINITY)
    initial_guess(query, index);
  if (query->search.cutoff < 0)
    return true;
  double local_uv[2];
  for (int direction = 0; direction < 2; direction++)
    local_uv[direction] = (query->search.uv.at[direction] - patch->low.at[direction]) /
                          (patch->high.at[direction] - patch->low.at[direction]);
  const bool inside = fabs(local_uv[0] - 0.5) <= 0.5 && fabs(local_uv[1] - 0.5) <= 0.5;
  weighted_distances(query, index, query->search.cutoff, 1, query->search.stack);
  return bt_is_nonnegative(query->search.stack, p->rows, p->columns, inside ? local_uv : NULL);
}

static void search_patch(closest_query *query, size_t index) {
  const batten_projector *p = query->job->projector;
  if (p->rows > 1 && p->columns > 1 && holds_nothing_nearer(query, index))
    return;
  const double before = query->search.best;
  weighted_distances(query, index, 0, 1 + p->rational, query->search.stack);
  bt_minimum_search(&query->search, p->patches[index].low, p->patches[index].high);
  query->refined &= query->search.best == before;
}

static double squared_distance_to_box(const bt_box *box, bt_vec3 p) {
  const bt_vec3 off = {p.x - bt_clamp(p.x, box->low.x, box->high.x),
                       p.y - bt_clamp(p.y, box->low.y, box->high.y),
                       p.z - bt_clamp(p.z, box->low.z, box->high.z)};
  return bt_dot(off, off);
}

static void search_node(closest_query *query, size_t index) {
  const bt_span_node *nodes = query->job->projector->nodes;
  if (nodes[index].upper == 0) {
    search_patch(query, nodes[index].patch);
    return;
  }
  const size_t children[] = {index + 1, nodes[index].upper};
  const double bounds[] = {squared_distance_to_box(&nodes[children[0]].box, query->point),
                           squared_distance_to_box(&nodes[children[1]].box, query->point)};
  for (int turn = 0, child = bounds[1] < bounds[0]; turn < 2; turn++, child = !child)
    if (bounds[child] < query->search.cutoff)
      search_node(query, children[child]);
}

static void project(const closest_job *job, closest_query *query, size_t index) {
  const batten_projector *p = job->projector;
  double given[3] = {0}, distance = NAN;
  memcpy(given, bt_skip(job->points, index * p->dim, false), p->dim * sizeof *given);
  const bt_vec3 point = bt_vec3_padded(given, 3);
  query->given = point;
  query->refined = false;
  query->point = bt_scale(bt_sub(point, p->origin), p->scale);
  bt_uv uv = {{NAN, NAN}};
  const double query_distance = bt_length(query->point);
  if (query_distance < MAX_QUERY_DISTANCE) {
    bt_minimum_reset(&query->search);
    query->search.accuracy = bt_max(p->accuracy, BT_MEASURE_NOISE * query_distance);
    search_node(query, 0);
    if (!query->refined)
      refine_best(query);
    uv = query->search.uv;
    distance = sqrt(query->search.best) / p->scale;
  }
  memcpy(bt_sink_from(job->parameters, index).base, uv.at, (p->curve ? 1 : 2) * sizeof(double));
  if (job->distances)
    bt_write(job->distances, index, distance, false);
}

static void work(const void *context, size_t begin, size_t end) {
  const closest_job *job = context;
  const batten_projector *p = job->projector;
  closest_query query = {
      .job = job,
      .search = {.rows = p->rows, .columns = p->columns, .rational = p->rational, .squared = true}};
  _Static_assert(BT_MINIMUM_MAX_DEPTH + 2 >= BT_PROOF_PATCHES,
                 "the proof borrows the search's stack");
  query.search.stack =
      bt_allocate(BT_MINIMUM_MAX_DEPTH + 2, bt_patch_values(&query.search) * sizeof(double));
  if (!query.search.stack)
    atomic_store(job->out_of_memory, true);
  for (size_t i = begin; i < end && query.search.stack; i++)
    project(job, &query, i);
  bt_release(query.search.stack);
}

batten_status batten_projector_closest(const batten_projector *projector, const double *points,
                                       size_t n, double *parameters, double *distances,
                                       const batten_options *options) {
  BT_REQUIRE(projector);
  bt_call call;
  bt_sinks sinks;
  BT_TRY(bt_call_begin_sinks(&call, options, n, 1, projector->curve ? 1 : 2, false, parameters,
                             distances, &sinks));
  if (n > 0)
    BT_REQUIRE(points);
  atomic_bool out_of_memory = false;
  const closest_job job = {projector,
                           points,
                           sinks.points,
                           sinks.vectors.base,
                           {.threads = 1, .kernel = options ? options->kernel : BATTEN_KERNEL_AUTO},
                           &out_of_memory};
  bt_split(work, &job, call.items, VALUE_COST_NS * (double)(projector->rows * projector->columns),
           call.threads);
  return bt_search_status(&out_of_memory);
}
