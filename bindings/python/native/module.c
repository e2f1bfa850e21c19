/* batten._native: the C library, one call at a time. It trusts no argument. */
#include "module.h"

static PyMethodDef *const tables[] = {btp_evaluation_functions,  btp_fit_functions,
                                      btp_measure_functions,     btp_plan_functions,
                                      btp_spline_functions,      btp_subdivision_functions,
                                      btp_tessellation_functions};

static bool fill(PyObject *module) {
  for (size_t i = 0; i < sizeof tables / sizeof(PyMethodDef *); i++)
    if (PyModule_AddFunctions(module, tables[i]) != 0)
      return false;
  btp_unsupported_error = PyErr_NewExceptionWithDoc(
      "batten.UnsupportedError", "The input is valid, but beyond a limit, this build or this CPU.",
      PyExc_ValueError, NULL);
  return btp_unsupported_error &&
         PyModule_AddObjectRef(module, "UnsupportedError", btp_unsupported_error) == 0 &&
         PyModule_AddStringConstant(module, "version", batten_version()) == 0 &&
         PyModule_AddStringConstant(module, "missing_libraries", BT_MISSING_LIBRARIES) == 0 &&
         btp_add_handle_type(module);
}

PyMODINIT_FUNC PyInit__native(void) {
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "batten._native", .m_size = -1};
  PyObject *module = PyModule_Create(&definition);
  if (module && !fill(module))
    Py_CLEAR(module);
  return module;
}
