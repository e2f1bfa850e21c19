#include "support/ledger.h"
#include "support/samples.h"

static batten_polyline *flattened(const batten_curve *curve, batten_flatten_options options) {
  batten_polyline *line;
  OK(batten_curve_flatten(curve, &options, &line));
  return line;
}

static double off_segment(const double *ends, const double *p) {
  double along = 0;
  double foot[3];
  for (int c = 0; c < 3; c++)
    along += (p[c] - ends[c]) * (ends[3 + c] - ends[c]) / pow(distance_between(ends, ends + 3), 2);
  for (int c = 0; c < 3; c++)
    foot[c] = ends[c] + fmin(fmax(along, 0), 1) * (ends[3 + c] - ends[c]);
  return distance_between(foot, p);
}

Test(flatten, holds_the_tolerance_and_has_a_vertex_at_every_corner) {
  rng r = {1};
  for (int round = 0; round < 120; round++) {
    const int degree = round % 8;
    batten_curve *curve =
        random_curve(&r, round % 3 ? KNOTS_REPEATED : KNOTS_CLUSTERED, degree, random_below(&r, 2));
    const double tolerance = pow(10, -1 - round % 5);
    batten_polyline *line = flattened(curve, (batten_flatten_options){tolerance});
    for (size_t i = 0; i + 1 < line->count; i++) {
      for (int k = 0; k < 12; k++) {
        double u = random_between(&r, line->parameters[i], line->parameters[i + 1]);
        double point[3];
        OK(batten_curve_point(curve, u, point));
        if (u < line->parameters[i + 1] && off_segment(line->points + 3 * i, point) > tolerance)
          cr_assert_fail("round %d, u = %g", round, u);
      }
    }
    const batten_axis axis = axis_of(curve);
    for (size_t i = (size_t)degree + 1, next = 0; degree > 0 && i + (size_t)degree <= axis.count;
         i++) {
      while (line->parameters[next] < axis.knots[i])
        next++;
      cr_assert(axis.knots[i] < axis.knots[i + (size_t)degree - 1] ||
                line->parameters[next] == axis.knots[i]);
    }
    batten_polyline_destroy(line);
    batten_curve_destroy(curve);
  }
}

Test(flatten, follows_a_curve_that_turns_back_on_itself) {
  batten_curve *curve = cubic_bezier(2, VALUES(0, 10, -10, 10, 180, 10, 60, 10));
  batten_polyline *line = flattened(curve, (batten_flatten_options){0.25});
  double low = 0;
  double high = 0;
  for (size_t i = 0; i < line->count; i++) {
    low = fmin(low, line->points[2 * i]);
    high = fmax(high, line->points[2 * i]);
  }
  NEAR(VALUES(low, high), VALUES(-0.38338, 99.88357), 2, 0.25);
  cr_assert(line->count <= 5);
  batten_polyline_destroy(line);
  batten_curve_destroy(curve);
}

Test(flatten, a_circle_takes_few_segments_and_keeps_to_an_angle) {
  batten_curve *circle;
  OK(batten_curve_arc(&(batten_arc){3, {0, 0, 1.4e19}, {1}, {0, 1}}, &circle));
  batten_polyline *line = flattened(circle, (batten_flatten_options){1e-5});
  const double fewest = M_PI / acos(1 - 1e-5);
  cr_assert(line->count > fewest && line->count < 1.2 * fewest, "%zu", line->count);
  NEAR(line->points + 3 * (line->count - 1), VALUES(1, 0, 1.4e19), 3, 0);
  batten_polyline_destroy(line);
  line = flattened(circle, (batten_flatten_options){1, 0.1});
  for (size_t i = 1; i < line->count; i++)
    cr_assert(distance_between(line->points + 3 * i, line->points + 3 * i - 3) <= 2 * sin(0.05));
  batten_polyline_destroy(line);
  REFUSED(
      batten_curve_flatten(circle, &(batten_flatten_options){1e-12, .max_segments = 1000}, &line),
      BATTEN_UNSUPPORTED, "more than 1000");
  REFUSED(batten_curve_flatten(circle, &(batten_flatten_options){1e-20}, &line), BATTEN_INVALID,
          "finer than");
  batten_curve_destroy(circle);
}

