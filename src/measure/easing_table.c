/* The table of y for x. Each cell's polynomial interpolates the solved y at its Chebyshev-Lobatto
 * points, and is kept only if it is right, to rounding, where its error peaks. */
#include "core/dispatch.h"
#include "measure/easing.h"
#include "measure/hits.h"

enum {
  /* A key spoils one cell, and a vertical tangent about eight on each side. */
  MIN_CELLS = 256,
  CELLS_A_PIECE = 128,
  MIN_CELLS_A_PIECE = 16,
  MAX_CELLS = 1 << 16, /* so that a float keeps some digits of the place in a cell */
  MAX_NODES = 8,
  CHECKS = 3
};

/* The nodes, then the places to check: between the outer two at each end, and in the middle. */
static const double PLACES[2][MAX_NODES + CHECKS] = {
    {-0.5, -0.450484, -0.311745, -0.11126, 0.11126, 0.311745, 0.450484, 0.5, -0.487464, 0,
     0.487464},
    {-0.5, -0.25, 0.25, 0.5, -0.433013, 0, 0.433013}};

/* In epsilons of doubles and of floats. The samples' own rounding takes up most of the former. */
static const double ALLOWED_ERRORS[2] = {6 * DBL_EPSILON, FLT_EPSILON};
/* Within this factor of 1, floats neither overflow nor lose digits. */
static const double FLOAT_RANGE = 0x1p80;

typedef struct {
  size_t nodes;
  const double *places;
  double reciprocals[MAX_NODES][MAX_NODES]; /* of the distances between nodes i and i - level */
} interpolator;

size_t bt_easing_cell_count(size_t pieces, size_t bytes) {
  const size_t cell_size =
      4 * (bt_cell_rows(false) * sizeof(double) + bt_cell_rows(true) * sizeof(float));
  const size_t wanted = bt_max_size(bt_size_mul(pieces, CELLS_A_PIECE), MIN_CELLS);
  const size_t count = bt_min_size(bt_min_size(wanted, MAX_CELLS), bytes / cell_size);
  return count / MIN_CELLS_A_PIECE >= pieces ? count : 0;
}

static double rounded(double value, bool single) { return single ? (float)value : value; }

static double next_above(double value, bool single) {
  return single ? nextafterf((float)value, INFINITY) : nextafter(value, INFINITY);
}

/* The first value of the precision that is no less. */
static double rounded_up(double value, bool single) {
  const double nearest = rounded(value, single);
  return nearest < value ? next_above(nearest, single) : nearest;
}

/* As the kernel works it out. */
static double cell_of(const bt_cell_table *table, double x, bool single) {
  const double offset = x - table->start;
  return rint(single ? fmaf((float)offset, (float)table->scale, -0.5f)
                     : fma(offset, table->scale, -0.5));
}

/* Newton's divided differences, then their expansion in powers, in place. */
static void interpolate(const interpolator *by, double *values) {
  for (size_t level = 1; level < by->nodes; level++)
    for (size_t i = by->nodes - 1; i >= level; i--)
      values[i] = (values[i] - values[i - 1]) * by->reciprocals[level][i];
  for (size_t level = by->nodes - 1; level-- > 0;)
    for (size_t i = level; i + 1 < by->nodes; i++)
      values[i] -= by->places[level] * values[i + 1];
}

/* `y` has the samples, and gets the coefficients. */
static bool fit_cell(const interpolator *by, double allowed, double *y) {
  interpolate(by, y);
  bool fits = true;
  for (size_t k = by->nodes; k < by->nodes + CHECKS; k++) {
    double value = 0;
    for (size_t power = by->nodes; power-- > 0;)
      value = value * by->places[k] + y[power];
    fits &= fabs(value - y[k]) <= allowed;
  }
  return fits;
}

static void fill_cells(const batten_easing *easing, bool single, double y_magnitude, size_t count,
                       void *cells) {
  const bt_axis_data *axis = &easing->x.data;
  const size_t rows = bt_cell_rows(single);
  interpolator by = {4 * rows, PLACES[single], {{0}}};
  for (size_t level = 1; level < by.nodes; level++)
    for (size_t i = level; i < by.nodes; i++)
      by.reciprocals[level][i] = 1 / (by.places[i] - by.places[i - level]);
  const size_t samples = by.nodes + CHECKS;
  const size_t batch = BT_EASING_CHUNK / samples;
  const double width = (axis->end - axis->start) / (double)count;
  const double x_magnitude = bt_max(fabs(axis->start), fabs(axis->end));
  const double last = nextafter(axis->end, axis->start); /* y may jump at the end itself */
  for (size_t first = 0; first < count; first += batch) {
    const size_t n = bt_min_size(batch, count - first);
    double x[BT_EASING_CHUNK], y[BT_EASING_CHUNK];
    for (size_t i = 0; i < n; i++)
      for (size_t k = 0; k < samples; k++)
        x[i * samples + k] =
            bt_min(axis->start + ((double)(first + i) + 0.5 + by.places[k]) * width, last);
    bt_easing_solve(easing, bt_widest_kernels(), x, n * samples, y);
    for (size_t i = 0; i < n; i++) {
      double *values = y + i * samples;
      /* The samples' x is rounded to doubles, whatever the table holds. */
      const double from_x = fabs(values[by.nodes - 1] - values[0]) * (x_magnitude / width);
      const bool fits =
          fit_cell(&by, ALLOWED_ERRORS[single] * y_magnitude + DBL_EPSILON * from_x, values);
      for (size_t power = 0; power < by.nodes; power++)
        bt_write(cells, (first + i) * by.nodes + power % rows * 4 + power / rows,
                 fits ? values[power] : NAN, single);
    }
  }
}

void bt_easing_tabulate(batten_easing *easing, bool single, double y_magnitude, size_t count,
                        void *cells) {
  const bt_axis_data *axis = &easing->x.data;
  const double x_magnitude = bt_max(fabs(axis->start), fabs(axis->end));
  const double width = (axis->end - axis->start) / (double)count;
  const double epsilon = single ? FLT_EPSILON : DBL_EPSILON;
  const double range = single ? FLOAT_RANGE : BT_SAFE_MAX;
  if (bt_max(x_magnitude, y_magnitude) > range || bt_min(width, y_magnitude) < 1 / range ||
      width < (double)MIN_CELLS_A_PIECE * epsilon * x_magnitude)
    return;
  fill_cells(easing, single, y_magnitude, count, cells);

  bt_cell_table table = {.cells = cells, .count = count, .start = rounded_up(axis->start, single)};
  const double end = rounded_up(axis->end, single);
  table.scale = rounded((double)count / (end - table.start), single);
  while (cell_of(&table, end, single) < (double)count)
    table.scale = next_above(table.scale, single);
  /* Cells never decrease with x, so every other one is on one side of each key, as it was fitted.
   */
  const size_t size = 4 * bt_cell_rows(single);
  for (size_t piece = 1; piece <= axis->span_count; piece++) {
    const double key = rounded_up(axis->knots[piece], single);
    const size_t cell = bt_min_size((size_t)cell_of(&table, key, single), count);
    bt_fill((char *)cells + cell * size * bt_value_size(single), size, NAN, single);
  }
  easing->tables[single] = table;
}
