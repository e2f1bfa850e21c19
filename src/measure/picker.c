/* Rays against a surface: each patch whose box the ray meets is searched as seen along the ray. */
#include "core/split.h"
#include "measure/batch.h"
#include "measure/contacts.h"
#include "measure/hits.h"

enum { RAY_VALUES = 6, RAY_COST_NS = 2000 };

struct batten_picker {
  bt_patches patches;
  double tolerance;
};

typedef struct {
  const batten_picker *picker;
  const double *rays;
  bt_hit_sink sink;
  atomic_bool *out_of_memory;
} cast_job;

typedef struct {
  const bt_patches *patches;
  bt_vec3 origin;
  bt_vec3 axes[3]; /* the last is the ray's */
  double tolerance;
  bool origin_alone; /* in place of the whole ray */
  bt_contact_search *search;
} ray_query;

static bt_vec3 absolute(bt_vec3 v) { return (bt_vec3){fabs(v.x), fabs(v.y), fabs(v.z)}; }

/* By separating axes, which needs no division. */
static bool may_meet(const ray_query *query, const bt_box *box) {
  const bt_box reach = bt_box_expand(*box, BT_CONTACT_BAND * query->tolerance);
  if (query->origin_alone)
    return bt_box_contains(&reach, query->origin);
  const bt_vec3 half = bt_scale(bt_sub(reach.high, reach.low), 0.5);
  const bt_vec3 centre = bt_add(bt_sub(reach.low, query->origin), half);
  const bt_vec3 miss = absolute(bt_cross(centre, query->axes[2]));
  const bt_vec3 d = absolute(query->axes[2]);
  return miss.x <= half.y * d.z + half.z * d.y && miss.y <= half.x * d.z + half.z * d.x &&
         miss.z <= half.x * d.y + half.y * d.x &&
         bt_dot(centre, query->axes[2]) + bt_dot(half, d) >= 0;
}

static batten_status search_node(const ray_query *query, size_t index) {
  const bt_patches *patches = query->patches;
  const bt_span_node *node = patches->nodes + index;
  if (!may_meet(query, &node->box))
    return BATTEN_OK;
  if (node->upper) {
    BT_TRY(search_node(query, index + 1));
    return search_node(query, node->upper);
  }
  bt_gap_point *net;
  BT_TRY(bt_contacts_begin_patch(query->search, patches->boxes[node->patch], &net));
  const bt_control_point *points = patches->points + node->patch * patches->patch_size;
  const double scale = 1 / query->tolerance;
  for (size_t k = 0; k < patches->patch_size; k++) {
    const bt_vec3 offset =
        bt_scale(bt_sub(points[k].point, query->origin), scale * points[k].weight);
    const double along = bt_dot(offset, query->axes[2]);
    net[k] = (bt_gap_point){{bt_dot(offset, query->axes[0]), bt_dot(offset, query->axes[1]),
                             query->origin_alone ? along : 0},
                            along,
                            points[k].weight};
  }
  return bt_contacts_search_patch(query->search);
}

static batten_status find_contacts(const ray_query *query) {
  query->search->contacts.count = 0;
  BT_TRY(search_node(query, 0));
  return bt_contacts_join(query->search);
}

/* For a contact that starts behind the origin: the origin's own place on the surface, if it has
 * one, and otherwise an infinite gap. */
static batten_status find_origin(const ray_query *ray, bt_contact_point *point) {
  bt_contact_search search = {.degree = {ray->search->degree[0], ray->search->degree[1]},
                              .domain = ray->search->domain,
                              .noise = ray->search->noise};
  ray_query query = *ray;
  query.origin_alone = true;
  query.search = &search;
  const batten_status status = find_contacts(&query);
  *point = (bt_contact_point){.gap = INFINITY};
  if (status == BATTEN_OK && search.contacts.count > 0)
    *point = search.contacts.items[0].best;
  point->along = 0;
  bt_contacts_release(&search);
  return status;
}

