#include "support/ledger.h"

static const double PI = 3.14159265358979323846;

enum { STEPS = 16 };

static void expect_same_curve(batten_curve *got, batten_curve *want, double tolerance) {
  const batten_curve_desc a = batten_curve_describe(got);
  const batten_curve_desc b = batten_curve_describe(want);
  cr_assert_eq(a.u.count, b.u.count);
  NEAR(a.u.knots, b.u.knots, a.u.knot_count, tolerance);
  NEAR(a.points, b.points, a.u.count * (size_t)a.dim, tolerance);
  batten_curve_destroy(got);
  batten_curve_destroy(want);
}

enum { CLOSED_KINDS = 7 };

static batten_curve *closed_curve(int kind, const batten_data *data) {
  const batten_interpolation periodic = {.ends = BATTEN_ENDS_PERIODIC};
  batten_curve *curve;
  switch (kind) {
  case 0: OK(batten_curve_interpolate(data, &periodic, &curve)); break;
  case 1: OK(batten_curve_catmull_rom(data, 1, &curve)); break;
  case 2: OK(batten_curve_monotone(data, 1, &curve)); break;
  case 3: OK(batten_curve_akima(data, 1, &curve)); break;
  case 4: OK(batten_curve_fit_closed(data, NULL, &(batten_axis){3, 9}, &curve)); break;
  case 5: OK(batten_curve_fit_within(data, NULL, 0, 1, 0.5, &curve)); break;
  default: OK(batten_curve_smooth(data, NULL, 1, 0.1, NULL, &curve)); break;
  }
  return curve;
}

/* Ends exactly where it starts. */
static void fill_ellipse(double points[STEPS + 1][2], double *angles) {
  for (size_t i = 0; i <= STEPS; i++) {
    angles[i] = 2 * PI * (double)i / STEPS;
    points[i][0] = 2 * cos(angles[i % STEPS]);
    points[i][1] = sin(angles[i % STEPS]);
  }
}

Test(closing, a_last_point_that_rounding_moved_is_the_first) {
  double exact[STEPS + 1][2], rounded[STEPS + 1][2], angles[STEPS + 1];
  fill_ellipse(exact, angles);
  memcpy(rounded, exact, sizeof exact);
  for (int single = 0; single < 2; single++) {
    rounded[STEPS][1] = single ? sinf(2 * (float)PI) : sin(2 * PI);
    for (int kind = 0; kind < CLOSED_KINDS; kind++) {
      for (int spacing = 0; spacing <= 3; spacing++) {
        batten_data data = {STEPS + 1, 2, exact[0], spacing == 3 ? angles : NULL, spacing % 3};
        batten_curve *want = closed_curve(kind, &data);
        data.points = rounded[0];
        expect_same_curve(closed_curve(kind, &data), want, single ? 1e-5 : 1e-13);
      }
    }
  }
}

Test(closing, a_small_real_gap_is_kept) {
  double points[STEPS + 1][2], angles[STEPS + 1], got[2];
  fill_ellipse(points, angles);
  points[STEPS][1] = -1e-4;
  for (size_t i = 0; i <= STEPS; i++)
    points[i][0] += 5e6;
  batten_curve *curve = closed_curve(0, &(batten_data){STEPS + 1, 2, points[0]});
  const batten_axis axis = batten_curve_describe(curve).u;
  OK(batten_curve_point(curve, axis.knots[axis.count - 1], got));
  NEAR(got, points[STEPS], 2, 1e-8);
  batten_curve_destroy(curve);
}

Test(closing, a_torus_from_full_turns_is_round) {
  double points[STEPS + 1][STEPS + 1][3], got[41 * 41][3];
  for (size_t i = 0; i <= STEPS; i++) {
    for (size_t j = 0; j <= STEPS; j++) {
      const double u = 2 * PI * (double)i / STEPS;
      const double v = 2 * PI * (double)j / STEPS;
      memcpy(points[i][j], VALUES((3 + cos(v)) * cos(u), (3 + cos(v)) * sin(u), sin(v)),
             sizeof points[i][j]);
    }
  }
  const batten_grid_axis axis = {STEPS + 1, .ends = BATTEN_ENDS_PERIODIC};
  batten_surface *torus;
  OK(batten_surface_interpolate(&axis, &axis, 3, points[0][0], &torus));
  cr_assert_eq(batten_surface_describe(torus).u.count, (size_t)STEPS + 3);
  cr_assert_eq(batten_surface_describe(torus).v.count, (size_t)STEPS + 3);
  OK(batten_surface_sample(torus, 41, 41, got[0], NULL, NULL));
  for (size_t i = 0; i < COUNT(got); i++)
    NEAR(VALUES(hypot(hypot(got[i][0], got[i][1]) - 3, got[i][2])), VALUES(1), 1, 4e-4);
  batten_surface_destroy(torus);
}

