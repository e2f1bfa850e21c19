/* Evaluating a curve: checks the call, and shares its parameters out among threads. */
#include "core/call.h"
#include "core/split.h"
#include "spline/curve_walk.h"
#include "spline/samples.h"

enum { STAGE_LENGTH = 512 }; /* parameters converted or generated at a time */

/* Rough costs of a point and of each step of its arithmetic, to decide on threads. */
#define REFERENCE_NS_PER_POINT 10
#define UNCACHED_NS_PER_POINT 10
#define SCATTERED_NS_PER_POINT 0.6
#define RUN_NS_PER_POINT 0.1
#define HORNER_NS_PER_STEP 0.05
#define DE_BOOR_NS_PER_STEP 0.12
#define RUN_NS_PER_STEP 0.02

typedef struct {
  bt_samples u;
  bt_curve_pass passes[2]; /* the point, and its derivatives */
  int pass_count;
} curve_job;

static BT_NOINLINE void walk_staged(const bt_curve_pass *pass, const bt_samples *u, size_t begin,
                                    size_t end, size_t output) {
  _Alignas(64) double staged[STAGE_LENGTH];
  for (; begin < end; begin += STAGE_LENGTH, output += STAGE_LENGTH) {
    const size_t n = bt_min_size(STAGE_LENGTH, end - begin);
    bt_samples_read(u, &pass->curve->data.axis, begin, n, staged);
    bt_walk_doubles(pass, staged, n, output);
  }
}

BT_INLINE void run_pass(const bt_curve_pass *pass, const bt_samples *u, size_t begin, size_t end,
                        size_t output) {
  if (!u->values || u->single != pass->reads_floats)
    walk_staged(pass, u, begin, end, output);
  else if (u->single)
    bt_walk_floats(pass, bt_skip(u->values, begin, true), end - begin, output);
  else
    bt_walk_doubles(pass, bt_skip(u->values, begin, false), end - begin, output);
}

void bt_curve_points(const batten_curve *curve, const bt_call *call, const bt_samples *u,
                     size_t begin, size_t n, bt_sink out) {
  const bt_curve_pass pass =
      bt_pass_for(curve, call->kernels, call->method, u->values && u->single && out.single,
                  (bt_curve_out){out, 0, 0});
  run_pass(&pass, u, begin, begin + n, 0);
}

static void work(const void *context, size_t begin, size_t end) {
  const curve_job *job = context;
  /* Both passes write to the same cache lines, so do them a block at a time. */
  const size_t block = job->pass_count > 1 ? STAGE_LENGTH : end - begin;
  for (; begin < end; begin += block)
    for (int i = 0; i < job->pass_count; i++)
      run_pass(&job->passes[i], &job->u, begin, bt_min_size(begin + block, end), begin);
}

/* A guess, by a few parameters in the middle. */
static bool comes_in_runs(const batten_curve *curve, const bt_samples *u) {
  enum { PROBES = 4, SPACING = 2 * BT_RUN_PROBE };
  if (u->count < (size_t)2 * PROBES * SPACING)
    return false;
  uint32_t previous = 0;
  for (size_t i = 0; i < PROBES; i++) {
    double parameter;
    bt_samples_read(u, &curve->data.axis, u->count / 2 + i * SPACING, 1, &parameter);
    const uint32_t span = bt_span_of(&curve->data.axis, parameter);
    if (i > 0 && span - previous > 1)
      return false;
    previous = span;
  }
  return true;
}

