/* A strip is a spline in one direction, being worked on. Each of its rows is one control point of a
 * curve, or a whole line of a surface's, so that every operation is written once for both.
 *
 * Points stay Cartesian, each followed by its weight if there is one. Blending equal points then
 * gives exactly that point, and end points and poles survive every operation. */
#ifndef BT_STRIP_H
#define BT_STRIP_H

#include "buffer.h"
#include "core/error.h"
#include "core/memory.h"
#include <batten/algebra.h>

typedef struct {
  size_t degree, count;
  size_t dim, width; /* values in a point, without its weight, and in a row */
  bool rational;
  batten_outside outside;
  double *knots, *rows; /* one block: release `knots` */
} bt_strip;

BT_INLINE double *bt_row(const bt_strip *strip, size_t i) { return strip->rows + i * strip->width; }
BT_INLINE size_t bt_knot_count(const bt_strip *strip) { return strip->count + strip->degree + 1; }
BT_INLINE double bt_strip_start(const bt_strip *strip) { return strip->knots[strip->degree]; }
BT_INLINE double bt_strip_end(const bt_strip *strip) { return strip->knots[strip->count]; }

/* Like `model`, but with room for another degree and count. */
batten_status bt_strip_allocate(const bt_strip *model, size_t degree, size_t count,
                                bt_strip *strip);

/* Releases `strip` and moves `result` there. */
void bt_strip_replace(bt_strip *strip, bt_strip *result);

batten_status bt_strip_of_surface(const batten_surface_desc *surface, batten_direction direction,
                                  bt_strip *strip);
batten_status bt_strip_of_curve(const batten_curve *curve, bt_strip *strip);

/* Gives a strip of one point a row weights of 1, unless it has some. */
batten_status bt_strip_make_rational(bt_strip *strip);

/* These release the strip, and pass on `outcome` if it is a failure. `across` is the other axis. */
batten_status bt_strip_to_curve(bt_strip *strip, batten_status outcome, batten_curve **out);
batten_status bt_strip_to_surface(bt_strip *strip, batten_status outcome,
                                  batten_direction direction, batten_axis across,
                                  batten_surface **out);

/* The row a share of the way from a to b, as homogeneous points. `to` may be either. */
void bt_blend_rows(const bt_strip *strip, const double *a, const double *b, double share,
                   double *to);

/* The index of the knot that starts the span of u, which is in the domain. */
size_t bt_find_span(const double *knots, size_t degree, size_t count, double u);

batten_status bt_check_within(const double *knots, size_t degree, size_t count, double u,
                              const char *name);

/* Leaves the span's blossom in the first of the degree + 1 rows of `scratch`. It takes the last
 * argument first, so that consecutive knots of a refinement give convex combinations alone. */
void bt_strip_blossom(const bt_strip *strip, size_t span, const double *arguments, double *scratch);

/* Operations in place. A failure leaves the strip valid. */
batten_status bt_strip_insert(bt_strip *strip, const double *knots, size_t n);
batten_status bt_strip_part(bt_strip *strip, double from, double to);
batten_status bt_strip_to_beziers(bt_strip *strip);
batten_status bt_strip_elevate(bt_strip *strip, int degree);
batten_status bt_strip_differentiate(bt_strip *strip);
batten_status bt_strip_integrate(bt_strip *strip);
batten_status bt_strip_reverse(bt_strip *strip);

/* Gives two strips of curves one degree and the same clamped knots on [0, 1], and both weights or
 * none. */
batten_status bt_strips_match(bt_strip *a, bt_strip *b);

#endif
