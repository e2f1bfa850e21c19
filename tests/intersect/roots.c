/* Roots of a coordinate, and curves against planes. */
#include "support/ledger.h"
#include "support/samples.h"

enum { ROOM = 96 };

/* `want` holds u and u_end of each hit. */
#define EXPECT_ROOTS(curve, coordinate, value, tolerance, accuracy, ...)                           \
  do {                                                                                             \
    batten_root hits[ROOM];                                                                        \
    size_t count;                                                                                  \
    OK(batten_curve_roots(curve, coordinate, VALUES(value), 1, tolerance, ROOM, hits, &count,      \
                          NULL));                                                                  \
    cr_assert_eq(2 * count, COUNT(VALUES(__VA_ARGS__)), "%zu hits", count);                        \
    NEAR(&hits->u, VALUES(__VA_ARGS__), 2 * count, accuracy);                                      \
  } while (0)

static size_t count_roots(const batten_curve *curve, double value, double tolerance) {
  size_t count;
  OK(batten_curve_roots(curve, 0, &value, 1, tolerance, 0, NULL, &count, NULL));
  return count;
}

Test(roots, multiple_roots_count_once) {
  batten_curve *curve = cubic_bezier(1, VALUES(-1, 1, -1, 1)); /* (2u - 1)^3 */
  EXPECT_ROOTS(curve, 0, 0, 0, 1e-5, 0.5, 0.5);
  EXPECT_ROOTS(curve, 0, 1, 0, 0, 1, 1);
  batten_curve_destroy(curve);
  curve = curve_of((batten_axis){2, 3}, 1, VALUES(0.09, -0.21, 0.49), NULL); /* (u - 0.3)^2 */
  EXPECT_ROOTS(curve, 0, 0, 0, 1e-15, 0.3, 0.3);
  EXPECT_ROOTS(curve, 0, 1e-12, 0, 1e-10, 0.3 - 1e-6, 0.3 - 1e-6, 0.3 + 1e-6, 0.3 + 1e-6);
  cr_expect_eq(count_roots(curve, 1e-12, 1e-11), 1);
  cr_expect_eq(count_roots(curve, -1e-12, 0), 0);
  EXPECT_ROOTS(curve, 0, -1e-12, 1e-11, 1e-15, 0.3, 0.3);
  batten_curve_destroy(curve);
}

Test(roots, the_seam_of_a_closed_curve_counts_once) {
  batten_curve *circle;
  OK(batten_curve_arc(&(batten_arc){2, {0}, {1, 0}, {0, 1}}, &circle));
  EXPECT_ROOTS(circle, 1, 0, 0, 0, 0, 0, M_PI, M_PI);
  EXPECT_ROOTS(circle, 0, 1, 0, 0, 0, 0);
  EXPECT_ROOTS(circle, 1, -1, 0, 0, 1.5 * M_PI, 1.5 * M_PI);
  EXPECT_ROOTS(circle, 1, -1e-7, 1e-6, 2e-8, M_PI + 1e-7, M_PI + 1e-7, 2 * M_PI - 1e-7,
               2 * M_PI - 1e-7);
  batten_curve_destroy(circle);
  /* A function has no seam, unless it wraps. */
  batten_curve *arch = cubic_bezier(1, VALUES(0, 1, 1, 0));
  EXPECT_ROOTS(arch, 0, 0, 0, 0, 0, 0, 1, 1);
  batten_curve_destroy(arch);
  arch = curve_of((batten_axis){3, 4, .outside = BATTEN_OUTSIDE_WRAP}, 1, VALUES(0, 1, 1, 0), NULL);
  EXPECT_ROOTS(arch, 0, 0, 0, 0, 0, 0);
  batten_curve_destroy(arch);
}

Test(roots, overlaps_corners_and_jumps) {
  batten_curve *square =
      curve_of((batten_axis){1, 5}, 2, VALUES(0, 0, 1, 0, 1, 1, 0, 1, 0, 0), NULL);
  EXPECT_ROOTS(square, 1, 0, 0, 0, 0, 0.25);
  EXPECT_ROOTS(square, 0, 0, 0, 0, 0.75, 1);
  EXPECT_ROOTS(square, 0, 1, 0, 0, 0.25, 0.5);
  batten_curve_destroy(square);
  batten_curve *plateau = curve_of(AXIS(2, 0, 0, 0, 1, 2, 3, 4, 4, 4), 1, VALUES(0, 1, 1, 1, 1, 3),
                                   VALUES(1, 2, 3, 1, 5, 1));
  EXPECT_ROOTS(plateau, 0, 1, 0, 0, 1, 3);
  batten_curve_destroy(plateau);
  batten_curve *steps = curve_of(AXIS(0, 0, 1, 2, 3), 1, VALUES(-1, 1, -1), NULL);
  cr_expect_eq(count_roots(steps, 0, 0), 0);
  EXPECT_ROOTS(steps, 0, -1, 0, 0, 0, 1, 2, 3);
  batten_curve_destroy(steps);
}

Test(roots, no_absolute_epsilon) {
  for (int power = -200; power <= 200; power += 50) {
    const double s = pow(10, power);
    batten_curve *curve = curve_of(AXIS(2, 0, 0, 0, 1 / s, 1 / s, 1 / s), 1,
                                   VALUES(0.09 * s, -0.21 * s, 0.49 * s), VALUES(s, s, s));
    EXPECT_ROOTS(curve, 0, 0.01 * s, 0, 1e-15 / s, 0.2 / s, 0.2 / s, 0.4 / s, 0.4 / s);
    cr_expect_eq(count_roots(curve, 0, 0), 1);
    batten_curve_destroy(curve);
  }
}