/* In nanoseconds, roughly, to decide on threads. */
static BT_NOINLINE double cost_of_a_point(const curve_job *job) {
  const bt_curve_pass *pass = job->passes + job->pass_count - 1;
  const batten_curve *curve = pass->curve;
  const double order = curve->data.axis.degree + 1;
  const bool horner = pass->kernels->de_boor &&
                      pass->kernel == pass->kernels->horner[pass->reads_floats] + curve->variant;
  const double steps = (horner ? order : order * order / 2) *
                       (pass->out.highest + 1 - pass->out.lowest) *
                       (curve->data.dim + 2.0 * (curve->data.weights != NULL));
  if (pass->kernel == &bt_curve_reference)
    return REFERENCE_NS_PER_POINT + steps;
  const double scattered =
      (bt_outgrows_caches(&curve->data.axis) ? UNCACHED_NS_PER_POINT : SCATTERED_NS_PER_POINT) +
      (horner ? HORNER_NS_PER_STEP : DE_BOOR_NS_PER_STEP) * steps;
  const bool may_split = bt_may_split((double)(ptrdiff_t)job->u.count * scattered);
  return may_split && comes_in_runs(curve, &job->u)
             ? (RUN_NS_PER_POINT + RUN_NS_PER_STEP * steps) / (pass->reads_floats ? 2 : 1)
             : scattered;
}

/* Derivatives lowest to highest at every parameter. */
BT_INLINE batten_status evaluate(const batten_curve *curve, int lowest, int highest, bt_samples u,
                                 void *out, bool single, const batten_options *options) {
  BT_REQUIRE(curve);
  if (highest < 0)
    return bt_invalid("order = %d is negative", highest);
  const size_t point_size = (size_t)curve->data.dim * bt_value_size(single);
  bt_call call;
  BT_TRY(bt_call_begin(&call, options, u.count, 1,
                       bt_size_mul((size_t)(highest - lowest) + 1, point_size)));
  if (u.count == 0)
    return BATTEN_OK;
  BT_REQUIRE(out);

  curve_job job;
  job.u = u;
  job.pass_count = 0;
  bt_sink sink = {out, call.stride, single};
  if (lowest == 0) {
    job.passes[job.pass_count++] =
        bt_pass_for(curve, call.kernels, call.method, u.single, (bt_curve_out){sink, 0, 0});
    sink.base += point_size;
  }
  if (highest > 0)
    job.passes[job.pass_count++] = bt_pass_for(curve, call.kernels, call.method, u.single,
                                               (bt_curve_out){sink, lowest ? lowest : 1, highest});
  if (u.count == 1 && u.values && highest == 0 && call.items.end > call.items.begin) {
    bt_evaluate_one(job.passes, bt_read(u.values, 0, u.single), &job.passes[0].out);
    return BATTEN_OK;
  }
  /* In so short a call, even the estimate would show. */
  const bool brief = u.count * ((size_t)curve->data.axis.degree + 1) <= STAGE_LENGTH;
  const double cost = call.threads == 1 || brief ? curve->data.dim : cost_of_a_point(&job);
  bt_split(work, &job, call.items, cost, call.threads);
  return BATTEN_OK;
}

BT_INLINE batten_status evaluate_at(const batten_curve *curve, int lowest, int highest,
                                    const void *u, size_t n, void *out, bool single,
                                    const batten_options *options) {
  if (n > 0)
    BT_REQUIRE(u);
  return evaluate(curve, lowest, highest, (bt_samples){u, single, n, false}, out, single, options);
}

static batten_status evaluate_orders(const batten_curve *curve, int lowest, int highest,
                                     const void *u, size_t n, void *out, bool single,
                                     const batten_options *options) {
  return evaluate_at(curve, lowest, highest, u, n, out, single, options);
}

BT_INLINE bool is_brief(size_t n) { return n >= BT_RUN_PROBE && n <= BT_MAX_SWEEP; }

/* The commonest call, for a few packed points by Horner's rule, is over so soon that setting up a
 * job would show. Returns its kernels; any other call, and any error, is left to evaluate(). */
