/* Evaluating a surface at scattered sites: points, normals and partial derivatives. */
#include "core/split.h"
#include "spline/stencil.h"
#include "spline/surface.h"
#include <math.h>

/* Rough costs, to decide on threads. */
#define NS_PER_STEP 0.1
#define REFERENCE_SLOWDOWN 10

typedef struct {
  const batten_surface *surface;
  const bt_kernels *kernels;
  bt_samples u, v;
  bt_sinks out;
  bt_orders orders;
} site_job;

static bool is_undefined(bt_site site) { return isnan(site.u) || isnan(site.v); }

void bt_redo_normal(const bt_surface_data *surface, bt_site site, bt_sink out) {
  if (is_undefined(site))
    bt_fill(out.base, 3, NAN, out.single);
  else
    bt_robust_normal(surface, site, true, out);
}

void bt_site_by_reference(const bt_surface_data *surface, bt_site site, bt_sinks out) {
  if (is_undefined(site)) {
    bt_fill(out.points.base, (size_t)surface->control.dim, NAN, out.points.single);
    bt_fill(out.vectors.base, out.vectors.base ? 3 : 0, NAN, out.vectors.single);
    return;
  }
  bt_partials_reference(surface, site, (bt_orders){0}, out.points);
  if (out.vectors.base)
    bt_robust_normal(surface, site, false, out.vectors);
}

static size_t values_in(bt_orders orders, int dim) {
  return (size_t)dim * (orders.jet ? bt_jet_slot(0, (size_t)orders.u) + 1 : 1);
}

static bt_site site_at(const bt_located *u, const bt_located *v, size_t i) {
  return (bt_site){u->u[i], v->u[i], u->spans[i], v->spans[i]};
}

static bool wants_points(const site_job *job) { return job->orders.u == 0 && job->orders.v == 0; }

static void reference_work(const void *context, size_t begin, size_t end) {
  const site_job *job = context;
  const bt_surface_data *data = &job->surface->data;
  for (; begin < end; begin += BT_CHUNK) {
    const size_t n = bt_min_size(BT_CHUNK, end - begin);
    bt_located u, v;
    bt_locate(&u, &job->surface->u, job->kernels, &job->u, begin, n);
    bt_locate(&v, &job->surface->v, job->kernels, &job->v, begin, n);
    for (size_t i = 0; i < n; i++) {
      const bt_site site = site_at(&u, &v, i);
      const bt_sinks out = bt_sinks_from(job->out, begin + i);
      if (wants_points(job))
        bt_site_by_reference(data, site, out);
      else if (is_undefined(site))
        bt_fill(out.points.base, values_in(job->orders, data->control.dim), NAN, out.points.single);
      else
        bt_partials_reference(data, site, job->orders, out.points);
    }
  }
}

static void vector_work(const void *context, size_t begin, size_t end) {
  const site_job *job = context;
  const batten_surface *surface = job->surface;
  const bt_orders orders = job->orders;
  const bool from_zero = orders.jet || surface->net.weights;
  const int slopes = job->out.vectors.base != NULL;
  bt_stencil_buffer u, v;
  bt_stencil_buffer_init(&u, surface->u.data.degree, from_zero ? 0 : orders.u, orders.u + slopes,
                         false);
  bt_stencil_buffer_init(&v, surface->v.data.degree, from_zero ? 0 : orders.v, orders.v + slopes,
                         false);
  const size_t chunk = bt_min_size(u.stencil.pitch, v.stencil.pitch);
  for (; begin < end; begin += chunk) {
    const size_t n = bt_min_size(chunk, end - begin);
    bt_stencil_buffer_fill(&u, &surface->u, job->kernels, &job->u, begin, n);
    bt_stencil_buffer_fill(&v, &surface->v, job->kernels, &job->v, begin, n);
    const bt_sinks out = bt_sinks_from(job->out, begin);
    if (!wants_points(job)) {
      job->kernels->partials(&surface->data, &u.stencil, &v.stencil, n, orders, out.points);
      continue;
    }
    uint64_t ill_conditioned =
        job->kernels->surface(&surface->data, &u.stencil, &v.stencil, n, &out);
    for (; ill_conditioned; ill_conditioned &= ill_conditioned - 1) {
      const size_t i = (size_t)__builtin_ctzll(ill_conditioned);
      bt_redo_normal(&surface->data, site_at(&u.located, &v.located, i),
                     bt_sink_from(out.vectors, i));
    }
  }
}

