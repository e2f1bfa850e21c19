/* Surfaces at scattered sites, all in floats. Each site's patch is summed along u, whole rows at a
 * time, and what is left is transposed and summed along v with a site in each lane.
 *
 * The accuracy promise allows 16 (p + q + 1) roundings of size M. To first order, each degree
 * takes: 8  for t, which has four roundings and moves the point by at most 2 M a degree 2  for the
 * distances to the knots, which have two each and move a blend by at most one 4  for a level of the
 * triangle: a sum, a quotient, a product and a sum 2  for a term of the sums, one for the point and
 * one for the weight The net, the first terms and the division by the weight take 8 more. Weights
 * magnify the first two lines, by no more than the ratio that M includes. */
#include "normal.h"
#include "records.h"

enum {
  MAX_POINTS = BT_MAX_FLOAT_DEGREE + 1,
  MAX_ROW = 4 * MAX_POINTS /* values in one row of a patch */
};

typedef uint32_t indices __attribute__((vector_size(sizeof(wide))));

/* For LANES sites: basis functions, and each difference's share in a tangent, as in
 * grid_tangents.h. On the way there, the two hold the distances to the knots behind and ahead. */
typedef struct {
  wide values[MAX_POINTS], shares[MAX_POINTS];
  indices index;
} basis;

/* With the knots scaled to put the span at [0, 1]. */
BT_INLINE void find_distances(const float *records, size_t degree, const uint32_t *spans, wide u,
                              basis *to) {
  const size_t size = bt_span_record_size(degree);
  wide record[2 * MAX_POINTS + LANES];
  load_records(records, spans, size, size, record);
  const wide offset = wide_sub(wide_sub(u, record[BT_SPAN_START]), record[BT_SPAN_START_REST]);
  const wide t = wide_min(wide_splat(1), wide_div(offset, record[BT_SPAN_LENGTH]));
  const wide rest = wide_sub(wide_splat(1), t);
  to->index = (indices)record[BT_SPAN_INDEX];
  to->values[0] = t;
  to->shares[0] = rest;
  for (size_t i = 1; i < degree; i++) {
    to->values[i] = wide_add(t, record[BT_SPAN_NEIGHBOURS + 2 * i - 2]);
    to->shares[i] = wide_add(rest, record[BT_SPAN_NEIGHBOURS + 2 * i - 1]);
  }
}

/* The Cox-de Boor recurrence. */
BT_INLINE void raise_basis(size_t degree, bool tangents, basis *to) {
  wide behind[MAX_POINTS], ahead[MAX_POINTS], values[MAX_POINTS];
  for (size_t i = 0; i == 0 || i < degree; i++) {
    behind[i] = to->values[i];
    ahead[i] = to->shares[i];
  }
  values[0] = degree > 0 ? ahead[0] : wide_splat(1);
  values[1] = behind[0];
  to->shares[0] = wide_splat(1);
  for (size_t level = 2; level <= degree; level++) {
    wide carry = wide_splat(0);
    for (size_t j = 0; j < level; j++) {
      const wide share = wide_div(values[j], wide_add(ahead[j], behind[level - 1 - j]));
      values[j] = wide_fma(ahead[j], share, carry);
      carry = wide_mul(behind[level - 1 - j], share);
      if (tangents && level == degree)
        to->shares[j] = share;
    }
    values[level] = carry;
  }
  for (size_t j = 0; j <= degree; j++)
    to->values[j] = values[j];
  if (!tangents || degree < 2)
    return;
  wide total = to->shares[0];
  for (size_t j = 1; j < degree; j++)
    total = wide_add(total, to->shares[j]);
  const wide scale = wide_div(wide_splat(1), total);
  for (size_t j = 0; j < degree; j++)
    to->shares[j] = wide_mul(to->shares[j], scale);
}

typedef struct {
  size_t degree_u, degree_v;
  bool rational, tangents;
} variant;

BT_INLINE size_t row_length(variant form) { return (form.degree_v + 1) * (3 + form.rational); }

/* For each of LANES sites, its patch summed to one row. */
typedef struct {
  wide rows[MAX_ROW / LANES][LANES];
} summed_patches;

BT_INLINE wide lane_splat(const wide *x, size_t lane) { return wide_splat(real_at(x, lane)); }

BT_INLINE void sum_along_u(variant form, const float *patch, size_t row_step, const basis *u,
                           size_t lane, summed_patches *points, summed_patches *tangents) {
  for (size_t k = 0; k * LANES < row_length(form); k++) {
    wide before = wide_load(patch + k * LANES);
    wide sum = wide_mul(lane_splat(u->values, lane), before);
    wide tangent = wide_splat(0);
    for (size_t i = 1; i <= form.degree_u; i++) {
      const wide row = wide_load(patch + i * row_step + k * LANES);
      sum = wide_fma(lane_splat(u->values + i, lane), row, sum);
      tangent = wide_fma(lane_splat(u->shares + i - 1, lane), wide_sub(row, before), tangent);
      before = row;
    }
    points->rows[k][lane] = sum;
    if (form.tangents)
      tangents->rows[k][lane] = tangent;
  }
}

