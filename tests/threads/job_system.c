/* The core library on a pool of POSIX threads. */
#include "support/random.h"
#include "threads/pool.h"
#include <batten/batten.h>
#include <fenv.h>
#include <math.h>
#include <stdatomic.h>

enum { SIDE = 6, N = 90000, GRID = 300, ITEMS = 1000, LONG_NS = 100000000 };

static pool workers;
static double control[3 * SIDE * SIDE], u[3 * N], out[2][8 * N];
static const batten_axis axis = {3, SIDE};
static batten_curve *curve;
static batten_surface *surface;

typedef void call_fn(double *result, const batten_options *options);

static void curve_points(double *result, const batten_options *options) {
  OK(batten_curve_eval(curve, u, N, result, options));
}

static void surface_points(double *result, const batten_options *options) {
  OK(batten_surface_eval(surface, u, N, result, NULL, options));
}

static void grid(double *result, const batten_options *options) {
  OK(batten_surface_sample(surface, GRID, GRID, result, result + (size_t)3 * N, options));
}

static void strands(double *result, const batten_options *options) {
  batten_plan *plan;
  OK(batten_plan_create(&(batten_plan_desc){axis, 2 * (size_t)SIDE}, &plan));
  OK(batten_plan_eval_curves(plan, N / SIDE, 3, u, NULL, result, NULL, options));
  batten_plan_destroy(plan);
}

static void closest_points(double *result, const batten_options *options) {
  batten_projector *projector;
  OK(batten_projector_create_surface(surface, 0, &projector));
  OK(batten_projector_closest(projector, u, 200, result, NULL, options));
  batten_projector_destroy(projector);
}

static void subdivision(double *result, const batten_options *options) {
  batten_subdivision *quad;
  OK(batten_subdivision_create(&(batten_cage){4, 1, NULL, (const uint32_t[]){0, 1, 2, 3}},
                               &(batten_subdivision_options){.levels = 7, .limit = 1, .normals = 1},
                               &quad));
  void *scratch = malloc(batten_subdivision_describe(quad).scratch_size);
  OK(batten_subdivision_eval(quad, 3, control, scratch, result, result + N, options));
  free(scratch);
  batten_subdivision_destroy(quad);
}

static void image(double *result, const batten_options *options) {
  static float small[GRID * GRID];
  for (size_t i = 0; i < (size_t)GRID * GRID; i++)
    small[i] = (float)u[i];
  OK(batten_image_resize(
      &(batten_image){GRID, GRID, 1, BATTEN_PIXEL_F32, .pixels = small},
      &(batten_image){2 * (size_t)GRID, 2 * (size_t)GRID, 1, BATTEN_PIXEL_F32, .pixels = result},
      NULL, options));
}

static void tessellation(double *result, const batten_options *options) {
  batten_surface *other;
  OK(batten_surface_create(&(batten_surface_desc){axis, axis, 3, u}, &other));
  batten_mesh *mesh;
  OK(batten_tessellate((const batten_face[]){{surface}, {other}}, 2,
                       &(batten_mesh_options){0.02, .threads = options->threads}, &mesh));
  CHECK(mesh->vertex_count > 0 && mesh->vertex_count < N);
  memcpy(result, mesh->positions, sizeof(double) * 3 * mesh->vertex_count);
  batten_mesh_destroy(mesh);
  batten_surface_destroy(other);
}

/* Each goes to the pool unless told not to, with the same bits, and OpenMP starts no thread. */
static void calls(void) {
  call_fn *const all[] = {curve_points,   surface_points, grid,  strands,
                          closest_points, subdivision,    image, tessellation};
  const int threads_before = running_threads();
  for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
    memset(out, 0, sizeof out);
    workers.loops = 0;
    all[i](out[0], &(batten_options){.threads = 1});
    CHECK(workers.loops == 0);
    for (int threads = 0; threads <= 2; threads += 2) {
      memset(out[1], 0, sizeof out[1]);
      workers.loops = 0;
      all[i](out[1], &(batten_options){.threads = threads});
      CHECK(workers.loops > 0);
      CHECK(same_bytes(out[0], out[1], sizeof out[0]));
    }
  }
  CHECK(running_threads() == threads_before);
}

static atomic_int visits[ITEMS];

static void visit(const void *job, size_t begin, size_t end) {
  (void)job;
  CHECK(begin < end && end <= ITEMS);
  for (size_t i = begin; i < end; i++)
    visits[i]++;
}

static size_t threads_used(batten_range items, double cost, int threads) {
  workers.largest_count = 1;
  OK(batten_share_work(visit, NULL, items, cost, threads));
  for (size_t i = 0; i < ITEMS; i++)
    CHECK(atomic_exchange(visits + i, 0) == (i >= items.begin && i < items.end));
  return workers.largest_count;
}

static void all_at_once(void *context, batten_work_fn *work, const void *job, size_t count) {
  ((pool *)context)->largest_count = count;
  work(job, 0, count);
}

