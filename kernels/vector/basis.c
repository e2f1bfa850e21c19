/* Basis functions by the Cox-de Boor recurrence, a parameter in each lane. */
#include "records.h"
#include "store.h"

/* From the functions of degree level - 1 to those of degree `level`, or to their derivatives. */
BT_INLINE void raise_level(const wide *inner, size_t degree, size_t level, bool differentiate,
                           wide u, const wide *from, wide *to) {
  const wide factor = wide_splat((double)(int)level);
  wide carry = wide_splat(0);
  for (size_t j = 0; j < level; j++) {
    const wide left = inner[degree - level + j];
    const wide right = inner[degree + j];
    const wide share = wide_div(from[j], wide_sub(right, left));
    to[j] = differentiate ? wide_fnma(factor, share, carry)
                          : wide_fma(wide_sub(right, u), share, carry);
    carry = wide_mul(differentiate ? factor : wide_sub(u, left), share);
  }
  to[level] = carry;
}

BT_INLINE void store_order(const bt_stencil *stencil, int order, size_t degree, size_t i,
                           const wide *values) {
  for (size_t j = 0; j <= degree; j++)
    store_wides((char *)bt_stencil_row(stencil, order, j) + i * bt_value_size(stencil->single),
                values + j, 1, stencil->single);
}

/* The orders below the degree's are all made on the way up one triangle of values. */
BT_INLINE void basis_vector(const wide *inner, size_t degree, size_t lowest, size_t highest, wide u,
                            const bt_stencil *stencil, size_t i) {
  wide values[BT_MAX_POINTS], slopes[BT_MAX_POINTS];
  values[0] = wide_splat(1);
  for (size_t level = 0; level + lowest <= degree; level++) {
    const size_t order = degree - level;
    if (level > 0)
      raise_level(inner, degree, level, false, u, values, values);
    if (order == 0 || order > highest)
      continue;
    raise_level(inner, degree, level + 1, true, u, values, slopes);
    for (size_t above = level + 2; above <= degree; above++)
      raise_level(inner, degree, above, true, u, slopes, slopes);
    store_order(stencil, (int)order, degree, i, slopes);
  }
  if (lowest > 0)
    return;
  /* At a clamped end the one function is exactly 1, which x (1 / x) need not be. */
  if (degree > 0) {
    values[0] = wide_select_if_zero(wide_sub(u, inner[0]), wide_splat(1), values[0]);
    values[degree] =
        wide_select_if_zero(wide_sub(u, inner[2 * degree - 1]), wide_splat(1), values[degree]);
  }
  store_order(stencil, 0, degree, i, values);
}

BT_INLINE void basis(const double *knots, size_t degree, size_t lowest, size_t highest,
                     const double *u, size_t n, bt_stencil stencil) {
  stencil.degree = (int)degree;
  stencil.lowest = (int)lowest;
  for (size_t i = 0; i < n; i += LANES) {
    wide inner[2 * BT_MAX_POINTS + 2]; /* the knots around each lane's span */
    load_records(knots + 1, stencil.first + i, 1, 2 * degree, inner);
    basis_vector(inner, degree, lowest, highest, wide_load(u + i), &stencil, i);
  }
}

BT_INLINE bt_stencil in_doubles(bt_stencil stencil) {
  stencil.single = false;
  return stencil;
}

BT_INLINE void basis_of_degree(const double *knots, size_t degree, const double *u, size_t n,
                               const bt_stencil *stencil) {
  if (stencil->highest == 0)
    basis(knots, degree, 0, 0, u, n, *stencil);
  else if (__builtin_constant_p(degree) && stencil->lowest == 0 && stencil->highest == 1 &&
           !stencil->single)
    basis(knots, degree, 0, 1, u, n, in_doubles(*stencil)); /* for normals */
  else
    basis(knots, degree, (size_t)stencil->lowest, (size_t)stencil->highest, u, n, *stencil);
}

static BT_NOINLINE void general_basis(const double *knots, const double *u, size_t n,
                                      const bt_stencil *stencil) {
  basis_of_degree(knots, (size_t)stencil->degree, u, n, stencil);
}

static BT_NOINLINE void clear_orders_above_degree(const bt_stencil *stencil, size_t n) {
  for (int order = stencil->highest; order > stencil->degree && order >= stencil->lowest; order--)
    for (size_t j = 0; j <= (size_t)stencil->degree; j++)
      memset(bt_stencil_row(stencil, order, j), 0, n * bt_value_size(stencil->single));
}

void BT_FOR_ISA(bt_basis)(const bt_axis_data *axis, const uint32_t *spans, const double *u,
                          size_t n, const bt_stencil *stencil) {
  const uint32_t *first_of_span = axis->first;
  uint32_t *first = stencil->first;
  n = bt_round_up(n, LANES);
  for (size_t i = 0; i < n; i++)
    first[i] = first_of_span[spans[i]];
  if (stencil->highest > axis->degree)
    clear_orders_above_degree(stencil, n);
  switch (axis->degree) {
  case 1: basis_of_degree(axis->knots, 1, u, n, stencil); break;
  case 2: basis_of_degree(axis->knots, 2, u, n, stencil); break;
  case 3: basis_of_degree(axis->knots, 3, u, n, stencil); break;
  case 5: basis_of_degree(axis->knots, 5, u, n, stencil); break;
  default: general_basis(axis->knots, u, n, stencil); break;
  }
}

BT_INLINE void store_narrow_stencil(const double *rows, size_t pitch, size_t count, size_t n,
                                    bt_sink sink) {
  for (size_t i = 0; i < n; i += LANES) {
    wide values[4];
    for (size_t j = 0; j < count; j++)
      values[j] = wide_load(rows + j * pitch + i);
    store_some_points(bt_sink_from(sink, i), values, count, n - i);
  }
}

void BT_FOR_ISA(bt_store_stencil)(const bt_stencil *stencil, size_t n, bt_sink sink) {
  const double *rows = bt_stencil_row(stencil, stencil->highest, 0);
  const size_t count = (size_t)stencil->degree + 1;
  const size_t pitch = stencil->pitch;
  switch (count) {
  case 2: store_narrow_stencil(rows, pitch, 2, n, sink); break;
  case 3: store_narrow_stencil(rows, pitch, 3, n, sink); break;
  case 4: store_narrow_stencil(rows, pitch, 4, n, sink); break;
  default:
    for (size_t i = 0; i < n; i += LANES)
      store_transposed(bt_sink_from(sink, i), rows + i, pitch, count, bt_min_size(LANES, n - i));
  }
}