/* Gives `sum` and, unless it is NULL, `tangent`. */
BT_INLINE void sum_along_v(variant form, const summed_patches *patches, const basis *v, wide *sum,
                           wide *tangent) {
  const size_t width = 3 + form.rational;
  wide row[MAX_ROW];
  for (size_t k = 0; k == 0 || k * LANES < row_length(form); k++) {
    wide square[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
      square[lane] = patches->rows[k][lane];
    wide_transpose(square);
    for (size_t i = 0; i < LANES; i++)
      row[k * LANES + i] = square[i];
  }
  for (size_t c = 0; c < width; c++) {
    wide value = wide_mul(v->values[0], row[c]);
    wide slope = wide_splat(0);
    for (size_t j = 1; j <= form.degree_v; j++) {
      const wide *point = row + j * width + c;
      value = wide_fma(v->values[j], *point, value);
      slope = wide_fma(v->shares[j - 1], wide_sub(*point, *(point - width)), slope);
    }
    sum[c] = value;
    if (tangent)
      tangent[c] = slope;
  }
}

BT_INLINE void sum_patches(variant form, const float *net, size_t row_step, const basis *u,
                           const basis *v, surface_sums *sums) {
  summed_patches points, tangents;
  if (__builtin_constant_p(form.degree_u)) { /* then the sums can stay in registers */
#pragma GCC unroll 16
    for (size_t lane = 0; lane < LANES; lane++)
      sum_along_u(form, net + u->index[lane] + v->index[lane], row_step, u, lane, &points,
                  &tangents);
  } else {
#pragma GCC unroll 1
    for (size_t lane = 0; lane < LANES; lane++)
      sum_along_u(form, net + u->index[lane] + v->index[lane], row_step, u, lane, &points,
                  &tangents);
  }
  sum_along_v(form, &points, v, sums->point, form.tangents ? sums->along_v : NULL);
  if (form.tangents)
    sum_along_v(form, &tangents, v, sums->along_u, NULL);
}

/* One chunk's bases. Each stage does the whole chunk, so that its divisions overlap. */
typedef struct {
  basis u[BT_CHUNK / LANES], v[BT_CHUNK / LANES];
} bases;

BT_INLINE void bases_of_degree(const float *records, size_t degree, const uint32_t *spans,
                               const float *u, size_t n, bool tangents, basis *to) {
  for (size_t i = 0; i < n; i += LANES)
    find_distances(records, degree, spans + i, wide_load(u + i), to + i / LANES);
  for (size_t i = 0; i < n; i += LANES)
    raise_basis(degree, tangents, to + i / LANES);
}

static BT_NOINLINE void find_bases(const float *records, int degree, const uint32_t *spans,
                                   const float *u, size_t n, bool tangents, basis *to) {
  switch (degree) {
  case 1: bases_of_degree(records, 1, spans, u, n, tangents, to); break;
  case 2: bases_of_degree(records, 2, spans, u, n, tangents, to); break;
  case 3: bases_of_degree(records, 3, spans, u, n, tangents, to); break;
  default: bases_of_degree(records, (size_t)degree, spans, u, n, tangents, to); break;
  }
}

BT_INLINE uint64_t sum_sites(variant form, const bt_surface_data *surface, const bases *all,
                             size_t n, bt_sinks out) {
  const size_t pitch = 3 + form.rational;
  const size_t row_step = surface->v->count * pitch;
  const float *net = surface->float_net;
  out.points.single = true;
  out.vectors.single = true;
  uint64_t ill_conditioned = 0;
  surface_sums sums[BT_CHUNK / LANES];
  for (size_t i = 0; i < n; i += LANES)
    sum_patches(form, net, row_step, all->u + i / LANES, all->v + i / LANES, sums + i / LANES);
  pending_normal normals[BT_CHUNK / LANES];
  for (size_t i = 0; i < n; i += LANES) {
    surface_sums *these = sums + i / LANES;
    if (form.tangents)
      start_normal(these, form.rational, normals + i / LANES);
    else if (form.rational)
      divide_point(these->point, wide_div(wide_splat(1), these->point[3]));
    store_some_points(bt_sink_from(out.points, i), these->point, 3, n - i);
  }
  for (size_t i = 0; form.tangents && i < n; i += LANES) {
    store_normal(normals[i / LANES], bt_sink_from(out.vectors, i), n - i);
    ill_conditioned |= (uint64_t)ill_conditioned_mask(normals + i / LANES, n - i) << i;
  }
  return ill_conditioned;
}

BT_INLINE uint64_t sum_of_degrees(bool rational, bool tangents, const bt_surface_data *surface,
                                  const bases *all, size_t n, const bt_sinks *out) {
  const size_t p = (size_t)surface->u->degree;
  const size_t q = (size_t)surface->v->degree;
  if (q == 1)
    return sum_sites((variant){p, 1, rational, tangents}, surface, all, n, *out);
  if (q == 2)
    return sum_sites((variant){p, 2, rational, tangents}, surface, all, n, *out);
  if (q == 3 && p == 3)
    return sum_sites((variant){3, 3, rational, tangents}, surface, all, n, *out);
  return sum_sites((variant){p, q, rational, tangents}, surface, all, n, *out);
}

uint64_t BT_FOR_ISA(bt_float_surface)(const bt_surface_data *surface, const bt_float_sites *sites,
                                      size_t n, const bt_sinks *out) {
  const bool tangents = out->vectors.base;
  bases all;
  find_bases(surface->u_spans, surface->u->degree, sites->u_spans, sites->u, n, tangents, all.u);
  find_bases(surface->v_spans, surface->v->degree, sites->v_spans, sites->v, n, tangents, all.v);
  if (surface->control.weights)
    return tangents ? sum_of_degrees(true, true, surface, &all, n, out)
                    : sum_of_degrees(true, false, surface, &all, n, out);
  return tangents ? sum_of_degrees(false, true, surface, &all, n, out)
                  : sum_of_degrees(false, false, surface, &all, n, out);
}
