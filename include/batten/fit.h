/* Curves and surfaces near given points. What <batten/interpolate.h> says of errors holds here too.
 *
 * As in batten_curve_fit(), a point's distance is from the spline at the point's parameter, and is
 * multiplied by its weight. NULL weights are all 1. A row of weight 0 only counts for the spacing
 * and the domain.
 *
 * A closed curve is smooth all the way around, and has the outside rule WRAP. Without parameters,
 * the data lead back to their first point. With them, the period runs from the first to the last,
 * and the last point need not be the first; where it is, it counts once. */
#ifndef BATTEN_FIT_H
#define BATTEN_FIT_H

#include <batten/interpolate.h>

BATTEN_BEGIN_C

/* batten_curve_fit() for a closed curve, whose last `degree` control points, which `axis` counts,
 * repeat its first. Of given knots, those outside the domain are replaced. */
BATTEN_API batten_status batten_curve_fit_closed(const batten_data *data, const double *weights,
                                                 const batten_axis *axis, batten_curve **out);

/* A least-squares curve with no point further from it than `tolerance`, on as few knots as a search
 * finds. Degree 0 means cubic. BATTEN_INVALID if a knot for each point does not get that near. */
BATTEN_API batten_status batten_curve_fit_within(const batten_data *data, const double *weights,
                                                 int degree, int closed, double tolerance,
                                                 batten_curve **out);

/* As a penalty: the one that generalised cross-validation finds best, for all coordinates. */
#define BATTEN_CROSS_VALIDATE (-1.0)

/* The cubic smoothing spline, with a knot at each parameter. It has the least sum of the squared
 * distances and `penalty` times the integral of the squared second derivative: 0 interpolates, and
 * INFINITY gives a line. *used, unless it is NULL, takes the penalty that applied. */
BATTEN_API batten_status batten_curve_smooth(const batten_data *data, const double *weights,
                                             int closed, double penalty, double *used,
                                             batten_curve **out);

/* Points for a surface, in any order. For heights z(x, y), dim is 1 and the parameters are x, y. */
typedef struct {
  size_t count;
  int dim;
  const double *points;     /* count * dim */
  const double *parameters; /* count pairs (u, v) */
} batten_scattered_data;

/* The surface with the least sum of squared distances. The axes are as for batten_curve_fit(), or
 * with the outside rule WRAP as for batten_curve_fit_closed().
 *
 * With a `penalty` of 0, it is BATTEN_INVALID if the points leave a control point open. Otherwise
 * that multiple of the control net's bending energy, which approximates the integral of
 * Suu^2 + 2 Suv^2 + Svv^2, is added to the sum. That smooths the surface and spans holes.
 *
 * Time is linear in the points, plus the square of the number of control points. */
BATTEN_API batten_status batten_surface_fit(const batten_scattered_data *data,
                                            const double *weights, const batten_axis *u,
                                            const batten_axis *v, double penalty,
                                            batten_surface **out);

BATTEN_END_C
#endif
