#include "handle.h"

typedef struct {
  PyObject base;
  btp_handle handle;
} handle_object;

static PyTypeObject *handle_type;

static void destroy(const btp_handle *handle) {
  switch (handle->kind) {
  case BTP_CURVE: batten_curve_destroy(handle->object); break;
  case BTP_SURFACE: batten_surface_destroy(handle->object); break;
  case BTP_PLAN: batten_plan_destroy(handle->object); break;
  case BTP_RULER: batten_ruler_destroy(handle->object); break;
  case BTP_FRAMES: batten_frames_destroy(handle->object); break;
  case BTP_PROJECTOR: batten_projector_destroy(handle->object); break;
  case BTP_SUBDIVISION: batten_subdivision_destroy(handle->object); break;
  case BTP_POLYLINE: batten_polyline_destroy(handle->object); break;
  case BTP_MESH: batten_mesh_destroy(handle->object); break;
  case BTP_MEMORY: break;
  }
}

static void deallocate(PyObject *self) {
  const btp_handle *handle = &((handle_object *)self)->handle;
  PyTypeObject *type = Py_TYPE(self);
  destroy(handle);
  Py_XDECREF(handle->owner);
  PyObject_Free(self);
  Py_DECREF(type);
}

static int get_buffer(PyObject *self, Py_buffer *view, int flags) {
  const btp_handle *handle = &((handle_object *)self)->handle;
  if (handle->kind == BTP_MEMORY)
    return PyBuffer_FillInfo(view, self, handle->object, (Py_ssize_t)handle->bytes,
                             !handle->is_writable, flags);
  view->obj = NULL;
  PyErr_SetString(PyExc_TypeError, "this handle is not an array");
  return -1;
}

bool btp_add_handle_type(PyObject *module) {
  static PyType_Slot slots[] = {{Py_tp_dealloc, (void *)deallocate},
                                {Py_bf_getbuffer, (void *)get_buffer},
                                {Py_tp_doc, "An object of the C library."},
                                {0, NULL}};
  static PyType_Spec spec = {.name = "batten._native.Handle",
                             .basicsize = sizeof(handle_object),
                             .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION |
                                      Py_TPFLAGS_IMMUTABLETYPE,
                             .slots = slots};
  handle_type = (PyTypeObject *)PyType_FromSpec(&spec);
  return handle_type && PyModule_AddType(module, handle_type) == 0;
}

PyObject *btp_wrap(btp_handle handle) {
  PyObject *self = PyType_GenericAlloc(handle_type, 0);
  if (!self) {
    destroy(&handle);
    return NULL;
  }
  Py_XINCREF(handle.owner);
  ((handle_object *)self)->handle = handle;
  return self;
}

PyObject *btp_wrap_curve(batten_curve *curve) {
  const size_t dim = (size_t)batten_curve_describe(curve).dim;
  return btp_wrap((btp_handle){BTP_CURVE, curve, .dim = dim, .directions = 1});
}

PyObject *btp_wrap_surface(batten_surface *surface) {
  const size_t dim = (size_t)batten_surface_describe(surface).dim;
  return btp_wrap((btp_handle){BTP_SURFACE, surface, .dim = dim, .directions = 2});
}

PyObject *btp_lend(PyObject *owner, const void *start, size_t bytes) {
  if (!start)
    return Py_NewRef(Py_None);
  return btp_wrap((btp_handle){BTP_MEMORY, (void *)start, owner, .bytes = bytes});
}

PyObject *btp_lend_writable(PyObject *owner, void *start, size_t bytes) {
  if (!start || bytes == 0)
    return PyByteArray_FromStringAndSize(NULL, 0);
  return btp_wrap((btp_handle){BTP_MEMORY, start, owner, .bytes = bytes, .is_writable = true});
}

static bool is_kind(PyObject *object, btp_kind kind) {
  return Py_TYPE(object) == handle_type && ((handle_object *)object)->handle.kind == kind;
}

btp_handle btp_unwrap(btp_call *call, PyObject *object, btp_kind kind) {
  if (call->failed)
    return (btp_handle){0};
  if (is_kind(object, kind))
    return ((handle_object *)object)->handle;
  PyErr_SetString(PyExc_TypeError, "a handle of another kind is needed");
  call->failed = true;
  return (btp_handle){0};
}

btp_handle btp_unwrap_shape(btp_call *call, PyObject *object) {
  return btp_unwrap(call, object, is_kind(object, BTP_SURFACE) ? BTP_SURFACE : BTP_CURVE);
}
