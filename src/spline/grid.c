/* Evaluating a surface on a grid: a tile at a time. */
#include "spline/grid.h"
#include "core/split.h"
#include "tile_size.h"

/* Rough costs, to decide on threads. */
#define NS_PER_POINT 0.1
#define NS_PER_POINT_WITH_NORMAL 0.9
#define NS_PER_SUM 0.04
#define FLOAT_SPEEDUP 1.7
#define REFERENCE_SLOWDOWN 150

typedef struct {
  const bt_surface_data *surface;
  const bt_kernels *kernels;
  bt_grid_side u, v;
  bt_sinks out;
  bool float_points, float_normals; /* worked out in floats, not only stored so */
} grid_job;

static bt_site site_of(const grid_job *job, size_t row, size_t column) {
  bt_site site;
  bt_samples_read(&job->u.samples, job->surface->u, row, 1, &site.u);
  bt_samples_read(&job->v.samples, job->surface->v, column, 1, &site.v);
  site.u = bt_axis_map(job->u.axis, site.u);
  site.span_u = bt_span_of(job->surface->u, site.u);
  site.v = bt_axis_map(job->v.axis, site.v);
  site.span_v = bt_span_of(job->surface->v, site.v);
  return site;
}

static bt_sinks out_at(const grid_job *job, size_t row, size_t column) {
  return bt_sinks_from(job->out, row * job->v.samples.count + column);
}

static void reference_work(const void *context, size_t begin, size_t end) {
  const grid_job *job = context;
  for (size_t row = begin; row < end; row++)
    for (size_t column = 0; column < job->v.samples.count; column++)
      bt_site_by_reference(job->surface, site_of(job, row, column), out_at(job, row, column));
}

/* Room for the stencil of one side of a tile. */
typedef struct {
  double *rows;
  size_t capacity;
  uint32_t first[BT_TILE_SIDE];
} side_buffer;

/* One trip over the grid, in one precision. */
typedef struct {
  bool single, normals;
} pass;

/* Sets `stencil` to start at parameter `begin`, and returns how many before `end` a tile takes. */
static size_t next_side(const grid_job *job, const bt_grid_side *side, pass what, size_t begin,
                        size_t end, side_buffer *buffer, bt_stencil *stencil) {
  const int degree = side->axis->data.degree;
  size_t pitch = BT_TILE_SIDE;
  while ((size_t)(degree + 1) * (1 + what.normals) * pitch > buffer->capacity)
    pitch /= 2;
  const size_t n = bt_min_size(pitch, end - begin);
  if (side->stencils) {
    *stencil = bt_stencil_from(side->stencils[what.single], begin);
    return n;
  }
  *stencil = (bt_stencil){degree, 0, what.normals, what.single, buffer->first, buffer->rows, pitch};
  for (size_t done = 0; done < n; done += BT_CHUNK) {
    const size_t count = bt_min_size(BT_CHUNK, n - done);
    const bt_stencil part = bt_stencil_from(*stencil, done);
    bt_located located;
    bt_locate(&located, side->axis, job->kernels, &side->samples, begin + done, count);
    bt_fill_stencil(&part, side->axis, job->kernels, &located, count);
  }
  return n;
}

/* A tile at its place in the grid. */
typedef struct {
  bt_tile tile;
  size_t row, column;
  side_buffer u, v;
} placed_tile;

/* Both precisions make tiles of the same size. */
static void take_rows(const grid_job *job, pass what, size_t end, placed_tile *at) {
  at->tile.rows = next_side(job, &job->u, what, at->row, end, &at->u, &at->tile.u);
}

static void take_columns(const grid_job *job, pass what, placed_tile *at) {
  at->tile.columns =
      next_side(job, &job->v, what, at->column, job->v.samples.count, &at->v, &at->tile.v);
}

static void redo_normals(const grid_job *job, const placed_tile *at, const bt_tile_marks *marks) {
  for (size_t i = 0; i < at->tile.rows; i++) {
    for (size_t word = 0; word < BT_TILE_SIDE / 64; word++) {
      for (uint64_t bits = marks->rows[i][word]; bits; bits &= bits - 1) {
        const size_t row = at->row + i;
        const size_t column = at->column + 64 * word + (size_t)__builtin_ctzll(bits);
        bt_redo_normal(job->surface, site_of(job, row, column), out_at(job, row, column).vectors);
      }
    }
  }
}

static void normals_in_doubles(const grid_job *job, const placed_tile *at,
                               const bt_tile_marks *only) {
  bt_sinks out = out_at(job, at->row, at->column);
  if (job->float_points)
    out.points.base = NULL;
  bt_tile_marks ill_conditioned;
  if (job->kernels->grid_normals[0](job->surface, &at->tile, only, &out, &ill_conditioned))
    redo_normals(job, at, &ill_conditioned);
}

static void normals_in_floats(const grid_job *job, placed_tile *at) {
  const bt_sinks out = out_at(job, at->row, at->column);
  bt_tile_marks ill_conditioned;
  if (!job->kernels->grid_normals[1](job->surface, &at->tile, NULL, &out, &ill_conditioned))
    return;
  const size_t end = at->row + at->tile.rows;
  take_rows(job, (pass){.normals = true}, end, at);
  take_columns(job, (pass){.normals = true}, at);
  normals_in_doubles(job, at, &ill_conditioned);
  take_rows(job, (pass){.single = true, .normals = true}, end, at);
}