BT_INLINE const bt_kernels *kernels_if_plain(const batten_curve *curve, bool reads_floats,
                                             const void *points, const batten_options *options) {
  if (!curve || !points || curve->data.dim >= BT_DIM_SLOTS ||
      curve->grade < (reads_floats ? BT_GRADE_HORNER_F32 : BT_GRADE_HORNER))
    return NULL;
  if (options &&
      (options->threads < 0 || (unsigned)options->kernel >= BT_KERNEL_CHOICES ||
       (options->method != BATTEN_METHOD_AUTO && options->method != BATTEN_METHOD_FLOATS) ||
       options->stride || options->range))
    return NULL;
  const bt_kernels *kernels = bt_dispatch_cached(options ? options->kernel : BATTEN_KERNEL_AUTO);
  return kernels && kernels->de_boor ? kernels : NULL;
}

typedef struct {
  bool reads_floats, writes_floats;
} precisions;

BT_INLINE bt_sink packed_sink(const batten_curve *curve, void *points, bool single) {
  return (bt_sink){points, (size_t)curve->data.dim * bt_value_size(single), single};
}

static BT_NOINLINE batten_status walk_briefly(const batten_curve *curve, const void *u, size_t n,
                                              void *points, const bt_kernels *kernels,
                                              precisions in) {
  const bt_curve_pass pass = {.curve = curve,
                              .kernels = kernels,
                              .kernel = kernels->horner[in.reads_floats] + curve->variant,
                              .reads_floats = in.reads_floats,
                              .has_tried_sweep =
                                  bt_is_dense(curve->data.axis.span_count, n, in.reads_floats),
                              .out = {packed_sink(curve, points, in.writes_floats), 0, 0}};
  (in.reads_floats ? bt_walk_floats : bt_walk_doubles)(&pass, u, n, 0);
  return BATTEN_OK;
}

BT_INLINE batten_status evaluate_briefly(const batten_curve *curve, const void *u, size_t n,
                                         void *points, const bt_kernels *kernels, precisions in) {
  if (!bt_is_dense(curve->data.axis.span_count, n, in.reads_floats) ||
      !bt_seems_to_rise(u, in.reads_floats))
    return walk_briefly(curve, u, n, points, kernels, in);
  /* Read back after the sweep, which is cheaper than saving registers. */
  struct {
    const batten_curve *curve;
    const void *u;
    size_t n;
    const bt_kernels *kernels;
    bt_sink sink;
  } call = {curve, u, n, kernels, packed_sink(curve, points, in.writes_floats)};
  if (!kernels->horner[in.reads_floats][curve->variant].sweep(&curve->data, 0, u, n, &call.sink))
    return walk_briefly(call.curve, call.u, call.n, call.sink.base, call.kernels, in);
  if (bt_reaches_an_end(call.curve, call.u, in.reads_floats, call.n))
    bt_redo_ends(call.curve, call.kernels, call.u, in.reads_floats, call.n, &call.sink);
  return BATTEN_OK;
}

static batten_status sample(const batten_curve *curve, size_t n, void *points, bool single,
                            const batten_options *options) {
  const bt_samples samples = {.count = n};
  const bt_kernels *kernels = is_brief(n) ? kernels_if_plain(curve, false, points, options) : NULL;
  if (!kernels)
    return evaluate(curve, 0, 0, samples, points, single, options);
  _Alignas(64) double u[BT_MAX_SWEEP];
  bt_samples_read(&samples, &curve->data.axis, 0, n, u);
  return evaluate_briefly(curve, u, n, points, kernels, (precisions){false, single});
}

/* Any number of points, though one alone needs no job. */
BT_INLINE batten_status evaluate_points(const batten_curve *curve, const void *u, size_t n,
                                        void *points, bool single, const batten_options *options) {
  const bt_kernels *kernels = n == 1 && u ? kernels_if_plain(curve, single, points, options) : NULL;
  if (!kernels)
    return evaluate_at(curve, 0, 0, u, n, points, single, options);
  const bt_curve_out out = {{points, 0, single}, 0, 0};
  const bt_curve_pass pass = bt_pass_for(curve, kernels, BATTEN_METHOD_AUTO, single, out);
  bt_evaluate_one(&pass, bt_read(u, 0, single), &out);
  return BATTEN_OK;
}

