/* Closest points. The squared distance from a patch is itself a Bézier patch, of twice the degree,
 * so its least value can be bounded. Newton's method then polishes the winner. */
#include "core/split.h"
#include "measure/batch.h"
#include "measure/projector.h"

typedef struct {
  const batten_projector *projector;
  const void *points;
  bt_sink parameters;
  void *distances;
  batten_options inner;
  atomic_bool *starved;
} job;

typedef struct {
  const batten_projector *projector;
  bt_xyz point; /* moved and scaled */
  bt_minimum search;
  double *offsets;
} query;

BT_INLINE void square_distances(query *at, const double *patch, size_t rows, size_t columns,
                                bool rational) {
  const size_t size = rows * columns, wide = 2 * columns - 1, step = 1 + rational;
  double *x = at->offsets, *y = x + size, *z = y + size, *w = z + size, *sums = at->search.stack;
  for (size_t k = 0; k < size; k++, patch += 4) {
    x[k] = patch[0] - at->point.x * patch[3], y[k] = patch[1] - at->point.y * patch[3];
    z[k] = patch[2] - at->point.z * patch[3], w[k] = patch[3];
  }
  memset(sums, 0, (2 * rows - 1) * wide * step * sizeof *sums);
  for (size_t i = 0; i < rows; i++) {
    for (size_t other = i; other < rows; other++) {
      const double times = other == i ? 1 : 2;
      for (size_t j = 0; j < columns; j++) {
        const size_t a = i * columns + j;
        double *to = sums + ((i + other) * wide + j) * step;
        for (size_t k = 0, b = other * columns; k < columns; k++, b++) {
          to[k * step] += times * (x[a] * x[b] + y[a] * y[b] + z[a] * z[b]);
          if (rational)
            to[k * step + 1] += times * w[a] * w[b];
        }
      }
    }
  }
  for (size_t k = 0; k < (2 * rows - 1) * wide * step; k++)
    sums[k] *= at->projector->unscale[k / step];
}

static void search_patch(query *at, size_t index) {
  const batten_projector *p = at->projector;
  const double *patch = p->patches + 4 * p->rows * p->columns * index;
  if (p->rational)
    square_distances(at, patch, p->rows, p->columns, true);
  else
    square_distances(at, patch, p->rows, p->columns, false);
  bt_minimum_search(&at->search, p->corners[index][0], p->corners[index][1]);
}

static double squared_from_box(const bt_box *box, bt_xyz p) {
  const bt_xyz off = {p.x - bt_clamped(p.x, box->low.x, box->high.x),
                      p.y - bt_clamped(p.y, box->low.y, box->high.y),
                      p.z - bt_clamped(p.z, box->low.z, box->high.z)};
  return bt_inner(off, off);
}

static void search_node(query *at, size_t index) {
  const bt_projector_node *nodes = at->projector->nodes;
  if (nodes[index].upper == 0) {
    search_patch(at, nodes[index].patch);
    return;
  }
  const size_t children[] = {index + 1, nodes[index].upper};
  const double bounds[] = {squared_from_box(&nodes[children[0]].box, at->point),
                           squared_from_box(&nodes[children[1]].box, at->point)};
  for (int turn = 0, child = bounds[1] < bounds[0]; turn < 2; turn++, child = !child)
    if (bounds[child] < at->search.cutoff)
      search_node(at, children[child]);
}

/* S less the point, Su, Sv, Suu, Suv and Svv, all scaled. A curve's are zero along v. */
static void jet_at(const job *at, bt_uv uv, bt_xyz point, bt_xyz *jet) {
  const batten_projector *p = at->projector;
  double values[18];
  if (p->curve)
    batten_curve_eval_jet(p->curve, 2, uv.at, 1, values, &at->inner);
  else
    batten_surface_eval_jet(p->surface, 2, uv.at, 1, values, &at->inner);
  for (size_t k = 0; k < 6; k++) {
    const bool absent = p->curve && k != 0 && k != 1 && k != 3;
    jet[k] =
        absent ? (bt_xyz){0} : bt_padded(values + (p->curve && k == 3 ? 2 : k) * p->dim, p->dim);
    jet[k] = bt_times(k ? jet[k] : bt_minus(jet[k], point), p->scale);
  }
}

/* A parameter that is held at the domain's edge, or that nothing depends on, drops out. */
static bt_uv newton_step(const batten_projector *p, bt_uv uv, const bt_xyz *jet) {
  double slopes[2], bends[2], mixed = bt_inner(jet[1], jet[2]) + bt_inner(jet[0], jet[4]);
  for (int side = 0; side < 2; side++) {
    slopes[side] = bt_inner(jet[0], jet[1 + side]);
    bends[side] = bt_inner(jet[1 + side], jet[1 + side]) + bt_inner(jet[0], jet[3 + 2 * side]);
    if (!(bends[side] > 0) || uv.at[side] == p->domain[slopes[side] < 0].at[side])
      slopes[side] = mixed = 0, bends[side] = 1;
  }
  const double determinant = bends[0] * bends[1] - mixed * mixed;
  for (int side = 0; side < 2 && determinant > 0; side++)
    uv.at[side] = bt_clamped(uv.at[side] - (bends[!side] * slopes[side] - mixed * slopes[!side]) /
                                               determinant,
                             p->domain[0].at[side], p->domain[1].at[side]);
  return uv;
}