static batten_status cast(const cast_job *job, bt_contact_search *search, size_t index) {
  double ray[RAY_VALUES];
  memcpy(ray, bt_skip(job->rays, index * RAY_VALUES, false), sizeof ray);
  const bt_patches *patches = &job->picker->patches;
  const double largest = bt_largest_value(ray, 3, 3);
  const bt_vec3 direction = {ray[3] / largest, ray[4] / largest, ray[5] / largest};
  ray_query query = {.patches = patches, .origin = bt_vec3_padded(ray, 3), .search = search};
  query.axes[2] = bt_normalize(direction);
  query.axes[0] = bt_any_unit_normal(query.axes[2]);
  query.axes[1] = bt_cross(query.axes[2], query.axes[0]);
  const bt_box *box = &patches->nodes->box;
  query.tolerance = bt_contacts_tolerance(search, job->picker->tolerance, bt_box_size(box),
                                          bt_max(bt_box_max_abs(box), bt_largest_value(ray, 0, 3)));
  BT_TRY(find_contacts(&query));

  const double scale = query.tolerance / bt_length(direction);
  size_t count = 0;
  for (size_t i = 0; i < search->contacts.count; i++) {
    const bt_contact *contact = search->contacts.items + i;
    bt_contact_point start = *bt_contact_start(contact);
    const double end = bt_contact_is_overlap(contact) ? contact->ends.last.along : start.along;
    if (start.along < -search->noise && contact->along.high >= -1)
      BT_TRY(find_origin(&query, &start));
    if (start.along < -search->noise || isinf(start.gap))
      continue;
    const double t = start.along > search->noise ? start.along * scale / largest : 0;
    const double t_end = end > search->noise ? end * scale / largest : 0;
    bt_hits_put(&job->sink, index, count++,
                &(batten_ray_hit){t, t_end, {start.uv.at[0], start.uv.at[1]}});
  }
  bt_hits_set_count(&job->sink, index, count);
  return BATTEN_OK;
}

static void work(const void *context, size_t begin, size_t end) {
  const cast_job *job = context;
  const bt_patches *patches = &job->picker->patches;
  bt_contact_search search = {.degree = {patches->degree[0], patches->degree[1]},
                              .domain = patches->domain};
  for (size_t i = begin; i < end; i++)
    if (cast(job, &search, i) != BATTEN_OK)
      atomic_store(job->out_of_memory, true);
  bt_contacts_release(&search);
}

batten_status batten_picker_cast(const batten_picker *picker, const double *rays, size_t n,
                                 size_t capacity, batten_ray_hit *hits, size_t *counts,
                                 const batten_options *options) {
  BT_REQUIRE(picker);
  if (n > 0)
    BT_REQUIRE(rays);
  atomic_bool out_of_memory = false;
  cast_job job = {.picker = picker, .rays = rays, .out_of_memory = &out_of_memory};
  bt_call call;
  BT_TRY(bt_hits_begin(&call, options, n, capacity, hits, sizeof *hits, counts, &job.sink));
  for (size_t i = call.items.begin; i < call.items.end; i++) {
    if (!isfinite(bt_largest_value(rays, i * RAY_VALUES, RAY_VALUES)))
      return bt_invalid("ray %zu is not finite", i);
    if (bt_largest_value(rays, i * RAY_VALUES + 3, 3) == 0)
      return bt_invalid("ray %zu has a direction of length 0", i);
    BT_TRY(bt_check_magnitude(bt_largest_value(rays, i * RAY_VALUES, 3)));
  }
  bt_split(work, &job, call.items, RAY_COST_NS, call.threads);
  return bt_search_status(&out_of_memory);
}

batten_status batten_picker_create(const batten_surface *surface, double tolerance,
                                   batten_picker **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(surface);
  BT_TRY(bt_check_tolerance(tolerance));
  const batten_surface_desc desc = batten_surface_describe(surface);
  if (desc.dim != 3)
    return bt_invalid("rays need dim = 3, not %d", desc.dim);
  batten_picker picker = {.tolerance = tolerance};
  BT_TRY(bt_patches_create(&desc, &picker.patches));
  *out = bt_allocate(1, sizeof picker);
  if (!*out) {
    bt_release(picker.patches.nodes);
    return BATTEN_NO_MEMORY;
  }
  **out = picker;
  return BATTEN_OK;
}

void batten_picker_destroy(batten_picker *picker) {
  if (picker)
    bt_release(picker->patches.nodes);
  bt_release(picker);
}
