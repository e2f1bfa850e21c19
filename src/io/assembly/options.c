#include "io/assembly/contents.h"
#include "io/text/number.h"

/* What a size of 0 stands for, whatever fields later releases add. */
static const size_t FIRST_SIZE = offsetof(batten_assembly_options, grid) + 2 * sizeof(size_t);

static batten_status check_length(const char *name, double value) {
  if (value >= 0 && isfinite(value))
    return BATTEN_OK;
  return bt_invalid("%s = %s is negative or not finite", name, bt_shortest(value).text);
}

batten_status bt_assembly_options_read(const batten_assembly_options *given,
                                       batten_assembly_options *options) {
  *options = (batten_assembly_options){0};
  if (!given)
    return BATTEN_OK;
  const size_t size = given->size ? given->size : FIRST_SIZE;
  if (size < FIRST_SIZE)
    return bt_invalid("size = %zu is not that of a batten_assembly_options", size);
  for (size_t i = sizeof *options; i < size; i++)
    if (((const unsigned char *)given)[i])
      return bt_unsupported("the options set a field that only a later release has");
  memcpy(options, given, bt_min_size(size, sizeof *options));
  BT_TRY(check_length("unit", options->unit));
  BT_TRY(check_length("tolerance", options->tolerance));
  BT_TRY(check_length("angle", options->angle));
  BT_TRY(check_length("max_edge", options->max_edge));
  if (options->threads < 0)
    return bt_invalid("threads = %d is negative", options->threads);
  if (!options->grid[0] != !options->grid[1])
    return bt_invalid("grid = %zu by %zu has no cells", options->grid[0], options->grid[1]);
  if (options->prove && options->grid[0])
    return bt_invalid("prove does not go with grid, which holds no tolerance");
  return BATTEN_OK;
}
