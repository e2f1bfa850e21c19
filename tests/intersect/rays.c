/* Rays against surfaces. */
#include "sampling.h"
#include "support/ledger.h"

enum { ROOM = 64 };

/* Each hit's point on the ray must be its point on the surface. */
static size_t cast(const batten_surface *surface, const double *ray, batten_ray_hit *hits) {
  batten_picker *picker;
  size_t count;
  OK(batten_picker_create(surface, 0, &picker));
  OK(batten_picker_cast(picker, ray, 1, ROOM, hits, &count, NULL));
  batten_picker_destroy(picker);
  cr_assert_leq(count, ROOM);
  for (size_t i = 0; i < count; i++) {
    const double t = hits[i].t;
    double point[3];
    OK(batten_surface_point(surface, hits[i].uv[0], hits[i].uv[1], point, NULL));
    NEAR(point, VALUES(ray[0] + t * ray[3], ray[1] + t * ray[4], ray[2] + t * ray[5]), 3, 1e-12);
    cr_assert(t >= 0 && hits[i].t_end >= t && (i == 0 || t > hits[i - 1].t_end));
  }
  return count;
}

/* The values are t and t_end of each hit. */
#define EXPECT_HITS(surface, ray, accuracy, ...)                                                   \
  do {                                                                                             \
    batten_ray_hit hits[ROOM];                                                                     \
    const size_t count = cast(surface, ray, hits);                                                 \
    cr_assert_eq(2 * count, COUNT(VALUES(__VA_ARGS__)), "%zu hits", count);                        \
    for (size_t i = 0; i < count; i++)                                                             \
      NEAR(&hits[i].t, VALUES(__VA_ARGS__) + 2 * i, 2, accuracy);                                  \
  } while (0)

typedef struct {
  const batten_surface *surface;
  double ray[6];
} view;

/* The surface, projected along the ray onto z = 0. */
static void seen_along(const void *context, const double *uv, double *jet) {
  const view *seen = context;
  double s[3][3];
  batten_surface_eval_jet(seen->surface, 1, uv, 1, s[0], NULL);
  for (int c = 0; c < 3; c++)
    s[0][c] -= seen->ray[c];
  for (int i = 0; i < 6; i++)
    jet[i] = s[i / 2][i % 2] - s[i / 2][2] * seen->ray[3 + i % 2] / seen->ray[5];
}

Test(rays, agree_with_dense_sampling) {
  rng r = {8};
  size_t total = 0;
  for (int trial = 0; trial < 200; trial++) {
    const knot_style styles[] = {KNOTS_CLAMPED, KNOTS_UNCLAMPED, KNOTS_TINY, KNOTS_REPEATED};
    batten_surface *surface = random_surface(&r, styles[trial % 4], trial % 3 == 0);
    view seen = {surface, {[2] = -2, [5] = 2}};
    random_values(&r, -0.3, 0.3, 2, seen.ray);
    random_values(&r, -0.3, 0.3, 2, seen.ray + 3);
    batten_ray_hit hits[ROOM];
    double pairs[ROOM][2];
    const size_t count = cast(surface, seen.ray, hits);
    for (size_t i = 0; i < count; i++)
      memcpy(pairs[i], hits[i].uv, sizeof *pairs);
    const batten_surface_desc desc = batten_surface_describe(surface);
    expect_all_zeros(seen_along, &seen, (batten_axis[]){desc.u, desc.v}, pairs[0], count);
    total += count;
    batten_surface_destroy(surface);
  }
  cr_expect_gt(total, 400);
}

