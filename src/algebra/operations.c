/* The public face of the operations on strips, for curves and for surfaces. */
#include "algebra/strip.h"

/* Both take an expression that works on `strip`, and return the calling function's result. */
#define ON_CURVE(operation)                                                                        \
  bt_strip strip;                                                                                  \
  const batten_status status = bt_strip_of_curve(curve, &strip);                                   \
  return bt_strip_to_curve(&strip, status ? status : (operation), out)

#define ON_SURFACE(operation)                                                                      \
  const batten_surface_desc desc = batten_surface_describe(surface);                               \
  bt_strip strip = {0};                                                                            \
  const batten_status status =                                                                     \
      surface ? bt_strip_of_surface(&desc, direction, &strip) : bt_invalid("surface is NULL");     \
  return bt_strip_to_surface(&strip, status ? status : (operation), direction,                     \
                             direction == BATTEN_ALONG_U ? desc.v : desc.u, out)

batten_status batten_curve_insert_knots(const batten_curve *curve, const double *knots, size_t n,
                                        batten_curve **out) {
  ON_CURVE(bt_strip_insert(&strip, knots, n));
}

batten_status batten_surface_insert_knots(const batten_surface *surface, batten_direction direction,
                                          const double *knots, size_t n, batten_surface **out) {
  ON_SURFACE(bt_strip_insert(&strip, knots, n));
}

batten_status batten_curve_part(const batten_curve *curve, double from, double to,
                                batten_curve **out) {
  ON_CURVE(bt_strip_part(&strip, from, to));
}

batten_status batten_surface_part(const batten_surface *surface, batten_direction direction,
                                  double from, double to, batten_surface **out) {
  ON_SURFACE(bt_strip_part(&strip, from, to));
}

batten_status batten_curve_elevate(const batten_curve *curve, int degree, batten_curve **out) {
  ON_CURVE(bt_strip_elevate(&strip, degree));
}

batten_status batten_surface_elevate(const batten_surface *surface, batten_direction direction,
                                     int degree, batten_surface **out) {
  ON_SURFACE(bt_strip_elevate(&strip, degree));
}

batten_status batten_curve_derivative(const batten_curve *curve, batten_curve **out) {
  ON_CURVE(bt_strip_differentiate(&strip));
}

batten_status batten_surface_derivative(const batten_surface *surface, batten_direction direction,
                                        batten_surface **out) {
  ON_SURFACE(bt_strip_differentiate(&strip));
}

batten_status batten_curve_antiderivative(const batten_curve *curve, batten_curve **out) {
  ON_CURVE(bt_strip_integrate(&strip));
}

batten_status batten_surface_antiderivative(const batten_surface *surface,
                                            batten_direction direction, batten_surface **out) {
  ON_SURFACE(bt_strip_integrate(&strip));
}

batten_status batten_curve_reverse(const batten_curve *curve, batten_curve **out) {
  ON_CURVE(bt_strip_reverse(&strip));
}

batten_status batten_surface_reverse(const batten_surface *surface, batten_direction direction,
                                     batten_surface **out) {
  ON_SURFACE(bt_strip_reverse(&strip));
}

batten_status batten_curve_to_beziers(const batten_curve *curve, batten_curve **out) {
  ON_CURVE(bt_strip_to_beziers(&strip));
}

static batten_status to_beziers_along(const batten_surface *surface, batten_direction direction,
                                      batten_surface **out) {
  ON_SURFACE(bt_strip_to_beziers(&strip));
}

batten_status batten_surface_to_beziers(const batten_surface *surface, batten_surface **out) {
  BT_REQUIRE(out);
  BT_TRY(to_beziers_along(surface, BATTEN_ALONG_U, out));
  batten_surface *half_done = *out;
  const batten_status status = to_beziers_along(half_done, BATTEN_ALONG_V, out);
  batten_surface_destroy(half_done);
  return status;
}

static batten_status transform(bt_strip *strip, const double *matrix, int rows) {
  BT_REQUIRE(matrix);
  if (rows < 1)
    return bt_invalid("rows = %d is less than 1", rows);
  const size_t dim = strip->dim, step = dim + strip->rational, lines = strip->width / step;
  bt_strip image = *strip;
  image.dim = (size_t)rows, image.width = lines * (image.dim + strip->rational);
  BT_TRY(bt_strip_allocate(&image, strip->degree, strip->count, &image));
  memcpy(image.knots, strip->knots, bt_knot_count(strip) * sizeof(double));
  double *to = image.rows;
  for (const double *point = strip->rows; point < bt_row(strip, strip->count); point += step) {
    for (const double *row = matrix; row < matrix + image.dim * (dim + 1); row += dim + 1) {
      double sum = 0;
      for (size_t c = 0; c < dim; c++)
        sum += row[c] * point[c];
      *to++ = sum + row[dim];
    }
    if (strip->rational)
      *to++ = point[dim];
  }
  bt_strip_replace(strip, &image);
  return BATTEN_OK;
}

batten_status batten_curve_transform(const batten_curve *curve, const double *matrix, int rows,
                                     batten_curve **out) {
  ON_CURVE(transform(&strip, matrix, rows));
}

batten_status batten_surface_transform(const batten_surface *surface, const double *matrix,
                                       int rows, batten_surface **out) {
  const batten_direction direction = BATTEN_ALONG_U;
  ON_SURFACE(transform(&strip, matrix, rows));
}
