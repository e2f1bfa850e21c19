#include "support/helpers.h"

enum { POINTS = 2000 };

static double uv[POINTS][2], heights[POINTS], weights[POINTS];
static const batten_scattered_data data = {POINTS, 1, heights, uv[0]};

/* Map coordinates, with no weight in a round hole. */
static void survey_a_slope(void) {
  rng r = {7};
  for (size_t i = 0; i < POINTS; i++) {
    const double x = random_between(&r, -500, 500);
    const double y = random_between(&r, -300, 300);
    uv[i][0] = 5e5 + x;
    uv[i][1] = 4e6 + y;
    weights[i] = hypot(x, y) > 250;
    heights[i] = weights[i] ? 800 + x / 10 - y / 4 : -9999;
  }
}

Test(surface_fit, a_penalty_spans_a_hole_and_leaves_a_plane_alone) {
  survey_a_slope();
  for (int degree = 1; degree <= 4; degree++) {
    const batten_axis axis = {degree, 24};
    batten_surface *surface;
    REFUSED(batten_surface_fit(&data, weights, &axis, &axis, 0, &surface), BATTEN_INVALID,
            "too few points lie between (");
    cr_assert_null(surface);
    OK(batten_surface_fit(&data, weights, &axis, &axis, 100, &surface));
    double got;
    OK(batten_surface_point(surface, 5e5 + 10, 4e6 + 8, &got, NULL));
    NEAR(&got, VALUES(799), 1, 1e-8);
    batten_surface_destroy(surface);
  }
}

Test(surface_fit, bad_data_is_named) {
  survey_a_slope();
  batten_surface *surface;
  const batten_axis axis = {3, 6};
  REFUSED(batten_surface_fit(&data, NULL, &axis, &AXIS(1, 0, 0, 1, 1), 0, &surface), BATTEN_INVALID,
          "row 0: its parameter");
  REFUSED(batten_surface_fit(&data, NULL, &axis, &(batten_axis){3, POINTS + 1}, 0, &surface),
          BATTEN_INVALID, "too few for 2001 control points, along v");
  REFUSED(batten_surface_fit(&data, NULL, &axis, &axis, -1, &surface), BATTEN_INVALID, "penalty");
  REFUSED(batten_surface_fit(&data, NULL, &axis, NULL, 0, &surface), BATTEN_INVALID, "v is NULL");
  for (size_t i = 0; i < POINTS; i++)
    uv[i][1] = uv[i][0];
  REFUSED(batten_surface_fit(&data, NULL, &axis, &axis, 1, &surface), BATTEN_INVALID, "too few");
  uv[9][1] = NAN;
  REFUSED(batten_surface_fit(&data, NULL, &axis, &axis, 0, &surface), BATTEN_INVALID, "row 9: nan");
}