Test(rays, poles_seams_and_tangents_count_once) {
  batten_surface *sphere = revolved_circle(0);
  EXPECT_HITS(sphere, VALUES(0, 0, 3, 0, 0, -2), 1e-15, 1, 1, 2, 2);
  EXPECT_HITS(sphere, VALUES(3, 0, 0, -1, 0, 0), 1e-15, 2, 2, 4, 4);
  EXPECT_HITS(sphere, VALUES(0, 0, 0, 0.6, 0, 0.8), 1e-15, 1, 1);
  EXPECT_HITS(sphere, VALUES(1, 0, 0, -1, 0, 0), 1e-15, 0, 0, 2, 2);
  EXPECT_HITS(sphere, VALUES(1, 0, 0, 0, 1, 0), 0, 0, 0);
  EXPECT_HITS(sphere, VALUES(-2, 0, 1, 1, 0, 0), 1e-7, 2, 2);
  EXPECT_HITS(sphere, VALUES(-2, -1, 1, 2, 1, 0), 1e-7, 1, 1);
  EXPECT_HITS(sphere, VALUES(1, 0, -2, 0, 0, 1), 1e-7, 2, 2);
  EXPECT_HITS(sphere, VALUES(0.6 - 0.8, 0, 0.8 + 0.6, 0.8, 0, -0.6), 1e-7, 1, 1);
  batten_ray_hit hits[ROOM];
  cr_expect_eq(cast(sphere, VALUES(0, 0, 3, 0, 0, 1), hits), 0);
  cr_expect_eq(cast(sphere, VALUES(-2, 0, 1 + 1e-8, 1, 0, 0), hits), 0);
  cr_expect_eq(cast(sphere, VALUES(-2, 0, 1 - 1e-7, 1, 0, 0), hits), 2);
  batten_surface_destroy(sphere);
  batten_surface *torus = revolved_circle(2);
  EXPECT_HITS(torus, VALUES(4, 0, 0, -1, 0, 0), 1e-14, 1, 1, 3, 3, 5, 5, 7, 7);
  EXPECT_HITS(torus, VALUES(4, 0, 1, -1, 0, 0), 1e-7, 2, 2, 6, 6);
  EXPECT_HITS(torus, VALUES(1, -4, 0, 0, 1, 0), 1e-7, 4 - sqrt(8), 4 - sqrt(8), 4, 4, 4 + sqrt(8),
              4 + sqrt(8));
  EXPECT_HITS(torus, VALUES(2, -4, 1, 0, 1, 0), 1e-7, 4, 4); /* contact of the fourth order */
  batten_surface_destroy(torus);
}

Test(rays, random_tangents_count_once) {
  rng r = {9};
  batten_surface *sphere = revolved_circle(0);
  for (int trial = 0; trial < 300; trial++) {
    double uv[2], p[3], d[3];
    random_values(&r, 0, 1, 2, uv);
    uv[trial % 2] = trial % 3 ? uv[trial % 2] : (double)random_below(&r, 3) / 2;
    OK(batten_surface_point(sphere, uv[0], uv[1], p, NULL));
    random_values(&r, -1, 1, 3, d);
    const double outward = d[0] * p[0] + d[1] * p[1] + d[2] * p[2];
    double ray[6];
    for (int c = 0; c < 3; c++) {
      ray[3 + c] = d[c] - outward * p[c];
      ray[c] = p[c] - ray[3 + c];
    }
    EXPECT_HITS(sphere, ray, 1e-6 / distance_between(ray, p), 1, 1);
  }
  batten_surface_destroy(sphere);
}

static batten_surface *revolved(const double *profile, size_t count) {
  batten_curve *curve = curve_of((batten_axis){1, count}, 3, profile, NULL);
  batten_surface *surface;
  OK(batten_surface_revolve(curve, &(batten_revolution){.axis = {0, 0, 1}}, &surface));
  batten_curve_destroy(curve);
  return surface;
}

