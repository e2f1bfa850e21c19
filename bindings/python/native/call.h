/* What every function of the extension does around a call of the library: borrow and check the
 * arrays, let go of the GIL, and turn a status into an exception.
 *
 * A failure sticks to the call and makes the later steps do nothing, so only the end is checked. */
#ifndef BT_PYTHON_CALL_H
#define BT_PYTHON_CALL_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <batten/batten.h>
#include <stdbool.h>
#include <string.h>

enum { BTP_MAX_ARRAYS = 8 }; /* more than any function takes */

typedef struct {
  Py_buffer arrays[BTP_MAX_ARRAYS];
  bool is_output[BTP_MAX_ARRAYS];
  int array_count;
  bool failed; /* and an exception is set */
} btp_call;

/* The codes of the struct module. */
typedef enum { BTP_DOUBLE = 'd', BTP_FLOAT = 'f', BTP_INDEX = 'I', BTP_BYTE = 'B' } btp_type;

extern PyObject *btp_unsupported_error;

/* Each gives the memory of a contiguous, aligned array of exactly `count` values, or fails the
 * call. The optional ones give NULL for None. An output overlaps no other array. */
const void *btp_input(btp_call *call, PyObject *array, const char *name, btp_type type,
                      size_t count);
const void *btp_optional_input(btp_call *call, PyObject *array, const char *name, btp_type type,
                               size_t count);
void *btp_output(btp_call *call, PyObject *array, const char *name, btp_type type, size_t count);
void *btp_optional_output(btp_call *call, PyObject *array, const char *name, btp_type type,
                          size_t count);

/* An input of any number of rows, each of `width` values. */
const void *btp_rows(btp_call *call, PyObject *array, const char *name, btp_type type, size_t width,
                     size_t *rows);

/* From the tuple (degree, count, knots or None, outside). */
batten_axis btp_axis(btp_call *call, PyObject *tuple);

/* a * b, or SIZE_MAX, which is the size of no array. */
size_t btp_product(size_t a, size_t b);

/* Raises the library's message unless the status is BATTEN_OK. */
void btp_check(btp_call *call, batten_status status);

/* Makes a call of the library without the GIL. */
#define BTP_RUN(call, expression)                                                                  \
  do {                                                                                             \
    if (!(call)->failed) {                                                                         \
      PyThreadState *const btp_thread = PyEval_SaveThread();                                       \
      const batten_status btp_status = (expression);                                               \
      PyEval_RestoreThread(btp_thread);                                                            \
      btp_check(call, btp_status);                                                                 \
    }                                                                                              \
  } while (0)

/* Gives the arrays back, and tells whether all went well. */
bool btp_finish(btp_call *call);

/* btp_finish(), for a function that returns None. */
PyObject *btp_finish_with_none(btp_call *call);

/* A str from UTF-8 that may be damaged, or None from NULL. */
PyObject *btp_text(const char *text);

#endif