/* Redoes some of a chunk's sites in doubles: those `outside` the domain whole, and of the others
 * only the normal. */
static BT_NOINLINE void redo_in_doubles(const site_job *job, const bt_float_sites *sites,
                                        uint64_t outside, uint64_t ill_conditioned, bt_sinks out) {
  float u[BT_CHUNK], v[BT_CHUNK], points[BT_CHUNK][3], normals[BT_CHUNK][3];
  size_t n = 0;
  for (uint64_t bits = outside | ill_conditioned; bits; bits &= bits - 1, n++) {
    u[n] = sites->u[__builtin_ctzll(bits)];
    v[n] = sites->v[__builtin_ctzll(bits)];
  }
  site_job few = *job;
  few.u = (bt_samples){u, true, n, false};
  few.v = (bt_samples){v, true, n, false};
  few.out = (bt_sinks){{(char *)points, sizeof *points, true},
                       {out.vectors.base ? (char *)normals : NULL, sizeof *normals, true}};
  vector_work(&few, 0, n);
  n = 0;
  for (uint64_t bits = outside | ill_conditioned; bits; bits &= bits - 1, n++) {
    const size_t i = (size_t)__builtin_ctzll(bits);
    if (outside >> i & 1)
      memcpy(bt_sink_from(out.points, i).base, points[n], sizeof *points);
    if (out.vectors.base)
      memcpy(bt_sink_from(out.vectors, i).base, normals[n], sizeof *normals);
  }
}

/* Returns a bit for each parameter that is outside the closed domain. */
static uint64_t locate_floats(const site_job *job, const bt_axis_data *axis, float *u, size_t n,
                              uint32_t *spans) {
  uint64_t outside = 0;
  for (uint64_t bits = job->kernels->locate(axis, u, true, n, spans); bits; bits &= bits - 1) {
    const int i = __builtin_ctzll(bits);
    outside |= (uint64_t) !(u[i] >= axis->start && u[i] <= axis->end) << i;
    spans[i] = bt_span_of(axis, u[i]);
  }
  for (size_t i = n; i % BT_FLOAT_PADDING; i++) {
    u[i] = u[0];
    spans[i] = spans[0];
  }
  return outside;
}

static void float_work(const void *context, size_t begin, size_t end) {
  const site_job *job = context;
  const bt_surface_data *data = &job->surface->data;
  for (; begin < end; begin += BT_CHUNK) {
    const size_t n = bt_min_size(BT_CHUNK, end - begin);
    const char *pairs = bt_skip(job->u.values, 2 * begin, true);
    bt_float_sites sites;
    for (size_t i = 0; i < n; i++) {
      memcpy(sites.u + i, bt_skip(pairs, 2 * i, true), sizeof(float));
      memcpy(sites.v + i, bt_skip(pairs, 2 * i + 1, true), sizeof(float));
    }
    const uint64_t outside = locate_floats(job, data->u, sites.u, n, sites.u_spans) |
                             locate_floats(job, data->v, sites.v, n, sites.v_spans);
    const bt_sinks out = bt_sinks_from(job->out, begin);
    const uint64_t ill_conditioned = job->kernels->float_surface(data, &sites, n, &out);
    if (outside | ill_conditioned)
      redo_in_doubles(job, &sites, outside, ill_conditioned, out);
  }
}

static bool is_in_floats(const site_job *job, const bt_call *call) {
  return call->method == BATTEN_METHOD_FLOATS && job->out.points.single &&
         job->kernels->float_surface && job->surface->floats.has_spans &&
         bt_surface_fit(job->surface) == BT_FITS_FLOATS;
}

