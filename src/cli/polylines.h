/* The curves of the inputs of `tessellate`, as polylines. */
#ifndef CLI_POLYLINES_H
#define CLI_POLYLINES_H

#include "cli/mesh_settings.h"
#include "cli/report.h"
#include "io/assembly/contents.h"
#include <batten/write.h>

/* A zeroed one is empty. */
typedef struct {
  BT_ARRAY(batten_line) lines;
  BT_ARRAY(bt_pen) pens; /* one for each line */
  bt_layers layers;      /* those in use, of all the inputs */
  bt_page page;
} cli_polylines;

/* In the assembly's unit, at the report's tolerance, which it sets if that is 0. It adds what it
 * did, and what it left out, to the report. `options` are the settings', with their deadline. */
batten_status cli_flatten_curves(const batten_assembly *assembly, const cli_mesh_settings *settings,
                                 const batten_assembly_options *options, cli_polylines *lines,
                                 cli_report_entry *report);

void cli_polylines_release(cli_polylines *lines);

#endif