static double height_at(const batten_curve *curve, const double *plane, double u) {
  double p[3];
  OK(batten_curve_point(curve, u, p));
  return plane[0] * p[0] + plane[1] * p[1] + plane[2] * p[2] - plane[3];
}

/* Every change of sign between two samples has an odd number of hits, and all others an even one.
 */
Test(roots, planes_agree_with_dense_sampling) {
  enum { SAMPLES = 100 };
  rng r = {2};
  size_t total = 0;
  for (int trial = 0; trial < 400; trial++) {
    const knot_style styles[] = {KNOTS_CLAMPED, KNOTS_UNCLAMPED, KNOTS_TINY, KNOTS_REPEATED};
    const int degree = trial % 101 == 0 ? BATTEN_MAX_DEGREE : 1 + trial % 7;
    batten_curve *curve = random_curve(&r, styles[trial % 4], degree, trial % 3 == 0);
    const batten_axis axis = axis_of(curve);
    double plane[4];
    random_values(&r, -1, 1, 4, plane);
    plane[3] /= 8;
    batten_root hits[ROOM];
    size_t count, next = 0;
    OK(batten_curve_intersect_planes(curve, plane, 1, 0, ROOM, hits, &count, NULL));
    for (size_t span = (size_t)degree; span < axis.count; span++) {
      const double from = axis.knots[span];
      const double to = nextafter(axis.knots[span + 1], from);
      for (size_t k = 0; from < to && k + 1 < SAMPLES; k++) {
        const double a = batten_sample_parameter(from, to, SAMPLES, k);
        const double b = batten_sample_parameter(from, to, SAMPLES, k + 1);
        bool crosses = height_at(curve, plane, a) * height_at(curve, plane, b) < 0;
        for (; next < count && hits[next].u <= b; next++) {
          cr_assert_lt(fabs(height_at(curve, plane, hits[next].u)), 1e-12);
          crosses = !crosses;
        }
        if (crosses)
          cr_assert_fail("trial %d, at %g", trial, a);
      }
    }
    cr_assert_eq(next, count);
    total += count;
    batten_curve_destroy(curve);
  }
  cr_expect_gt(total, 800);
}

Test(roots, a_tangent_plane_touches_once) {
  rng r = {3};
  for (int trial = 0; trial < 1000; trial++) {
    batten_curve *curve = random_curve(&r, KNOTS_CLAMPED, 2 + trial % 5, trial % 2);
    const double u = random_parameter(&r, axis_of(curve));
    double jet[6];
    OK(batten_curve_eval_jet(curve, 1, &u, 1, jet, NULL));
    const double plane[] = {jet[4], -jet[3], 0, jet[4] * jet[0] - jet[3] * jet[1]};
    batten_root hits[ROOM];
    size_t count, near = 0;
    OK(batten_curve_intersect_planes(curve, plane, 1, 0, ROOM, hits, &count, NULL));
    for (size_t i = 0; i < count; i++)
      near += fabs(hits[i].u - u) < 1e-6 && hits[i].u_end == hits[i].u;
    cr_assert_eq(near, 1, "trial %d", trial);
    batten_curve_destroy(curve);
  }
}

Test(roots, batches_and_bad_arguments) {
  batten_curve *wave = curve_of((batten_axis){1, 5}, 1, VALUES(0, 4, 0, 2, 1), NULL);
  struct {
    batten_root root;
    double beside;
  } hits[3] = {{{7, 7}, 7}, {{7, 7}, 7}, {{7, 7}, 7}};
  size_t counts[] = {9, 9, 9};
  const batten_options options = {.stride = sizeof *hits, .range = &(batten_range){1, 3}};
  ledger book = {0, 0};
  OK(batten_set_allocator(&(batten_allocator){ledger_allocate, ledger_release, &book}));
  OK(batten_curve_roots(wave, 0, VALUES(3, 1.5, 5), 3, 0, 1, &hits->root, counts, &options));
  OK(batten_set_allocator(NULL));
  cr_expect_eq(book.allowed, 0);
  cr_expect(counts[0] == 9 && counts[1] == 4 && counts[2] == 0);
  NEAR(&hits->root.u, VALUES(7, 7, 7, 0.09375, 0.09375, 7, 7, 7, 7), 9, 0);

  REFUSED(batten_curve_roots(wave, 1, VALUES(0), 1, 0, 0, NULL, counts, NULL), BATTEN_INVALID,
          "coordinate = 1");
  REFUSED(batten_curve_roots(wave, 0, VALUES(0, NAN), 2, 0, 0, NULL, counts, NULL), BATTEN_INVALID,
          "value 1 is not finite");
  REFUSED(batten_curve_roots(wave, 0, VALUES(0), 1, -1, 0, NULL, counts, NULL), BATTEN_INVALID,
          "tolerance -1");
  REFUSED(batten_curve_roots(wave, 0, VALUES(0), 1, 0, 1, NULL, counts, NULL), BATTEN_INVALID,
          "hits is NULL");
  REFUSED(batten_curve_intersect_planes(wave, VALUES(0, 1), 1, 0, 0, NULL, counts, NULL),
          BATTEN_INVALID, "plane 0 has a normal of length 0");
  batten_curve_destroy(wave);
}
