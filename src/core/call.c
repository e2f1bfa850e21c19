#include "core/call.h"

void bt_call_explain(const batten_options *options, size_t items, size_t output_size) {
  const batten_range *range = options->range;
  if (options->threads < 0)
    batten_set_error(BATTEN_INVALID, "threads = %d is negative", options->threads);
  else if ((unsigned)options->method > BATTEN_METHOD_FLOATS)
    batten_set_error(BATTEN_INVALID, "method = %d is not a batten_method", (int)options->method);
  else if (options->stride && options->stride < output_size)
    batten_set_error(BATTEN_INVALID, "stride = %zu is less than the %zu bytes of one output",
                     options->stride, output_size);
  else if (range && (range->begin > range->end || range->end > items))
    batten_set_error(BATTEN_INVALID, "the range [%zu, %zu) is not within the call's %zu items",
                     range->begin, range->end, items);
  else
    batten_set_error(BATTEN_INVALID, "the outputs of %zu items overflow the address space", items);
}
