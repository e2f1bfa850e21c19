/* Curves against curves. */
#include "sampling.h"
#include "support/ledger.h"

enum { ROOM = 256 };

static size_t cross(const batten_curve *a, const batten_curve *b, double tolerance,
                    batten_curve_hit *hits) {
  size_t count;
  OK(batten_curve_intersect_curves(a, &b, 1, tolerance, ROOM, hits, &count, NULL));
  cr_assert_leq(count, ROOM);
  return count;
}

/* The values are u, u_end, v and v_end of each hit. It destroys the second curve. */
#define EXPECT_HITS(a, b, accuracy, ...)                                                           \
  do {                                                                                             \
    batten_curve_hit hits[ROOM];                                                                   \
    batten_curve *second = b;                                                                      \
    const size_t count = cross(a, second, 0, hits);                                                \
    cr_assert_eq(4 * count, COUNT(VALUES(__VA_ARGS__)), "%zu hits", count);                        \
    NEAR(&hits->u, VALUES(__VA_ARGS__), 4 * count, accuracy);                                      \
    batten_curve_destroy(second);                                                                  \
  } while (0)

#define POLYLINE(...)                                                                              \
  curve_of((batten_axis){1, COUNT(VALUES(__VA_ARGS__)) / 2}, 2, VALUES(__VA_ARGS__), NULL)

static batten_curve *circle(double x, double y, double radius, double start) {
  batten_curve *curve;
  OK(batten_curve_arc(&(batten_arc){2, {x, y}, {radius, 0}, {0, radius}, start}, &curve));
  const batten_curve_desc desc = batten_curve_describe(curve);
  batten_curve *in_turns = curve_of(AXIS(2, 0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1), 2,
                                    desc.points, desc.weights);
  batten_curve_destroy(curve);
  return in_turns;
}

/* It destroys the curve. */
static batten_curve *mapped(batten_curve *curve, const double *matrix, int rows) {
  batten_curve *image;
  OK(batten_curve_transform(curve, matrix, rows, &image));
  batten_curve_destroy(curve);
  return image;
}

static batten_curve *random_flat_curve(rng *r, knot_style style, int degree, bool rational) {
  return mapped(random_curve(r, style, degree, rational), VALUES(1, 0, 0, 0, 0, 1, 0, 0), 2);
}

static void difference(const void *context, const double *uv, double *jet) {
  batten_curve *const *curves = context;
  double a[4], b[4];
  batten_curve_eval_jet(curves[0], 1, uv, 1, a, NULL);
  batten_curve_eval_jet(curves[1], 1, uv + 1, 1, b, NULL);
  memcpy(jet, VALUES(a[0] - b[0], a[1] - b[1], a[2], a[3], -b[2], -b[3]), 6 * sizeof *jet);
}

Test(crossings, agree_with_dense_sampling) {
  rng r = {4};
  size_t total = 0;
  for (int trial = 0; trial < 150; trial++) {
    const knot_style styles[] = {KNOTS_CLAMPED, KNOTS_UNCLAMPED, KNOTS_HUGE, KNOTS_REPEATED};
    batten_curve *curves[2];
    for (int i = 0; i < 2; i++)
      curves[i] = random_flat_curve(
          &r, styles[random_below(&r, 4)],
          trial % 149 == 0 ? BATTEN_MAX_DEGREE : 1 + (int)random_below(&r, 6), random_below(&r, 2));
    batten_curve_hit hits[ROOM];
    double pairs[2 * ROOM];
    const size_t count = cross(curves[0], curves[1], 0, hits);
    for (size_t i = 0; i < count; i++) {
      cr_assert(hits[i].u_end == hits[i].u && (i == 0 || hits[i].u > hits[i - 1].u));
      pairs[2 * i] = hits[i].u;
      pairs[2 * i + 1] = hits[i].v;
    }
    expect_all_zeros(difference, curves, (batten_axis[]){axis_of(curves[0]), axis_of(curves[1])},
                     pairs, count);
    total += count;
    batten_curve_destroy(curves[0]);
    batten_curve_destroy(curves[1]);
  }
  cr_expect_gt(total, 500);
}