static void run_pass(const grid_job *job, pass what, size_t begin, size_t end) {
  const size_t columns = job->v.samples.count;
  _Alignas(64) double u_rows[BT_TILE_U_VALUES], v_rows[BT_TILE_V_VALUES];
  placed_tile at;
  at.u.rows = u_rows;
  at.u.capacity = BT_TILE_U_VALUES;
  at.v.rows = v_rows;
  at.v.capacity = BT_TILE_V_VALUES;
  at.tile.row_step = columns;
  for (at.row = begin; at.row < end; at.row += at.tile.rows) {
    take_rows(job, what, end, &at);
    for (at.column = 0; at.column < columns; at.column += at.tile.columns) {
      take_columns(job, what, &at);
      if (!what.normals)
        job->kernels->grid[what.single](job->surface, &at.tile,
                                        out_at(job, at.row, at.column).points);
      else if (what.single)
        normals_in_floats(job, &at);
      else
        normals_in_doubles(job, &at, NULL);
    }
  }
}

/* Points have the same bits with normals as without, so float points beside normals in doubles take
 * a pass of their own. */
static void vector_work(const void *context, size_t begin, size_t end) {
  const grid_job *job = context;
  const bool normals = job->out.vectors.base;
  if (normals)
    run_pass(job, (pass){job->float_normals, true}, begin, end);
  if (!normals || job->float_points != job->float_normals)
    run_pass(job, (pass){job->float_points, false}, begin, end);
}

batten_status bt_grid_evaluate(const bt_surface_data *surface, bt_fit fit, bt_grid_side u,
                               bt_grid_side v, void *points, void *normals, bool single,
                               const batten_options *options) {
  const int dim = surface->control.dim;
  grid_job job = {.surface = surface, .u = u, .v = v};
  bt_call call;
  BT_TRY(bt_call_begin_sinks(&call, options, u.samples.count, v.samples.count, dim, single, points,
                             normals, &job.out));
  BT_TRY(bt_check_normals(normals, dim));
  if (v.samples.count == 0)
    return BATTEN_OK;
  job.kernels = call.kernels;
  job.float_points = single && fit == BT_FITS_FLOATS && !surface->extrapolates &&
                     call.method != BATTEN_METHOD_DE_BOOR;
  job.float_normals = job.float_points && call.method == BATTEN_METHOD_FLOATS;
  const double sums = (surface->u->degree + 1.0) * (normals ? 6 : dim + 1.0);
  const double row_cost = (double)v.samples.count *
                          ((normals ? NS_PER_POINT_WITH_NORMAL : NS_PER_POINT) + NS_PER_SUM * sums);
  const bool in_floats = normals ? job.float_normals : job.float_points;
  if (fit != BT_FITS_REFERENCE && call.kernels->grid[0])
    bt_split(vector_work, &job, call.items, in_floats ? row_cost / FLOAT_SPEEDUP : row_cost,
             call.threads);
  else
    bt_split(reference_work, &job, call.items, REFERENCE_SLOWDOWN * row_cost, call.threads);
  return BATTEN_OK;
}

static batten_status surface_grid(const batten_surface *surface, bt_samples u, bt_samples v,
                                  void *points, void *normals, bool single,
                                  const batten_options *options) {
  BT_REQUIRE(surface);
  return bt_grid_evaluate(&surface->data, bt_surface_fit(surface),
                          (bt_grid_side){&surface->u, u, NULL},
                          (bt_grid_side){&surface->v, v, NULL}, points, normals, single, options);
}

static batten_status given_grid(const batten_surface *surface, const void *u, size_t nu,
                                const void *v, size_t nv, void *points, void *normals, bool single,
                                const batten_options *options) {
  if (nu > 0 && nv > 0) {
    BT_REQUIRE(u);
    BT_REQUIRE(v);
  }
  return surface_grid(surface, (bt_samples){u, single, nu, false},
                      (bt_samples){v, single, nv, false}, points, normals, single, options);
}

batten_status batten_surface_eval_grid(const batten_surface *surface, const double *u, size_t nu,
                                       const double *v, size_t nv, double *points, double *normals,
                                       const batten_options *options) {
  return given_grid(surface, u, nu, v, nv, points, normals, false, options);
}

batten_status batten_surface_eval_grid_f32(const batten_surface *surface, const float *u, size_t nu,
                                           const float *v, size_t nv, float *points, float *normals,
                                           const batten_options *options) {
  return given_grid(surface, u, nu, v, nv, points, normals, true, options);
}

batten_status batten_surface_sample(const batten_surface *surface, size_t nu, size_t nv,
                                    double *points, double *normals,
                                    const batten_options *options) {
  return surface_grid(surface, (bt_samples){.count = nu}, (bt_samples){.count = nv}, points,
                      normals, false, options);
}

batten_status batten_surface_sample_f32(const batten_surface *surface, size_t nu, size_t nv,
                                        float *points, float *normals,
                                        const batten_options *options) {
  return surface_grid(surface, (bt_samples){.count = nu}, (bt_samples){.count = nv}, points,
                      normals, true, options);
}
