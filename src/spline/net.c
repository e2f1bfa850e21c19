#include "spline/net.h"
#include "core/error.h"
#include <float.h>
#include <math.h>

/* The product of such a weight and coordinate lies between BT_SAFE_MIN and BT_SAFE_MAX. */
#define MIN_WEIGHT 0x1p-300
#define MAX_WEIGHT 0x1p300
#define MIN_COORDINATE 0x1p-600
#define MAX_COORDINATE 0x1p600

/* For each value, with room to spare for the tables that are made from the points. */
enum { MAX_BYTES_PER_VALUE = 256 };

BT_INLINE uint64_t bits_of(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

/* x - x is NaN unless x is finite. With no early exit, so that the loop vectorises. */
BT_INLINE bool all_finite(const void *values, size_t count, bool single) {
  uint64_t bits = 0;
  for (size_t i = 0; i < count; i++) {
    const double value = bt_read(values, i, single);
    bits |= bits_of(value - value);
  }
  return bits << 1 == 0; /* rounding downward gives -0 */
}

static BT_COLD batten_status refuse_points(const void *points, size_t dim, bool single) {
  size_t i = 0;
  while (isfinite(bt_read(points, i, single)))
    i++;
  return bt_invalid("points[%zu] = %s is not finite (coordinate %zu of point %zu)", i,
                    bt_number(bt_read(points, i, single)).text, i % dim, i / dim);
}

BT_INLINE batten_status check_points(const void *points, size_t count, size_t dim, bool single) {
  if (single ? all_finite(points, count * dim, true) : all_finite(points, count * dim, false))
    return BATTEN_OK;
  return refuse_points(points, dim, single);
}

static BT_COLD batten_status refuse_weight(size_t i, double weight) {
  return bt_invalid("weights[%zu] = %s is not %s", i, bt_number(weight).text,
                    isfinite(weight) ? "positive" : "finite");
}

batten_status bt_weights_check(const void *weights, size_t count, bool single) {
  for (size_t i = 0; weights && i < count; i++) {
    const double weight = bt_read(weights, i, single);
    if (!(weight > 0 && weight <= DBL_MAX))
      return refuse_weight(i, weight);
  }
  return BATTEN_OK;
}

batten_status bt_net_check(size_t count, int dim, const double *points, const double *weights) {
  if (dim < 1)
    return bt_invalid("dim = %d is less than 1", dim);
  if (bt_size_mul(count, (size_t)dim + 4) > PTRDIFF_MAX / MAX_BYTES_PER_VALUE)
    return bt_invalid("%zu control points of dim = %d overflow the address space", count, dim);
  BT_REQUIRE(points);
  BT_TRY(check_points(points, count, (size_t)dim, false));
  return bt_weights_check(weights, count, false);
}

static void copy_values(double *to, const void *from, size_t count, bool single) {
  if (!single) {
    memmove(to, from, count * sizeof *to); /* a caller may pass the spline's own data back */
    return;
  }
  for (size_t i = 0; i < count; i++)
    to[i] = bt_read(from, i, true);
}

/* On the bits, where one comparison tests a range. */
BT_INLINE bool is_badly_scaled(const double *point, size_t dim, double weight) {
  if (BT_UNLIKELY(bits_of(weight) - bits_of(MIN_WEIGHT) >
                  bits_of(MAX_WEIGHT) - bits_of(MIN_WEIGHT)))
    return true;
  const uint64_t least = bits_of(MIN_COORDINATE) << 1; /* the shift drops the sign */
  const uint64_t most = bits_of(MAX_COORDINATE) << 1;
  for (size_t c = 0; c < dim; c++) {
    const uint64_t size = bits_of(point[c]) << 1;
    if (BT_UNLIKELY(size > most || size - 1 < least - 1)) /* zero wraps round, and passes */
      return true;
  }
  return false;
}

static size_t count_badly_scaled(const bt_net *net, size_t first, size_t count) {
  const size_t dim = (size_t)net->dim;
  size_t badly_scaled = 0;
  for (size_t i = first; net->weights && i < first + count; i++)
    badly_scaled += is_badly_scaled(net->points + i * dim, dim, net->weights[i]);
  return badly_scaled;
}

BT_INLINE void weigh_in(bt_net *net, size_t first, size_t count, size_t dim) {
  const size_t pitch = bt_pitch((int)dim, true);
  for (size_t i = first; i < first + count; i++) {
    const double *restrict point = net->points + i * dim;
    double *restrict row = net->rows + i * pitch;
    const double weight = net->weights[i];
    if (is_badly_scaled(point, dim, weight))
      net->badly_scaled++;
    for (size_t c = 0; c + 1 < pitch; c++)
      row[c] = c < dim ? point[c] * weight : 0;
    row[pitch - 1] = weight;
  }
}

/* Makes the rows of a rational net from its points and weights. */
static void weigh(bt_net *net, size_t first, size_t count) {
  if (net->dim == 3)
    weigh_in(net, first, count, 3);
  else
    weigh_in(net, first, count, (size_t)net->dim);
}

static void store(bt_net *net, const bt_net_update *update) {
  const size_t dim = (size_t)net->dim;
  if (update->points)
    copy_values(net->points + update->first * dim, update->points, update->count * dim,
                update->single);
  if (update->weights)
    copy_values(net->weights + update->first, update->weights, update->count, update->single);
  if (net->weights)
    weigh(net, update->first, update->count);
}

void bt_net_fill_weights(bt_net *net, const double *weights) {
  memset(net->rows + net->count * bt_pitch(net->dim, true), 0, BT_PADDING * sizeof(double));
  memcpy(net->weights, weights, net->count * sizeof *weights);
  weigh(net, 0, net->count);
}

batten_status bt_net_set(bt_net *net, const bt_net_update *update) {
  if (update->first > net->count || update->count > net->count - update->first)
    return bt_invalid("first = %zu and count = %zu reach past the %zu control points",
                      update->first, update->count, net->count);
  if (update->weights && !net->weights)
    return bt_invalid("weights were given, but the spline was created without any");
  if (update->points)
    BT_TRY(check_points(update->points, update->count, (size_t)net->dim, update->single));
  BT_TRY(bt_weights_check(update->weights, update->count, update->single));
  net->badly_scaled -= count_badly_scaled(net, update->first, update->count);
  store(net, update);
  return BATTEN_OK;
}
