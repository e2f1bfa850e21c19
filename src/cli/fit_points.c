#include "cli/fit_points.h"
#include "io/text/number.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* What adding a period to a parameter may be off by, relative to the two. */
static const double PERIOD_ROUNDING = 4 * DBL_EPSILON;

static const char *parameter_names(const cli_point_layout *layout) {
  if (layout->directions == 2)
    return layout->is_graph ? "xy" : "uv";
  return layout->is_graph ? "x" : "t";
}

cli_status cli_check_columns(const cli_point_layout *layout) {
  const char *columns = layout->columns;
  if (!columns)
    return CLI_DONE;
  const char *needed = layout->directions == 1 ? "xy" : layout->is_graph ? "xyz" : "uvxyz";
  const char *optional = layout->directions == 2 ? "w" : layout->is_graph ? "zw" : "tzw";
  bool valid = strspn(needed, columns) == strlen(needed);
  for (const char *name = columns; *name; name++)
    valid &= (strchr(needed, *name) || strchr(optional, *name)) && !strchr(name + 1, *name);
  return valid
             ? CLI_DONE
             : cli_misuse("--columns %s: this fit needs the letters %s and may have %s, once each",
                          columns, needed, optional);
}

/* Appends those of the named columns that the table has. */
static batten_status take(const bt_table *table, const double *row, const char *names,
                          bt_doubles *to) {
  for (; *names; names++) {
    const char *name = memchr(table->names, *names, table->columns);
    if (name)
      BT_TRY(BT_PUSH(*to, row[name - table->names]));
  }
  return BATTEN_OK;
}

typedef struct {
  double x;
  size_t row;
} sort_key;

static int compare_keys(const void *first, const void *second) {
  const sort_key *a = first;
  const sort_key *b = second;
  BT_ORDER_BY(a->x, b->x);
  BT_ORDER_BY(a->row, b->row);
  return 0;
}

static batten_status reorder(const sort_key *keys, size_t count, void *rows, size_t row_size) {
  char *copy = bt_allocate(count, row_size);
  if (!copy)
    return BATTEN_NO_MEMORY;
  memcpy(copy, rows, count * row_size);
  for (size_t i = 0; i < count; i++)
    memcpy((char *)rows + i * row_size, copy + keys[i].row * row_size, row_size);
  bt_release(copy);
  return BATTEN_OK;
}

static batten_status sort_by_keys(cli_points *points, sort_key *keys) {
  const size_t count = points->lines.count;
  bool sorted = true;
  for (size_t i = 0; i < count; i++) {
    keys[i] = (sort_key){points->parameters.items[i], i};
    if (isnan(keys[i].x))
      return BATTEN_OK; /* which has no order, and the fit will refuse */
    sorted &= i == 0 || keys[i].x >= keys[i - 1].x;
  }
  if (sorted)
    return BATTEN_OK;
  qsort(keys, count, sizeof *keys, compare_keys);
  BT_TRY(reorder(keys, count, points->parameters.items, sizeof(double)));
  BT_TRY(reorder(keys, count, points->values.items, points->dim * sizeof(double)));
  if (points->weights.items)
    BT_TRY(reorder(keys, count, points->weights.items, sizeof(double)));
  return reorder(keys, count, points->lines.items, sizeof(size_t));
}

static batten_status sort_by_parameter(cli_points *points) {
  sort_key *keys = bt_allocate(points->lines.count, sizeof *keys);
  const batten_status status = keys ? sort_by_keys(points, keys) : BATTEN_NO_MEMORY;
  bt_release(keys);
  return status;
}

batten_status cli_read_points(const char *path, const cli_point_layout *layout,
                              cli_points *points) {
  static const char coordinates[] = "xyz";
  bt_table *table = &points->table;
  BT_TRY(bt_table_open(table, strcmp(path, "-") == 0 ? NULL : path,
                       layout->columns ? layout->columns : coordinates));
  if (!layout->columns && layout->directions == 1)
    table->min_columns = 2;
  for (;;) {
    double row[BT_TABLE_MAX_COLUMNS];
    bool found;
    BT_TRY(cli_table_row(table, row, &found));
    if (!found)
      break;
    BT_TRY(take(table, row, parameter_names(layout), &points->parameters));
    BT_TRY(take(table, row, coordinates + (layout->is_graph ? layout->directions : 0),
                &points->values));
    BT_TRY(take(table, row, "w", &points->weights));
    BT_TRY(BT_PUSH(points->lines, table->text.line_number));
    points->dim = points->values.count / points->lines.count;
  }
  return layout->is_graph && layout->directions == 1 ? sort_by_parameter(points) : BATTEN_OK;
}

void cli_release_points(cli_points *points) {
  bt_table_close(&points->table);
  BT_RELEASE(points->values);
  BT_RELEASE(points->parameters);
  BT_RELEASE(points->weights);
  BT_RELEASE(points->lines);
}

batten_status cli_close_points(cli_points *points, double period) {
  const size_t count = points->lines.count;
  const double start = points->parameters.items[0];
  const double excess = points->parameters.items[count - 1] - (start + period);
  if (fabs(excess) <= PERIOD_ROUNDING * (fabs(start) + period))
    return BATTEN_OK;
  if (excess > 0)
    return bt_invalid("row %zu: it lies more than the period %s after the first row", count - 1,
                      bt_shortest(period).text);
  for (size_t c = 0; c < points->dim; c++)
    BT_TRY(BT_PUSH(points->values, points->values.items[c]));
  if (points->weights.items)
    BT_TRY(BT_PUSH(points->weights, 0));
  BT_TRY(BT_PUSH(points->parameters, start + period));
  return BT_PUSH(points->lines, points->lines.items[0]);
}
