#include "support/heap_watch.h"
#include "support/ledger.h"

#define INDICES(...) ((const uint32_t[]){__VA_ARGS__})

enum { ROOM = 1 << 15 };

static const uint32_t cube_corners[] = {0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4,
                                        2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5};
static const double cube_points[] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1,
                                     -1, -1, 1,  1, -1, 1,  -1, 1, 1,  1, 1, 1};
static const batten_cage cube = {8, 6, NULL, cube_corners};
static double points[3 * ROOM], normals[3 * ROOM], scratch[8 * ROOM];

static batten_subdivision *refined(const batten_cage *cage, const double *control,
                                   batten_subdivision_options options) {
  batten_subdivision *made;
  OK(batten_subdivision_create(cage, &options, &made));
  cr_assert_leq(batten_subdivision_describe(made).scratch_size, sizeof scratch);
  OK(batten_subdivision_eval(made, 3, control, scratch, points, options.normals ? normals : NULL,
                             NULL));
  return made;
}

/* Sharp corners and boundaries act as if the net went on in straight lines. Its x and y are the
 * parameters, so that each limit point says where on the spline it belongs. */
Test(subdivision, a_regular_grid_is_the_bicubic_spline) {
  enum { SIDE = 7, PADDED = SIDE + 2 };
  rng r = {3};
  double net[PADDED][PADDED][3] = {0}, control[SIDE][SIDE][3], knots[PADDED + 4];
  uint32_t corners[SIDE - 1][SIDE - 1][4];
  for (uint32_t i = 0; i < SIDE; i++) {
    for (uint32_t j = 0; j < SIDE; j++) {
      memcpy(control[i][j], VALUES(i, j, random_between(&r, -1, 1)), sizeof control[i][j]);
      memcpy(net[i + 1][j + 1], control[i][j], sizeof control[i][j]);
      if (i > 0 && j > 0)
        memcpy(corners[i - 1][j - 1],
               INDICES((i - 1) * SIDE + j - 1, i * SIDE + j - 1, i * SIDE + j, (i - 1) * SIDE + j),
               sizeof corners[0][0]);
    }
  }
  for (int c = 0; c < 3; c++) {
    for (int k = 0; k < PADDED; k++) {
      net[0][k][c] = 2 * net[1][k][c] - net[2][k][c];
      net[SIDE + 1][k][c] = 2 * net[SIDE][k][c] - net[SIDE - 1][k][c];
    }
    for (int k = 0; k < PADDED; k++) {
      net[k][0][c] = 2 * net[k][1][c] - net[k][2][c];
      net[k][SIDE + 1][c] = 2 * net[k][SIDE][c] - net[k][SIDE - 1][c];
    }
  }
  for (int k = 0; k < PADDED + 4; k++)
    knots[k] = k - 3;
  const batten_axis axis = {3, PADDED, knots, COUNT(knots)};
  batten_surface *spline = surface_of(axis, axis, net[0][0], NULL);
  const batten_cage cage = {(size_t)SIDE * SIDE, (size_t)(SIDE - 1) * (SIDE - 1), NULL,
                            corners[0][0]};
  batten_subdivision *made = refined(
      &cage, control[0][0], (batten_subdivision_options){.levels = 3, .limit = 1, .normals = 1});
  cr_assert_eq(batten_subdivision_describe(made).vertex_count, (size_t)49 * 49);
  for (size_t i = 0; i < (size_t)49 * 49; i++) {
    double point[3], normal[3];
    OK(batten_surface_point(spline, points[3 * i], points[3 * i + 1], point, normal));
    NEAR(points + 3 * i, point, 3, 1e-14);
    NEAR(normals + 3 * i, normal, 3, 1e-12);
  }
  batten_subdivision_destroy(made);
  batten_surface_destroy(spline);
}

Test(subdivision, sharp_creases_keep_the_cube_and_split_its_normals) {
  batten_crease creases[24];
  for (size_t i = 0; i < 24; i++)
    creases[i] =
        (batten_crease){{cube_corners[i], cube_corners[i / 4 * 4 + (i + 1) % 4]}, INFINITY};
  batten_subdivision *made =
      refined(&(batten_cage){8, 6, NULL, cube_corners, creases, 24}, cube_points,
              (batten_subdivision_options){.levels = 2, .limit = 1, .normals = 1});
  const batten_subdivision_desc desc = batten_subdivision_describe(made);
  cr_assert_eq(desc.vertex_count, (size_t)6 * 25);
  for (size_t i = 0; i < 4 * desc.face_count; i++) {
    const size_t vertex = desc.corners[i];
    const size_t face = i / 4 / 16;
    const size_t axis = 2 - face / 2;
    double outward[3] = {0};
    outward[axis] = face % 2 ? 1 : -1;
    NEAR(normals + 3 * vertex, outward, 3, 1e-14);
    NEAR(points + 3 * vertex + axis, outward + axis, 1, 1e-15);
    NEAR(points + 3 * vertex, points + (size_t)3 * desc.welded[vertex], 3, 0);
  }
  batten_subdivision_destroy(made);
}