Test(repeats, a_point_that_rounding_moved_counts_once) {
  const double once[] = {0, 0, 0.3, 0.3, 1, 0.2, 2, 1};
  const double twice[] = {0, 0, 0.3, 0.3, 0.3, 0.1 + 0.2, 1, 0.2, 2, 1};
  const batten_interpolation natural = {.ends = BATTEN_ENDS_NATURAL};
  for (int kind = 0; kind < 3; kind++) {
    const batten_spacing spacing = kind ? BATTEN_SPACING_CENTRIPETAL : BATTEN_SPACING_CHORD;
    batten_curve *got, *want;
    OK(batten_curve_interpolate(
        &(batten_data){4, 2, once, kind == 2 ? VALUES(0, 1, 2, 3) : NULL, spacing}, &natural,
        &want));
    OK(batten_curve_interpolate(
        &(batten_data){5, 2, twice, kind == 2 ? VALUES(0, 1, 1, 2, 3) : NULL, spacing}, &natural,
        &got));
    expect_same_curve(got, want, 1e-14);
  }
}

Test(weights, rows_of_none_do_not_draw_knots) {
  enum { ROWS = 30 };
  static const size_t gaps[][2] = {{7, 24}, {0, 15}, {14, 30}};
  double x[ROWS], y[ROWS], weights[ROWS], got;
  for (size_t round = 0; round < 2 * COUNT(gaps); round++) {
    const size_t *gap = gaps[round / 2];
    for (size_t i = 0; i < ROWS; i++) {
      const bool missing = i >= gap[0] && i < gap[1];
      x[i] = (double)i;
      y[i] = missing ? -999 : x[i] * (x[i] - 20) * (x[i] - 3);
      weights[i] = missing ? (double)(round % 2) * 1e-30 : 1;
    }
    const batten_data data = {ROWS, 1, y, x};
    batten_curve *curves[2];
    OK(batten_curve_fit(&data, weights, &(batten_axis){3, 12}, curves));
    OK(batten_curve_fit_within(&data, weights, 3, 0, 1e-6, curves + 1));
    cr_assert_eq(batten_curve_describe(curves[1]).u.count, (size_t)4);
    for (size_t i = 0; i < 2; i++) {
      OK(batten_curve_point(curves[i], 14, &got));
      NEAR(&got, VALUES(14 * -6 * 11), 1, 1e-8);
      batten_curve_destroy(curves[i]);
    }
    REFUSED(batten_curve_fit(&data, weights, &(batten_axis){3, 16}, curves), BATTEN_INVALID,
            "with weight are too few for 16");
  }
}

Test(monotone, never_leaves_the_range_of_two_points) {
  enum { ROWS = 400 };
  rng r = {5};
  double x[ROWS] = {0}, y[ROWS] = {0};
  for (size_t i = 1; i < ROWS; i++) {
    x[i] = x[i - 1] + exp(random_between(&r, -12, 2));
    y[i] = y[i - 1] + (random_below(&r, 3) ? exp(random_between(&r, -20, 2)) : 0);
  }
  batten_curve *curve;
  OK(batten_curve_monotone(&(batten_data){ROWS, 1, y, x}, 0, &curve));
  const double *handles = batten_curve_describe(curve).points + 1;
  for (size_t i = 0; i < 2 * (size_t)(ROWS - 1); i++)
    cr_assert(handles[i] >= y[i / 2] && handles[i] <= y[i / 2 + 1]);
  batten_curve_destroy(curve);
}

/* Noise-free points pull the penalty down, and interpolating the close pair takes a slope of 1e9.
 */
