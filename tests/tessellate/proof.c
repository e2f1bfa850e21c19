/* The bounds that prove the tolerance, each against dense sampling. */
#include "tessellate/proof.h"
#include "brep/trimmed_face.h"
#include "mesh_measures.h"
#include "support/ledger.h"
#include "support/random_splines.h"
#include "tessellate/torus_extremes.h"

static bt_vec3 blend(const bt_vec3 corners[3], double a, double b) {
  return bt_add(bt_lerp_vec3(corners[0], corners[1], a),
                bt_scale(bt_sub(corners[2], corners[0]), b));
}

Test(proof, a_triangles_farthest_point_from_a_torus_is_found) {
  enum { STEPS = 60 };
  rng r = {1};
  size_t inner_extremes = 0;
  for (int round = 0; round < 600; round++) {
    const bt_brep_surface torus = {BT_TORUS,
                                   {{0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                   VALUES(30, 3, 1.1, 0.5, -0.5)[round % 5],
                                   1};
    const double widest = torus.radius > 1 ? M_PI : acos(-torus.radius);
    const double size = random_between(&r, 0.05, 0.5);
    const double middle = random_between(&r, -widest, widest);
    bt_vec3 corners[3];
    for (int i = 0; i < 3; i++) {
      const double v = middle + random_between(&r, -size, size);
      const bt_uv uv = {{random_between(&r, -size, size) / sqrt(1 + fabs(torus.radius)),
                         torus.radius > 1 ? v : bt_clamp(v, -widest, widest)}};
      bt_brep_surface_eval(&torus, &uv, 1, corners + i, NULL);
    }
    double at[3];
    double on_sides = 0;
    for (int i = 0; i < 3; i++)
      on_sides = fmax(bt_torus_farthest_on_segment(&torus, corners[i], corners[(i + 1) % 3], at),
                      on_sides);
    const double found = fmax(bt_torus_farthest_in_triangle(&torus, corners, at), on_sides);
    inner_extremes += found > on_sides;
    double sampled = 0;
    for (int i = 0; i <= STEPS; i++) {
      for (int j = 0; i + j <= STEPS; j++) {
        const bt_vec3 p = blend(corners, (double)i / STEPS, (double)j / STEPS);
        sampled = fmax(fabs(hypot(hypot(p.x, p.y) - torus.radius, p.z) - 1), sampled);
      }
    }
    cr_assert(sampled <= found * (1 + 1e-6) + 1e-14 && found <= 1.01 * sampled + 1e-14,
              "round %d: %g, sampled %g", round, found, sampled);
  }
  cr_assert(inner_extremes > 20, "%zu", inner_extremes);
}

enum { MOST_COUNT = 9, MOST_POINTS = MOST_COUNT * MOST_COUNT };

/* A rough sheet, with the points jostled sideways too. */
static batten_surface *random_sheet(rng *r, knot_style style, double roughness) {
  double knots[2][2 * MOST_COUNT], weights[MOST_POINTS];
  double points[3 * MOST_POINTS] = {0};
  batten_axis axes[2];
  for (int dir = 0; dir < 2; dir++) {
    const int degree = 1 + (int)random_below(r, 5);
    axes[dir] = random_axis(r, style, degree, (size_t)degree + 1 + random_below(r, 4), knots[dir]);
  }
  const size_t count = axes[0].count * axes[1].count;
  random_values(r, -roughness, roughness, 3 * count, points);
  for (size_t i = 0; i < count; i++) {
    const size_t row = i / axes[1].count;
    points[3 * i] += (double)row;
    points[3 * i + 1] += (double)(i % axes[1].count);
  }
  random_values(r, 0.5, 2, count, weights);
  return surface_of(axes[0], axes[1], points, random_below(r, 2) ? weights : NULL);
}

static bt_uv point_in(const bt_face_surface *surface, double a, double b) {
  return (bt_uv){{bt_lerp(surface->domain[0][0], surface->domain[0][1], a),
                  bt_lerp(surface->domain[1][0], surface->domain[1][1], b)}};
}

static bt_face_surface face_surface_of(const batten_surface *spline) {
  bt_face_surface surface = {0};
  OK(bt_face_surface_init(&surface, &(bt_body){0},
                          &(bt_brep_face){{BT_SPLINE_SURFACE, .spline = spline}}));
  return surface;
}

Test(proof, second_derivatives_are_bounded_and_closely) {
  enum { ROUNDS = 200, SAMPLES = 300 };
  rng r = {2};
  size_t close = 0;
  for (int round = 0; round < ROUNDS; round++) {
    const knot_style styles[] = {KNOTS_CLAMPED, KNOTS_UNCLAMPED, KNOTS_REPEATED, KNOTS_TINY};
    batten_surface *spline = random_sheet(&r, styles[round % 4], 1);
    bt_face_surface surface = face_surface_of(spline);
    bt_derivative_bounds bounds = {0};
    OK(bt_derivative_bounds_init(&bounds, &surface, point_in(&surface, 0.1, 0),
                                 point_in(&surface, 1, 0.8), &(bt_watch){0}));
    for (int i = 0; i < SAMPLES; i++) {
      const bt_uv uv = point_in(&surface, random_between(&r, 0.1, 1), random_between(&r, 0, 0.8));
      bt_surface_jet jet;
      bt_face_surface_jets(&surface, &uv, 1, &jet);
      const bt_second_derivatives most = bt_derivative_bounds_in(&bounds, uv, uv);
      const double rounding = 1e-9 * (most.uu + most.uv + most.vv);
      cr_assert(bt_length(jet.duu) <= most.uu + rounding &&
                    bt_length(jet.duv) <= most.uv + rounding &&
                    bt_length(jet.dvv) <= most.vv + rounding,
                "round %d", round);
      close += most.uv < 4 * bt_length(jet.duv);
    }
    bt_derivative_bounds_release(&bounds);
    bt_face_surface_release(&surface);
    batten_surface_destroy(spline);
  }
  cr_assert(close > ROUNDS * SAMPLES / 2, "%zu", close);
}

/* Of the triangle over half the domain. */
static bool is_proved(const batten_surface *spline, double tolerance) {
  bt_face_work face = {.outline.surface = face_surface_of(spline)};
  const bt_face_surface *surface = &face.outline.surface;
  memcpy(face.outline.extent, surface->domain, sizeof surface->domain);
  bt_cdt_vertex corners[3] = {0};
  for (int i = 0; i < 3; i++) {
    corners[i].uv = point_in(surface, i == 1, i == 2);
    bt_face_surface_eval(surface, &corners[i].uv, 1, &corners[i].position, NULL);
  }
  const bt_cdt mesh = {{corners, 3}, {&(bt_cdt_triangle){{0, 1, 2}}, 1}};
  bt_prover prover = {0};
  const bt_job job = {.budget.tolerance = tolerance};
  OK(bt_prover_init(&prover, &job, &face));
  bt_proof result = {0};
  if (!prover.has_given_up)
    OK(bt_prove_triangles(&prover, &mesh, &(uint32_t){0}, 1, &result));
  const bool holds = result.holds && !prover.has_given_up;
  bt_prover_release(&prover);
  bt_face_surface_release(&face.outline.surface);
  return holds;
}

/* The unit square, flat but for the control point at (i, j). */
static batten_surface *spiked_plane(batten_axis axis, size_t i, size_t j, double height) {
  double *points = calloc(3 * axis.count * axis.count, sizeof *points);
  for (size_t k = 0; k < axis.count * axis.count; k++) {
    const size_t row = k / axis.count;
    points[3 * k] = (double)row / (double)(axis.count - 1);
    points[3 * k + 1] = (double)(k % axis.count) / (double)(axis.count - 1);
  }
  points[3 * (i * axis.count + j) + 2] = height;
  batten_surface *surface = surface_of(axis, axis, points, NULL);
  free(points);
  return surface;
}

Test(proof, holds_just_above_the_true_distance_and_not_just_below) {
  const double peaks[] = {1, 3.0 / 4, 2.0 / 3}; /* of the uniform B-splines of each degree */
  for (int degree = 1; degree <= 3; degree++) {
    for (size_t place = 7; place < 20; place += 3) {
      batten_surface *surface = spiked_plane((batten_axis){degree, 50}, place, 11, 1e-3);
      const double distance = 1e-3 * peaks[degree - 1] * peaks[degree - 1];
      cr_assert(is_proved(surface, 1.002 * distance), "degree %d at %zu", degree, place);
      cr_assert(!is_proved(surface, 0.998 * distance), "degree %d at %zu", degree, place);
      batten_surface_destroy(surface);
    }
  }
}

/* The near side of the tear rises to it, and the kernels give only the far side's points on it. */
Test(proof, counts_a_tear) {
  const batten_axis torn = {1, 4, VALUES(0, 0, 0.4, 0.4, 1, 1), 6};
  batten_surface *surface = surface_of(
      torn, (batten_axis){1, 2},
      VALUES(0, 0, 0, 0, 1, 0, 0.4, 0, 0.01, 0.4, 1, 0.01, 0.4, 0, 0, 0.4, 1, 0, 1, 0, 0, 1, 1, 0),
      NULL);
  cr_assert(is_proved(surface, 0.011) && !is_proved(surface, 0.009));
  batten_surface_destroy(surface);
}

static double distance_from_mesh(const batten_mesh *mesh, bt_vec3 point) {
  double nearest = INFINITY;
  for (size_t t = 0; t < mesh->triangle_count; t++) {
    const bt_vec3 corners[] = {corner_of(mesh, t, 0), corner_of(mesh, t, 1), corner_of(mesh, t, 2)};
    double at[3];
    bt_barycentric(corners, point, at);
    if (at[0] > 0 && at[1] > 0 && at[2] > 0)
      nearest = fmin(bt_distance(blend(corners, at[1], at[2]), point), nearest);
    for (int i = 0; i < 3; i++)
      nearest =
          fmin(bt_length(bt_offset_from_segment(corners[i], corners[(i + 1) % 3], point)), nearest);
  }
  return nearest;
}

static bt_body_mesh mesh_of(const batten_surface *surface, double tolerance, bool prove) {
  bt_body body = {.loose = true};
  OK(bt_body_begin_face(&body, (bt_brep_face){0}));
  OK(bt_body_end_face(&body, bt_body_trim_face(&body, &(batten_face){surface})));
  bt_body_mesh result;
  OK(bt_mesh_body(&body, &(bt_mesh_settings){tolerance, .prove = prove}, &result));
  bt_body_release(&body);
  cr_assert(result.mesh->triangle_count > 0);
  return result;
}

Test(proof, proved_meshes_hold_the_tolerance_both_ways) {
  enum { SAMPLES = 400 };
  const double tolerance = 0.03;
  rng r = {3};
  for (int round = 0; round < 24; round++) {
    batten_surface *spline =
        round < 2
            ? revolved_circle(3 * round)
            : random_sheet(&r, round % 2 ? KNOTS_CLAMPED : KNOTS_UNCLAMPED, 0.1 * (round % 8));
    bt_face_surface surface = face_surface_of(spline);
    const bt_body_mesh result = mesh_of(spline, tolerance, true);
    const batten_mesh *mesh = result.mesh;
    cr_assert(result.sampled_faces == 0, "round %d", round);
    bt_vec3 on_mesh[SAMPLES], on_surface[SAMPLES];
    bt_uv uv[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      const size_t t = random_below(&r, mesh->triangle_count);
      const double a = random_between(&r, 0, 1);
      on_mesh[i] =
          blend((bt_vec3[]){corner_of(mesh, t, 0), corner_of(mesh, t, 1), corner_of(mesh, t, 2)}, a,
                random_between(&r, 0, 1 - a));
      uv[i] = point_in(&surface, random_between(&r, 0, 1), random_between(&r, 0, 1));
    }
    bt_face_surface_eval(&surface, uv, SAMPLES, on_surface, NULL);
    for (int i = 0; i < SAMPLES; i++)
      cr_assert(distance_from_mesh(mesh, on_surface[i]) <= tolerance, "round %d", round);
    batten_projector *projector;
    double distances[SAMPLES];
    OK(batten_projector_create_surface(spline, 0, &projector));
    OK(batten_projector_closest(projector, (double *)on_mesh, SAMPLES, (double *)uv, distances,
                                NULL));
    for (int i = 0; i < SAMPLES; i++)
      cr_assert(distances[i] <= tolerance, "round %d", round);
    batten_projector_destroy(projector);
    batten_mesh_destroy(result.mesh);
    bt_face_surface_release(&surface);
    batten_surface_destroy(spline);
  }
}

Test(proof, a_face_counts_as_sampled_unless_it_is_proved) {
  for (int degree = BT_MAX_BOUNDED_DEGREE; degree <= BT_MAX_BOUNDED_DEGREE + 1; degree++) {
    batten_surface *surface = spiked_plane((batten_axis){degree, (size_t)degree + 1}, 5, 5, 1);
    for (int prove = 0; prove < 2; prove++) {
      const bt_body_mesh result = mesh_of(surface, 1e-3, prove);
      cr_assert_eq(result.sampled_faces, !prove || degree > BT_MAX_BOUNDED_DEGREE);
      batten_mesh_destroy(result.mesh);
    }
    batten_surface_destroy(surface);
  }
}

static batten_status try_proving(void) {
  const batten_axis axis = {2, 3};
  const double *points =
      VALUES(0, 0, 0, 0, 1, 0, 0, 2, 0, 1, 0, 0, 1, 1, 1, 1, 2, 0, 2, 0, 0, 2, 1, 0, 2, 2, 0);
  batten_surface *surface = NULL;
  bt_body body = {.loose = true};
  bt_body_mesh result = {0};
  batten_status status = batten_surface_create(
      &(batten_surface_desc){axis, axis, 3, points, VALUES(1, 1, 1, 1, 2, 1, 1, 1, 1)}, &surface);
  if (status == BATTEN_OK)
    status = bt_body_begin_face(&body, (bt_brep_face){0});
  if (status == BATTEN_OK)
    status = bt_body_end_face(&body, bt_body_trim_face(&body, &(batten_face){surface}));
  if (status == BATTEN_OK)
    status = bt_mesh_body(&body, &(bt_mesh_settings){0.02, .threads = 1, .prove = true}, &result);
  cr_assert_eq(result.sampled_faces, 0);
  batten_mesh_destroy(result.mesh);
  bt_body_release(&body);
  batten_surface_destroy(surface);
  return status;
}

Test(proof, running_out_of_memory_leaks_nothing) {
  cr_assert(fail_each_allocation(try_proving) > 20);
}
