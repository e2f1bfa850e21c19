/* The extension's functions, a table for each file. batten/_native.pyi has their signatures. */
#ifndef BT_PYTHON_MODULE_H
#define BT_PYTHON_MODULE_H

#include "handle.h"

extern PyMethodDef btp_evaluation_functions[], btp_fit_functions[], btp_measure_functions[],
    btp_plan_functions[], btp_spline_functions[], btp_subdivision_functions[],
    btp_tessellation_functions[];

/* Heads the definition of a function, whose positional `arguments` are a tuple. */
#define BTP_FUNCTION(name) static PyObject *name(PyObject *Py_UNUSED(module), PyObject *arguments)

#define BTP_ENTRY(name)                                                                            \
  { #name, name, METH_VARARGS, NULL }

/* Calls `function` or its twin for floats, whose arrays must be given as void pointers. */
#define BTP_EITHER(is_single, function, ...)                                                       \
  ((is_single) ? function##_f32(__VA_ARGS__) : function(__VA_ARGS__))

static inline btp_type btp_real(int is_single) { return is_single ? BTP_FLOAT : BTP_DOUBLE; }

#endif
