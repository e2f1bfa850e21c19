/* Making curves and surfaces, and reading their data back. */
#include "module.h"

BTP_FUNCTION(create_curve) {
  PyObject *axis, *points, *weights;
  batten_curve_desc desc = {0};
  if (!PyArg_ParseTuple(arguments, "O!iOO", &PyTuple_Type, &axis, &desc.dim, &points, &weights))
    return NULL;
  btp_call call = {0};
  desc.u = btp_axis(&call, axis);
  const size_t values = btp_product(desc.u.count, (size_t)desc.dim);
  desc.points = btp_input(&call, points, "points", BTP_DOUBLE, values);
  desc.weights = btp_optional_input(&call, weights, "weights", BTP_DOUBLE, desc.u.count);
  batten_curve *curve = NULL;
  BTP_RUN(&call, batten_curve_create(&desc, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(create_surface) {
  PyObject *u, *v, *points, *weights;
  batten_surface_desc desc = {0};
  if (!PyArg_ParseTuple(arguments, "O!O!iOO", &PyTuple_Type, &u, &PyTuple_Type, &v, &desc.dim,
                        &points, &weights))
    return NULL;
  btp_call call = {0};
  desc.u = btp_axis(&call, u);
  desc.v = btp_axis(&call, v);
  const size_t count = btp_product(desc.u.count, desc.v.count);
  desc.points =
      btp_input(&call, points, "points", BTP_DOUBLE, btp_product(count, (size_t)desc.dim));
  desc.weights = btp_optional_input(&call, weights, "weights", BTP_DOUBLE, count);
  batten_surface *surface = NULL;
  BTP_RUN(&call, batten_surface_create(&desc, &surface));
  return btp_finish(&call) ? btp_wrap_surface(surface) : NULL;
}

static PyObject *lend_doubles(PyObject *owner, const double *values, size_t count) {
  return btp_lend(owner, values, count * sizeof *values);
}

static PyObject *describe_axis(PyObject *owner, const batten_axis *axis) {
  return Py_BuildValue("inNi", axis->degree, (Py_ssize_t)axis->count,
                       lend_doubles(owner, axis->knots, axis->knot_count), (int)axis->outside);
}

BTP_FUNCTION(describe) {
  PyObject *owner;
  if (!PyArg_ParseTuple(arguments, "O", &owner))
    return NULL;
  btp_call call = {0};
  const btp_handle shape = btp_unwrap_shape(&call, owner);
  if (!btp_finish(&call))
    return NULL;
  if (shape.kind == BTP_CURVE) {
    const batten_curve_desc desc = batten_curve_describe(shape.object);
    return Py_BuildValue("[N]NN", describe_axis(owner, &desc.u),
                         lend_doubles(owner, desc.points, desc.u.count * shape.dim),
                         lend_doubles(owner, desc.weights, desc.u.count));
  }
  const batten_surface_desc desc = batten_surface_describe(shape.object);
  const size_t count = desc.u.count * desc.v.count;
  return Py_BuildValue("[NN]NN", describe_axis(owner, &desc.u), describe_axis(owner, &desc.v),
                       lend_doubles(owner, desc.points, count * shape.dim),
                       lend_doubles(owner, desc.weights, count));
}

PyMethodDef btp_spline_functions[] = {
    BTP_ENTRY(create_curve), BTP_ENTRY(create_surface), BTP_ENTRY(describe), {0}};