Test(crossings, ends_corners_and_seams_count_once) {
  batten_curve *line = POLYLINE(0, 0, 4, 0);
  EXPECT_HITS(line, POLYLINE(1, 0, 1, 1), 0, 0.25, 0.25, 0, 0);
  EXPECT_HITS(line, POLYLINE(5, 0, 4, 0), 0, 1, 1, 1, 1);
  EXPECT_HITS(line, POLYLINE(0, 1, 2, 0, 4, 1), 0, 0.5, 0.5, 0.5, 0.5);
  EXPECT_HITS(line, POLYLINE(0, 1, 2, -1, 4, 1), 1e-15, 0.25, 0.25, 0.25, 0.25, 0.75, 0.75, 0.75,
              0.75);
  EXPECT_HITS(line, circle(2, 0, 1, 0), 1e-15, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 0, 0);
  EXPECT_HITS(line, cubic_bezier(2, VALUES(4, 0, 4, 0, 5, 0, 6, 1)), 0, 1, 1, 0, 0);
  EXPECT_HITS(line, cubic_bezier(2, VALUES(1, 3, 3, -1, 1, -1, 3, 3)), 1e-7, 0.5, 0.5, 0.5, 0.5);
  batten_curve_destroy(line);
  batten_curve *ring = circle(0, 0, 1, 0);
  EXPECT_HITS(ring, circle(2, 0, 1, M_PI), 0, 0, 0, 0, 0);
  EXPECT_HITS(ring, circle(0, 0.5, 0.5, 0), 0, 0.25, 0.25, 0.25, 0.25);
  batten_curve_destroy(ring);
}

Test(crossings, overlaps_have_a_range) {
  batten_curve *line = POLYLINE(0, 0, 4, 0);
  EXPECT_HITS(line, POLYLINE(5, 0, 1, 0), 1e-15, 0.25, 1, 1, 0.25);
  EXPECT_HITS(line, cubic_bezier(2, VALUES(1, 0, 1, 0, 3, 0, 3, 0)), 1e-15, 0.25, 0.75, 0, 1);
  EXPECT_HITS(line, POLYLINE(0, 1, 1, 0, 2, 0, 3, 1, 3, -1), 1e-15, 0.25, 0.5, 0.25, 0.5, 0.75,
              0.75, 0.875, 0.875);
  /* Out to x = 2 and part of the way back. */
  EXPECT_HITS(line, curve_of((batten_axis){2, 3}, 2, VALUES(0, 0, 3, 0, 1.5, 0), NULL), 1e-4, 0,
              0.5, 0, 2.0 / 3);
  batten_curve_destroy(line);
  batten_curve *ring = circle(0, 0, 1, 0);
  EXPECT_HITS(ring, circle(0, 0, 1, 0), 0, 0, 1, 0, 1);
  EXPECT_HITS(ring, circle(0, 0, 1, M_PI / 4), 1e-15, 0, 0.125, 0.875, 1, 0.125, 1, 0, 0.875);
  batten_curve_destroy(ring);
}

/* A part of a curve, at another degree and perhaps reversed, against another part of it. */
Test(crossings, parts_of_one_curve_overlap) {
  rng r = {5};
  for (int trial = 0; trial < 200; trial++) {
    const int degree = 1 + trial % 5;
    batten_curve *whole =
        (trial % 2 ? random_curve : random_flat_curve)(&r, KNOTS_UNCLAMPED, degree, trial % 3 == 0);
    const double start = start_of(axis_of(whole));
    const double end = end_of(axis_of(whole));
    const double from = start + (end - start) * random_between(&r, 0.01, 0.49);
    const double to = start + (end - start) * random_between(&r, 0.51, 0.99);
    batten_curve *first, *part, *second;
    OK(batten_curve_part(whole, start, to, &first));
    OK(batten_curve_part(whole, from, end, &part));
    const bool reversed = trial % 4 < 2;
    OK(reversed ? batten_curve_reverse(part, &second)
                : batten_curve_elevate(part, degree + 2, &second));
    batten_curve_hit hits[ROOM];
    size_t overlaps = 0;
    for (size_t i = cross(first, second, 0, hits); i-- > 0;) {
      if (hits[i].u == hits[i].u_end)
        continue;
      overlaps++;
      NEAR(&hits[i].u, VALUES(from, to, reversed ? end : from, reversed ? from + end - to : to), 4,
           1e-10);
    }
    cr_assert_eq(overlaps, 1, "trial %d", trial);
    batten_curve_destroy(whole);
    batten_curve_destroy(first);
    batten_curve_destroy(part);
    batten_curve_destroy(second);
  }
}

