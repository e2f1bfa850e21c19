/* Checking a net, and rounding it for the float kernels. */
#include "vector.h"

enum {
  CHAINS = 4, /* of operations that wait for the one before */
  STEP = CHAINS * LANES
};

/* The next size down. Zero has none and turns into NaN, which wide_min() passes over. */
BT_INLINE wide just_below(wide x) {
  typedef uint64_t bits __attribute__((vector_size(sizeof(wide))));
  return (wide)((bits)wide_abs(x) - 1);
}

/* For a multiple of STEP values. A sum of squares finds what is large or not finite. */
BT_INLINE bool are_safe(const double *values, size_t n) {
  wide squares[CHAINS], least[CHAINS];
  for (size_t k = 0; k < CHAINS; k++) {
    squares[k] = wide_splat(0);
    least[k] = wide_splat(1);
  }
  for (size_t i = 0; i < n; i += STEP) {
    for (size_t k = 0; k < CHAINS; k++) {
      const wide x = wide_load(values + i + k * LANES);
      squares[k] = wide_fma(x, x, squares[k]);
      least[k] = wide_min(just_below(x), least[k]);
    }
  }
  unsigned safe = ALL_LANES;
  for (size_t k = 0; k < CHAINS; k++)
    safe &= wide_between_mask(wide_splat(BT_SAFE_MIN_F32), least[k], squares[k],
                              wide_splat(BT_SAFE_MAX_F32 * BT_SAFE_MAX_F32));
  return safe == ALL_LANES;
}

BT_INLINE void store_all(const double *values, size_t whole, size_t n, double *copy,
                         float *rounded) {
  for (size_t i = 0; i < whole; i += STEP) {
    for (size_t k = 0; k < STEP; k += LANES) {
      const wide x = wide_load(values + i + k);
      if (copy)
        wide_store(copy + i + k, x);
      wide_store_floats(rounded + i + k, x);
    }
  }
  for (size_t i = whole; i < n; i++) {
    const double x = bt_read(values, i, false);
    if (copy)
      copy[i] = x;
    rounded[i] = (float)x;
  }
}

bool BT_FOR_ISA(bt_round_net)(const double *values, size_t n, double *copy, float *rounded) {
  const size_t whole = n / STEP * STEP;
  if (whole > 0 && !are_safe(values, whole))
    return false;
  for (size_t i = whole; i < n; i++)
    if (!bt_is_safe_in_floats(bt_read(values, i, false)))
      return false;
  if (copy)
    store_all(values, whole, n, copy, rounded);
  else
    store_all(values, whole, n, NULL, rounded);
  return true;
}
