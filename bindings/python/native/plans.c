/* Plans: fixed knots and parameters, applied to fresh control points. */
#include "interrupt.h"
#include "module.h"

BTP_FUNCTION(create_plan) {
  PyObject *axis, *parameters;
  Py_ssize_t samples;
  if (!PyArg_ParseTuple(arguments, "O!nO", &PyTuple_Type, &axis, &samples, &parameters))
    return NULL;
  if (samples < 0)
    return PyErr_Format(PyExc_ValueError, "the number of samples is negative");
  btp_call call = {0};
  batten_plan_desc desc = {.u = btp_axis(&call, axis), .samples = (size_t)samples};
  desc.parameters = btp_optional_input(&call, parameters, "parameters", BTP_DOUBLE, desc.samples);
  batten_plan *plan = NULL;
  BTP_RUN(&call, batten_plan_create(&desc, &plan));
  if (!btp_finish(&call))
    return NULL;
  return btp_wrap((btp_handle){BTP_PLAN, plan, .controls = desc.u.count, .samples = desc.samples});
}

typedef struct {
  const batten_plan *u, *v;
  int is_single, dim;
  size_t curves;
  const void *control, *weights;
  void *points, *directions; /* the tangents of curves, or the normals of a grid */
} application;

static batten_status apply_to_curves(const void *context, const batten_options *options) {
  const application *job = context;
  return BTP_EITHER(job->is_single, batten_plan_eval_curves, job->u, job->curves, job->dim,
                    job->control, job->weights, job->points, job->directions, options);
}

BTP_FUNCTION(plan_curves) {
  PyObject *object, *control, *weights, *out, *tangents;
  application job = {0};
  int threads;
  if (!PyArg_ParseTuple(arguments, "OpiOOOOi", &object, &job.is_single, &job.dim, &control,
                        &weights, &out, &tangents, &threads))
    return NULL;
  btp_call call = {0};
  const btp_type type = btp_real(job.is_single);
  const btp_handle plan = btp_unwrap(&call, object, BTP_PLAN);
  const size_t dim = (size_t)job.dim;
  job.u = plan.object;
  job.control =
      btp_rows(&call, control, "control", type, btp_product(plan.controls, dim), &job.curves);
  job.weights = btp_optional_input(&call, weights, "weights", type, job.curves * plan.controls);
  const size_t count = btp_product(job.curves, plan.samples);
  job.points = btp_output(&call, out, "out", type, btp_product(count, dim));
  job.directions = btp_optional_output(&call, tangents, "tangents", type, btp_product(count, dim));
  btp_run_in_slices(&call, apply_to_curves, &job, count, dim, threads);
  return btp_finish_with_none(&call);
}

static batten_status apply_to_grid(const void *context, const batten_options *options) {
  const application *job = context;
  return BTP_EITHER(job->is_single, batten_plan_eval_grid, job->u, job->v, job->dim, job->control,
                    job->weights, job->points, job->directions, options);
}

BTP_FUNCTION(plan_grid) {
  PyObject *u_object, *v_object, *control, *weights, *out, *normals;
  application job = {0};
  int threads;
  if (!PyArg_ParseTuple(arguments, "OOpiOOOOi", &u_object, &v_object, &job.is_single, &job.dim,
                        &control, &weights, &out, &normals, &threads))
    return NULL;
  btp_call call = {0};
  const btp_type type = btp_real(job.is_single);
  const btp_handle u = btp_unwrap(&call, u_object, BTP_PLAN);
  const btp_handle v = btp_unwrap(&call, v_object, BTP_PLAN);
  const size_t dim = (size_t)job.dim;
  const size_t controls = btp_product(u.controls, v.controls);
  const size_t count = btp_product(u.samples, v.samples);
  job.u = u.object;
  job.v = v.object;
  job.control = btp_input(&call, control, "control", type, btp_product(controls, dim));
  job.weights = btp_optional_input(&call, weights, "weights", type, controls);
  job.points = btp_output(&call, out, "out", type, btp_product(count, dim));
  job.directions = btp_optional_output(&call, normals, "normals", type, btp_product(count, 3));
  btp_run_in_slices(&call, apply_to_grid, &job, u.samples, btp_product(v.samples, dim), threads);
  return btp_finish_with_none(&call);
}

PyMethodDef btp_plan_functions[] = {
    BTP_ENTRY(create_plan), BTP_ENTRY(plan_curves), BTP_ENTRY(plan_grid), {0}};
