/* A curve against other curves: each pair of Bézier pieces whose boxes meet is searched as one
 * patch, their difference. */
#include "algebra/bezier.h"
#include "core/split.h"
#include "measure/batch.h"
#include "measure/contacts.h"
#include "measure/hits.h"

enum { QUERY_COST_NS = 5000 };

typedef struct {
  batten_curve_desc desc;
  bt_patches pieces;
  double *starts; /* the length of the control polygons before each piece, and of all */
  const batten_curve *const *others;
  double tolerance;
  bt_hit_sink sink;
  atomic_bool *out_of_memory;
} crossing_job;

typedef struct {
  const crossing_job *job;
  bt_patches other;
  double tolerance;
  bt_contact_search search;
} crossing_query;

/* It cannot overflow, and serves as well as the true length to tell places apart. */
static double leg_length(const bt_control_point *from) {
  const bt_vec3 leg = bt_sub(from[1].point, from[0].point);
  return fabs(leg.x) + fabs(leg.y) + fabs(leg.z);
}

static batten_status search_pair(crossing_query *query, size_t first, size_t second) {
  const bt_patches *pieces = &query->job->pieces;
  const bt_uv_box *u = pieces->boxes + first;
  const bt_uv_box *v = query->other.boxes + second;
  const bt_uv_box patch = {{{u->low.at[0], v->low.at[0]}}, {{u->high.at[0], v->high.at[0]}}};
  bt_gap_point *net;
  BT_TRY(bt_contacts_begin_patch(&query->search, patch, &net));
  const bt_control_point *a = pieces->points + first * pieces->patch_size;
  const bt_control_point *b = query->other.points + second * query->other.patch_size;
  double along = query->job->starts[first];
  for (size_t i = 0; i < pieces->patch_size; i++) {
    along += i > 0 ? leg_length(a + i - 1) : 0;
    for (size_t j = 0; j < query->other.patch_size; j++) {
      const double weight = a[i].weight * b[j].weight;
      const double scale = weight / query->tolerance;
      *net++ =
          (bt_gap_point){bt_scale(bt_sub(a[i].point, b[j].point), scale), along * scale, weight};
    }
  }
  return bt_contacts_search_patch(&query->search);
}

static batten_status search_nodes(crossing_query *query, size_t first, size_t second) {
  const bt_span_node *a = query->job->pieces.nodes + first;
  const bt_span_node *b = query->other.nodes + second;
  const bt_box reach = bt_box_expand(a->box, BT_CONTACT_BAND * query->tolerance);
  if (!bt_boxes_overlap(&reach, &b->box))
    return BATTEN_OK;
  if (!a->upper && !b->upper)
    return search_pair(query, a->patch, b->patch);
  if (!b->upper || (a->upper && bt_box_size(&a->box) > bt_box_size(&b->box))) {
    BT_TRY(search_nodes(query, first + 1, second));
    return search_nodes(query, a->upper, second);
  }
  BT_TRY(search_nodes(query, first, second + 1));
  return search_nodes(query, first, b->upper);
}

static bool reaches_an_end(bt_interval part, bt_interval whole, double slack) {
  return part.low <= whole.low + slack || part.high >= whole.high - slack;
}

/* A curve's parameter, or its length, which is a circle if the curve is closed. */
typedef struct {
  bt_interval whole;
  double slack;
  bool closed;
} track;

static bool meet_on(const track *on, bt_interval a, bt_interval b) {
  const bt_interval hull = {bt_min(a.low, b.low), bt_max(a.high, b.high)};
  return bt_intervals_touch(a, b, on->slack) ||
         (on->closed && hull.low <= on->whole.low + on->slack &&
          hull.high >= on->whole.high - on->slack && reaches_an_end(a, on->whole, on->slack) &&
          reaches_an_end(b, on->whole, on->slack));
}

static bool is_at_seam(const track *tracks, const bt_contact *contact) {
  return (tracks[0].closed && reaches_an_end(contact->along, tracks[0].whole, tracks[0].slack)) ||
         (tracks[1].closed && reaches_an_end(contact->v, tracks[1].whole, tracks[1].slack));
}

/* Whether a contact at a seam is found again, and better, on its other side. Overlaps stay. */
static bool is_repeat(const bt_contact_search *search, const track *tracks, size_t index) {
  const bt_contact *contact = search->contacts.items + index;
  if (!is_at_seam(tracks, contact) || bt_contact_is_overlap(contact))
    return false;
  for (size_t i = 0; i < search->contacts.count; i++) {
    const bt_contact *twin = search->contacts.items + i;
    if (i == index || !is_at_seam(tracks, twin) || !meet_on(tracks, contact->along, twin->along) ||
        !meet_on(tracks + 1, contact->v, twin->v))
      continue;
    if (bt_contact_is_overlap(twin) || bt_is_better_contact(search, &twin->best, &contact->best) ||
        (i < index && !bt_is_better_contact(search, &contact->best, &twin->best)))
      return true;
  }
  return false;
}