static batten_status flatten_a_point_and_a_cusp(void) {
  batten_status status = BATTEN_OK;
  for (int cusp = 0; cusp < 2 && status == BATTEN_OK; cusp++) {
    batten_curve *curve;
    batten_polyline *line = NULL;
    const double *points = cusp ? VALUES(0, 0, 1, 1, 0, 1, 1, 0) : VALUES(3, 7, 3, 7, 3, 7, 3, 7);
    status = batten_curve_create(&(batten_curve_desc){{3, 4}, 2, points}, &curve);
    status = status ? status
                    : batten_curve_flatten(curve, &(batten_flatten_options){.angle = 0.2}, &line);
    cr_assert(status || (cusp ? line->count < 100 : line->count == 2));
    batten_polyline_destroy(line);
    batten_curve_destroy(curve);
  }
  return status;
}

/* Long enough for every array to outgrow the stack. */
static batten_status flatten_a_long_curve(void) {
  enum { COUNT = 300, DIM = 40 };
  static double points[COUNT * DIM];
  random_values(&(rng){2}, 0, 1, (size_t)COUNT * DIM, points);
  batten_curve *curve;
  batten_polyline *line = NULL;
  batten_status status = batten_curve_create(&(batten_curve_desc){{3, COUNT}, DIM, points}, &curve);
  status = status ? status : batten_curve_flatten(curve, &(batten_flatten_options){0.1}, &line);
  batten_polyline_destroy(line);
  batten_curve_destroy(curve);
  return status ? status : flatten_a_point_and_a_cusp();
}

Test(flatten, ends_at_once_and_each_allocation_can_fail) {
  cr_assert(fail_each_allocation(flatten_a_long_curve) > 10);
}

enum { MAX_COUNT = 24, ROUNDS = 4000 };

static batten_curve *planar_curve(rng *r, knot_style style, int degree, double weight_decades) {
  double knots[MAX_COUNT + 8], points[2 * MAX_COUNT], weights[MAX_COUNT];
  const size_t count = (size_t)degree + 1 + random_below(r, 2) * random_below(r, 16);
  const batten_axis axis = random_axis(r, style, degree, count, knots);
  const bool on_grid = random_below(r, 3) == 0; /* for cusps, loops and points that coincide */
  for (size_t i = 0; i < 2 * count; i++)
    points[i] = on_grid ? (double)random_below(r, 3) / 2 : random_between(r, 0, 1);
  for (size_t i = 0; i < count; i++)
    weights[i] = pow(10, random_between(r, 0, weight_decades));
  batten_curve *curve;
  OK(batten_curve_create(&(batten_curve_desc){axis, 2, points, weight_decades ? weights : NULL},
                         &curve));
  return curve;
}

/* Each segment against the part of the curve between its parameters, by evaluation. */
static double planar_deviation(const batten_curve *curve, const batten_polyline *line) {
  enum { SAMPLES = 16 };
  double worst = 0;
  for (size_t i = 0; i + 1 < line->count; i++) {
    const double *at = line->points + 2 * i;
    const double *u = line->parameters + i;
    cr_assert(u[0] <= u[1]);
    for (int k = 0; k < SAMPLES && u[0] < u[1]; k++) {
      double point[3] = {0};
      batten_curve_point(curve, u[0] + (u[1] - u[0]) * k / SAMPLES, point);
      const double off = off_segment(VALUES(at[0], at[1], 0, at[2], at[3], 0), point);
      worst = off <= worst ? worst : off;
    }
  }
  return worst;
}

