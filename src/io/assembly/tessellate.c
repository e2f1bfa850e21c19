/* Meshes each distinct body once. Large ones share their faces among the threads, one body after
 * the other; small ones go to the threads whole. */
#include "core/box.h"
#include "core/split.h"
#include "io/assembly/contents.h"
#include "io/assembly/progress.h"
#include "io/model/placement.h"
#include "tessellate/budget.h"
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static const double DEFAULT_ANGLE = BT_PI / 6;

enum {
  MAX_TRIANGLES = 400000000, /* so that three vertices for each can be numbered in 32 bits */
  /* A body is large if it has faces enough to share out, and holds more than an eighth of all: on
   * one thread it would keep the others waiting. */
  MIN_LARGE_FACES = 16,
  MAX_LARGE_BODIES = 8,
  FACE_COST = 20000, /* nanoseconds, roughly, for bt_split() */
  ERROR_SIZE = 256,
  /* Directions whose components run from -2 to 2 miss no extent by more than a few per cent. */
  DIRECTION_STEPS = 5,
  DIRECTION_COUNT = DIRECTION_STEPS * DIRECTION_STEPS * DIRECTION_STEPS
};

typedef struct {
  uint32_t body, face_count;
  bt_points extremes;
  batten_status status;
  char error[ERROR_SIZE]; /* messages belong to threads, so it is kept here */
} body_task;

typedef struct mesh_job mesh_job;
typedef batten_status body_step(const mesh_job *job, body_task *task);

struct mesh_job {
  const batten_assembly *assembly;
  bt_assembly_meshes *meshes;
  BT_ARRAY(body_task) tasks; /* the bodies that are placed */
  size_t face_count;
  bt_progress *progress;
  body_step *step;
  atomic_size_t *next_task, *triangles;
};

static int compare_bodies(const void *first, const void *second) {
  BT_ORDER_BY(((const body_task *)first)->body, ((const body_task *)second)->body);
  return 0;
}

static int compare_largest_first(const void *first, const void *second) {
  BT_ORDER_BY(((const body_task *)second)->face_count, ((const body_task *)first)->face_count);
  return compare_bodies(first, second);
}

/* Whichever items a thread is given, it takes the next tasks, so that the smallest come last. */
static void run_tasks(const void *context, size_t begin, size_t end) {
  const mesh_job *job = context;
  for (size_t i = begin; i < end; i++) {
    body_task *task = job->tasks.items + atomic_fetch_add(job->next_task, 1);
    task->status = bt_watch_check(&job->meshes->settings.watch, 0);
    if (task->status == BATTEN_OK)
      task->status = job->step(job, task);
    if (task->status != BATTEN_OK)
      snprintf(task->error, sizeof task->error, "%s", batten_last_error());
  }
}

static bool is_large(const mesh_job *job, const body_task *task) {
  return task->face_count >= MIN_LARGE_FACES &&
         task->face_count > job->face_count / MAX_LARGE_BODIES;
}

/* Only lack of memory or cancellation fails it. The tasks are left in the order of their bodies. */
static batten_status for_each_body(mesh_job *job, body_step *step) {
  const size_t count = job->tasks.count;
  BT_SORT(job->tasks, compare_largest_first);
  size_t large = 0;
  size_t small_faces = job->face_count;
  for (; large < count && is_large(job, job->tasks.items + large); large++)
    small_faces -= job->tasks.items[large].face_count;
  job->step = step;
  atomic_store(job->next_task, 0);
  run_tasks(job, 0, large);
  if (large < count)
    bt_split(run_tasks, job, (batten_range){large, count},
             FACE_COST * (double)small_faces / (double)(count - large),
             job->meshes->settings.threads);
  BT_SORT(job->tasks, compare_bodies);
  for (size_t i = 0; i < count; i++)
    if (job->tasks.items[i].status == BATTEN_NO_MEMORY)
      return batten_set_error(BATTEN_NO_MEMORY, "%s", job->tasks.items[i].error);
  return bt_watch_check(&job->meshes->settings.watch, 0);
}