/* A true limit cannot depend on the level at which it is taken. */
Test(subdivision, the_limit_is_the_same_from_every_level) {
  static const uint32_t octahedron[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4,
                                        1, 0, 5, 2, 1, 5, 3, 2, 5, 0, 3, 5};
  static const double tips[] = {1, 0,  0.1, 0,   1.2, 0, -1, 0.1, 0,
                                0, -1, 0.2, 0.1, 0,   1, 0,  0.2, -2};
  static const batten_crease creases[] = {
      {{0, 1}, 10}, {{1, 5}, 10}, {{2, 3}, 3.3}, {{0, 4}, 1.7}, {{3, 3}, 2.5}};
  double skewed[24];
  for (size_t i = 0; i < 24; i++)
    skewed[i] = cube_points[i] + 0.3 * sin((double)(i * i));
  for (int loop = 0; loop < 2; loop++) {
    const batten_cage cage = {loop ? 6 : 8, loop ? 8 : 6,  NULL, loop ? octahedron : cube_corners,
                              creases,      COUNT(creases)};
    double first[2][24];
    for (int levels = 1; levels <= 5; levels += 2) {
      batten_subdivision_destroy(
          refined(&cage, loop ? tips : skewed,
                  (batten_subdivision_options){(batten_scheme)loop, levels, 1, 1}));
      if (levels == 1) {
        memcpy(first[0], points, sizeof first[0]);
        memcpy(first[1], normals, sizeof first[1]);
      }
      NEAR(points, first[0], 3 * cage.vertex_count, 1e-14);
      NEAR(normals, first[1], 3 * cage.vertex_count, 1e-11);
    }
  }
}

Test(subdivision, frames_allocate_nothing_and_repeat_their_bits) {
  static double again[6 * ROOM];
  batten_subdivision *made =
      refined(&cube, cube_points, (batten_subdivision_options){.levels = 6, .normals = 1});
  const size_t count = batten_subdivision_describe(made).vertex_count;
  heap_watch_start();
  for (int threads = 3; threads > 0; threads--) {
    const size_t before = heap_calls;
    const batten_status status = batten_subdivision_eval(
        made, 3, cube_points, (char *)scratch + threads, again, again + 3,
        &(batten_options){.threads = threads, .stride = 6 * sizeof(double)});
    const size_t calls = heap_calls - before;
    OK(status);
    cr_assert(threads > 1 || calls == 0);
    for (size_t i = 0; i < count; i++) {
      NEAR(again + 6 * i, points + 3 * i, 3, 0);
      NEAR(again + 6 * i + 3, normals + 3 * i, 3, 0);
    }
  }
  batten_subdivision_destroy(made);
}

/* Two floors that share a corner, and two walls on an edge of the first. */
Test(subdivision, sheets_that_meet_keep_their_own_normals) {
  static const uint32_t corners[] = {0, 1, 2, 3, 0, 4, 5, 6, 2, 1, 7, 8, 1, 2, 10, 9};
  static const double control[] = {0, 0, 0,  2, 0, 0, 2, 2, 0, 0, 2, 0, -1, 0, 0, -1, -1,
                                   0, 0, -1, 0, 2, 0, 1, 2, 2, 1, 2, 0, -3, 2, 2, -3};
  batten_subdivision *made = refined(
      &(batten_cage){11, 4, NULL, corners}, control,
      (batten_subdivision_options){.levels = 2, .limit = 1, .normals = 1, .smooth_corners = 1});
  const batten_subdivision_desc desc = batten_subdivision_describe(made);
  cr_assert_eq(desc.face_count, (size_t)4 * 16);
  cr_assert_eq(desc.vertex_count, (size_t)4 * 25);
  NEAR(points, control, 9, 0);
  for (size_t i = 0; i < 4 * desc.face_count; i++) {
    const size_t vertex = desc.corners[i];
    NEAR(normals + 3 * vertex, i / 4 / 16 < 2 ? VALUES(0, 0, 1) : VALUES(-1, 0, 0), 3, 1e-14);
    NEAR(points + 3 * vertex, points + (size_t)3 * desc.welded[vertex], 3, 0);
  }
  batten_subdivision_destroy(made);
}

/* Each range starts from a scratch of NaNs, and so shows any point that it reads but skipped. */
static void check_ranges(const batten_subdivision *made, const double *control, bool with_normals) {
  static double whole[6 * ROOM], parts[6 * ROOM];
  const batten_subdivision_desc desc = batten_subdivision_describe(made);
  const size_t size = 6 * desc.vertex_count * sizeof(double);
  memset(whole, 0, size);
  memset(parts, 0, size);
  batten_options options = {.threads = 1, .stride = 6 * sizeof(double)};
  OK(batten_subdivision_eval(made, 3, control, scratch, whole, with_normals ? whole + 3 : NULL,
                             &options));
  rng r = {4};
  for (batten_range range = {0, 0}; range.begin < desc.vertex_count; range.begin = range.end) {
    range.end += random_below(&r, 400);
    range.end = range.end < desc.vertex_count ? range.end : desc.vertex_count;
    options.range = &range;
    memset(scratch, 0xff, desc.scratch_size);
    OK(batten_subdivision_eval(made, 3, control, scratch, parts, with_normals ? parts + 3 : NULL,
                               &options));
    cr_assert(same_bits(parts, whole, 6 * range.end * sizeof(double)));
    cr_assert(range.end == desc.vertex_count || parts[6 * range.end] == 0);
  }
  options.range = &(batten_range){0, desc.vertex_count + 1};
  REFUSED(batten_subdivision_eval(made, 3, control, scratch, parts, NULL, &options), BATTEN_INVALID,
          "range");
}

