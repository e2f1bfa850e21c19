/* Which ends of polylines meet. End 2 i is the start of line i, and end 2 i + 1 is its last point.
 */
#ifndef CLI_LINE_ENDS_H
#define CLI_LINE_ENDS_H

#include "cli/polylines.h"

static inline bt_vec3 cli_line_end(const cli_polylines *lines, size_t end) {
  const batten_polyline *line = lines->lines.items[end / 2].polyline;
  return bt_line_point(line, end % 2 ? line->count - 1 : 0);
}

/* Gives each end its partner, or BT_NONE: one within `gap`, of the same layer and ink. Closer ends
 * pair first, and of equally close ones those that come first. A closed line pairs with itself. */
batten_status cli_pair_ends(const cli_polylines *lines, double gap, uint32_t *partners);

#endif