/* A curve against its mirror image in a tangent, or with its distance from that halved. */
Test(crossings, tangents_count_once) {
  rng r = {6};
  for (int trial = 0; trial < 300; trial++) {
    batten_curve *curve = random_flat_curve(&r, KNOTS_CLAMPED, 2 + trial % 4, trial % 3 == 0);
    const batten_axis axis = axis_of(curve);
    const double u =
        trial % 5 ? random_parameter(&r, axis) : axis.knots[random_below(&r, axis.knot_count)];
    double jet[4];
    OK(batten_curve_eval_jet(curve, 1, &u, 1, jet, NULL));
    const double x = -jet[3] / hypot(jet[2], jet[3]);
    const double y = jet[2] / hypot(jet[2], jet[3]);
    const double k = trial % 2 ? 2 : 0.5;
    const double d = k * (x * jet[0] + y * jet[1]);
    batten_curve *image;
    OK(batten_curve_transform(
        curve, VALUES(1 - k * x * x, -k * x * y, d * x, -k * x * y, 1 - k * y * y, d * y), 2,
        &image));
    batten_curve_hit hits[ROOM];
    size_t near = 0;
    for (size_t i = cross(curve, image, 0, hits); i-- > 0;)
      if (fabs(hits[i].u - u) < 1e-3 && fabs(hits[i].v - u) < 1e-3) {
        near++;
        cr_expect(fabs(hits[i].u - u) < 1e-5 && hits[i].u == hits[i].u_end, "trial %d: %g, %g",
                  trial, hits[i].u - u, hits[i].u_end - u);
      }
    cr_expect_eq(near, 1, "trial %d: %zu", trial, near);
    batten_curve_destroy(curve);
    batten_curve_destroy(image);
  }
}

Test(crossings, the_tolerance_decides_near_misses_at_any_scale) {
  for (int power = -200; power <= 200; power += 100) {
    const double s = pow(10, power);
    batten_curve_hit hits[ROOM];
    batten_curve *ring = circle(0, 0, s, 0.1);
    batten_curve *beside = circle(2.000001 * s, 0, s, 0.2);
    batten_curve *into = circle(1.999999 * s, 0, s, 0.2);
    batten_curve *around = circle(0, 0, 1.000001 * s, 0.2);
    cr_expect_eq(cross(ring, beside, 0, hits), 0);
    cr_expect_eq(cross(ring, beside, 0.9e-6 * s, hits), 0);
    cr_expect_eq(cross(ring, beside, 1.1e-6 * s, hits), 1);
    cr_expect_eq(cross(ring, into, 0, hits), 2);
    cr_expect_eq(cross(ring, into, 1.1e-6 * s, hits), 1);
    cr_expect_eq(cross(ring, around, 0, hits), 0);
    cr_expect_eq(cross(ring, around, 1.1e-6 * s, hits), 2);
    cr_expect(hits[0].u == 0 && hits[0].u_end > 0 && hits[1].u_end == 1);
    batten_curve_destroy(ring);
    batten_curve_destroy(beside);
    batten_curve_destroy(into);
    batten_curve_destroy(around);
  }
}

Test(crossings, curves_in_space_meet_only_where_they_touch) {
  rng r = {7};
  for (int trial = 0; trial < 100; trial++) {
    batten_curve *a = random_curve(&r, KNOTS_CLAMPED, 1 + trial % 5, trial % 2);
    batten_curve *b = random_curve(&r, KNOTS_UNCLAMPED, 1 + trial % 3, false);
    batten_curve_hit hits[ROOM];
    cr_assert_eq(cross(a, b, 0, hits), 0);
    const double u = random_parameter(&r, axis_of(a));
    const double v = random_parameter(&r, axis_of(b));
    double p[3], q[3];
    OK(batten_curve_point(a, u, p));
    OK(batten_curve_point(b, v, q));
    EXPECT_HITS(
        a, mapped(b, VALUES(1, 0, 0, p[0] - q[0], 0, 1, 0, p[1] - q[1], 0, 0, 1, p[2] - q[2]), 3),
        1e-11, u, u, v, v);
    batten_curve_destroy(a);
  }
}

static const batten_curve *pair[2];

static batten_status cross_pair(void) {
  size_t counts[2];
  return batten_curve_intersect_curves(pair[0], pair, 2, 0, 0, NULL, counts, NULL);
}

Test(crossings, failures) {
  batten_curve *ring = circle(0, 0, 1, 0);
  batten_curve *in_space = cubic_bezier(3, VALUES(0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 1));
  pair[0] = ring;
  REFUSED(cross_pair(), BATTEN_INVALID, "others[1] is NULL");
  pair[1] = in_space;
  REFUSED(cross_pair(), BATTEN_INVALID, "others[1] has dim = 3, and the curve 2");
  batten_curve *lopsided = curve_of((batten_axis){1, 2}, 2, VALUES(0, 0, 1, 1), VALUES(1, 1e-20));
  pair[1] = lopsided;
  REFUSED(cross_pair(), BATTEN_UNSUPPORTED, "others[1]: weights[1] = 1e-20 is too small");
  batten_curve_destroy(lopsided);
  pair[1] = ring;
  cr_expect_gt(fail_each_allocation(cross_pair), 5);
  batten_curve_destroy(ring);
  batten_curve_destroy(in_space);
}
