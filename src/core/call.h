/* Turns a caller's batten_options into what an evaluation needs. */
#ifndef BT_CALL_H
#define BT_CALL_H

#include "core/dispatch.h"
#include "core/error.h"
#include "core/memory.h"

typedef struct {
  const bt_kernels *kernels;
  batten_method method;
  int threads;
  size_t stride;      /* never 0 */
  batten_range items; /* to be done */
} bt_call;

/* Sets the message for whichever check of bt_call_begin() failed. */
BT_COLD void bt_call_explain(const batten_options *options, size_t items, size_t output_size);

/* For a call of `items` items, each of which makes `outputs` outputs of `output_size` bytes. */
BT_INLINE batten_status bt_call_begin(bt_call *call, const batten_options *options, size_t items,
                                      size_t outputs, size_t output_size) {
  static const batten_options defaults = {0};
  options = options ? options : &defaults;
  call->method = options->method;
  call->threads = options->threads;
  call->stride = options->stride ? options->stride : output_size;
  call->items = options->range ? *options->range : (batten_range){0, items};
  if (BT_UNLIKELY(call->threads < 0 || (unsigned)call->method > BATTEN_METHOD_FLOATS ||
                  call->stride < output_size || call->items.begin > call->items.end ||
                  call->items.end > items ||
                  bt_size_mul(bt_size_mul(items, outputs), call->stride) > PTRDIFF_MAX)) {
    bt_call_explain(options, items, output_size);
    return BATTEN_INVALID;
  }
  return bt_dispatch(options->kernel, &call->kernels);
}

/* Points of `dim` values and, unless `vectors` is NULL, as many values beside each. */
BT_INLINE batten_status bt_call_begin_sinks(bt_call *call, const batten_options *options,
                                            size_t items, size_t outputs, int dim, bool single,
                                            void *points, void *vectors, bt_sinks *sinks) {
  if (dim < 1)
    return bt_invalid("dim = %d is less than 1", dim);
  BT_TRY(bt_call_begin(call, options, items, outputs, (size_t)dim * bt_value_size(single)));
  if (items > 0 && outputs > 0)
    BT_REQUIRE(points);
  *sinks = (bt_sinks){{points, call->stride, single}, {vectors, call->stride, single}};
  return BATTEN_OK;
}

#endif
