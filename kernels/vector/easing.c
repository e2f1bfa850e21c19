/* y for x: from a table of polynomials, and on cubics by Newton's method. Each stage is a pass over
 * the chunk, so that no vector waits for another. */
#include "records.h"
#include <math.h>

enum {
  VECTORS = BT_EASING_CHUNK / LANES,
  VECTORS_A_MASK = BT_CHUNK / LANES,
  WORDS_A_LANE = sizeof(real) / sizeof(uint32_t)
};

/* Adding this leaves the nearest whole number in the low bits. */
#define ROUNDER (BT_SINGLE ? (real)0x1.8p23 : (real)0x1.8p52)

typedef uint32_t words __attribute__((vector_size(sizeof(wide))));

BT_INLINE wide cubic_at(const wide *coefficients, wide t) {
  return wide_fma(wide_fma(wide_fma(coefficients[3], t, coefficients[2]), t, coefficients[1]), t,
                  coefficients[0]);
}

/* NaN gives `high`. */
BT_INLINE wide clamp(wide x, real low, real high) {
  return wide_max(wide_min(x, wide_splat(high)), wide_splat(low));
}

BT_INLINE size_t list_clear_bits(const uint64_t *masks, size_t n, uint16_t *list) {
  size_t count = 0;
  for (size_t first = 0; first < n; first += BT_CHUNK)
    for (uint64_t bits = ~masks[first / BT_CHUNK] & bt_low_bits(n - first); bits; bits &= bits - 1)
      list[count++] = (uint16_t)(first + (size_t)__builtin_ctzll(bits));
  return count;
}

/* A cell's rows are summed before they are transposed, so that only four values need be. */
BT_INLINE wide polynomials_at(const real *cells, const uint32_t *offsets, const real *arguments) {
  const size_t rows = bt_cell_rows(BT_SINGLE);
  vec4 sums[LANES];
  for (size_t lane = 0; lane < LANES; lane++) {
    const real *cell = cells + offsets[lane * WORDS_A_LANE];
    sums[lane] = vec4_load(cell + 4 * (rows - 1));
    for (size_t row = rows - 1; row-- > 0;)
      sums[lane] = vec4_fma(sums[lane], vec4_splat(arguments[lane]), vec4_load(cell + 4 * row));
  }
  wide columns[4];
  wide_from_vec4s(sums, columns);
  wide power = wide_load(arguments);
  for (size_t row = 1; row < rows; row++)
    power = wide_mul(power, wide_load(arguments));
  return cubic_at(columns, power);
}

/* Those whose x is not past the start, or whose y is NaN. */
BT_INLINE size_t list_failures(wide start, const void *x, size_t n, const void *y, uint16_t *list) {
  uint64_t solved[BT_EASING_CHUNK / BT_CHUNK];
  for (size_t first = 0; first < n; first += BT_CHUNK) {
    uint64_t mask = 0;
    for (size_t i = bt_min_size(first + BT_CHUNK, bt_round_up(n, LANES)); i > first;) {
      i -= LANES;
      mask = mask << LANES | wide_between_mask(start, wide_load(bt_skip(x, i, BT_SINGLE)),
                                               wide_load(bt_skip(y, i, BT_SINGLE)),
                                               wide_splat(INFINITY));
    }
    solved[first / BT_CHUNK] = mask;
  }
  return list_clear_bits(solved, n, list);
}

