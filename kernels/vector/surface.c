/* Tensor-product surfaces at scattered sites: the sum over each site's patch, four coordinates at a
 * time. Derivatives of NURBS follow by Leibniz's rule. */
#include "binomial.h"
#include "normal.h"

/* What one call's sums share, in locals that no store can alias. */
typedef struct {
  const double *net, *basis_u, *basis_v;
  const uint32_t *first_u, *first_v;
  size_t rows, columns; /* of a patch */
  size_t pitch, row_step, pitch_u, pitch_v, dim;
  bool rational;
} patches;

BT_INLINE patches patches_of(const bt_surface_data *surface, const bt_stencil *u,
                             const bt_stencil *v) {
  const size_t dim = (size_t)surface->control.dim;
  const size_t columns = (size_t)v->degree + 1;
  const bool rational = surface->control.weights;
  const size_t pitch = bt_net_pitch((int)dim, rational);
  return (patches){.net = surface->net,
                   .basis_u = u->rows,
                   .basis_v = v->rows,
                   .first_u = u->first,
                   .first_v = v->first,
                   .rows = (size_t)u->degree + 1,
                   .columns = columns,
                   .pitch = pitch,
                   .row_step = surface->v->count * pitch,
                   .pitch_u = u->pitch,
                   .pitch_v = v->pitch,
                   .dim = dim,
                   .rational = rational};
}

enum { ROWS_AT_ONCE = 4 }; /* in a wide patch, one row alone is a long chain of sums */

BT_INLINE void add_rows(const patches *at, size_t site, const double *patch, size_t first,
                        size_t rows, size_t orders_u, size_t orders_v, size_t step, vec4 *sums) {
  const double *row = patch + first * at->row_step;
  for (size_t b = 0; b < orders_v; b++) {
    const double *basis_v = at->basis_v + b * at->columns * at->pitch_v + site;
    vec4 along_v[ROWS_AT_ONCE];
    for (size_t i = 0; i < rows; i++)
      along_v[i] = vec4_mul(vec4_splat(basis_v[0]), vec4_load(row + i * at->row_step));
    for (size_t j = 1; j < at->columns; j++)
      for (size_t i = 0; i < rows; i++)
        along_v[i] = vec4_fma(vec4_splat(basis_v[j * at->pitch_v]),
                              vec4_load(row + i * at->row_step + j * at->pitch), along_v[i]);
    for (size_t i = 0; i < rows; i++)
      for (size_t a = 0; a < orders_u; a++)
        sums[a * step + b] =
            vec4_fma(vec4_splat(at->basis_u[(a * at->rows + first + i) * at->pitch_u + site]),
                     along_v[i], sums[a * step + b]);
  }
}

/* sums[a * step + b] for the first `orders_u` and `orders_v` orders that the stencils hold. */
BT_INLINE void sum_patch(const patches *at, size_t site, size_t column, size_t orders_u,
                         size_t orders_v, size_t step, vec4 *sums) {
  const double *patch =
      at->net + at->first_u[site] * at->row_step + at->first_v[site] * at->pitch + column;
  for (size_t a = 0; a < orders_u; a++)
    for (size_t b = 0; b < orders_v; b++)
      sums[a * step + b] = vec4_splat(0);
  size_t i = 0;
  for (; at->columns > 4 && i + ROWS_AT_ONCE <= at->rows; i += ROWS_AT_ONCE)
    add_rows(at, site, patch, i, ROWS_AT_ONCE, orders_u, orders_v, step, sums);
  for (; i < at->rows; i++)
    add_rows(at, site, patch, i, 1, orders_u, orders_v, step, sums);
}

BT_INLINE void points_alone(patches at, size_t n, bt_sink out) {
  const size_t columns = bt_round_up(at.dim + at.rational, 4);
  for (size_t site = 0; site < n; site++) {
    vec4 sum;
    vec4 inverse = vec4_splat(1);
    for (size_t column = columns; column > 0;) { /* from the last, which holds the weight */
      column -= 4;
      sum_patch(&at, site, column, 1, 1, 1, &sum);
      if (at.rational && column + 4 == columns)
        inverse = vec4_div(inverse, vec4_splat_w(sum));
      if (column < at.dim)
        store_vec4(bt_sink_from(out, site).base, column, at.rational ? vec4_mul(sum, inverse) : sum,
                   bt_min_size(4, at.dim - column), out.single);
    }
  }
}

