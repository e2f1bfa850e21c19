/* y for a given x, roots and intersections.
 *
 * A hit is one connected stretch on which two things are within `tolerance` of each other, so a
 * tangent, an end point, a seam or a pole counts once. The tolerance is a distance; 0 picks the
 * default that the call names, and it is never less than the rounding of the coordinates. A hit is
 * placed where the two cross, to full precision, or else where they come closest. If they stay
 * together from one knot or end to another, it is an overlap, and has a range.
 *
 * Each call answers n queries. Query i puts its first `capacity` hits, in rising order, from
 * hits[i * capacity] on, and the number that there are, which may be more, in counts[i]. `hits` may
 * be NULL if `capacity` is 0. The items of a range are queries, and a stride is from one hit to the
 * next. A query that is not finite is BATTEN_INVALID. After BATTEN_NO_MEMORY, some queries may have
 * been answered. Weights that differ by more than 1e15 times are BATTEN_UNSUPPORTED. */
#ifndef BATTEN_INTERSECT_H
#define BATTEN_INTERSECT_H

#include <batten/curve.h>
#include <batten/surface.h>

BATTEN_BEGIN_C

/* An easing gives y for x on a timing or animation curve: one of dim 2 on which x never decreases.
 * It holds a copy of the shape. What <batten/curve.h> says of evaluation holds here too. */
typedef struct batten_easing batten_easing;

/* For speed in batches it makes a table of about `table_bytes` at most; the default is 256 KB, of
 * which a Bézier curve takes 20. Pass 1 for no table. BATTEN_INVALID says where x decreases or
 * jumps. */
BATTEN_API batten_status batten_easing_create(const batten_curve *curve, size_t table_bytes,
                                              batten_easing **out);

/* Does nothing with NULL. */
BATTEN_API void batten_easing_destroy(batten_easing *easing);

/* The y at n values of x, in any order. Each pair is a point of the curve, to rounding. An x beyond
 * the ends follows the curve's outside rule, except that extrapolation is in a straight line. */
BATTEN_API batten_status batten_easing_eval(const batten_easing *easing, const double *x, size_t n,
                                            double *y, const batten_options *options);
BATTEN_API batten_status batten_easing_eval_f32(const batten_easing *easing, const float *x,
                                                size_t n, float *y, const batten_options *options);

typedef struct {
  double u, u_end; /* equal unless it is an overlap */
} batten_root;

/* Where one coordinate, from 0 to dim - 1, takes each of n values. The default tolerance is
 * rounding alone. It does not allocate. */
BATTEN_API batten_status batten_curve_roots(const batten_curve *curve, int coordinate,
                                            const double *values, size_t n, double tolerance,
                                            size_t capacity, batten_root *hits, size_t *counts,
                                            const batten_options *options);

/* Against n planes, or lines if dim is 2. Each has dim + 1 values: a normal of any length but 0,
 * then the d of normal . point = d. The default tolerance is 1e-9 of the curve's size. It does not
 * allocate. */
BATTEN_API batten_status batten_curve_intersect_planes(const batten_curve *curve,
                                                       const double *planes, size_t n,
                                                       double tolerance, size_t capacity,
                                                       batten_root *hits, size_t *counts,
                                                       const batten_options *options);

typedef struct {
  double u, u_end; /* on the curve; equal unless it is an overlap */
  double v, v_end; /* the same two places on the other, so v_end may be less than v */
} batten_curve_hit;

/* Against n other curves of the same dim, which is 2 or 3. The default tolerance is 1e-9 of the
 * size of the smaller of each two, and the least is 1e-12 of it. */
BATTEN_API batten_status batten_curve_intersect_curves(const batten_curve *curve,
                                                       const batten_curve *const *others, size_t n,
                                                       double tolerance, size_t capacity,
                                                       batten_curve_hit *hits, size_t *counts,
                                                       const batten_options *options);

/* A picker casts rays at a whole, untrimmed surface of dim 3. It holds a copy of the shape, and any
 * number of threads may share it. */
typedef struct batten_picker batten_picker;

/* The default tolerance is 1e-9 of the surface's size, and the least is 1e-12 of it. */
BATTEN_API batten_status batten_picker_create(const batten_surface *surface, double tolerance,
                                              batten_picker **out);

/* Does nothing with NULL. */
BATTEN_API void batten_picker_destroy(batten_picker *picker);

typedef struct {
  double t, t_end; /* the point is origin + t direction; equal unless it is an overlap */
  double uv[2];    /* at t */
} batten_ray_hit;

/* For n rays of six values each: the origin, then a direction of any length but 0. Hits have
 * t >= 0, and a capacity of 1 gives the nearest. It allocates a search stack for each part of the
 * batch in which a ray comes near the surface. */
BATTEN_API batten_status batten_picker_cast(const batten_picker *picker, const double *rays,
                                            size_t n, size_t capacity, batten_ray_hit *hits,
                                            size_t *counts, const batten_options *options);

BATTEN_END_C
#endif
