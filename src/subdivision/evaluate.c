/* Runs the passes: all of each, or the blocks of rows that a range of the output needs. */
#include "core/call.h"
#include "core/split.h"
#include "spline/surface.h"
#include "subdivision/subdivision.h"

enum { CACHED_ROWS = 65536 }; /* about what one core's cache holds */

/* Roughly, for the choice of threads. */
static const double ROW_COST_NS = 1.2, ROW_WITH_NORMAL_COST_NS = 6;

typedef struct {
  const bt_kernels *kernels;
  const bt_sparse *pass, *tangents;
  const void *from;
  size_t dim;
  bt_sinks out;
} pass_job;

static void work(const void *context, size_t begin, size_t end) {
  const pass_job *job = context;
  bt_sparse_apply(job->pass, job->kernels, begin, end, job->from, job->dim,
                  bt_sink_from(job->out.points, begin));
}

/* A block at a time, so that the three passes find the same points in the cache. */
static void work_with_normals(const void *context, size_t begin, size_t end) {
  enum { BLOCK = 256 };
  const pass_job *job = context;
  const bool single = job->out.points.single;
  _Alignas(64) double tangents[2][BLOCK * BT_POINT_PITCH] = {{0}};
  for (; begin < end; begin += BLOCK) {
    const size_t stop = bt_min_size(begin + BLOCK, end);
    work(job, begin, stop);
    for (size_t i = 0; i < 2; i++)
      bt_sparse_apply(
          job->tangents + i, job->kernels, begin, stop, job->from, BT_POINT_PITCH,
          (bt_sink){(char *)tangents[i], BT_POINT_PITCH * bt_value_size(single), single});
    job->kernels->unit_cross(tangents[0], tangents[1], stop - begin,
                             bt_sink_from(job->out.vectors, begin));
  }
}

static void run_rows(const pass_job *job, batten_range rows, int threads) {
  const bool normals = job->out.vectors.base;
  /* Each pass reads what the last wrote, so a mesh that fits one core's cache stays there. */
  const bool fits_cache = threads == 0 && !normals && rows.end - rows.begin < CACHED_ROWS;
  bt_split(normals ? work_with_normals : work, job, rows,
           normals ? ROW_WITH_NORMAL_COST_NS : ROW_COST_NS, fits_cache ? 1 : threads);
}

/* Steps through the runs of marked rows, from an empty range at 0. With no marks, all are one. */
static bool next_run(const uint8_t *marks, size_t first_point, size_t rows, batten_range *run) {
  const uint8_t *own = marks ? marks + first_point / BT_BLOCK_POINTS : NULL;
  run->begin = run->end;
  while (own && run->begin < rows && !own[run->begin / BT_BLOCK_POINTS])
    run->begin += BT_BLOCK_POINTS;
  run->end = own ? run->begin : rows;
  while (run->end < rows && own[run->end / BT_BLOCK_POINTS])
    run->end = bt_min_size(run->end + BT_BLOCK_POINTS, rows);
  return run->begin < rows;
}

static void mark_blocks(const batten_subdivision *subdivision, batten_range items, uint8_t *marks) {
  memset(marks, 0, subdivision->scratch_points / BT_BLOCK_POINTS);
  bt_mark_needs(&subdivision->output_needs, items,
                marks + subdivision->output_source / BT_BLOCK_POINTS);
  for (size_t i = subdivision->stage_count; i-- > 0;) {
    const bt_stage *stage = subdivision->stages + i;
    for (batten_range run = {0, 0}; next_run(marks, stage->target, stage->pass.rows, &run);)
      bt_mark_needs(&stage->needs, run, marks + stage->source / BT_BLOCK_POINTS);
  }
}

BT_INLINE void copy_control(const uint32_t *values, batten_range vertices, size_t dim,
                            const void *control, bt_sink cage) {
  for (size_t i = vertices.begin; i < vertices.end; i++) {
    const size_t first = (values ? values[i] : i) * dim;
    for (size_t c = 0; c < BT_POINT_PITCH; c++)
      bt_write(cage.base, i * BT_POINT_PITCH + c,
               c < dim ? bt_read(control, first + c, cage.single) : 0, cage.single);
  }
}

static batten_status evaluate(const batten_subdivision *subdivision, int dim, const void *control,
                              void *scratch, void *points, void *normals, bool single,
                              const batten_options *options) {
  BT_REQUIRE(subdivision);
  BT_REQUIRE(control);
  BT_REQUIRE(scratch);
  if (dim > BT_POINT_PITCH)
    return bt_invalid("dim = %d is more than %d", dim, BT_POINT_PITCH);
  BT_TRY(bt_check_normals(normals, dim));
  if (normals && subdivision->output.tangents->rows == 0)
    return bt_invalid("normals were not asked for when the subdivision was created");
  bt_call call;
  bt_sinks out;
  BT_TRY(bt_call_begin_sinks(&call, options, subdivision->desc.vertex_count, 1, dim, single, points,
                             normals, &out));

  const bt_sink cage = {(char *)scratch + -(uintptr_t)scratch % BT_ALIGNMENT,
                        BT_POINT_PITCH * bt_value_size(single), single};
  uint8_t *marks = NULL;
  if (call.items.end - call.items.begin < subdivision->desc.vertex_count) {
    marks = (uint8_t *)bt_sink_from(cage, subdivision->scratch_points).base;
    mark_blocks(subdivision, call.items, marks);
  }
  for (batten_range run = {0, 0}; next_run(marks, 0, subdivision->cage_vertices, &run);)
    copy_control(subdivision->values.items, run, (size_t)dim, control, cage);

  pass_job job = {.kernels = call.kernels, .dim = BT_POINT_PITCH};
  for (size_t i = 0; i < subdivision->stage_count; i++) {
    const bt_stage *stage = subdivision->stages + i;
    job.pass = &stage->pass;
    job.from = bt_sink_from(cage, stage->source).base;
    job.out.points = bt_sink_from(cage, stage->target);
    for (batten_range run = {0, 0}; next_run(marks, stage->target, stage->pass.rows, &run);)
      run_rows(&job, run, call.threads);
  }
  job.pass = &subdivision->output.positions;
  job.tangents = subdivision->output.tangents;
  job.from = bt_sink_from(cage, subdivision->output_source).base;
  job.dim = (size_t)dim;
  job.out = out;
  run_rows(&job, call.items, call.threads);
  return BATTEN_OK;
}

batten_status batten_subdivision_eval(const batten_subdivision *subdivision, int dim,
                                      const double *control, void *scratch, double *points,
                                      double *normals, const batten_options *options) {
  return evaluate(subdivision, dim, control, scratch, points, normals, false, options);
}

batten_status batten_subdivision_eval_f32(const batten_subdivision *subdivision, int dim,
                                          const float *control, void *scratch, float *points,
                                          float *normals, const batten_options *options) {
  return evaluate(subdivision, dim, control, scratch, points, normals, true, options);
}
