/* y for x, against closed forms and the long double oracle. */
#include "support/ledger.h"
#include "support/oracle.h"
#include "support/samples.h"

static batten_easing *easing_of(batten_curve *curve) {
  batten_easing *easing;
  OK(batten_easing_create(curve, 0, &easing));
  batten_curve_destroy(curve);
  return easing;
}

static batten_easing *css(double x1, double y1, double x2, double y2, batten_outside outside) {
  return easing_of(curve_of((batten_axis){3, 4, .outside = outside}, 2,
                            VALUES(0, 0, x1, y1, x2, y2, 1, 1), NULL));
}

static void expect_y(batten_easing *easing, const double *x, const double *want, size_t n,
                     double tolerance) {
  FOR_EACH_KERNEL_AND_METHOD (options) {
    double y[16];
    float x_f32[16], y_f32[16];
    OK(batten_easing_eval(easing, x, n, y, &options));
    NEAR(y, want, n, tolerance);
    for (size_t i = 0; i < n; i++)
      x_f32[i] = (float)x[i];
    OK(batten_easing_eval_f32(easing, x_f32, n, y_f32, &options));
    for (size_t i = 0; i < n; i++)
      y[i] = y_f32[i];
    NEAR(y, want, n, tolerance > 0 ? 1e-6 : 0);
  }
  batten_easing_destroy(easing);
}

/* x = 1/2 + 4 s^3 and y = 1/2 + 3/2 s - 2 s^3, for s = t - 1/2. */
Test(easing, vertical_tangents) {
  const double s[] = {-0.5, -0.25, -0x1p-6, -0x1p-8, 0, 0x1p-8, 0x1p-4, 0.5};
  double x[COUNT(s)], y[COUNT(s)];
  for (size_t i = 0; i < COUNT(s); i++) {
    x[i] = 0.5 + 4 * s[i] * s[i] * s[i];
    y[i] = 0.5 + 1.5 * s[i] - 2 * s[i] * s[i] * s[i];
  }
  expect_y(css(1, 0, 0, 1, 0), x, y, COUNT(s), 1e-12);
  /* y is the cube root of x. */
  expect_y(css(0, 1.0 / 3, 0, 2.0 / 3, 0), VALUES(0, 1e-30, 1e-12, 1e-3, 1),
           VALUES(0, 1e-10, 1e-4, 0.1, 1), 5, 1e-15);
}

Test(easing, outside_rules) {
  const double x[] = {-1, 0, 1, 1.5, INFINITY, -INFINITY, NAN};
  expect_y(css(0.25, 0.5, 0.5, 0, BATTEN_OUTSIDE_CLAMP), x, VALUES(0, 0, 1, 1, 1, 0, NAN), 7, 0);
  expect_y(css(0.25, 0.5, 0.5, 0, BATTEN_OUTSIDE_NAN), x, VALUES(NAN, 0, 1, NAN, NAN, NAN, NAN), 7,
           0);
  expect_y(css(0.25, 0.5, 0.5, 0, BATTEN_OUTSIDE_EXTRAPOLATE), x,
           VALUES(-2, 0, 1, 2, NAN, NAN, NAN), 7, 0);
  expect_y(css(0, 0, 0.5, 1, BATTEN_OUTSIDE_EXTRAPOLATE), x, VALUES(-2, 0, 1, 1), 4, 0);
  expect_y(css(0.4, 0, 0.6, 1, BATTEN_OUTSIDE_WRAP), VALUES(-2.5, 0, 1, 7.5),
           VALUES(0.5, 0, 1, 0.5), 4, 1e-15);
}

Test(easing, keys_are_exact_and_a_vertical_span_is_a_step) {
  const double points[] = {1, 7, 1, 8, 2, 9, 2, 3, 2, 3, 2, 5, 2, 5, 2, 0, 3, 1, 5, 0.25};
  batten_curve *keys = curve_of(AXIS(3, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3), 2, points, NULL);
  expect_y(easing_of(keys), VALUES(1, 2, 5), VALUES(7, 5, 0.25), 3, 0);
  batten_curve *steps =
      curve_of((batten_axis){1, 5}, 2, VALUES(0, 0, 0.5, 0, 0.5, 0.5, 1, 0.5, 1, 1), NULL);
  expect_y(easing_of(steps), VALUES(0, 0.25, 0.5, 0.75, 1), VALUES(0, 0, 0.5, 0.5, 1), 5, 0);
}

static long double oracle_coordinate(const batten_curve_desc *desc, double u, int c) {
  const oracle_basis basis = oracle_basis_at(&desc->u, u, end_of(desc->u), 1);
  const oracle_net net = {1, 2, desc->points, desc->weights};
  return oracle_jet_of(&net, &basis, &oracle_constant, c, 1, 1).values[0][0];
}