/* Keeps the farthest point in each direction. */
static void thin_out(bt_points *points) {
  bt_vec3 kept[DIRECTION_COUNT];
  for (int i = 0; i < DIRECTION_COUNT; i++) {
    const int middle = DIRECTION_STEPS / 2;
    const int steps[] = {i % DIRECTION_STEPS, i / DIRECTION_STEPS % DIRECTION_STEPS,
                         i / DIRECTION_STEPS / DIRECTION_STEPS};
    const bt_vec3 direction = {steps[0] - middle, steps[1] - middle, steps[2] - middle};
    kept[i] = points->items[0];
    for (size_t k = 1; k < points->count; k++)
      if (bt_dot(points->items[k], direction) > bt_dot(kept[i], direction))
        kept[i] = points->items[k];
  }
  memcpy(points->items, kept, sizeof kept);
  points->count = DIRECTION_COUNT;
}

static batten_status find_extremes(const mesh_job *job, body_task *task) {
  BT_TRY(bt_body_extreme_points(job->assembly->solids.bodies.items + task->body,
                                job->meshes->settings.threads, &task->extremes));
  if (task->extremes.count > DIRECTION_COUNT &&
      job->assembly->uses.items[task->body].instance_count > DIRECTION_COUNT)
    thin_out(&task->extremes);
  return BATTEN_OK;
}

static batten_status set_default_tolerance(mesh_job *job) {
  BT_TRY(for_each_body(job, find_extremes));
  const bt_assembly *solids = &job->assembly->solids;
  bt_box box = bt_box_empty();
  for (size_t i = 0; i < solids->instances.count; i++) {
    const bt_instance *instance = solids->instances.items + i;
    if (instance->body == BT_NONE)
      continue;
    const body_task *task = bsearch(&(body_task){.body = instance->body}, job->tasks.items,
                                    job->tasks.count, sizeof *task, compare_bodies);
    for (size_t k = 0; task && k < task->extremes.count; k++)
      bt_box_add_point(&box, bt_place_point(&instance->placement, task->extremes.items[k]));
  }
  const double diagonal = bt_box_diagonal(&box);
  if (isfinite(diagonal))
    job->meshes->settings.tolerance = diagonal / BT_DEFAULT_TOLERANCE_DIVISOR;
  return BATTEN_OK;
}

/* Once the total is over the limit the job fails, whichever bodies were done by then. */
static batten_status mesh_body(const mesh_job *job, body_task *task) {
  bt_mesh_settings settings = job->meshes->settings;
  if (atomic_load(job->triangles) > settings.max_triangles)
    return bt_assembly_refuse_size(&settings);
  settings.tolerance /= job->assembly->uses.items[task->body].stretch;
  settings.max_edge /= job->assembly->uses.items[task->body].stretch;
  bt_body_mesh result;
  const batten_status status =
      bt_mesh_body(job->assembly->solids.bodies.items + task->body, &settings, &result);
  if (status == BATTEN_UNSUPPORTED)
    atomic_fetch_add(job->triangles, settings.max_triangles + 1);
  BT_TRY(status);
  atomic_fetch_add(job->triangles, result.mesh->triangle_count);
  job->meshes->bodies[task->body] = result;
  return BATTEN_OK;
}

/* A body that fails is a problem, unless they all do. */
static batten_status report(const mesh_job *job) {
  size_t failures = 0;
  for (size_t i = 0; i < job->tasks.count; i++) {
    const body_task *task = job->tasks.items + i;
    failures += task->status != BATTEN_OK;
    if (task->status == BATTEN_OK)
      BT_TRY(bt_assembly_report_mesh(job->assembly, task->body, job->meshes));
    else
      BT_TRY(bt_assembly_report_failure(job->assembly, task->body, task->error,
                                        &job->meshes->problems));
  }
  if (failures > 0 && failures == job->tasks.count)
    return batten_set_error(job->tasks.items->status, "%s", job->tasks.items->error);
  return BATTEN_OK;
}