/* Returns the squared distance. Steps that do not bring the point nearer, but for rounding, are
 * undone. */
static double polish(const job *at, bt_xyz point, double bounded, bt_uv *uv) {
  enum { MOST_STEPS = 6 };
  const batten_projector *p = at->projector;
  bt_xyz jet[6];
  jet_at(at, *uv, point, jet);
  double best = bt_inner(jet[0], jet[0]);
  /* Where the shape jumps, a patch's far corner belongs to the next one. */
  for (int nudged = 1; nudged < 4 && sqrt(best) > sqrt(bt_higher(bounded, 0)) + p->accuracy;
       nudged++) {
    bt_uv before = *uv;
    for (int side = 0; side < 2; side++)
      before.at[side] =
          nudged >> side & 1 ? nextafter(uv->at[side], p->domain[0].at[side]) : uv->at[side];
    jet_at(at, before, point, jet);
    if (bt_inner(jet[0], jet[0]) < best)
      best = bt_inner(jet[0], jet[0]), *uv = before;
  }
  for (int step = 0; step < MOST_STEPS; step++) {
    const bt_uv next = newton_step(p, *uv, jet);
    const double moved = bt_norm(bt_plus(bt_times(jet[1], next.at[0] - uv->at[0]),
                                         bt_times(jet[2], next.at[1] - uv->at[1])));
    jet_at(at, next, point, jet);
    const double squared = bt_inner(jet[0], jet[0]);
    if (!(squared <= best + 0x1p-48 * sqrt(best)))
      break;
    best = squared, *uv = next;
    if (moved < 1e-9)
      break;
  }
  return best;
}

static void project(const job *at, query *state, size_t index) {
  const batten_projector *p = at->projector;
  double given[3] = {0}, distance = NAN;
  memcpy(given, bt_skip(at->points, index * p->dim, false), p->dim * sizeof *given);
  const bt_xyz point = bt_padded(given, 3);
  state->point = bt_times(bt_minus(point, p->origin), p->scale);
  bt_uv uv = {{NAN, NAN}};
  const double far = bt_norm(state->point);
  if (far < 1e150) {
    state->search.best = state->search.cutoff = INFINITY;
    state->search.accuracy = bt_higher(p->accuracy, 0x1p-44 * far);
    search_node(state, 0);
    uv = state->search.at;
    distance = sqrt(polish(at, point, state->search.best, &uv)) / p->scale;
  }
  memcpy(bt_sink_from(at->parameters, index).base, uv.at, (p->curve ? 1 : 2) * sizeof(double));
  if (at->distances)
    bt_write(at->distances, index, distance, false);
}

static void work(const void *context, size_t begin, size_t end) {
  const job *at = context;
  const batten_projector *p = at->projector;
  query state = {.projector = p,
                 .search = {.rows = 2 * p->rows - 1,
                            .columns = 2 * p->columns - 1,
                            .rational = p->rational,
                            .squared = true}};
  const size_t offsets = 4 * p->rows * p->columns;
  state.offsets = bt_allocate(offsets + (BT_MOST_HALVINGS + 2) * bt_patch_values(&state.search),
                              sizeof(double));
  if (!state.offsets) {
    atomic_store(at->starved, true);
    return;
  }
  state.search.stack = state.offsets + offsets;
  for (size_t i = begin; i < end; i++)
    project(at, &state, i);
  bt_release(state.offsets);
}

batten_status batten_projector_closest(const batten_projector *projector, const double *points,
                                       size_t n, double *parameters, double *distances,
                                       const batten_options *options) {
  BT_REQUIRE(projector);
  bt_call call;
  bt_sinks sinks;
  BT_TRY(bt_call_begin_sinks(&call, options, n, 1, projector->curve ? 1 : 2, false, parameters,
                             distances, &sinks));
  if (n > 0)
    BT_REQUIRE(points);
  atomic_bool starved = false;
  const job at = {projector,
                  points,
                  sinks.points,
                  sinks.vectors.base,
                  {.threads = 1, .kernel = options ? options->kernel : BATTEN_KERNEL_AUTO},
                  &starved};
  bt_split(work, &at, call.items, 300.0 * (double)(projector->rows * projector->columns),
           call.threads);
  return atomic_load(&starved) ? batten_set_error(BATTEN_NO_MEMORY, "out of memory for the search")
                               : BATTEN_OK;
}
