/* y for x. Most values are looked up in the table. Those near a key or a vertical tangent are
 * solved for, in doubles: by the kernel on cubics, and by the scalar reference if that fails. */
#include "core/split.h"
#include "measure/bernstein.h"
#include "measure/easing.h"
#include "measure/hits.h"

enum { TABLE_COST_NS = 1, KERNEL_COST_NS = 5, REFERENCE_COST_NS = 60 };

/* Of each try. Beside a vertical tangent, a step takes off only a half or a third of the error. */
static const int NEWTON_STEPS[] = {7, 14};

typedef struct {
  const batten_easing *easing;
  const bt_kernels *kernels;
  const bt_cell_table *table; /* NULL if there is none to use */
  const void *x;
  bt_sink y;
} easing_job;

static double y_by_reference(const batten_easing *easing, double x) {
  const bt_axis_data *axis = &easing->x.data;
  x = bt_axis_map(&easing->x, x);
  if (bt_is_out_of_domain(axis, x)) {
    const bool last = x > axis->start;
    const double beyond = x - (last ? axis->end : axis->start);
    return easing->ends[last].y + (beyond == 0 ? 0 : beyond * easing->ends[last].slope);
  }
  const size_t degree = easing->degree;
  const size_t index = bt_span_of(axis, x);
  const double *z = easing->pieces + index * BT_EASING_ROWS * (degree + 1);
  const double *y = z + degree + 1;
  const double *w = y + degree + 1;
  const double wanted = (x - axis->knots[index]) / (axis->knots[index + 1] - axis->knots[index]);
  double offsets[BT_MAX_POINTS];
  for (size_t i = 0; i <= degree; i++)
    offsets[i] = z[i] - wanted * w[i];
  bt_bernstein_basis basis;
  bt_bernstein_at(degree, bt_bernstein_root(degree, offsets), &basis);
  /* From the first y, so that a level piece stays level. */
  const double first = y[0] / w[0];
  double rise = 0;
  for (size_t i = 1; i <= degree; i++)
    rise += basis.values[i] * (y[i] - first * w[i]);
  return first + rise / bt_bernstein_sum(degree, basis.values, w, 1);
}

void bt_easing_solve(const batten_easing *easing, const bt_kernels *kernels, const double *x,
                     size_t n, double *y) {
  const bt_axis_data *axis = &easing->x.data;
  const bool by_kernel = easing->cubics && kernels->solve_cubics;
  double left_x[BT_EASING_CHUNK], left_y[BT_EASING_CHUNK];
  uint32_t pieces[BT_EASING_CHUNK];
  uint16_t left[BT_EASING_CHUNK], unsolved[BT_EASING_CHUNK];
  size_t count = 0;
  for (size_t i = 0; i < n; i++) {
    const double value = bt_is_out_of_domain(axis, x[i]) ? bt_axis_map(&easing->x, x[i]) : x[i];
    pieces[count] = by_kernel && axis->span_count > 1 ? bt_span_of(axis, value) : 0;
    left_x[count] = value;
    if (by_kernel && value > axis->knots[pieces[count]] && value < axis->end)
      left[count++] = (uint16_t)i;
    else
      y[i] = y_by_reference(easing, value);
  }
  for (size_t try = 0; count > 0 && try < sizeof NEWTON_STEPS / sizeof *NEWTON_STEPS; try++) {
    for (size_t k = count; k % BT_EASING_BLOCK; k++) {
      left_x[k] = left_x[0];
      pieces[k] = pieces[0];
    }
    const size_t still = kernels->solve_cubics(easing->cubics, pieces, left_x, count,
                                               NEWTON_STEPS[try], left_y, unsolved);
    for (size_t k = 0; k < count; k++)
      y[left[k]] = left_y[k];
    for (count = 0; count < still; count++) {
      left[count] = left[unsolved[count]];
      left_x[count] = left_x[unsolved[count]];
      pieces[count] = pieces[unsolved[count]];
    }
  }
  for (size_t k = 0; k < count; k++)
    y[left[k]] = y_by_reference(easing, left_x[k]);
}