/* Points of the curve itself, so that the oracle need solve nothing. */
Test(easing, follows_random_curves) {
  rng r = {1};
  for (int trial = 0; trial < 400; trial++) {
    enum { MAX_COUNT = 48, N = 40 };
    const int degree = trial % 50 == 0 ? BATTEN_MAX_DEGREE : 1 + trial % 5;
    const size_t count = (size_t)degree + 1 + random_below(&r, 12);
    double knots[2 * MAX_COUNT], points[2 * MAX_COUNT], weights[MAX_COUNT];
    const knot_style style = random_below(&r, KNOTS_SHIFTED + 1);
    const double scale = trial % 3 ? 1 : trial % 2 ? 1e-9 : 1e9;
    double x = trial % 7 ? 0 : 1000;
    for (size_t i = 0; i < count; i++) {
      x += random_between(&r, 0.05, 1);
      points[2 * i] = x * scale;
      points[2 * i + 1] = random_between(&r, -1, 1);
    }
    random_values(&r, 0.5, 2, count, weights);
    const batten_curve_desc desc = {random_axis(&r, style, degree, count, knots), 2, points,
                                    trial % 4 ? NULL : weights};
    batten_easing *easing = easing_of(curve_of(desc.u, 2, points, desc.weights));
    double xs[N], want[N], y[N];
    for (size_t i = 0; i < N; i++) {
      const double u = random_parameter(&r, desc.u);
      xs[i] = (double)oracle_coordinate(&desc, u, 0);
      want[i] = (double)oracle_coordinate(&desc, u, 1);
    }
    const double steepest = 2 / 0.05;
    FOR_EACH_KERNEL_AND_METHOD (options) {
      OK(batten_easing_eval(easing, xs, N, y, &options));
      NEAR(y, want, N, 8 * (degree + 1) * DBL_EPSILON * (1 + steepest * x));
    }
    batten_easing_destroy(easing);
  }
}

/* Every cell of the table, and each side of each key, against the scalar reference. */
Test(easing, the_table_keeps_steps_sharp) {
  enum { KEYS = 5, N = 4000 };
  const double points[] = {0.1, 0, 0.35, 1, 0.35, -1, 0.6, 0, 0.6, 2, 0.7, 3, 0.7, 1, 1.1, 1};
  batten_easing *easing = easing_of(curve_of((batten_axis){1, 8}, 2, points, NULL));
  static double x[N], y[2][N];
  static float x_f32[N], y_f32[2][N];
  for (size_t i = 0; i < N; i++) {
    const double key = VALUES(0.1, 0.35, 0.6, 0.7, 1.1)[i % KEYS];
    const double side = VALUES(0, key, 2)[i % 3];
    x[i] = i < (size_t)3 * KEYS ? nextafter(key, side) : (double)i / (N - 500);
    x_f32[i] = i < (size_t)3 * KEYS ? nextafterf((float)key, (float)side) : (float)x[i];
  }
  for (int scalar = 0; scalar < 2; scalar++) {
    const batten_options options = {.kernel = scalar ? BATTEN_KERNEL_SCALAR : BATTEN_KERNEL_AUTO};
    OK(batten_easing_eval(easing, x, N, y[scalar], &options));
    OK(batten_easing_eval_f32(easing, x_f32, N, y_f32[scalar], &options));
  }
  NEAR(y[0], y[1], N, 1e-14);
  for (size_t i = 0; i < N; i++)
    NEAR(VALUES(y_f32[0][i]), VALUES(y_f32[1][i]), 1, 4e-6);
  batten_easing_destroy(easing);
}

static void expect_refusal(batten_curve *curve, const char *words) {
  batten_easing *easing;
  REFUSED(batten_easing_create(curve, 0, &easing), BATTEN_INVALID, words);
  cr_expect_null(easing);
  batten_curve_destroy(curve);
}

Test(easing, refuses_what_is_no_function_of_x) {
  expect_refusal(cubic_bezier(2, VALUES(0, 0, 1.000001, 0, 0, 1, 1, 1)), "x decreases from");
  expect_refusal(cubic_bezier(2, VALUES(1, 0, 0.7, 0, 0.3, 1, 0, 1)), "parameter 0 to 1");
  expect_refusal(cubic_bezier(2, VALUES(2, 0, 2, 0, 2, 1, 2, 1)), "x is 2 all along");
  expect_refusal(cubic_bezier(1, VALUES(0, 1, 2, 3)), "dim = 2, not 1");
  expect_refusal(curve_of(AXIS(1, 0, 0, 4, 4, 5, 5), 2, VALUES(0, 0, 1, 1, 2, 1, 3, 0), NULL),
                 "x jumps from 1 to 2 at the parameter 4");
  expect_refusal(NULL, "curve is NULL");
}

static batten_status create_easing(void) {
  batten_curve *curve;
  batten_easing *easing = NULL;
  batten_status status =
      batten_curve_create(&(batten_curve_desc){{3, 4}, 2, VALUES(0, 0, 1, 0, 0, 1, 1, 1)}, &curve);
  status = status ? status : batten_easing_create(curve, 0, &easing);
  batten_easing_destroy(easing);
  batten_curve_destroy(curve);
  return status;
}

Test(easing, allocates_only_when_created) {
  cr_expect_gt(fail_each_allocation(create_easing), 1);
  batten_easing *easing = css(1, 0, 0, 1, 0);
  double x[1001], y[1001];
  for (size_t i = 0; i < COUNT(x); i++)
    x[i] = (double)i / 1000;
  ledger book = {0, 0};
  OK(batten_set_allocator(&(batten_allocator){ledger_allocate, ledger_release, &book}));
  OK(batten_easing_eval(easing, x, COUNT(x), y, NULL));
  OK(batten_set_allocator(NULL));
  cr_expect_eq(book.allowed, 0);
  batten_easing_destroy(easing);
}
