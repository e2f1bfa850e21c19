/* Plane figures made of lines, Bézier curves and arcs, and the spline of each of their subpaths. */
#ifndef BT_FIGURE_H
#define BT_FIGURE_H

#include "core/affine.h"
#include "core/array.h"
#include <batten/curve.h>

/* A rational Bézier curve of degree 1 to 3. */
typedef struct {
  int degree;
  double points[4][2], weights[4]; /* the weights at the ends are 1 */
} bt_figure_segment;

/* A zeroed one is empty. */
typedef struct {
  double start[2], current[2]; /* the subpath's initial point, and the current point */
  BT_ARRAY(bt_figure_segment) segments;
  bt_sizes ends;                     /* in `segments`, of each subpath that is finished */
  bt_doubles points, weights, knots; /* of the latest spline */
} bt_figure;

void bt_figure_clear(bt_figure *figure);

/* Finishes the subpath, unless it is empty, and starts the next at `to`. */
batten_status bt_figure_move(bt_figure *figure, const double to[2]);

/* From the current point, with `degree` further control points. */
batten_status bt_figure_bezier(bt_figure *figure, int degree, const double *points);

/* A quarter of an ellipse whose tangents at the current point and at `to` meet at `corner`. */
batten_status bt_figure_quarter(bt_figure *figure, const double corner[2], const double to[2]);

/* centre + cos(angle) x_axis + sin(angle) y_axis, which is the current point at an angle of 0. */
typedef struct {
  double x_axis[2], y_axis[2];
  double sweep; /* in radians, up to a full turn */
  double to[2]; /* the end, as the file has it */
} bt_figure_arc;

/* It takes a segment for each quarter turn or less. */
batten_status bt_figure_add_arc(bt_figure *figure, const bt_figure_arc *arc);

/* Adds a line to the initial point, if one is needed, and finishes the subpath. */
batten_status bt_figure_close(bt_figure *figure);

/* Of a finished subpath, in the highest degree among its segments. Each of those takes one unit of
 * the parameter. The arrays last until the next call. */
batten_status bt_figure_spline(bt_figure *figure, size_t subpath, batten_curve_desc *spline);

typedef struct {
  double low[2], high[2];
} bt_figure_bounds;

#define BT_EMPTY_BOUNDS ((bt_figure_bounds){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

/* Widens the bounds to hold the placed figure, and no more. Call it before bt_figure_spline(). */
void bt_figure_add_bounds(const bt_figure *figure, const bt_affine *placement,
                          bt_figure_bounds *bounds);

/* The same for a box, which may be empty. */
void bt_figure_add_box(const bt_figure_bounds *box, const bt_affine *placement,
                       bt_figure_bounds *bounds);

void bt_figure_release(bt_figure *figure);

#endif
