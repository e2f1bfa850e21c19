/* Chaining polylines that meet into paths. */
#ifndef CLI_JOIN_H
#define CLI_JOIN_H

#include "cli/polylines.h"

/* Ends that are within `weld` become one vertex, and others within `gap` get a segment between
 * them. A path takes the place, the direction and the name of its first piece. It has no
 * parameters. */
batten_status cli_join(cli_polylines *lines, double gap, double weld);

#endif