static void report(const crossing_query *query, const batten_curve_desc *other, size_t index) {
  const crossing_job *job = query->job;
  const bt_contact_search *search = &query->search;
  const double length = job->starts[job->pieces.count] / query->tolerance;
  const bool several = search->contacts.count > 1;
  const track tracks[] = {{{0, length},
                           1 + bt_rounding(0, length),
                           several && bt_curve_is_closed(&job->desc, query->tolerance)},
                          {{search->domain.low.at[1], search->domain.high.at[1]},
                           0,
                           several && bt_curve_is_closed(other, query->tolerance)}};
  size_t count = 0;
  for (size_t i = 0; i < search->contacts.count; i++) {
    const bt_contact *contact = search->contacts.items + i;
    const bt_uv start = bt_contact_start(contact)->uv;
    const bt_uv end = bt_contact_is_overlap(contact) ? contact->ends.last.uv : start;
    if (!is_repeat(search, tracks, i))
      bt_hits_put(&job->sink, index, count++,
                  &(batten_curve_hit){start.at[0], end.at[0], start.at[1], end.at[1]});
  }
  bt_hits_set_count(&job->sink, index, count);
}

static batten_status answer(crossing_query *query, size_t index) {
  const bt_patches *pieces = &query->job->pieces;
  const batten_curve_desc other = batten_curve_describe(query->job->others[index]);
  const batten_surface_desc as_surface = bt_curve_as_surface(&other);
  BT_TRY(bt_patches_create(&as_surface, &query->other));
  bt_contact_search *search = &query->search;
  search->degree[0] = pieces->degree[0];
  search->degree[1] = query->other.degree[0];
  search->domain = pieces->domain;
  search->domain.low.at[1] = query->other.domain.low.at[0];
  search->domain.high.at[1] = query->other.domain.high.at[0];
  search->contacts.count = 0;
  const bt_box *a = &pieces->nodes->box;
  const bt_box *b = &query->other.nodes->box;
  query->tolerance =
      bt_contacts_tolerance(search, query->job->tolerance, bt_min(bt_box_size(a), bt_box_size(b)),
                            bt_max(bt_box_max_abs(a), bt_box_max_abs(b)));
  BT_TRY(search_nodes(query, 0, 0));
  BT_TRY(bt_contacts_join(search));
  report(query, &other, index);
  return BATTEN_OK;
}

static void work(const void *context, size_t begin, size_t end) {
  crossing_query query = {.job = context, .search.v_tells_apart = true};
  for (size_t i = begin; i < end; i++) {
    if (answer(&query, i) != BATTEN_OK)
      atomic_store(query.job->out_of_memory, true);
    bt_release(query.other.nodes);
  }
  bt_contacts_release(&query.search);
}

static batten_status check_others(const crossing_job *job, batten_range items) {
  const int dim = job->desc.dim;
  if (dim < 2 || dim > 3)
    return bt_unsupported("the curve has dim = %d, not 2 or 3", dim);
  for (size_t i = items.begin; i < items.end; i++) {
    if (!job->others[i])
      return bt_invalid("others[%zu] is NULL", i);
    const batten_curve_desc other = batten_curve_describe(job->others[i]);
    if (other.dim != dim)
      return bt_invalid("others[%zu] has dim = %d, and the curve %d", i, other.dim, dim);
    if (bt_check_control_points(other.u.count, dim, other.points, other.weights) != BATTEN_OK)
      return bt_unsupported("others[%zu]: %s", i, batten_last_error());
  }
  return BATTEN_OK;
}

static batten_status run(crossing_job *job, const bt_call *call) {
  const bt_patches *pieces = &job->pieces;
  job->starts = bt_allocate(pieces->count + 1, sizeof *job->starts);
  if (!job->starts)
    return BATTEN_NO_MEMORY;
  job->starts[0] = 0;
  for (size_t i = 0; i < pieces->count; i++) {
    job->starts[i + 1] = job->starts[i];
    for (size_t k = 0; k < pieces->degree[0]; k++)
      job->starts[i + 1] += leg_length(pieces->points + i * pieces->patch_size + k);
  }
  bt_split(work, job, call->items, QUERY_COST_NS, call->threads);
  return bt_search_status(job->out_of_memory);
}

batten_status batten_curve_intersect_curves(const batten_curve *curve,
                                            const batten_curve *const *others, size_t n,
                                            double tolerance, size_t capacity,
                                            batten_curve_hit *hits, size_t *counts,
                                            const batten_options *options) {
  BT_REQUIRE(curve);
  if (n > 0)
    BT_REQUIRE(others);
  BT_TRY(bt_check_tolerance(tolerance));
  atomic_bool out_of_memory = false;
  crossing_job job = {.desc = batten_curve_describe(curve),
                      .others = others,
                      .tolerance = tolerance,
                      .out_of_memory = &out_of_memory};
  bt_call call;
  BT_TRY(bt_hits_begin(&call, options, n, capacity, hits, sizeof *hits, counts, &job.sink));
  BT_TRY(check_others(&job, call.items));
  const batten_surface_desc as_surface = bt_curve_as_surface(&job.desc);
  BT_TRY(bt_patches_create(&as_surface, &job.pieces));
  const batten_status status = run(&job, &call);
  bt_release(job.starts);
  bt_release(job.pieces.nodes);
  return status;
}
