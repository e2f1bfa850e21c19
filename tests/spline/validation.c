#include "support/helpers.h"

static batten_status create(batten_axis axis, int dim, const double *points,
                            const double *weights) {
  batten_curve *curve = (batten_curve *)&axis;
  const batten_status status =
      batten_curve_create(&(batten_curve_desc){axis, dim, points, weights}, &curve);
  cr_assert_null(curve);
  return status;
}

#define BAD_AXIS(axis, words) REFUSED(create(axis, 2, SIX_POINTS, NULL), BATTEN_INVALID, words)

Test(validation, names_what_is_wrong_with_an_axis) {
  BAD_AXIS(AXIS(2, 0, 0, 0, 0.1, 0.3, 0.2, 1, 1, 1), "knots[5] = 0.2 is less than knots[4] = 0.3");
  BAD_AXIS(AXIS(1, 0, 0, NAN, 1, 1), "knots[2] = nan is not finite");
  BAD_AXIS(AXIS(1, 0, 0, 1, INFINITY), "knots[3] = inf is not finite");
  BAD_AXIS(AXIS(1, -DBL_MAX, 0, 1, DBL_MAX), "overflows");
  BAD_AXIS(AXIS(1, 0, 1, 1, 2), "the domain is empty: knots[1] and knots[2] are both 1");
  BAD_AXIS(((batten_axis){2, 3, VALUES(0, 1, 1, 2), 4}), "knots[1] and knots[2] are both 1");
  BAD_AXIS(((batten_axis){2, 6, KNOTS_A.knots, 8}), "knot_count = 8, but 6 control points");
  BAD_AXIS(((batten_axis){0, 3, VALUES(0, 1), 2}), "need 4 knots");
  BAD_AXIS(((batten_axis){-1, 3}), "degree = -1");
  BAD_AXIS(((batten_axis){3, 3}), "degree 3 needs at least 4");
  BAD_AXIS(((batten_axis){3, SIZE_MAX}), "above the limit");
  BAD_AXIS(((batten_axis){1, 2, .outside = (batten_outside)9}), "outside = 9");
  REFUSED(create((batten_axis){32, 40}, 1, SIX_POINTS, NULL), BATTEN_UNSUPPORTED, "degree = 32");
}

Test(validation, names_what_is_wrong_with_the_points) {
  const batten_axis line = {1, 2};
  REFUSED(create(line, 0, SIX_POINTS, NULL), BATTEN_INVALID, "dim = 0");
  REFUSED(create(line, 2, NULL, NULL), BATTEN_INVALID, "points is NULL");
  REFUSED(create(line, 2, VALUES(0, 0, 1, -INFINITY), NULL), BATTEN_INVALID,
          "points[3] = -inf is not finite (coordinate 1 of point 1)");
  REFUSED(create(line, 2, SIX_POINTS, VALUES(1, 0)), BATTEN_INVALID, "weights[1] = 0 is not pos");
  REFUSED(create(line, 2, SIX_POINTS, VALUES(NAN, 1)), BATTEN_INVALID, "weights[0] = nan");
  REFUSED(create((batten_axis){1, 1 << 30}, INT32_MAX, SIX_POINTS, NULL), BATTEN_INVALID,
          "overflow");
}

Test(validation, names_the_direction_of_a_surface) {
  batten_surface *surface;
  const batten_surface_desc desc = {{1, 2}, AXIS(1, 0, 2, 1, 3), 3, SIX_POINTS};
  REFUSED(batten_surface_create(&desc, &surface), BATTEN_INVALID, "v.knots[2] = 1 is less");
  const batten_surface_desc flat = {{1, 2}, {1, 2}, 2, SIX_POINTS};
  OK(batten_surface_create(&flat, &surface));
  double out[6];
  REFUSED(batten_surface_point(surface, 0, 0, out, out + 3), BATTEN_INVALID,
          "normals need dim = 3");
  REFUSED(batten_surface_sample(surface, SIZE_MAX / 4, 8, out, NULL, NULL), BATTEN_INVALID,
          "overflow");
  REFUSED(batten_surface_eval_jet(surface, 32, out, 1, out, NULL), BATTEN_UNSUPPORTED,
          "order = 32");
  batten_surface_destroy(surface);
}

Test(validation, refuses_bad_calls_and_writes_nothing) {
  batten_curve *curve = curve_of(KNOTS_A, 2, SIX_POINTS, NULL);
  const double u[] = {0.5};
  double out[2] = {7, 7};
#define BAD_OPTIONS(words, ...)                                                                    \
  REFUSED(batten_curve_eval(curve, u, 1, out, &(batten_options){__VA_ARGS__}), BATTEN_INVALID,     \
          words)
  BAD_OPTIONS("threads = -1", .threads = -1);
  BAD_OPTIONS("kernel = 17", .kernel = (batten_kernel)17);
  BAD_OPTIONS("method = 3", .method = (batten_method)3);
  BAD_OPTIONS("stride = 8 is less than the 16 bytes", .stride = 8);
  BAD_OPTIONS("range [0, 2)", .range = &(batten_range){0, 2});
  REFUSED(batten_curve_eval(NULL, u, 1, out, NULL), BATTEN_INVALID, "curve is NULL");
  REFUSED(batten_curve_eval(curve, NULL, 1, out, NULL), BATTEN_INVALID, "u is NULL");
  REFUSED(batten_curve_eval_derivative(curve, -1, u, 1, out, NULL), BATTEN_INVALID, "order = -1");
  OK(batten_curve_eval(curve, NULL, 0, NULL, NULL));
  OK(batten_curve_eval(curve, u, 1, out, &(batten_options){.range = &(batten_range){0, 0}}));
  cr_assert(out[0] == 7 && out[1] == 7);
  batten_curve_destroy(curve);
}