size_t BT_FOR_ISA_AND_PRECISION(bt_look_up)(const bt_cell_table *table, const void *x, size_t n,
                                            void *y, uint16_t *unsolved) {
  const real *cells = table->cells;
  const wide start = wide_splat((real)table->start);
  const wide scale = wide_splat((real)table->scale);
  const real count = (real)table->count;
  _Alignas(64) real arguments[BT_EASING_CHUNK];
  _Alignas(64) uint32_t offsets[BT_EASING_CHUNK * WORDS_A_LANE]; /* in each lane's low word */
  wide lowest = wide_splat(INFINITY);
#pragma GCC unroll 2
  for (size_t i = 0; i < n; i += LANES) {
    const wide given = wide_load(bt_skip(x, i, BT_SINGLE));
    lowest = wide_min(given, lowest);
    const wide position =
        clamp(wide_fma(wide_sub(given, start), scale, wide_splat(-0.5f)), -0.5f, count);
    const wide cell = wide_add(position, wide_splat(ROUNDER));
    wide_store(arguments + i, wide_sub(position, wide_sub(cell, wide_splat(ROUNDER))));
    const words number = BT_SINGLE ? (words)cell & ~(words)wide_splat(ROUNDER) : (words)cell;
    const words offset = number * (uint32_t)(4 * bt_cell_rows(BT_SINGLE));
    memcpy(offsets + i * WORDS_A_LANE, &offset, sizeof offset);
  }
  wide sum = wide_splat(0);
  for (size_t i = 0; i < n; i += LANES) {
    const wide values = polynomials_at(cells, offsets + i * WORDS_A_LANE, arguments + i);
    wide_store((char *)y + i * sizeof(real), values);
    sum = wide_add(sum, values);
  }
  /* One test for the chunk costs less than one for each vector. */
  return wide_between_mask(start, lowest, sum, wide_splat(INFINITY)) == ALL_LANES
             ? 0
             : list_failures(start, x, n, y, unsolved);
}

#if !BT_SINGLE
/* A step of less than this leaves an error in z of a few times its square, which is rounding. */
#define SMALL_STEP 0x1p-28

typedef struct {
  wide z, z1, z2, z3;
} equations;

/* What to add to t. */
BT_INLINE wide newton_step(const equations *solving, wide t) {
  const wide linear = wide_fma(solving->z3, t, solving->z2);
  const wide quadratic = wide_fma(linear, t, solving->z1);
  const wide slope = wide_fma(wide_fma(solving->z3, t, linear), t, quadratic);
  return wide_div(wide_fnma(quadratic, t, solving->z), slope);
}

size_t BT_FOR_ISA(bt_solve_cubics)(const double *cubics, const uint32_t *pieces, const double *x,
                                   size_t n, int steps, double *y, uint16_t *unsolved) {
  enum { HALF = BT_CUBIC_SIZE / 2 };
  const size_t vectors = (n + LANES - 1) / LANES;
  equations all[VECTORS];
  wide t[VECTORS], record[HALF];
  for (size_t i = 0; i < vectors; i++) {
    load_records(cubics, pieces + i * LANES, BT_CUBIC_SIZE, HALF, record);
    t[i] = wide_mul(wide_sub(wide_load(x + i * LANES), record[BT_X_START]), record[BT_X_SCALE]);
    all[i] = (equations){t[i], record[BT_Z1], record[BT_Z2],
                         wide_sub(wide_sub(wide_splat(1), record[BT_Z1]), record[BT_Z2])};
  }
  for (int step = 1; step < steps; step++)
    for (size_t i = 0; i < vectors; i++)
      t[i] = clamp(wide_add(t[i], newton_step(all + i, t[i])), 0, 1);
  uint64_t solved[BT_EASING_CHUNK / BT_CHUNK] = {0};
  for (size_t i = 0; i < vectors; i++) {
    const wide step = newton_step(all + i, t[i]);
    load_records(cubics + BT_Y0, pieces + i * LANES, BT_CUBIC_SIZE, HALF, record);
    wide_store(y + i * LANES, cubic_at(record, wide_add(t[i], step)));
    const uint64_t small = wide_within_mask(step, wide_splat(-SMALL_STEP), wide_splat(SMALL_STEP));
    solved[i / VECTORS_A_MASK] |= small << i % VECTORS_A_MASK * LANES;
  }
  return list_clear_bits(solved, n, unsolved);
}
#endif
