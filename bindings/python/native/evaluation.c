/* Calls that turn an array of parameters into arrays of values. */
#include "interrupt.h"
#include "module.h"

/* In the order of Quantity in batten/_evaluation.py. */
typedef enum {
  CURVE_POINTS,
  CURVE_TANGENTS,
  CURVE_CURVATURE,
  FRENET_FRAMES,
  MINIMAL_FRAMES,
  RULER_POINTS,
  SURFACE_POINTS,
  SURFACE_CURVATURE,
  QUANTITY_COUNT
} quantity;

static const struct {
  btp_kind kind;
  size_t width; /* the values for each parameter; 0: those of a point */
} quantities[QUANTITY_COUNT] = {
    [CURVE_POINTS] = {BTP_CURVE, 0},     [CURVE_TANGENTS] = {BTP_CURVE, 0},
    [CURVE_CURVATURE] = {BTP_CURVE, 2},  [FRENET_FRAMES] = {BTP_CURVE, 9},
    [MINIMAL_FRAMES] = {BTP_FRAMES, 9},  [RULER_POINTS] = {BTP_RULER, 0},
    [SURFACE_POINTS] = {BTP_SURFACE, 0}, [SURFACE_CURVATURE] = {BTP_SURFACE, 2}};

/* A rational derivative takes time in proportion to its order, and Ctrl-C waits for one point. */
enum { MAX_ORDER = 1000 };

typedef struct {
  int wanted, is_single, order_u, order_v;
  const void *object, *u, *v;
  size_t count, v_count;
  void *out, *normals;
} evaluation;

static batten_status evaluate_slice(const void *context, const batten_options *options) {
  const evaluation *job = context;
#define AT_PARAMETERS(function, ...)                                                               \
  BTP_EITHER(job->is_single, function, job->object, job->u, job->count, job->out, __VA_ARGS__)
  switch ((quantity)job->wanted) {
  case CURVE_POINTS:
    if (job->order_u == 0)
      return AT_PARAMETERS(batten_curve_eval, options);
    return BTP_EITHER(job->is_single, batten_curve_eval_derivative, job->object, job->order_u,
                      job->u, job->count, job->out, options);
  case CURVE_TANGENTS: return AT_PARAMETERS(batten_curve_tangents, options);
  case CURVE_CURVATURE: return AT_PARAMETERS(batten_curve_curvature, options);
  case FRENET_FRAMES: return AT_PARAMETERS(batten_curve_frenet_frames, options);
  case MINIMAL_FRAMES: return AT_PARAMETERS(batten_frames_eval, options);
  case RULER_POINTS: return AT_PARAMETERS(batten_ruler_eval, options);
  case SURFACE_POINTS:
    if (job->order_u == 0 && job->order_v == 0)
      return AT_PARAMETERS(batten_surface_eval, job->normals, options);
    if (job->normals)
      return batten_set_error(BATTEN_INVALID, "normals come with points, not with derivatives");
    return BTP_EITHER(job->is_single, batten_surface_eval_derivative, job->object, job->order_u,
                      job->order_v, job->u, job->count, job->out, options);
  default: return AT_PARAMETERS(batten_surface_curvature, options);
  }
#undef AT_PARAMETERS
}

BTP_FUNCTION(evaluate) {
  PyObject *object, *parameters, *out, *normals = Py_None;
  evaluation job = {0};
  int threads;
  if (!PyArg_ParseTuple(arguments, "iOpOOi|iiO", &job.wanted, &object, &job.is_single, &parameters,
                        &out, &threads, &job.order_u, &job.order_v, &normals))
    return NULL;
  if (job.wanted < 0 || job.wanted >= QUANTITY_COUNT)
    return PyErr_Format(PyExc_ValueError, "there is no quantity %d", job.wanted);
  if (job.order_u > MAX_ORDER || job.order_v > MAX_ORDER)
    return PyErr_Format(btp_unsupported_error, "nu is above the limit of %d", MAX_ORDER);
  btp_call call = {0};
  const btp_type type = btp_real(job.is_single);
  const btp_handle handle = btp_unwrap(&call, object, quantities[job.wanted].kind);
  const size_t width = quantities[job.wanted].width ? quantities[job.wanted].width : handle.dim;
  job.object = handle.object;
  job.u = btp_rows(&call, parameters, "parameters", type, handle.directions, &job.count);
  job.out = btp_output(&call, out, "out", type, btp_product(job.count, width));
  job.normals = btp_optional_output(&call, normals, "normals", type, btp_product(job.count, 3));
  const size_t orders = job.order_u > 0 ? (size_t)job.order_u + 1 : 1;
  btp_run_in_slices(&call, evaluate_slice, &job, job.count, btp_product(width, orders), threads);
  return btp_finish_with_none(&call);
}

static batten_status evaluate_rows(const void *context, const batten_options *options) {
  const evaluation *job = context;
  return BTP_EITHER(job->is_single, batten_surface_eval_grid, job->object, job->u, job->count,
                    job->v, job->v_count, job->out, job->normals, options);
}

BTP_FUNCTION(evaluate_grid) {
  PyObject *object, *u, *v, *out, *normals;
  evaluation job = {0};
  int threads;
  if (!PyArg_ParseTuple(arguments, "OpOOOOi", &object, &job.is_single, &u, &v, &out, &normals,
                        &threads))
    return NULL;
  btp_call call = {0};
  const btp_type type = btp_real(job.is_single);
  const btp_handle surface = btp_unwrap(&call, object, BTP_SURFACE);
  job.object = surface.object;
  job.u = btp_rows(&call, u, "u", type, 1, &job.count);
  job.v = btp_rows(&call, v, "v", type, 1, &job.v_count);
  const size_t count = btp_product(job.count, job.v_count);
  job.out = btp_output(&call, out, "out", type, btp_product(count, surface.dim));
  job.normals = btp_optional_output(&call, normals, "normals", type, btp_product(count, 3));
  btp_run_in_slices(&call, evaluate_rows, &job, job.count, btp_product(job.v_count, surface.dim),
                    threads);
  return btp_finish_with_none(&call);
}

PyMethodDef btp_evaluation_functions[] = {BTP_ENTRY(evaluate), BTP_ENTRY(evaluate_grid), {0}};
