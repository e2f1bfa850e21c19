/* How the drawings of the inputs come to lie on the page of one output. */
#ifndef CLI_LAYOUT_H
#define CLI_LAYOUT_H

#include "cli/mesh_settings.h"
#include "io/assembly/contents.h"

/* From an input's coordinates to the output's. z is scaled as x is. */
typedef struct {
  double scale[2], y_shift;
} cli_page_map;

/* Its page holds those of all the inputs, or is none if one of them has none. */
bt_page cli_output_page(const batten_assembly *assembly, const cli_mesh_settings *settings);

/* In a format that knows which way is up, an input whose y runs the other way is turned over within
 * its page, so that it looks as it did. */
cli_page_map cli_map_to_page(const bt_assembly_source *source, const bt_page *page,
                             const cli_mesh_settings *settings);

#endif