Test(rays, a_ray_in_the_surface_is_an_overlap) {
  /* A flat base, a cylinder and a cone. */
  batten_surface *silo = revolved(VALUES(0, 0, 0, 1, 0, 0, 1, 0, 2, 0, 0, 3), 4);
  EXPECT_HITS(silo, VALUES(1, 0, -1, 0, 0, 1), 1e-14, 1, 3);
  EXPECT_HITS(silo, VALUES(0.6, 0.8, -1, 0, 0, 1), 1e-14, 1, 3);
  EXPECT_HITS(silo, VALUES(0.6, 0.8, 0.5, 0, 0, 1), 1e-14, 0, 1.5);
  EXPECT_HITS(silo, VALUES(-0.6, -0.8, 4, 0.6, 0.8, -1), 1e-14, 1, 2);
  EXPECT_HITS(silo, VALUES(-2, 0, 0, 1, 0, 0), 1e-14, 1, 3);
  EXPECT_HITS(silo, VALUES(-1.2, -1.6, 0, 0.6, 0.8, 0), 1e-14, 1, 3);
  EXPECT_HITS(silo, VALUES(-2, 0.6, 0, 1, 0, 0), 1e-14, 1.2, 2.8);
  EXPECT_HITS(silo, VALUES(-2, 1, 0, 1, 0, 0), 1e-7, 2, 2);
  EXPECT_HITS(silo, VALUES(0, 0, -1, 0, 0, 1), 1e-14, 1, 1, 4, 4);
  batten_surface_destroy(silo);
  batten_surface *washer = revolved(VALUES(1, 0, 0, 2, 0, 0), 2);
  EXPECT_HITS(washer, VALUES(-1.8, -2.4, 0, 0.6, 0.8, 0), 1e-14, 1, 2, 4, 5);
  batten_surface_destroy(washer);
  /* A flat sheet that runs out to x = 2 and folds back. */
  batten_surface *folded =
      surface_of((batten_axis){2, 3}, (batten_axis){1, 2},
                 VALUES(0, 0, 0, 0, 1, 0, 3, 0, 0, 3, 1, 0, 1.5, 0, 0, 1.5, 1, 0), NULL);
  EXPECT_HITS(folded, VALUES(-1, 0.3, 0, 1, 0, 0), 1e-7, 1, 3);
  EXPECT_HITS(folded, VALUES(4, 0, 0, -1, 0.1, 0), 1e-7, 2, 4);
  batten_surface_destroy(folded);
}

Test(rays, threads_and_capacity_change_no_hit) {
  enum { RAYS = 200 };
  batten_surface *torus = revolved_circle(2);
  batten_picker *picker;
  OK(batten_picker_create(torus, 0, &picker));
  batten_surface_destroy(torus);
  double rays[6 * RAYS];
  random_values(&(rng){10}, -3, 3, COUNT(rays), rays);
  batten_ray_hit all[RAYS][4] = {0}, nearest[RAYS] = {0};
  size_t counts[2][RAYS];
  OK(batten_picker_cast(picker, rays, RAYS, 4, all[0], counts[0], &(batten_options){.threads = 1}));
  OK(batten_picker_cast(picker, rays, RAYS, 1, nearest, counts[1],
                        &(batten_options){.threads = 3}));
  cr_expect(same_bits(counts[0], counts[1], sizeof *counts));
  for (size_t i = 0; i < RAYS; i++)
    cr_assert(same_bits(all[i], nearest + i, sizeof *nearest));
  REFUSED(batten_picker_cast(picker, VALUES(0, 0, 0, 0, 0, 0), 1, 0, NULL, counts[0], NULL),
          BATTEN_INVALID, "ray 0 has a direction of length 0");
  REFUSED(batten_picker_cast(picker, VALUES(NAN, 0, 0, 1, 0, 0), 1, 0, NULL, counts[0], NULL),
          BATTEN_INVALID, "ray 0 is not finite");
  batten_picker_destroy(picker);
}

static batten_surface *target;

static batten_status cast_from_inside(void) {
  batten_picker *picker;
  size_t count;
  batten_status status = batten_picker_create(target, 0, &picker);
  if (status == BATTEN_OK)
    status = batten_picker_cast(picker, VALUES(1, 0, 1, 0, 0, 1), 1, 0, NULL, &count, NULL);
  batten_picker_destroy(picker);
  return status;
}

Test(rays, out_of_memory) {
  target = revolved(VALUES(1, 0, 0, 1, 0, 2), 2);
  cr_expect_gt(fail_each_allocation(cast_from_inside), 8);
  batten_surface_destroy(target);
}
