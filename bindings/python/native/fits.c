/* Curves and surfaces through, or near, given points. */
#include "module.h"

/* From the tuple (dim, points, parameters or None, spacing). */
static batten_data take_data(btp_call *call, PyObject *tuple) {
  batten_data data = {0};
  PyObject *points, *parameters;
  int spacing;
  if (call->failed || !PyArg_ParseTuple(tuple, "iOOi", &data.dim, &points, &parameters, &spacing)) {
    call->failed = true;
    return data;
  }
  data.spacing = (batten_spacing)spacing;
  data.points = btp_rows(call, points, "points", BTP_DOUBLE, (size_t)data.dim, &data.count);
  data.parameters = btp_optional_input(call, parameters, "parameters", BTP_DOUBLE, data.count);
  return data;
}

static const double *take_weights(btp_call *call, PyObject *weights, size_t count) {
  return btp_optional_input(call, weights, "weights", BTP_DOUBLE, count);
}

BTP_FUNCTION(interpolate) {
  PyObject *tuple, *tangents;
  int degree, ends;
  if (!PyArg_ParseTuple(arguments, "O!iiO", &PyTuple_Type, &tuple, &degree, &ends, &tangents))
    return NULL;
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  const batten_interpolation how = {.degree = degree,
                                    .ends = (batten_ends)ends,
                                    .tangents =
                                        btp_optional_input(&call, tangents, "tangents", BTP_DOUBLE,
                                                           btp_product(2, (size_t)data.dim))};
  batten_curve *curve = NULL;
  BTP_RUN(&call, batten_curve_interpolate(&data, &how, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(interpolate_locally) {
  /* In the order of LocalMethod in batten/_fits.py. */
  static batten_status (*const methods[])(const batten_data *, int, batten_curve **) = {
      batten_curve_catmull_rom, batten_curve_monotone, batten_curve_akima,
      batten_curve_modified_akima};
  PyObject *tuple;
  int method, closed;
  if (!PyArg_ParseTuple(arguments, "O!ip", &PyTuple_Type, &tuple, &method, &closed))
    return NULL;
  if ((size_t)method >= sizeof methods / sizeof *methods)
    return PyErr_Format(PyExc_ValueError, "there is no method %d", method);
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  batten_curve *curve = NULL;
  BTP_RUN(&call, methods[method](&data, closed, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(hermite) {
  PyObject *tuple, *array;
  if (!PyArg_ParseTuple(arguments, "O!O", &PyTuple_Type, &tuple, &array))
    return NULL;
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  const double *tangents =
      btp_input(&call, array, "tangents", BTP_DOUBLE, data.count * (size_t)data.dim);
  batten_curve *curve = NULL;
  BTP_RUN(&call, batten_curve_hermite(&data, tangents, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(fit) {
  PyObject *tuple, *array, *axis_tuple;
  int closed;
  if (!PyArg_ParseTuple(arguments, "O!OO!p", &PyTuple_Type, &tuple, &array, &PyTuple_Type,
                        &axis_tuple, &closed))
    return NULL;
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  const double *weights = take_weights(&call, array, data.count);
  const batten_axis axis = btp_axis(&call, axis_tuple);
  batten_curve *curve = NULL;
  BTP_RUN(&call, closed ? batten_curve_fit_closed(&data, weights, &axis, &curve)
                        : batten_curve_fit(&data, weights, &axis, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(fit_within) {
  PyObject *tuple, *array;
  int degree, closed;
  double tolerance;
  if (!PyArg_ParseTuple(arguments, "O!Oipd", &PyTuple_Type, &tuple, &array, &degree, &closed,
                        &tolerance))
    return NULL;
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  const double *weights = take_weights(&call, array, data.count);
  batten_curve *curve = NULL;
  BTP_RUN(&call, batten_curve_fit_within(&data, weights, degree, closed, tolerance, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

BTP_FUNCTION(smooth) {
  PyObject *tuple, *array;
  int closed, cross_validates;
  double penalty;
  if (!PyArg_ParseTuple(arguments, "O!Oppd", &PyTuple_Type, &tuple, &array, &closed,
                        &cross_validates, &penalty))
    return NULL;
  if (penalty < 0)
    return PyErr_Format(PyExc_ValueError, "the penalty is negative");
  btp_call call = {0};
  const batten_data data = take_data(&call, tuple);
  const double *weights = take_weights(&call, array, data.count);
  batten_curve *curve = NULL;
  BTP_RUN(&call,
          batten_curve_smooth(&data, weights, closed,
                              cross_validates ? BATTEN_CROSS_VALIDATE : penalty, NULL, &curve));
  return btp_finish(&call) ? btp_wrap_curve(curve) : NULL;
}

/* From the tuple (count, parameters or None, spacing, degree, ends). */
static batten_grid_axis take_grid_axis(btp_call *call, PyObject *tuple) {
  batten_grid_axis axis = {0};
  Py_ssize_t count;
  PyObject *parameters;
  int spacing, ends;
  if (call->failed ||
      !PyArg_ParseTuple(tuple, "nOiii", &count, &parameters, &spacing, &axis.degree, &ends)) {
    call->failed = true;
    return axis;
  }
  axis.count = (size_t)count;
  axis.spacing = (batten_spacing)spacing;
  axis.ends = (batten_ends)ends;
  axis.parameters = btp_optional_input(call, parameters, "parameters", BTP_DOUBLE, axis.count);
  return axis;
}

BTP_FUNCTION(interpolate_surface) {
  PyObject *u_tuple, *v_tuple, *array;
  int dim;
  if (!PyArg_ParseTuple(arguments, "O!O!iO", &PyTuple_Type, &u_tuple, &PyTuple_Type, &v_tuple, &dim,
                        &array))
    return NULL;
  btp_call call = {0};
  const batten_grid_axis u = take_grid_axis(&call, u_tuple);
  const batten_grid_axis v = take_grid_axis(&call, v_tuple);
  const double *points = btp_input(&call, array, "points", BTP_DOUBLE,
                                   btp_product(btp_product(u.count, v.count), (size_t)dim));
  batten_surface *surface = NULL;
  BTP_RUN(&call, batten_surface_interpolate(&u, &v, dim, points, &surface));
  return btp_finish(&call) ? btp_wrap_surface(surface) : NULL;
}

BTP_FUNCTION(fit_surface) {
  PyObject *points, *parameters, *array, *u_tuple, *v_tuple;
  batten_scattered_data data = {0};
  double penalty;
  if (!PyArg_ParseTuple(arguments, "iOOOO!O!d", &data.dim, &points, &parameters, &array,
                        &PyTuple_Type, &u_tuple, &PyTuple_Type, &v_tuple, &penalty))
    return NULL;
  btp_call call = {0};
  data.points = btp_rows(&call, points, "points", BTP_DOUBLE, (size_t)data.dim, &data.count);
  data.parameters = btp_input(&call, parameters, "parameters", BTP_DOUBLE, 2 * data.count);
  const double *weights = take_weights(&call, array, data.count);
  const batten_axis u = btp_axis(&call, u_tuple);
  const batten_axis v = btp_axis(&call, v_tuple);
  batten_surface *surface = NULL;
  BTP_RUN(&call, batten_surface_fit(&data, weights, &u, &v, penalty, &surface));
  return btp_finish(&call) ? btp_wrap_surface(surface) : NULL;
}

PyMethodDef btp_fit_functions[] = {BTP_ENTRY(interpolate),
                                   BTP_ENTRY(interpolate_locally),
                                   BTP_ENTRY(hermite),
                                   BTP_ENTRY(fit),
                                   BTP_ENTRY(fit_within),
                                   BTP_ENTRY(smooth),
                                   BTP_ENTRY(interpolate_surface),
                                   BTP_ENTRY(fit_surface),
                                   {0}};
