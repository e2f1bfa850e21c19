/* Curves and surfaces through, or near, given points. Time and memory are linear in their number.
 *
 * Bad data is BATTEN_INVALID, with a message that starts "row N: ", counting from 0, where one row
 * is the cause. Any call can give BATTEN_NO_MEMORY. */
#ifndef BATTEN_INTERPOLATE_H
#define BATTEN_INTERPOLATE_H

#include <batten/curve.h>
#include <batten/surface.h>

BATTEN_BEGIN_C

/* The step in the parameter from one point to the next, starting from 0. */
typedef enum {
  BATTEN_SPACING_CHORD,      /* their distance */
  BATTEN_SPACING_UNIFORM,    /* 1 */
  BATTEN_SPACING_CENTRIPETAL /* the square root of their distance */
} batten_spacing;

typedef enum {
  BATTEN_ENDS_NOT_A_KNOT, /* the first and last pieces run on through extra points */
  BATTEN_ENDS_NATURAL,    /* odd degrees: the least energy; for a cubic, no second derivative */
  BATTEN_ENDS_CLAMPED,    /* cubics: given first derivatives */
  BATTEN_ENDS_PERIODIC    /* closed and smooth, with the outside rule WRAP */
} batten_ends;

/* A point that repeats the one before, at the same parameter, counts once in interpolation. So it
 * does if rounding alone sets them apart. */
typedef struct {
  size_t count;
  int dim;
  const double *points;     /* count * dim */
  const double *parameters; /* count, never falling; NULL: by `spacing` */
  batten_spacing spacing;
} batten_data;

typedef struct {
  int degree; /* 0: cubic. With too few points for it, the polynomial through them. */
  /* For PERIODIC the first point is added at the end unless it is there; with given parameters it
   * must be there. The rounding of single precision is allowed for. */
  batten_ends ends;
  const double *tangents; /* for CLAMPED: 2 * dim values, at the start and at the end */
} batten_interpolation;

/* `how` may be NULL. */
BATTEN_API batten_status batten_curve_interpolate(const batten_data *data,
                                                  const batten_interpolation *how,
                                                  batten_curve **out);

/* One direction of a grid of points. Spacing goes by the root mean square of the distances. */
typedef struct {
  size_t count;
  const double *parameters;
  batten_spacing spacing;
  int degree;
  batten_ends ends; /* any but CLAMPED */
} batten_grid_axis;

/* Point (i, j) is at i * v->count + j. */
BATTEN_API batten_status batten_surface_interpolate(const batten_grid_axis *u,
                                                    const batten_grid_axis *v, int dim,
                                                    const double *points, batten_surface **out);

/* The curve on `axis` with the least sum of squared distances from the points, each first
 * multiplied by its weight (NULL: 1). With no knots in `axis`, they are clamped and follow the
 * density of the parameters that have weight. BATTEN_INVALID if the points do not determine it.
 * <batten/fit.h> has more fits. */
BATTEN_API batten_status batten_curve_fit(const batten_data *data, const double *weights,
                                          const batten_axis *axis, batten_curve **out);

/* The C1 cubic with a given first derivative (count * dim values) at every point. */
BATTEN_API batten_status batten_curve_hermite(const batten_data *data, const double *tangents,
                                              batten_curve **out);

/* The Catmull-Rom spline with the data's spacing, from the first point to the last or, if `closed`,
 * around to the first again. Open ends take the tangent of the parabola through three points. */
BATTEN_API batten_status batten_curve_catmull_rom(const batten_data *data, int closed,
                                                  batten_curve **out);

/* Fritsch and Butland's monotone cubic (PCHIP), which is C1: between two points, each coordinate
 * only rises or only falls. */
BATTEN_API batten_status batten_curve_monotone(const batten_data *data, int closed,
                                               batten_curve **out);

/* Akima's C1 cubic, which keeps straight runs straight and an outlier's effect local. The modified
 * one also stays level wherever three points in a row are. */
BATTEN_API batten_status batten_curve_akima(const batten_data *data, int closed,
                                            batten_curve **out);
BATTEN_API batten_status batten_curve_modified_akima(const batten_data *data, int closed,
                                                     batten_curve **out);

/* Bézier pieces of degree 1 or more that share their ends: pieces * degree + 1 points. Piece i runs
 * from the parameter i to i + 1. */
BATTEN_API batten_status batten_curve_bezier_chain(int degree, size_t pieces, int dim,
                                                   const double *points, batten_curve **out);

BATTEN_END_C
#endif