static batten_status run(mesh_job *job) {
  const bt_assembly *solids = &job->assembly->solids;
  bt_assembly_meshes *meshes = job->meshes;
  meshes->bodies = bt_allocate(solids->bodies.count, sizeof *meshes->bodies);
  if (!meshes->bodies)
    return BATTEN_NO_MEMORY;
  memset(meshes->bodies, 0, solids->bodies.count * sizeof *meshes->bodies);
  BT_TRY(BT_RESERVE(job->tasks, solids->bodies.count));
  for (uint32_t i = 0; i < solids->bodies.count; i++) {
    if (job->assembly->uses.items[i].instance_count == 0)
      continue;
    const uint32_t face_count = (uint32_t)solids->bodies.items[i].faces.count;
    job->tasks.items[job->tasks.count++] = (body_task){.body = i, .face_count = face_count};
    job->face_count += face_count;
  }
  job->progress->face_count = job->face_count;
  if (meshes->settings.tolerance == 0)
    BT_TRY(set_default_tolerance(job));
  BT_TRY(for_each_body(job, mesh_body));
  if (atomic_load(job->triangles) > meshes->settings.max_triangles)
    return bt_assembly_refuse_size(&meshes->settings);
  /* The faces of bodies that failed are done with too. */
  BT_TRY(bt_watch_check(&meshes->settings.watch, job->face_count));
  return report(job);
}

static bt_mesh_settings settings_for(const batten_assembly_options *options) {
  const bool by_default = options->tolerance == 0 && options->angle == 0 && options->grid[0] == 0;
  const size_t limit = options->max_triangles ? options->max_triangles : BT_DEFAULT_MAX_TRIANGLES;
  return (bt_mesh_settings){.tolerance = options->tolerance,
                            .angle = by_default ? DEFAULT_ANGLE : options->angle,
                            .max_triangles = bt_min_size(limit, MAX_TRIANGLES),
                            .grid = {options->grid[0], options->grid[1]},
                            .threads = options->threads,
                            .max_edge = options->max_edge,
                            .prove = options->prove != 0};
}

void bt_assembly_meshes_release(bt_assembly_meshes *meshes, size_t body_count) {
  for (size_t i = 0; meshes->bodies && i < body_count; i++)
    batten_mesh_destroy(meshes->bodies[i].mesh);
  bt_release(meshes->bodies);
  bt_problems_release(&meshes->problems);
}

batten_status batten_assembly_tessellate(batten_assembly *assembly,
                                         const batten_assembly_options *options) {
  BT_REQUIRE(assembly);
  batten_assembly_options checked;
  BT_TRY(bt_assembly_options_read(options, &checked));
  BT_TRY(batten_kernel_resolve(BATTEN_KERNEL_AUTO, NULL));
  bt_assembly_meshes meshes = {.settings = settings_for(&checked)};
  bt_progress progress = {.tell = checked.progress, .context = checked.progress_context};
  meshes.settings.watch = bt_progress_watch(&progress);
  atomic_size_t next_task = 0;
  atomic_size_t triangles = 0;
  mesh_job job = {.assembly = assembly,
                  .meshes = &meshes,
                  .progress = &progress,
                  .next_task = &next_task,
                  .triangles = &triangles};
  const batten_status status = run(&job);
  meshes.settings.watch = (bt_watch){0};
  for (size_t i = 0; i < job.tasks.count; i++)
    BT_RELEASE(job.tasks.items[i].extremes);
  BT_RELEASE(job.tasks);

  const size_t body_count = assembly->solids.bodies.count;
  bt_assembly_meshes_release(status == BATTEN_OK ? &assembly->meshes : &meshes, body_count);
  BT_TRY(status);
  assembly->meshes = meshes;
  for (size_t i = 0; i < body_count; i++) {
    assembly->bodies[i].mesh = meshes.bodies[i].mesh;
    assembly->bodies[i].gap = meshes.bodies[i].gap;
    assembly->bodies[i].sampled_faces = meshes.bodies[i].sampled_faces;
  }
  return BATTEN_OK;
}
