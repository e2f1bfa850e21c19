#include "construct/cholesky.h"
#include "buffer.h"
#include <math.h>

static void subtract_multiple(double *restrict to, const double *restrict from, double factor,
                              size_t count) {
  for (size_t i = 0; i < count; i++)
    to[i] -= factor * from[i];
}

size_t bt_cholesky_factor(bt_symmetric *matrix, const double *min_pivots) {
  const size_t band = matrix->band;
  for (size_t i = 0; i < matrix->unknowns; i++) {
    double *row = bt_symmetric_entry(matrix, i, i);
    for (size_t k = bt_min_size(band - 1, i); k > 0; k--) {
      const double *above = bt_symmetric_entry(matrix, i - k, i);
      subtract_multiple(row, above, *above, band - k);
    }
    if (!(row[0] > min_pivots[i]))
      return i;
    const double scale = 1 / sqrt(row[0]);
    for (size_t k = 0; k < band; k++)
      row[k] *= scale;
  }
  return matrix->unknowns;
}

void bt_cholesky_solve(const bt_symmetric *factor, size_t width, double *values) {
  for (size_t i = 0; i < factor->unknowns; i++) {
    const double *row = bt_symmetric_entry(factor, i, i);
    for (size_t c = 0; c < width; c++)
      values[i * width + c] /= row[0];
    for (size_t k = 1; k < bt_min_size(factor->band, factor->unknowns - i); k++)
      subtract_multiple(values + (i + k) * width, values + i * width, row[k], width);
  }
  for (size_t i = factor->unknowns; i-- > 0;) {
    const double *row = bt_symmetric_entry(factor, i, i);
    for (size_t k = 1; k < bt_min_size(factor->band, factor->unknowns - i); k++)
      subtract_multiple(values + i * width, values + (i + k) * width, row[k], width);
    for (size_t c = 0; c < width; c++)
      values[i * width + c] /= row[0];
  }
}
