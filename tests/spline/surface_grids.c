/* Grids of several tiles, and what the float kernels must share with each other. */
#include "support/helpers.h"

enum { ROWS = 139, COLUMNS = 277, SITES = ROWS * COLUMNS, AROUND = 9, ALONG = 5 };

typedef struct {
  double points[AROUND * ALONG * 3], weights[AROUND * ALONG];
} sphere_net;

/* A unit sphere about (x, x, x) on [0, 1] x [0, 1], with its poles at the ends of u or of v. */
static batten_surface *sphere_at(double x, bool poles_in_rows) {
  const batten_axis circle = AXIS(2, 0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1);
  const batten_axis meridian = AXIS(2, 0, 0, 0, 0.5, 0.5, 1, 1, 1);
  const double cosines[] = {1, 1, 0, -1, -1, -1, 0, 1, 1};
  const double heights[] = {-1, -1, 0, 1, 1}, radii[] = {0, 1, 1, 1, 0};
  sphere_net net;
  for (size_t i = 0; i < AROUND; i++) {
    for (size_t j = 0; j < ALONG; j++) {
      const size_t at = poles_in_rows ? j * AROUND + i : i * ALONG + j;
      net.points[3 * at] = x + cosines[i] * radii[j];
      net.points[3 * at + 1] = x + cosines[(i + 6) % 8] * radii[j];
      net.points[3 * at + 2] = x + (poles_in_rows ? -heights[j] : heights[j]);
      net.weights[at] = (i % 2 ? sqrt(0.5) : 1) * (j % 2 ? sqrt(0.5) : 1);
    }
  }
  return poles_in_rows ? surface_of(meridian, circle, net.points, net.weights)
                       : surface_of(circle, meridian, net.points, net.weights);
}

typedef struct {
  float u[ROWS], v[COLUMNS], uv[2 * SITES];
} lattice;

static const lattice *even_lattice(void) {
  static lattice at;
  for (size_t i = 0; i < SITES; i++) {
    at.u[i / COLUMNS] = (float)batten_sample_parameter(0, 1, ROWS, i / COLUMNS);
    at.v[i % COLUMNS] = (float)batten_sample_parameter(0, 1, COLUMNS, i % COLUMNS);
    at.uv[2 * i] = at.u[i / COLUMNS];
    at.uv[2 * i + 1] = at.v[i % COLUMNS];
  }
  return &at;
}

static double worst_error(const float *got, const double *want, size_t count) {
  double worst = 0;
  for (size_t i = 0; i < count; i++) {
    const double error = fabs(got[i] - want[i]);
    worst = error > worst || isnan(error) ? error : worst;
  }
  return worst;
}

/* From no fall-back but at the poles, through some, to all. */
Test(surface_grids, float_normals_hold_their_bound_at_any_distance) {
  static double uv[2 * SITES], want[3 * SITES];
  static float points[3 * SITES], normals[3 * SITES];
  const lattice *at = even_lattice();
  for (size_t i = 0; i < COUNT(uv); i++)
    uv[i] = at->uv[i];
  for (int poles_in_rows = 0; poles_in_rows < 2; poles_in_rows++) {
    batten_surface *centred = sphere_at(0, poles_in_rows);
    OK(batten_surface_eval(centred, uv, SITES, want, NULL, NULL));
    batten_surface_destroy(centred);
    for (size_t i = 0; i < 5; i++) {
      batten_surface *sphere = sphere_at(VALUES(0, 10.1, 300.1, 1000.1, 1e5)[i], poles_in_rows);
      for (batten_method method = 0; method <= BATTEN_METHOD_FLOATS; method++) {
        const double bound = method != BATTEN_METHOD_FLOATS ? 2 * FLT_EPSILON
                             : i == 0                       ? 2e-5
                                                            : 0.002;
        const batten_options options = {.method = method};
        OK(batten_surface_eval_grid_f32(sphere, at->u, ROWS, at->v, COLUMNS, points, normals,
                                        &options));
        cr_expect_leq(worst_error(normals, want, COUNT(want)), bound, "grid %zu", i);
        OK(batten_surface_eval_f32(sphere, at->uv, SITES, points, normals, &options));
        cr_expect_leq(worst_error(normals, want, COUNT(want)), bound, "sites %zu", i);
      }
      batten_surface_destroy(sphere);
    }
  }
}

Test(surface_grids, a_site_has_its_bits_in_any_part_of_a_grid) {
  static float whole[SITES][6], part[SITES][6];
  const lattice *at = even_lattice();
  rng r = {7};
  for (int round = 0; round < 12; round++) {
    batten_surface *sphere = sphere_at(VALUES(0, 700)[round / 6], round % 2);
    const batten_options options = {.method = (batten_method)(round % 3), .stride = sizeof *whole};
    OK(batten_surface_eval_grid_f32(sphere, at->u, ROWS, at->v, COLUMNS, *whole, *whole + 3,
                                    &options));
    const size_t row = random_below(&r, ROWS / 2);
    const size_t column = random_below(&r, COLUMNS / 2);
    const size_t columns = COLUMNS - column;
    OK(batten_surface_eval_grid_f32(sphere, at->u + row, ROWS - row, at->v + column, columns, *part,
                                    *part + 3, &options));
    for (size_t i = row; i < ROWS; i++)
      cr_assert(same_bits(part + (i - row) * columns, whole + i * COLUMNS + column,
                          columns * sizeof *part));
    batten_surface_destroy(sphere);
  }
}