Test(smoothing, cross_validation_does_not_part_a_repeat_that_rounding_moved) {
  const double x[] = {0, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.4, 0.5, 0.6, 0.7};
  double y[COUNT(x)], got[50];
  for (size_t i = 0; i < COUNT(x); i++)
    y[i] = sin(15 * x[i]) + (i == 4 ? 1e-7 : 0);
  batten_curve *curve;
  OK(batten_curve_smooth(&(batten_data){COUNT(x), 1, y, x}, NULL, 0, BATTEN_CROSS_VALIDATE, NULL,
                         &curve));
  OK(batten_curve_sample(curve, COUNT(got), got, NULL));
  for (size_t i = 0; i < COUNT(got); i++)
    NEAR(got + i, VALUES(sin(15 * 0.7 * (double)i / 49)), 1, 0.15);
  batten_curve_destroy(curve);
}

Test(fits, two_points_give_their_line) {
  const batten_data data = {2, 2, VALUES(0, 0, 3, 4)};
  batten_curve *curves[3];
  OK(batten_curve_smooth(&data, NULL, 0, BATTEN_CROSS_VALIDATE, NULL, curves));
  OK(batten_curve_fit_within(&data, NULL, 0, 0, 1e-9, curves + 1));
  OK(batten_curve_modified_akima(&data, 0, curves + 2));
  for (size_t i = 0; i < 3; i++) {
    double got[2];
    OK(batten_curve_point(curves[i], 1, got));
    NEAR(got, VALUES(0.6, 0.8), 2, 1e-14);
    batten_curve_destroy(curves[i]);
  }
}

Test(fits, bad_data_is_named) {
  const batten_data data = {5, 1, VALUES(0, 1, 2, 0, 1), VALUES(0, 1, 1, 2, 3)};
  batten_curve *curve;
  REFUSED(batten_curve_fit_within(&data, VALUES(1, 1, 2, 1, 1), 0, 0, 0.1, &curve), BATTEN_INVALID,
          "row 1: even with all the knots");
  REFUSED(batten_curve_fit_within(&data, NULL, 0, 0, NAN, &curve), BATTEN_INVALID, "tolerance");
  REFUSED(batten_curve_fit_within(&data, NULL, 32, 0, 1, &curve), BATTEN_INVALID, "degree");
  REFUSED(batten_curve_smooth(&data, NULL, 0, -2, NULL, &curve), BATTEN_INVALID, "penalty = -2");
  REFUSED(batten_curve_smooth(&data, VALUES(0, 1, 1, 0, 0), 0, 1, NULL, &curve), BATTEN_INVALID,
          "one parameter");
  REFUSED(batten_curve_smooth(&data, VALUES(1, 1, 1, -1, 1), 0, 1, NULL, &curve), BATTEN_INVALID,
          "row 3: the weight -1");
  REFUSED(batten_curve_fit_closed(&data, VALUES(0, 0, 0, 0, 0), &(batten_axis){1, 3}, &curve),
          BATTEN_INVALID, "all 5 weights are 0");
  REFUSED(batten_curve_fit_closed(&data, NULL, &AXIS(1, -1, 0, 1, 1.2, 1.4, 3, 4), &curve),
          BATTEN_INVALID, "between 1 and 1.4");
  REFUSED(batten_curve_smooth(NULL, NULL, 0, 1, NULL, &curve), BATTEN_INVALID, "data is NULL");
  cr_assert_null(curve);
}

static batten_status fit_every_way(void) {
  double points[STEPS + 1][2], angles[STEPS + 1];
  fill_ellipse(points, angles);
  const batten_data data = {STEPS + 1, 2, points[0]};
  batten_curve *curves[4] = {0};
  batten_surface *surface = NULL;
  const batten_axis axis = {2, 5};
  batten_status status = batten_curve_akima(&data, 0, curves);
#define THEN(call) status = status ? status : (call)
  THEN(batten_curve_fit_closed(&data, NULL, &axis, curves + 1));
  THEN(batten_curve_fit_within(&data, NULL, 0, 1, 0.1, curves + 2));
  THEN(batten_curve_smooth(&data, NULL, 1, BATTEN_CROSS_VALIDATE, NULL, curves + 3));
  THEN(batten_surface_fit(&(batten_scattered_data){STEPS, 1, angles, points[0]}, NULL, &axis, &axis,
                          1, &surface));
  for (size_t i = 0; i < 4; i++)
    batten_curve_destroy(curves[i]);
  batten_surface_destroy(surface);
  return status;
}

Test(fits, each_allocation_can_fail) { cr_assert_gt(fail_each_allocation(fit_every_way), 50); }
