/* The points that `fit` reads, with their parameters and weights. */
#ifndef CLI_FIT_POINTS_H
#define CLI_FIT_POINTS_H

#include "cli/verb.h"

typedef struct {
  const char *columns; /* a letter each; NULL: x, y and perhaps z */
  size_t directions;   /* parameters of a point: 1 for a curve, 2 for a surface */
  bool is_graph;       /* the first coordinates are the parameters */
} cli_point_layout;

/* Of a graph, `values` has only the coordinates that are no parameters. */
typedef struct {
  bt_table table;
  size_t dim;
  bt_doubles values, parameters, weights; /* the last two are empty if no column has them */
  bt_sizes lines;
} cli_points;

cli_status cli_check_columns(const cli_point_layout *layout);

/* The rows of a curve's graph come sorted by x. Release the points even if this fails. */
batten_status cli_read_points(const char *path, const cli_point_layout *layout, cli_points *points);
void cli_release_points(cli_points *points);

/* Adds a curve's first point again, a period later, unless a row is there already. */
batten_status cli_close_points(cli_points *points, double period);

#endif