Test(flatten, holds_the_tolerance_in_the_plane_on_any_knots_weights_and_range) {
  static const knot_style styles[] = {KNOTS_CLAMPED, KNOTS_UNCLAMPED, KNOTS_REPEATED, KNOTS_TINY,
                                      KNOTS_CLUSTERED};
  static const double decades[] = {0, 0, 1, 7};
  rng r = {3};
  double worst = 0;
  for (int round = 0; round < ROUNDS; round++) {
    batten_curve *curve =
        planar_curve(&r, styles[round % 5], 2 + (int)random_below(&r, 3), decades[round % 4]);
    batten_flatten_options options = {pow(10, random_between(&r, -4, 0))};
    const batten_axis axis = axis_of(curve);
    if (round % 3 == 0)
      random_values(&r, axis.knots[axis.degree], axis.knots[axis.count], 2, options.range);
    options.angle = round % 7 == 0 ? 0.3 : 0;
    batten_polyline *line = flattened(curve, options);
    const double share = planar_deviation(curve, line) / options.tolerance;
    cr_assert(share <= 1, "round %d: %g", round, share);
    worst = fmax(share, worst);
    batten_polyline_destroy(line);
    batten_curve_destroy(curve);
  }
  cr_assert(worst > 0.98);
}

Test(flatten, a_segment_passes_over_many_spans_and_over_noise) {
  enum { COUNT = 100000 };
  static double points[2 * COUNT];
  rng r = {4};
  const double tolerance = 1e-3;
  for (size_t i = 0; i < COUNT; i++) {
    const double radius = 1 + random_between(&r, 0, tolerance / 20);
    points[2 * i] = radius * cos(2 * M_PI * (double)i / COUNT);
    points[2 * i + 1] = radius * sin(2 * M_PI * (double)i / COUNT);
  }
  batten_curve *curve;
  OK(batten_curve_create(&(batten_curve_desc){{3, COUNT}, 2, points}, &curve));
  batten_polyline *line = flattened(curve, (batten_flatten_options){tolerance});
  cr_assert(line->count < 1.2 * M_PI / acos(1 - tolerance), "%zu", line->count);
  cr_assert(planar_deviation(curve, line) <= tolerance);
  batten_polyline_destroy(line);
  batten_curve_destroy(curve);
}

Test(flatten, takes_few_segments_for_noise_near_the_tolerance_and_for_turns_back) {
  enum { COUNT = 5000, TURNS = 50 };
  static double points[2 * COUNT];
  rng r = {5};
  for (int dim = 1; dim <= 2; dim++) {
    for (int i = 0; i < COUNT; i++) {
      double *point = points + (size_t)dim * (size_t)i;
      point[0] = dim == 1 ? i * cos(M_PI * TURNS * i / COUNT) : i;
      point[1] = random_between(&r, -0.7, 0.7);
    }
    batten_curve *curve;
    OK(batten_curve_create(&(batten_curve_desc){{3, COUNT}, dim, points}, &curve));
    batten_polyline *line = flattened(curve, (batten_flatten_options){1});
    cr_assert(line->count <= TURNS + 4, "%zu in %d-D", line->count, dim);
    batten_polyline_destroy(line);
    batten_curve_destroy(curve);
  }
}

Test(flatten, is_the_same_at_any_scale_and_under_any_wide_tolerance) {
  for (int exponent = -300; exponent <= 300; exponent += 100) {
    const double s = ldexp(1, exponent);
    batten_curve *curve = cubic_bezier(2, VALUES(0, 0, 0, s, s, s, s, 0));
    batten_polyline *line = flattened(curve, (batten_flatten_options){s / 1024});
    cr_assert(line->count > 27 && line->count < 32, "%zu", line->count); /* length 2, turning π */
    cr_assert(planar_deviation(curve, line) <= s / 1024);
    batten_polyline_destroy(line);
    line = flattened(curve, (batten_flatten_options){1e300, .range = {0, 0.5}});
    cr_assert_eq(line->count, 2);
    NEAR(line->points, VALUES(0, 0, 0.5 * s, 0.75 * s), 4, 1e-15 * s);
    batten_polyline_destroy(line);
    batten_curve_destroy(curve);
  }
}