/* Values that wait to be solved together, as a few cost nearly as much as many. */
typedef struct {
  size_t count;
  size_t items[BT_EASING_CHUNK];
  double x[BT_EASING_CHUNK];
} waiting_list;

static void solve_waiting(const easing_job *job, waiting_list *waiting) {
  double y[BT_EASING_CHUNK];
  bt_easing_solve(job->easing, job->kernels, waiting->x, waiting->count, y);
  for (size_t k = 0; k < waiting->count; k++)
    bt_write(bt_sink_from(job->y, waiting->items[k]).base, 0, y[k], job->y.single);
  waiting->count = 0;
}

BT_INLINE void add_waiting(const easing_job *job, waiting_list *waiting, size_t item) {
  waiting->items[waiting->count] = item;
  waiting->x[waiting->count++] = bt_read(job->x, item, job->y.single);
  if (waiting->count == BT_EASING_CHUNK)
    solve_waiting(job, waiting);
}

/* Does whole blocks if there are any, and returns how many items it did. */
static size_t look_up(const easing_job *job, size_t begin, size_t n, waiting_list *waiting) {
  const bool single = job->y.single;
  const void *x = bt_skip(job->x, begin, single);
  _Alignas(64) double padded[BT_EASING_BLOCK], staged[BT_EASING_CHUNK];
  const bool whole = n >= BT_EASING_BLOCK;
  if (whole) {
    n -= n % BT_EASING_BLOCK;
  } else {
    for (size_t i = 0; i < BT_EASING_BLOCK; i++)
      bt_write(padded, i, bt_read(x, i < n ? i : 0, single), single);
    x = padded;
  }
  const bool in_place = whole && job->y.stride == bt_value_size(single);
  uint16_t unsolved[BT_EASING_CHUNK];
  const size_t count = job->kernels->look_up[single](
      job->table, x, n, in_place ? (void *)bt_sink_from(job->y, begin).base : staged, unsolved);
  for (size_t i = 0; !in_place && i < n; i++)
    bt_write(bt_sink_from(job->y, begin + i).base, 0, bt_read(staged, i, single), single);
  for (size_t k = 0; k < count; k++)
    add_waiting(job, waiting, begin + unsolved[k]);
  return n;
}

static void work(const void *context, size_t begin, size_t end) {
  const easing_job *job = context;
  waiting_list waiting;
  waiting.count = 0;
  while (begin < end) {
    if (job->table)
      begin += look_up(job, begin, bt_min_size(BT_EASING_CHUNK, end - begin), &waiting);
    else
      add_waiting(job, &waiting, begin++);
  }
  if (waiting.count > 0)
    solve_waiting(job, &waiting);
}

static batten_status evaluate(const batten_easing *easing, const void *x, size_t n, void *y,
                              bool single, const batten_options *options) {
  BT_REQUIRE(easing);
  bt_call call;
  BT_TRY(bt_call_begin(&call, options, n, 1, bt_value_size(single)));
  if (n == 0)
    return BATTEN_OK;
  BT_REQUIRE(x);
  BT_REQUIRE(y);
  const bool has_table = easing->tables[single].cells && call.kernels->look_up[single];
  const easing_job job = {easing,
                          call.kernels,
                          has_table ? easing->tables + single : NULL,
                          x,
                          {y, call.stride, single}};
  const double cost = has_table                                      ? TABLE_COST_NS
                      : easing->cubics && call.kernels->solve_cubics ? KERNEL_COST_NS
                                                                     : REFERENCE_COST_NS;
  bt_split(work, &job, call.items, cost, call.threads);
  return BATTEN_OK;
}

batten_status batten_easing_eval(const batten_easing *easing, const double *x, size_t n, double *y,
                                 const batten_options *options) {
  return evaluate(easing, x, n, y, false, options);
}

batten_status batten_easing_eval_f32(const batten_easing *easing, const float *x, size_t n,
                                     float *y, const batten_options *options) {
  return evaluate(easing, x, n, y, true, options);
}
