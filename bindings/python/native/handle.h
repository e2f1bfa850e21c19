/* The library's objects as Python's. None of them changes once it is made, so threads may share
 * them without the GIL. */
#ifndef BT_PYTHON_HANDLE_H
#define BT_PYTHON_HANDLE_H

#include "call.h"

typedef enum {
  BTP_CURVE,
  BTP_SURFACE,
  BTP_PLAN,
  BTP_RULER,
  BTP_FRAMES,
  BTP_PROJECTOR,
  BTP_SUBDIVISION,
  BTP_POLYLINE,
  BTP_MESH,
  BTP_MEMORY /* a part of its owner, which it lends through the buffer protocol */
} btp_kind;

typedef struct {
  btp_kind kind;
  void *object;
  PyObject *owner; /* what the object refers to, or NULL */
  /* The sizes that arrays are checked against. */
  size_t dim;
  size_t directions; /* the parameters of one point: 1, or 2 on a surface */
  size_t controls;   /* of a plan or a cage */
  size_t samples;    /* of a plan */
  size_t bytes;      /* of memory */
  bool is_writable;  /* likewise */
} btp_handle;

bool btp_add_handle_type(PyObject *module);

/* Takes the object over, and destroys it on failure. */
PyObject *btp_wrap(btp_handle handle);
PyObject *btp_wrap_curve(batten_curve *curve);
PyObject *btp_wrap_surface(batten_surface *surface);

/* Memory of `owner`, with no copy. None if `start` is NULL. */
PyObject *btp_lend(PyObject *owner, const void *start, size_t bytes);
PyObject *btp_lend_writable(PyObject *owner, void *start, size_t bytes);

/* All zero, with the call failed, if `object` is something else. A shape is a curve or a surface.
 */
btp_handle btp_unwrap(btp_call *call, PyObject *object, btp_kind kind);
btp_handle btp_unwrap_shape(btp_call *call, PyObject *object);

#endif