static BT_NOINLINE batten_status evaluate_doubles(const batten_curve *curve, const double *u,
                                                  size_t n, double *points,
                                                  const batten_options *options) {
  return evaluate_points(curve, u, n, points, false, options);
}

static BT_NOINLINE batten_status evaluate_floats(const batten_curve *curve, const float *u,
                                                 size_t n, float *points,
                                                 const batten_options *options) {
  return evaluate_points(curve, u, n, points, true, options);
}

static BT_NOINLINE batten_status evaluate_few_doubles(const batten_curve *curve, const double *u,
                                                      size_t n, double *points,
                                                      const batten_options *options) {
  const bt_kernels *kernels = u ? kernels_if_plain(curve, false, points, options) : NULL;
  return kernels ? evaluate_briefly(curve, u, n, points, kernels, (precisions){false, false})
                 : evaluate_doubles(curve, u, n, points, options);
}

static BT_NOINLINE batten_status evaluate_few_floats(const batten_curve *curve, const float *u,
                                                     size_t n, float *points,
                                                     const batten_options *options) {
  const bt_kernels *kernels = u ? kernels_if_plain(curve, true, points, options) : NULL;
  return kernels ? evaluate_briefly(curve, u, n, points, kernels, (precisions){true, true})
                 : evaluate_floats(curve, u, n, points, options);
}

BT_INLINE batten_status evaluate_point(const batten_curve *curve, double u, void *point,
                                       bool single) {
  BT_REQUIRE(curve);
  BT_REQUIRE(point);
  const bt_kernels *kernels;
  BT_TRY(bt_dispatch(BATTEN_KERNEL_AUTO, &kernels));
  const bt_curve_out out = {{point, 0, single}, 0, 0};
  const bt_curve_pass pass = bt_pass_for(curve, kernels, BATTEN_METHOD_AUTO, single, out);
  bt_evaluate_one(&pass, u, &out);
  return BATTEN_OK;
}

batten_status batten_curve_eval(const batten_curve *curve, const double *u, size_t n,
                                double *points, const batten_options *options) {
  return (is_brief(n) ? evaluate_few_doubles : evaluate_doubles)(curve, u, n, points, options);
}

batten_status batten_curve_eval_f32(const batten_curve *curve, const float *u, size_t n,
                                    float *points, const batten_options *options) {
  return (is_brief(n) ? evaluate_few_floats : evaluate_floats)(curve, u, n, points, options);
}

batten_status batten_curve_eval_derivative(const batten_curve *curve, int order, const double *u,
                                           size_t n, double *out, const batten_options *options) {
  return evaluate_orders(curve, order, order, u, n, out, false, options);
}

batten_status batten_curve_eval_derivative_f32(const batten_curve *curve, int order, const float *u,
                                               size_t n, float *out,
                                               const batten_options *options) {
  return evaluate_orders(curve, order, order, u, n, out, true, options);
}

batten_status batten_curve_eval_jet(const batten_curve *curve, int order, const double *u, size_t n,
                                    double *out, const batten_options *options) {
  return evaluate_orders(curve, 0, order, u, n, out, false, options);
}

batten_status batten_curve_eval_jet_f32(const batten_curve *curve, int order, const float *u,
                                        size_t n, float *out, const batten_options *options) {
  return evaluate_orders(curve, 0, order, u, n, out, true, options);
}

batten_status batten_curve_point(const batten_curve *curve, double u, double *point) {
  return evaluate_point(curve, u, point, false);
}

batten_status batten_curve_point_f32(const batten_curve *curve, float u, float *point) {
  return evaluate_point(curve, u, point, true);
}

batten_status batten_curve_sample(const batten_curve *curve, size_t n, double *points,
                                  const batten_options *options) {
  return sample(curve, n, points, false, options);
}

batten_status batten_curve_sample_f32(const batten_curve *curve, size_t n, float *points,
                                      const batten_options *options) {
  return sample(curve, n, points, true, options);
}