Test(subdivision, ranges_give_the_bits_of_the_whole) {
  enum { SIDE = 15, MAX_CORNERS = 6 * SIDE * SIDE };
  static double control[3 * MAX_CORNERS];
  static uint32_t sizes[MAX_CORNERS], corners[MAX_CORNERS], values[MAX_CORNERS];
  rng r = {9};
  for (size_t i = 0; i < COUNT(control); i++)
    control[i] = random_between(&r, 1, 2);
  for (int round = 0; round < 12; round++) {
    const batten_subdivision_options options = {(batten_scheme)(round % 2), 1 + round % 3,
                                                round / 6, round % 4 < 2};
    batten_cage cage = {(size_t)SIDE * SIDE, 0, sizes, corners};
    size_t count = 0;
    for (uint32_t i = 0; i < SIDE * (SIDE - 1) - 1; i++) {
      const uint32_t size = round % 2 || random_below(&r, 2) ? 3 : 4;
      sizes[cage.face_count++] = size;
      for (uint32_t k = 0; k < size; k++, count++) {
        corners[count] = INDICES(i, i + 1, i + 1 + SIDE, i + SIDE)[k];
        values[count] = corners[count] + i / 40;
      }
    }
    batten_subdivision *made;
    OK(batten_subdivision_create(&cage, &options, &made));
    check_ranges(made, control, options.normals);
    batten_subdivision_destroy(made);
    OK(batten_subdivision_create_varying(&cage, &(batten_face_varying){MAX_CORNERS, values},
                                         &options, &made));
    check_ranges(made, control, false);
    batten_subdivision_destroy(made);
  }
}

Test(subdivision, bad_cages_are_named) {
  batten_subdivision *made;
  const batten_subdivision_options loop = {BATTEN_SCHEME_LOOP};
#define TRIANGLES(count, ...)                                                                      \
  batten_subdivision_create(&(batten_cage){6, count, NULL, INDICES(__VA_ARGS__)}, &loop, &made)
  REFUSED(TRIANGLES(1, 0, 1, 6), BATTEN_INVALID, "vertex 6");
  REFUSED(batten_subdivision_create(&(batten_cage){8, 1, INDICES(4), cube_corners}, &loop, &made),
          BATTEN_INVALID, "triangles alone");
  REFUSED(
      batten_subdivision_create(
          &(batten_cage){8, 6, NULL, cube_corners, &(batten_crease){{0, 7}, 1}, 1}, NULL, &made),
      BATTEN_INVALID, "no edge");
  REFUSED(batten_subdivision_create(&cube, &(batten_subdivision_options){.levels = 11}, &made),
          BATTEN_UNSUPPORTED, "25165824 faces");
  REFUSED(
      batten_subdivision_create(
          &cube, &(batten_subdivision_options){.levels = INT32_MAX, .max_faces = SIZE_MAX}, &made),
      BATTEN_UNSUPPORTED, "faces");
  REFUSED(batten_subdivision_create_varying(&cube, &(batten_face_varying){7, cube_corners}, NULL,
                                            &made),
          BATTEN_INVALID, "face 1 uses value 7");
  REFUSED(batten_subdivision_create_varying(&cube, &(batten_face_varying){8, cube_corners, 5}, NULL,
                                            &made),
          BATTEN_INVALID, "batten_linear");
  OK(batten_subdivision_create(&cube, NULL, &made));
  REFUSED(batten_subdivision_eval(made, 3, cube_points, scratch, points, normals, NULL),
          BATTEN_INVALID, "not asked for");
  batten_subdivision_destroy(made);
}

static batten_status create_both_ways(void) {
  batten_status status = BATTEN_OK;
  for (int normals_too = 0; normals_too < 2 && !status; normals_too++) {
    batten_subdivision *made;
    const batten_cage cage = {
        7, 2, INDICES(3, 5), INDICES(0, 1, 2, 1, 0, 3, 4, 5), &(batten_crease){{0, 1}, 10}, 1};
    status = batten_subdivision_create(
        &cage, &(batten_subdivision_options){.levels = 2, .normals = normals_too}, &made);
    batten_subdivision_destroy(made);
    if (status == BATTEN_OK) {
      status = batten_subdivision_create_varying(
          &cage, &(batten_face_varying){6, INDICES(0, 1, 2, 1, 2, 3, 4, 5)}, NULL, &made);
      batten_subdivision_destroy(made);
    }
  }
  return status;
}

Test(subdivision, survives_every_failed_allocation) {
  cr_assert_gt(fail_each_allocation(create_both_ways), 20);
}