static void run(site_job *job, const bt_call *call) {
  const bt_surface_data *data = &job->surface->data;
  const double cost =
      NS_PER_STEP * (data->u->degree + 2) * (data->v->degree + 2) * (data->control.dim + 1.0);
  const bool high = job->orders.u > BT_MAX_VECTOR_ORDER || job->orders.v > BT_MAX_VECTOR_ORDER;
  const bool in_floats = is_in_floats(job, call);
  if (!job->kernels->surface || high)
    bt_split(reference_work, job, call->items, REFERENCE_SLOWDOWN * cost, call->threads);
  else if (!in_floats || !wants_points(job))
    bt_split(vector_work, job, call->items, cost, call->threads);
  /* A jet's point is to have the bits that it has in every other call. */
  if (!job->kernels->surface || !(high || in_floats) || !(job->orders.jet || wants_points(job)))
    return;
  job->orders = (bt_orders){0};
  bt_split(in_floats ? float_work : vector_work, job, call->items, cost, call->threads);
}

static batten_status check_orders(const batten_surface *surface, bt_orders orders) {
  const int lower = orders.u < orders.v ? orders.u : orders.v;
  const int higher = orders.u < orders.v ? orders.v : orders.u;
  if (lower < 0)
    return bt_invalid("order = %d is negative", lower);
  if (higher > BATTEN_MAX_DEGREE && (orders.jet || surface->net.weights))
    return bt_unsupported("order = %d is above the limit of %d for %s", higher, BATTEN_MAX_DEGREE,
                          orders.jet ? "a jet" : "a rational surface");
  return BATTEN_OK;
}

static batten_status evaluate(const batten_surface *surface, bt_orders orders, const void *uv,
                              size_t n, void *out, void *normals, bool single,
                              const batten_options *options) {
  BT_REQUIRE(surface);
  BT_TRY(check_orders(surface, orders));
  BT_TRY(bt_check_normals(normals, surface->net.dim));
  bt_call call;
  BT_TRY(bt_call_begin(&call, options, n, 1,
                       bt_size_mul(values_in(orders, surface->net.dim), bt_value_size(single))));
  if (n == 0)
    return BATTEN_OK;
  BT_REQUIRE(uv);
  BT_REQUIRE(out);
  site_job job = {.surface = surface,
                  .kernels = bt_surface_fit(surface) != BT_FITS_REFERENCE ? call.kernels
                                                                          : &bt_kernels_scalar,
                  .u = {uv, single, n, true},
                  .v = {bt_skip(uv, 1, single), single, n, true},
                  .out = {{out, call.stride, single}, {normals, call.stride, single}},
                  .orders = orders};
  run(&job, &call);
  return BATTEN_OK;
}

batten_status batten_surface_eval(const batten_surface *surface, const double *uv, size_t n,
                                  double *points, double *normals, const batten_options *options) {
  return evaluate(surface, (bt_orders){0}, uv, n, points, normals, false, options);
}

batten_status batten_surface_eval_f32(const batten_surface *surface, const float *uv, size_t n,
                                      float *points, float *normals,
                                      const batten_options *options) {
  return evaluate(surface, (bt_orders){0}, uv, n, points, normals, true, options);
}

batten_status batten_surface_point(const batten_surface *surface, double u, double v, double *point,
                                   double *normal) {
  return batten_surface_eval(surface, (const double[]){u, v}, 1, point, normal, NULL);
}

batten_status batten_surface_point_f32(const batten_surface *surface, float u, float v,
                                       float *point, float *normal) {
  return batten_surface_eval_f32(surface, (const float[]){u, v}, 1, point, normal, NULL);
}

batten_status batten_surface_eval_derivative(const batten_surface *surface, int order_u,
                                             int order_v, const double *uv, size_t n, double *out,
                                             const batten_options *options) {
  return evaluate(surface, (bt_orders){order_u, order_v, false}, uv, n, out, NULL, false, options);
}

batten_status batten_surface_eval_derivative_f32(const batten_surface *surface, int order_u,
                                                 int order_v, const float *uv, size_t n, float *out,
                                                 const batten_options *options) {
  return evaluate(surface, (bt_orders){order_u, order_v, false}, uv, n, out, NULL, true, options);
}

batten_status batten_surface_eval_jet(const batten_surface *surface, int order, const double *uv,
                                      size_t n, double *out, const batten_options *options) {
  return evaluate(surface, (bt_orders){order, order, true}, uv, n, out, NULL, false, options);
}

batten_status batten_surface_eval_jet_f32(const batten_surface *surface, int order, const float *uv,
                                          size_t n, float *out, const batten_options *options) {
  return evaluate(surface, (bt_orders){order, order, true}, uv, n, out, NULL, true, options);
}
