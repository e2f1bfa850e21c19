#include "call.h"

PyObject *btp_unsupported_error;

size_t btp_product(size_t a, size_t b) { return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b; }

static size_t size_of(btp_type type) {
  return type == BTP_DOUBLE ? sizeof(double) : type == BTP_BYTE ? 1 : sizeof(float);
}

static bool has_type(const Py_buffer *view, btp_type type) {
  const char *format = view->format ? view->format : "B";
  if (*format == '@' || *format == '=' || *format == (PY_LITTLE_ENDIAN ? '<' : '>'))
    format++;
  return format[0] == (char)type && format[1] == '\0' && (size_t)view->itemsize == size_of(type);
}

static bool overlap(const Py_buffer *a, const Py_buffer *b) {
  const uintptr_t a_start = (uintptr_t)a->buf;
  const uintptr_t b_start = (uintptr_t)b->buf;
  return a->len > 0 && b->len > 0 && a_start < b_start + (uintptr_t)b->len &&
         b_start < a_start + (uintptr_t)a->len;
}

static void *refuse(btp_call *call, PyObject *exception, const char *name, const char *cause) {
  PyErr_Format(exception, "%s %s", name, cause);
  call->failed = true;
  return NULL;
}

static const Py_buffer *borrow(btp_call *call, PyObject *array, const char *name, btp_type type,
                               bool is_output) {
  if (call->failed)
    return NULL;
  Py_buffer *view = call->arrays + call->array_count;
  if (PyObject_GetBuffer(array, view, PyBUF_RECORDS_RO) != 0) {
    call->failed = true;
    return NULL;
  }
  call->is_output[call->array_count++] = is_output;
  if (!has_type(view, type))
    return refuse(call, PyExc_TypeError, name, "has the wrong type of element");
  if (!PyBuffer_IsContiguous(view, 'C'))
    return refuse(call, PyExc_ValueError, name, "is not C-contiguous");
  if (view->len > 0 && (uintptr_t)view->buf % size_of(type) != 0)
    return refuse(call, PyExc_ValueError, name, "is not aligned");
  if (is_output && view->readonly)
    return refuse(call, PyExc_ValueError, name, "is read-only");
  for (int i = 0; i + 1 < call->array_count; i++)
    if ((is_output || call->is_output[i]) && overlap(view, call->arrays + i))
      return refuse(call, PyExc_ValueError, name, "overlaps another argument");
  return view;
}

static void *memory_of(btp_call *call, const Py_buffer *view, const char *name, size_t count) {
  if (!view)
    return NULL;
  const size_t found = (size_t)(view->len / view->itemsize);
  if (found == count)
    return view->buf;
  PyErr_Format(PyExc_ValueError, "%s has %zu values, and needs %zu", name, found, count);
  call->failed = true;
  return NULL;
}

const void *btp_input(btp_call *call, PyObject *array, const char *name, btp_type type,
                      size_t count) {
  return memory_of(call, borrow(call, array, name, type, false), name, count);
}

const void *btp_optional_input(btp_call *call, PyObject *array, const char *name, btp_type type,
                               size_t count) {
  return array == Py_None ? NULL : btp_input(call, array, name, type, count);
}

void *btp_output(btp_call *call, PyObject *array, const char *name, btp_type type, size_t count) {
  return memory_of(call, borrow(call, array, name, type, true), name, count);
}

void *btp_optional_output(btp_call *call, PyObject *array, const char *name, btp_type type,
                          size_t count) {
  return array == Py_None ? NULL : btp_output(call, array, name, type, count);
}

const void *btp_rows(btp_call *call, PyObject *array, const char *name, btp_type type, size_t width,
                     size_t *rows) {
  *rows = 0;
  const Py_buffer *view = borrow(call, array, name, type, false);
  if (!view)
    return NULL;
  if (width == 0)
    return refuse(call, PyExc_ValueError, name, "has rows of no values");
  *rows = (size_t)(view->len / view->itemsize) / width;
  return memory_of(call, view, name, *rows * width);
}

batten_axis btp_axis(btp_call *call, PyObject *tuple) {
  batten_axis axis = {0};
  Py_ssize_t count;
  PyObject *knots;
  int outside;
  if (call->failed || !PyArg_ParseTuple(tuple, "inOi", &axis.degree, &count, &knots, &outside)) {
    call->failed = true;
    return axis;
  }
  if (count < 0)
    refuse(call, PyExc_ValueError, "the number of control points", "is negative");
  axis.count = (size_t)count;
  axis.outside = (batten_outside)outside;
  if (knots != Py_None)
    axis.knots = btp_rows(call, knots, "knots", BTP_DOUBLE, 1, &axis.knot_count);
  return axis;
}

PyObject *btp_text(const char *text) {
  if (!text)
    return Py_NewRef(Py_None);
  return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace");
}

static PyObject *exception_for(batten_status status) {
  switch (status) {
  case BATTEN_NO_MEMORY: return PyExc_MemoryError;
  case BATTEN_UNSUPPORTED: return btp_unsupported_error;
  case BATTEN_IO: return PyExc_OSError;
  default: return PyExc_ValueError;
  }
}

void btp_check(btp_call *call, batten_status status) {
  if (status == BATTEN_OK)
    return;
  call->failed = true;
  if (PyErr_Occurred()) /* by a signal handler, which stopped the job */
    return;
  PyObject *message = btp_text(batten_last_error());
  if (message)
    PyErr_SetObject(exception_for(status), message);
  Py_XDECREF(message);
}

bool btp_finish(btp_call *call) {
  while (call->array_count > 0)
    PyBuffer_Release(call->arrays + --call->array_count);
  return !call->failed;
}

PyObject *btp_finish_with_none(btp_call *call) {
  return btp_finish(call) ? Py_NewRef(Py_None) : NULL;
}
