/* The lines of `info` that measure a shape, over the range that its file gives it. */
#ifndef CLI_MEASURES_H
#define CLI_MEASURES_H

#include <batten/io.h>

batten_status cli_print_measures(const batten_shape *shape);

#endif
