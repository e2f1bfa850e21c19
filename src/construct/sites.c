/* Checks the data and, unless it has parameters, gives it uniform, chord-length or centripetal
 * (Lee) ones. */
#include "construct/sites.h"
#include "core/elementary.h"
#include "core/vec3.h"
#include <float.h>
#include <math.h>

enum { MAX_SITES = 1 << 29 }; /* so that rows, and two control points for each, fit 32 bits */

/* Outside this range a sum of squares may have left that of doubles, and hypot() takes over. */
static const double MIN_SAFE_SQUARE = 1e-290, MAX_SAFE_SQUARE = 1e290;

/* Weights are squared in the rotations, which must not overflow. */
static const double MAX_WEIGHT = 1e100;

/* What a few roundings add up to, relative to the largest coordinate. */
static const double ROUNDING = 16 * DBL_EPSILON;
/* The same for the point that closes a curve, relative to the data's extent. That is often worked
 * out in floats, as the cosine and sine of a full turn. */
static const double CLOSING_ROUNDING = 16 * (double)FLT_EPSILON;
/* A gap that is more than this share of the mean step is a step, however dense the data. */
static const double MAX_SHARE_OF_STEP = 0.1;

/* By how much a coordinate may differ between points that are meant to be one. */
typedef struct {
  double repeat, closing;
} gaps;

static const double *point_of(const batten_data *data, size_t row) {
  return data->points + (row < data->count ? row : 0) * (size_t)data->dim;
}

static gaps gaps_of(const batten_data *data) {
  double largest = 0;
  double extent = 0;
  for (size_t row = 0; row < data->count; row++) {
    for (int c = 0; c < data->dim; c++) {
      largest = bt_max(fabs(point_of(data, row)[c]), largest);
      extent = bt_max(fabs(point_of(data, row)[c] - data->points[c]), extent);
    }
  }
  const double limit = MAX_SHARE_OF_STEP * extent / (double)data->count;
  return (gaps){fmin(ROUNDING * largest, limit),
                fmin(ROUNDING * largest + CLOSING_ROUNDING * fmin(extent, largest), limit)};
}

static bool same_point(const batten_data *data, size_t a, size_t b, double gap) {
  for (int c = 0; c < data->dim; c++)
    if (fabs(point_of(data, a)[c] - point_of(data, b)[c]) > gap)
      return false;
  return true;
}

batten_status bt_check_finite_rows(const double *values, size_t rows, size_t width,
                                   const char *what) {
  for (size_t i = 0; i < rows * width; i++)
    if (!isfinite(values[i]))
      return bt_invalid("row %zu: %s is not a finite %s", i / width, bt_number(values[i]).text,
                        what);
  return BATTEN_OK;
}

batten_status bt_check_weights(const double *weights, size_t count, double *largest) {
  *largest = weights ? 0 : 1;
  for (size_t i = 0; weights && i < count; i++) {
    if (!(weights[i] >= 0 && weights[i] < MAX_WEIGHT))
      return bt_invalid("row %zu: the weight %s is not from 0 to 1e100", i,
                        bt_number(weights[i]).text);
    *largest = bt_max(weights[i], *largest);
  }
  return *largest > 0 ? BATTEN_OK : bt_invalid("all %zu weights are 0", count);
}

static batten_status check_data(const batten_data *data) {
  BT_REQUIRE(data);
  if (data->dim < 1)
    return bt_invalid("dim = %d is less than 1", data->dim);
  if (data->count < 2 || data->count >= MAX_SITES)
    return bt_invalid("there are %zu points, but 2 to 2^29 are needed", data->count);
  if ((unsigned)data->spacing > BATTEN_SPACING_CENTRIPETAL)
    return bt_invalid("spacing = %d is not a batten_spacing", (int)data->spacing);
  BT_REQUIRE(data->points);
  BT_TRY(bt_check_finite_rows(data->points, data->count, (size_t)data->dim, "coordinate"));
  const double *u = data->parameters;
  for (size_t i = 0; u && i < data->count; i++) {
    if (!isfinite(u[i]))
      return bt_invalid("row %zu: %s is not a finite parameter", i, bt_number(u[i]).text);
    if (i > 0 && u[i] < u[i - 1])
      return bt_invalid("row %zu: the parameter %s is less than %s before it", i,
                        bt_number(u[i]).text, bt_number(u[i - 1]).text);
  }
  return BATTEN_OK;
}

static double distance(const double *a, const double *b, size_t dim) {
  double squared = 0, length = 0;
  for (size_t c = 0; c < dim; c++)
    squared += (a[c] - b[c]) * (a[c] - b[c]);
  if (squared > MIN_SAFE_SQUARE && squared < MAX_SAFE_SQUARE)
    return sqrt(squared);
  for (size_t c = 0; c < dim; c++)
    length = hypot(length, a[c] - b[c]);
  return length;
}

/* A step of mere rounding would have a direction by chance, and the curve would follow it. */
static void parametrise(const batten_data *data, double lines, double gap, size_t count,
                        double *u) {
  const double rms_scale = 1 / sqrt(lines);
  u[0] = 0;
  for (size_t i = 1, before = 0; i < count; i++) {
    if (data->spacing == BATTEN_SPACING_UNIFORM) {
      u[i] = 1;
    } else if (same_point(data, before, i, gap)) {
      u[i] = 0;
    } else {
      u[i] = rms_scale * distance(point_of(data, before), point_of(data, i), (size_t)data->dim);
      before = i;
    }
  }
  if (data->spacing == BATTEN_SPACING_CENTRIPETAL)
    bt_powers(u, 0.5, count, u);
  for (size_t i = 1; i < count; i++)
    u[i] += u[i - 1];
}

batten_status bt_find_sites(const batten_data *data, bt_site_rules rules, bt_sites *sites) {
  *sites = (bt_sites){0};
  BT_TRY(check_data(data));
  const gaps gap = gaps_of(data);
  const bool closes = rules.closed && same_point(data, 0, data->count - 1, gap.closing);
  const bool add_first = rules.closed && !closes && !data->parameters;
  if (rules.closed && !closes && data->parameters && !rules.loose)
    return bt_invalid("row %zu: a closed curve with given parameters must end on its first point",
                      data->count - 1);
  const size_t count = data->count + add_first;
  double *u = bt_allocate(count, sizeof *u + sizeof *sites->rows);
  sites->parameters = u;
  if (!u)
    return BATTEN_NO_MEMORY;
  sites->rows = (uint32_t *)(void *)(u + count);
  if (data->parameters)
    memcpy(u, data->parameters, count * sizeof *u);
  else
    parametrise(data, rules.lines, gap.repeat, count, u);
  for (size_t i = 0; i < count; i++) {
    /* Spacing can give near points one parameter by rounding; then either will do, but for the
     * last. */
    const bool repeat = rules.distinct && i > 0 && u[i] == u[sites->count - 1];
    if (repeat && data->parameters && !same_point(data, i, i - 1, gap.repeat))
      return bt_invalid("row %zu: the parameter %s is used again for another point", i,
                        bt_number(u[i]).text);
    if (repeat && i + 1 < count)
      continue;
    sites->count -= repeat;
    u[sites->count] = u[i];
    sites->rows[sites->count++] = (uint32_t)i;
  }
  if (closes || add_first)
    sites->rows[sites->count - 1] = 0;
  if (!(u[0] < u[sites->count - 1]))
    return bt_invalid("all %zu points have the same parameter, and a curve needs two", data->count);
  return isfinite(u[sites->count - 1] - u[0]) ? BATTEN_OK
                                              : bt_invalid("the length of the data overflows");
}