BT_INLINE void scale_tangent(const double *slopes, size_t count, size_t pitch, wide *tangent) {
  wide total = wide_splat(0);
  for (size_t j = 0; j < count; j++)
    total = wide_add(total, wide_abs(wide_load(slopes + j * pitch)));
  const wide scale = wide_div(wide_splat(1), total);
  for (size_t c = 0; c < 4; c++)
    tangent[c] = wide_mul(tangent[c], scale);
}

typedef struct {
  vec4 point[BT_CHUNK], along_u[BT_CHUNK], along_v[BT_CHUNK];
} site_sums;

BT_INLINE void sum_with_tangents(patches at, size_t n, site_sums *to) {
  for (size_t site = 0; site < n; site++) {
    vec4 sums[4];
    sum_patch(&at, site, 0, 2, 2, 2, sums);
    to->point[site] = sums[0];
    to->along_v[site] = sums[1];
    to->along_u[site] = sums[2];
  }
}

static uint64_t finish_normals(site_sums *from, const bt_stencil *u, const bt_stencil *v,
                               bool rational, size_t n, bt_sinks out) {
  for (size_t site = n; site % LANES; site++) {
    from->along_v[site] = vec4_splat(1);
    from->along_u[site] = vec4_splat(1);
    from->point[site] = vec4_splat(1);
  }
  uint64_t ill_conditioned = 0;
  pending_normal normals[BT_CHUNK / LANES];
  for (size_t i = 0; i < n; i += LANES) {
    surface_sums sums;
    wide_from_vec4s(from->point + i, sums.point);
    wide_from_vec4s(from->along_u + i, sums.along_u);
    wide_from_vec4s(from->along_v + i, sums.along_v);
    scale_tangent((double *)bt_stencil_row(u, 1, 0) + i, (size_t)u->degree + 1, u->pitch,
                  sums.along_u);
    scale_tangent((double *)bt_stencil_row(v, 1, 0) + i, (size_t)v->degree + 1, v->pitch,
                  sums.along_v);
    start_normal(&sums, rational, normals + i / LANES);
    store_some_points(bt_sink_from(out.points, i), sums.point, 3, n - i);
  }
  for (size_t i = 0; i < n; i += LANES) {
    store_normal(normals[i / LANES], bt_sink_from(out.vectors, i), n - i);
    ill_conditioned |= (uint64_t)ill_conditioned_mask(normals + i / LANES, n - i) << i;
  }
  return ill_conditioned;
}

BT_INLINE void sum_in_space(patches at, size_t n, const bt_sinks *out, site_sums *sums) {
  if (out->vectors.base)
    sum_with_tangents(at, n, sums);
  else
    points_alone(at, n, out->points);
}

/* Three dimensions, low degrees and full-length stencils: every offset in a patch is a constant. */
BT_INLINE void sum_small_patches(patches at, size_t rows, size_t columns, size_t n,
                                 const bt_sinks *out, site_sums *sums) {
  at.rows = rows;
  at.columns = columns;
  at.dim = 3;
  at.pitch_u = BT_CHUNK;
  at.pitch_v = BT_CHUNK;
  if (at.rational) {
    at.rational = true;
    at.pitch = bt_net_pitch(3, true);
    sum_in_space(at, n, out, sums);
  } else {
    at.pitch = bt_net_pitch(3, false);
    sum_in_space(at, n, out, sums);
  }
}

uint64_t BT_FOR_ISA(bt_surface)(const bt_surface_data *surface, const bt_stencil *u,
                                const bt_stencil *v, size_t n, const bt_sinks *out) {
  const patches at = patches_of(surface, u, v);
  site_sums sums;
  if (at.dim != 3 || at.columns < 2 || at.columns > 4 || at.pitch_u != BT_CHUNK ||
      at.pitch_v != BT_CHUNK)
    sum_in_space(at, n, out, &sums);
  else if (at.columns == 2)
    sum_small_patches(at, at.rows, 2, n, out, &sums);
  else if (at.columns == 3)
    sum_small_patches(at, at.rows, 3, n, out, &sums);
  else if (at.rows == 4)
    sum_small_patches(at, 4, 4, n, out, &sums);
  else
    sum_small_patches(at, at.rows, 4, n, out, &sums);
  return out->vectors.base ? finish_normals(&sums, u, v, at.rational, n, *out) : 0;
}

