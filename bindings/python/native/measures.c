/* Lengths, boxes, closest points, frames, continuity and polylines. */
#include "interrupt.h"
#include "module.h"

BTP_FUNCTION(length) {
  PyObject *object;
  double from, to, accuracy;
  if (!PyArg_ParseTuple(arguments, "Oddd", &object, &from, &to, &accuracy))
    return NULL;
  btp_call call = {0};
  const btp_handle curve = btp_unwrap(&call, object, BTP_CURVE);
  double result = 0;
  BTP_RUN(&call, batten_curve_length(curve.object, from, to, accuracy, &result));
  return btp_finish(&call) ? PyFloat_FromDouble(result) : NULL;
}

BTP_FUNCTION(bounds) {
  PyObject *object, *out;
  double accuracy;
  if (!PyArg_ParseTuple(arguments, "OdO", &object, &accuracy, &out))
    return NULL;
  btp_call call = {0};
  const btp_handle shape = btp_unwrap_shape(&call, object);
  double *low = btp_output(&call, out, "out", BTP_DOUBLE, 2 * shape.dim);
  BTP_RUN(&call, shape.kind == BTP_CURVE
                     ? batten_curve_bounds(shape.object, accuracy, low, low + shape.dim)
                     : batten_surface_bounds(shape.object, accuracy, low, low + shape.dim));
  return btp_finish_with_none(&call);
}

BTP_FUNCTION(continuity) {
  PyObject *object;
  double u, tolerance;
  if (!PyArg_ParseTuple(arguments, "Odd", &object, &u, &tolerance))
    return NULL;
  btp_call call = {0};
  const btp_handle curve = btp_unwrap(&call, object, BTP_CURVE);
  batten_continuity found = {0};
  BTP_RUN(&call, batten_curve_continuity(curve.object, u, tolerance, &found));
  return btp_finish(&call) ? Py_BuildValue("ii", found.parametric, found.geometric) : NULL;
}

BTP_FUNCTION(create_ruler) {
  PyObject *object;
  double accuracy;
  if (!PyArg_ParseTuple(arguments, "Od", &object, &accuracy))
    return NULL;
  btp_call call = {0};
  const btp_handle curve = btp_unwrap(&call, object, BTP_CURVE);
  batten_ruler *ruler = NULL;
  batten_curve *parameters = NULL;
  BTP_RUN(&call, batten_ruler_create(curve.object, accuracy, &ruler));
  if (ruler) {
    const batten_curve_desc desc = batten_curve_describe(batten_ruler_parameters(ruler));
    BTP_RUN(&call, batten_curve_create(&desc, &parameters));
  }
  if (!btp_finish(&call)) {
    batten_ruler_destroy(ruler);
    return NULL;
  }
  const double total = batten_ruler_length(ruler);
  const btp_handle handle = {BTP_RULER, ruler, object, .dim = curve.dim, .directions = 1};
  return Py_BuildValue("NNd", btp_wrap(handle), btp_wrap_curve(parameters), total);
}

BTP_FUNCTION(create_frames) {
  PyObject *object, *array;
  double accuracy;
  if (!PyArg_ParseTuple(arguments, "OOd", &object, &array, &accuracy))
    return NULL;
  btp_call call = {0};
  const btp_handle curve = btp_unwrap(&call, object, BTP_CURVE);
  const double *normal = btp_optional_input(&call, array, "normal", BTP_DOUBLE, 3);
  batten_frames *frames = NULL;
  BTP_RUN(&call, batten_frames_create(curve.object, normal, accuracy, &frames));
  if (!btp_finish(&call))
    return NULL;
  return btp_wrap((btp_handle){BTP_FRAMES, frames, object, .directions = 1});
}

BTP_FUNCTION(create_projector) {
  PyObject *object;
  double accuracy;
  if (!PyArg_ParseTuple(arguments, "Od", &object, &accuracy))
    return NULL;
  btp_call call = {0};
  const btp_handle shape = btp_unwrap_shape(&call, object);
  batten_projector *projector = NULL;
  BTP_RUN(&call, shape.kind == BTP_CURVE
                     ? batten_projector_create_curve(shape.object, accuracy, &projector)
                     : batten_projector_create_surface(shape.object, accuracy, &projector));
  if (!btp_finish(&call))
    return NULL;
  return btp_wrap((btp_handle){BTP_PROJECTOR, projector, object, .dim = shape.dim,
                               .directions = shape.directions});
}

typedef struct {
  const batten_projector *projector;
  const double *points;
  size_t count;
  double *parameters, *distances;
} projection;

static batten_status project_slice(const void *context, const batten_options *options) {
  const projection *job = context;
  return batten_projector_closest(job->projector, job->points, job->count, job->parameters,
                                  job->distances, options);
}

BTP_FUNCTION(closest) {
  enum { SEARCH_COST = 10000 }; /* a search takes microseconds */
  PyObject *object, *points, *parameters, *distances;
  int threads;
  if (!PyArg_ParseTuple(arguments, "OOOOi", &object, &points, &parameters, &distances, &threads))
    return NULL;
  btp_call call = {0};
  const btp_handle projector = btp_unwrap(&call, object, BTP_PROJECTOR);
  projection job = {.projector = projector.object};
  job.points = btp_rows(&call, points, "points", BTP_DOUBLE, projector.dim, &job.count);
  job.parameters =
      btp_output(&call, parameters, "parameters", BTP_DOUBLE, job.count * projector.directions);
  job.distances = btp_output(&call, distances, "distances", BTP_DOUBLE, job.count);
  btp_run_in_slices(&call, project_slice, &job, job.count, SEARCH_COST, threads);
  return btp_finish_with_none(&call);
}

BTP_FUNCTION(flatten) {
  PyObject *object;
  batten_flatten_options options = {0};
  Py_ssize_t max_segments;
  if (!PyArg_ParseTuple(arguments, "Oddn", &object, &options.tolerance, &options.angle,
                        &max_segments))
    return NULL;
  if (max_segments < 0)
    return PyErr_Format(PyExc_ValueError, "max_segments is negative");
  options.max_segments = (size_t)max_segments;
  btp_call call = {0};
  const btp_handle curve = btp_unwrap(&call, object, BTP_CURVE);
  batten_polyline *line = NULL;
  BTP_RUN(&call, batten_curve_flatten(curve.object, &options, &line));
  if (!btp_finish(&call) || !line)
    return NULL;
  PyObject *owner = btp_wrap((btp_handle){.kind = BTP_POLYLINE, .object = line});
  if (!owner)
    return NULL;
  const size_t bytes = line->count * sizeof(double);
  PyObject *result = Py_BuildValue("NN", btp_lend_writable(owner, line->points, bytes * curve.dim),
                                   btp_lend_writable(owner, line->parameters, bytes));
  Py_DECREF(owner);
  return result;
}

PyMethodDef btp_measure_functions[] = {
    BTP_ENTRY(length),       BTP_ENTRY(bounds),        BTP_ENTRY(continuity),
    BTP_ENTRY(create_ruler), BTP_ENTRY(create_frames), BTP_ENTRY(create_projector),
    BTP_ENTRY(closest),      BTP_ENTRY(flatten),       {0}};
