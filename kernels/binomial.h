#ifndef BT_BINOMIAL_H
#define BT_BINOMIAL_H

#include "compiler.h"
#include <stddef.h>

/* n choose k, for k <= n: exact up to n = 50, and free of division for the low orders. */
BT_INLINE double bt_binomial(size_t n, size_t k) {
  k = k < n - k ? k : n - k;
  double value = k ? (double)(ptrdiff_t)n : 1;
  for (size_t i = 2; i <= k; i++)
    value = value * (double)(ptrdiff_t)(n - i + 1) / (double)(ptrdiff_t)i;
  return value;
}

#endif