enum { ORDERS = BT_MAX_VECTOR_ORDER + 1 };

/* Leibniz's rule in two variables, solved for the derivatives of the quotient, in place. */
BT_INLINE void divide_by_weight(const vec4 *weight, size_t orders_u, size_t orders_v, size_t total,
                                vec4 *values) {
  const vec4 inverse = vec4_div(vec4_splat(1), weight[0]);
  for (size_t a = 0; a < orders_u; a++) {
    for (size_t b = 0; b < orders_v && a + b <= total; b++) {
      vec4 value = values[a * ORDERS + b];
      for (size_t i = 0; i <= a; i++)
        for (size_t j = i == 0; j <= b; j++)
          value = vec4_fnma(
              vec4_mul(vec4_splat(bt_binomial(a, i) * bt_binomial(b, j)), weight[i * ORDERS + j]),
              values[(a - i) * ORDERS + b - j], value);
      values[a * ORDERS + b] = vec4_mul(value, inverse);
    }
  }
}

BT_INLINE void partials(patches at, size_t orders_u, size_t orders_v, bool jet, size_t n,
                        bt_sink out) {
  const size_t columns = bt_round_up(at.dim + at.rational, 4);
  const size_t total = jet ? orders_u - 1 : orders_u + orders_v;
  vec4 values[ORDERS * ORDERS];
  vec4 weight[ORDERS * ORDERS] = {vec4_splat(1)};
  for (size_t site = 0; site < n; site++) {
    char *to = bt_sink_from(out, site).base;
    for (size_t column = columns; column > 0;) {
      column -= 4;
      sum_patch(&at, site, column, orders_u, orders_v, ORDERS, values);
      for (size_t a = 0; at.rational && column + 4 == columns && a < orders_u; a++)
        for (size_t b = 0; b < orders_v; b++)
          weight[a * ORDERS + b] = vec4_splat_w(values[a * ORDERS + b]);
      if (column >= at.dim)
        continue;
      if (at.rational)
        divide_by_weight(weight, orders_u, orders_v, total, values);
      const size_t count = bt_min_size(4, at.dim - column);
      if (!jet)
        store_vec4(to, column, values[(orders_u - 1) * ORDERS + orders_v - 1], count, out.single);
      for (size_t a = 0; jet && a <= total; a++)
        for (size_t b = 0; a + b <= total; b++)
          store_vec4(to, bt_jet_slot(a, b) * at.dim + column, values[a * ORDERS + b], count,
                     out.single);
    }
  }
}

void BT_FOR_ISA(bt_partials)(const bt_surface_data *surface, const bt_stencil *u,
                             const bt_stencil *v, size_t n, bt_orders orders, bt_sink out) {
  const patches at = patches_of(surface, u, v);
  const size_t orders_u = (size_t)(u->highest - u->lowest) + 1;
  const size_t orders_v = (size_t)(v->highest - v->lowest) + 1;
  if (orders.jet && orders.u == 2 && at.columns == 4 && at.pitch_u == BT_CHUNK &&
      at.pitch_v == BT_CHUNK) {
    patches cubic = at; /* curvature and closest points on the commonest surfaces */
    cubic.columns = 4;
    cubic.pitch_u = BT_CHUNK;
    cubic.pitch_v = BT_CHUNK;
    partials(cubic, 3, 3, true, n, out);
  } else if (orders.jet && orders.u == 1)
    partials(at, 2, 2, true, n, out);
  else if (orders.jet && orders.u == 2)
    partials(at, 3, 3, true, n, out);
  else if (orders_u == 1 && orders_v == 1)
    partials(at, 1, 1, false, n, out);
  else
    partials(at, bt_min_size(orders_u, ORDERS), bt_min_size(orders_v, ORDERS), orders.jet, n, out);
}