/* A depth pass asks for no normals, and must put its vertices where the colour pass does. */
Test(surface_grids, points_have_the_same_bits_with_normals_and_in_jets) {
  enum { FEW = 4 * COLUMNS };
  static float alone[SITES][3], points[SITES][3], normals[SITES][3], jets[FEW][15 * 3];
  const lattice *at = even_lattice();
  batten_surface *sphere = sphere_at(3, false);
  for (batten_method method = 0; method <= BATTEN_METHOD_FLOATS; method++) {
    const batten_options options = {.method = method, .stride = sizeof *alone};
    OK(batten_surface_eval_grid_f32(sphere, at->u, ROWS, at->v, COLUMNS, *alone, NULL, &options));
    OK(batten_surface_eval_grid_f32(sphere, at->u, ROWS, at->v, COLUMNS, *points, *normals,
                                    &options));
    cr_expect(same_bits(points, alone, sizeof alone));
    OK(batten_surface_eval_f32(sphere, at->uv, FEW, *alone, NULL, &options));
    OK(batten_surface_eval_f32(sphere, at->uv, FEW, *points, *normals, &options));
    cr_expect(same_bits(points, alone, FEW * sizeof *alone));
    for (int order = 0; order <= 4; order++) {
      OK(batten_surface_eval_jet_f32(sphere, order, at->uv, FEW, *jets,
                                     &(batten_options){.method = method, .stride = sizeof *jets}));
      for (size_t i = 0; i < FEW; i++)
        cr_assert(same_bits(jets[i], alone[i], sizeof *alone));
    }
  }
  batten_surface_destroy(sphere);
}

/* The squared length of the cross product overflows or underflows. */
Test(surface_grids, normals_survive_any_size_of_model) {
  enum { WIDTH = 19, VALUE_COUNT = 3 * WIDTH * WIDTH };
  double points[VALUE_COUNT], normals[VALUE_COUNT];
  for (size_t i = 0; i < 6; i++) {
    const double s = VALUES(1e-200, 1e-100, 1e-70, 1e70, 1e100, 1e200)[i];
    batten_surface *plane =
        surface_of((batten_axis){1, 2}, (batten_axis){1, 2},
                   VALUES(0, 0, 0, 0, s, 0, 4 * s, 0, 3 * s, 4 * s, s, 3 * s), NULL);
    FOR_EACH_KERNEL_AND_METHOD (options) {
      OK(batten_surface_sample(plane, WIDTH, WIDTH, points, normals, &options));
      for (size_t k = 0; k < VALUE_COUNT; k += 3)
        NEAR(normals + k, VALUES(-0.6, 0, 0.8), 3, 1e-14);
    }
    batten_surface_destroy(plane);
  }
}

enum { NET = 7, NET_POINTS = NET * NET, NET_VALUES = 3 * NET_POINTS, SIDE = 20 };

static void expect_as_if_created(const batten_surface *moved) {
  const batten_surface_desc desc = batten_surface_describe(moved);
  batten_surface *created = surface_of(desc.u, desc.v, desc.points, desc.weights);
  const float *uv = even_lattice()->uv + SITES;
  const batten_options options = {.method = BATTEN_METHOD_FLOATS};
  float got[2][2][3 * SIDE * SIDE];
  for (int i = 0; i < 2; i++) {
    OK(batten_surface_sample_f32(i ? moved : created, SIDE, SIDE, got[i][0], NULL, &options));
    OK(batten_surface_eval_f32(i ? moved : created, uv, (size_t)SIDE * SIDE, got[i][1], NULL,
                               &options));
  }
  cr_assert(same_bits(got[0], got[1], sizeof *got));
  batten_surface_destroy(created);
}

Test(surface_grids, values_beyond_floats_come_and_go) {
  rng r = {8};
  double points[NET_VALUES], weights[NET_POINTS];
  for (int rational = 0; rational < 2; rational++) {
    random_values(&r, -1, 1, NET_VALUES, points);
    random_values(&r, 0.5, 2, NET_POINTS, weights);
    batten_surface *surface =
        surface_of((batten_axis){3, NET}, (batten_axis){2, NET}, points, rational ? weights : NULL);
    for (int round = 0; round < 60; round++) {
      const size_t first = round % 4 ? random_below(&r, NET_POINTS) : 0;
      const size_t count = round % 4 ? 1 + random_below(&r, NET_POINTS - first) : NET_POINTS;
      random_values(&r, -1, 1, NET_VALUES, points);
      points[random_below(&r, 3 * count)] = VALUES(0, 1, 0x1p100, 1e60, 1e-60)[random_below(&r, 5)];
      OK(batten_surface_set_points(surface, first, count, points, NULL));
      cr_assert(same_bits(batten_surface_describe(surface).points + 3 * first, points,
                          3 * count * sizeof *points));
      expect_as_if_created(surface);
    }
    batten_surface_destroy(surface);
  }
}

Test(surface_grids, a_refused_move_changes_nothing_and_own_points_may_be_passed_back) {
  rng r = {9};
  double before[NET_VALUES], points[NET_VALUES];
  random_values(&r, -1, 1, NET_VALUES, before);
  batten_surface *surface = surface_of((batten_axis){3, NET}, (batten_axis){3, NET}, before, NULL);
  const double *own = batten_surface_describe(surface).points;
  for (size_t i = 0; i < NET_VALUES; i++) {
    random_values(&r, -1, 1, NET_VALUES, points);
    points[i] = VALUES(NAN, INFINITY, -INFINITY)[i % 3];
    REFUSED(batten_surface_set_points(surface, 0, NET_POINTS, points, NULL), BATTEN_INVALID,
            "not finite");
    cr_assert(same_bits(own, before, sizeof before));
  }
  OK(batten_surface_set_points(surface, 1, NET_POINTS - 1, own, NULL));
  cr_expect(same_bits(own + 3, before, sizeof before - 3 * sizeof *before));
  expect_as_if_created(surface);
  batten_surface_destroy(surface);
}