static void limits(void) {
  const batten_range all = {0, ITEMS};
  CHECK(threads_used(all, LONG_NS, 0) == POOL_THREADS);
  CHECK(threads_used(all, INFINITY, 99) == POOL_THREADS);
  CHECK(threads_used(all, LONG_NS, 2) == 2);
  CHECK(threads_used(all, 10000, 0) == 1);
  CHECK(batten_max_threads(0) == POOL_THREADS && batten_max_threads(2) == 2);
  for (size_t count = 0; count < 200; count++)
    CHECK(threads_used((batten_range){7, 7 + count}, 1e5 * (double)count, 0) ==
          (count < 2    ? 1
           : count == 2 ? 2
                        : POOL_THREADS));
  OK(batten_set_parallel_for(all_at_once, &workers, 50));
  CHECK(threads_used(all, LONG_NS, 0) == 50);
  OK(batten_set_parallel_for(all_at_once, &workers, 1));
  CHECK(threads_used(all, LONG_NS, 8) == 1);
  OK(batten_set_parallel_for(NULL, NULL, 0));
  CHECK(threads_used(all, LONG_NS, 2) == 1); /* by the pool's count */
}

static void evaluate_curves(const void *job, size_t begin, size_t end) {
  (void)job;
  CHECK(batten_max_threads(0) == 1);
  for (size_t i = begin; i < end; i++)
    curve_points(out[i], NULL);
}

static void nesting(void) {
  OK(batten_share_work(evaluate_curves, NULL, (batten_range){0, 2}, LONG_NS, 0));
  CHECK(workers.loops == 1 && same_bytes(out[0], out[1], sizeof out[0]));
  curve_points(out[0], NULL);
  CHECK(workers.loops == 2 && same_bytes(out[0], out[1], sizeof out[0]));
}

static void fail_while_rounding_up(const void *job, size_t begin, size_t end) {
  CHECK(fegetround() == FE_UPWARD);
  batten_set_error(BATTEN_INVALID, "from the work");
  visit(job, begin, end);
}

static batten_work_fn *wrapped_work;

static void work_between_own_tasks(const void *job, size_t begin, size_t end) {
  batten_set_error(BATTEN_IO, "the engine's");
  fesetround(FE_DOWNWARD);
  wrapped_work(job, begin, end);
  CHECK(fegetround() == FE_DOWNWARD && strcmp(batten_last_error(), "the engine's") == 0);
}

static void wrap_work(void *context, batten_work_fn *work, const void *job, size_t count) {
  wrapped_work = work;
  pool_parallel_for(context, work_between_own_tasks, job, count);
}

static void host_state(void) {
  OK(batten_set_parallel_for(wrap_work, &workers, POOL_THREADS));
  fesetround(FE_UPWARD);
  OK(batten_share_work(fail_while_rounding_up, NULL, (batten_range){0, ITEMS}, LONG_NS, 0));
  CHECK(workers.loops == 1 && fegetround() == FE_UPWARD && batten_last_error()[0] == '\0');
}

static bool is_refused(batten_status status, const char *reason) {
  return status == BATTEN_INVALID && strstr(batten_last_error(), reason);
}

static void refusals(void) {
  const batten_range all = {0, ITEMS};
  CHECK(is_refused(batten_set_parallel_for(all_at_once, NULL, 0), "threads = 0"));
  CHECK(is_refused(batten_share_work(NULL, NULL, all, 1, 0), "work is NULL"));
  CHECK(is_refused(batten_share_work(visit, NULL, (batten_range){2, 1}, 1, 0), "[2, 1)"));
  CHECK(is_refused(batten_share_work(visit, NULL, all, NAN, 0), "nanoseconds"));
  CHECK(is_refused(batten_share_work(visit, NULL, all, -1, 0), "nanoseconds = -1"));
  CHECK(is_refused(batten_share_work(visit, NULL, all, 1, -1), "threads = -1"));
  CHECK(threads_used(all, LONG_NS, 0) == POOL_THREADS);
}

int main(int count, char **words) {
  static const test_case cases[] = {{"calls", calls},       {"limits", limits},
                                    {"nesting", nesting},   {"host_state", host_state},
                                    {"refusals", refusals}, {0}};
  rng r = {5};
  for (size_t i = 0; i < sizeof u / sizeof *u; i++) {
    u[i] = random_between(&r, 0, 1);
    control[i % (sizeof control / sizeof *control)] = u[i];
  }
  OK(batten_curve_create(&(batten_curve_desc){axis, 3, control}, &curve));
  OK(batten_surface_create(&(batten_surface_desc){axis, axis, 3, control}, &surface));
  pool_start(&workers);
  const int status = run_case(cases, count, words);
  pool_stop(&workers);
  batten_curve_destroy(curve);
  batten_surface_destroy(surface);
  return status;
}
