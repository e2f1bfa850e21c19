/* Plans: basis functions worked out once at fixed parameters, for any control points. */
#include "core/call.h"
#include "core/split.h"
#include "spline/grid.h"
#include <batten/plan.h>

/* Rough costs, to decide on threads. */
#define STRAND_NS_PER_STEP 0.03
#define LONE_CURVE_NS_PER_STEP 0.13 /* with too few curves to go across the lanes */

struct batten_plan {
  bt_axis axis;
  bt_samples samples;     /* kept for the normals that need more than the stencil */
  bt_stencil stencils[2]; /* values and slopes, indexed by `single` */
};

static void build(batten_plan *plan, const batten_plan_desc *desc, bt_arena *arena) {
  bt_axis_build(&plan->axis, &desc->u, arena);
  plan->samples = (bt_samples){.count = desc->samples};
  if (desc->parameters) {
    double *parameters = bt_arena_take(arena, desc->samples, sizeof *parameters);
    if (parameters)
      plan->samples.values = memcpy(parameters, desc->parameters, desc->samples * sizeof(double));
  }
  /* An odd number of blocks, so that the rows of a long plan do not fight over a cache set. */
  const size_t pitch = bt_size_mul((desc->samples / BT_BLOCK + 1) | 1, BT_BLOCK);
  uint32_t *first = bt_arena_take(arena, pitch, sizeof *first);
  for (int single = 0; single < 2; single++) {
    void *rows =
        bt_arena_take(arena, pitch, 2 * (size_t)(desc->u.degree + 1) * bt_value_size(single));
    plan->stencils[single] = (bt_stencil){desc->u.degree, 0, 1, single, first, rows, pitch};
  }
  bt_arena_take(arena, BT_FLOAT_PADDING, sizeof(float)); /* grids read on to the end of a vector */
}

batten_status batten_plan_create(const batten_plan_desc *desc, batten_plan **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(desc);
  BT_TRY(bt_axis_check(&desc->u, ""));

  bt_arena arena = {0};
  batten_plan dummy;
  bt_arena_take(&arena, 1, sizeof dummy);
  build(&dummy, desc, &arena);
  BT_TRY(bt_arena_allocate(&arena));
  batten_plan *plan = bt_arena_take(&arena, 1, sizeof *plan);
  build(plan, desc, &arena);

  for (size_t begin = 0; begin < desc->samples; begin += BT_CHUNK) {
    const size_t n = bt_min_size(BT_CHUNK, desc->samples - begin);
    bt_located located;
    bt_locate(&located, &plan->axis, bt_widest_kernels(), &plan->samples, begin, n);
    for (int single = 0; single < 2; single++) {
      const bt_stencil part = bt_stencil_from(plan->stencils[single], begin);
      bt_fill_stencil(&part, &plan->axis, bt_widest_kernels(), &located, n);
    }
  }
  *out = plan;
  return BATTEN_OK;
}

void batten_plan_destroy(batten_plan *plan) { bt_release(plan); }

typedef struct {
  const batten_plan *plan;
  const bt_kernels *kernels;
  bt_control control;
  bt_sinks out;
} curves_job;

/* Whole curves go across the lanes; the ends of the range, and what is left, go one by one. */
static void curves_work(const void *context, size_t begin, size_t end) {
  const curves_job *job = context;
  const bool single = job->control.single;
  const bt_stencil *stencil = &job->plan->stencils[single];
  const size_t samples = job->plan->samples.count;
  const size_t count = job->plan->axis.data.count;
  bt_strands_fn *strands = job->kernels->strands[single];
  for (size_t curve = begin / samples, sample = begin % samples; begin < end; sample = 0) {
    const bt_control control = bt_control_from(job->control, curve * count);
    const bt_sinks out = bt_sinks_from(job->out, begin);
    if (sample == 0 && strands) {
      const size_t done = strands(stencil, samples, &control, count, (end - begin) / samples, &out);
      curve += done;
      begin += done * samples;
      strands = NULL;
    } else {
      const bt_stencil part = bt_stencil_from(*stencil, sample);
      const size_t n = bt_min_size(samples - sample, end - begin);
      job->kernels->combine[single](&part, n, &control, 0, &out);
      curve++;
      begin += n;
    }
  }
}

static batten_status eval_curves(const batten_plan *plan, size_t curves, bt_control control,
                                 void *points, void *tangents, const batten_options *options) {
  BT_REQUIRE(plan);
  const size_t outputs = bt_size_mul(curves, plan->samples.count);
  curves_job job = {.plan = plan, .control = control};
  bt_call call;
  BT_TRY(bt_call_begin_sinks(&call, options, outputs, 1, control.dim, control.single, points,
                             tangents, &job.out));
  if (outputs > 0 && !control.points)
    return bt_invalid("control is NULL");
  job.kernels = call.kernels;
  const double cost = (curves < BT_BLOCK ? LONE_CURVE_NS_PER_STEP : STRAND_NS_PER_STEP) *
                      (plan->axis.data.degree + 2) * (control.dim + (control.weights ? 2.0 : 0)) *
                      (tangents ? 2 : 1);
  bt_split(curves_work, &job, call.items, cost, call.threads);
  return BATTEN_OK;
}

batten_status batten_plan_eval_curves(const batten_plan *plan, size_t curves, int dim,
                                      const double *control, const double *weights, double *points,
                                      double *tangents, const batten_options *options) {
  return eval_curves(plan, curves, (bt_control){control, weights, dim, false}, points, tangents,
                     options);
}

batten_status batten_plan_eval_curves_f32(const batten_plan *plan, size_t curves, int dim,
                                          const float *control, const float *weights, float *points,
                                          float *tangents, const batten_options *options) {
  return eval_curves(plan, curves, (bt_control){control, weights, dim, true}, points, tangents,
                     options);
}

static bt_grid_side side_of(const batten_plan *plan) {
  return (bt_grid_side){&plan->axis, plan->samples, plan->stencils};
}

static batten_status eval_grid(const batten_plan *u, const batten_plan *v, bt_control control,
                               void *points, void *normals, const batten_options *options) {
  BT_REQUIRE(u);
  BT_REQUIRE(v);
  if (!control.points)
    return bt_invalid("control is NULL");
  const bt_surface_data surface = {.u = &u->axis.data,
                                   .v = &v->axis.data,
                                   .control = control,
                                   .extrapolates = bt_extrapolates(&u->axis, &v->axis)};
  const bool well_scaled = u->axis.well_scaled && v->axis.well_scaled;
  return bt_grid_evaluate(&surface, well_scaled ? BT_FITS_FLOATS : BT_FITS_REFERENCE, side_of(u),
                          side_of(v), points, normals, control.single, options);
}

batten_status batten_plan_eval_grid(const batten_plan *u, const batten_plan *v, int dim,
                                    const double *control, const double *weights, double *points,
                                    double *normals, const batten_options *options) {
  return eval_grid(u, v, (bt_control){control, weights, dim, false}, points, normals, options);
}

batten_status batten_plan_eval_grid_f32(const batten_plan *u, const batten_plan *v, int dim,
                                        const float *control, const float *weights, float *points,
                                        float *normals, const batten_options *options) {
  return eval_grid(u, v, (bt_control){control, weights, dim, true}, points, normals, options);
}
