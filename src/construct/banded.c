/* QR factorisation by Givens rotations, a row at a time, then back substitution. */
#include "construct/banded.h"
#include "buffer.h"
#include "core/memory.h"
#include <math.h>

/* Below this a sum of squares may have underflowed, and the slower hypot() takes over. */
static const double MIN_SAFE_SQUARE = 1e-200;

batten_status bt_banded_init(bt_banded *system, size_t unknowns, size_t band, size_t width,
                             double *solution) {
  double *upper = bt_allocate(bt_size_add(bt_size_mul(unknowns, band), width), sizeof *upper);
  *system = (bt_banded){unknowns, band, width, upper, NULL, NULL};
  if (!upper)
    return BATTEN_NO_MEMORY;
  system->rhs = solution;
  system->scratch = upper + unknowns * band;
  bt_banded_clear(system);
  return BATTEN_OK;
}

void bt_banded_clear(bt_banded *system) {
  memset(system->upper, 0, system->unknowns * system->band * sizeof *system->upper);
}

void bt_banded_add_row(bt_banded *system, size_t first, double *coefficients, const double *rhs,
                       double scale) {
  const size_t band = system->band;
  const size_t width = system->width;
  double *residual = system->scratch;
  for (size_t c = 0; c < width; c++)
    residual[c] = rhs ? scale * rhs[c] : 0;
  bool nonzero = true;
  for (size_t column = first; column < system->unknowns && nonzero; column++) {
    double *row = system->upper + column * band;
    double *row_rhs = system->rhs + column * width;
    if (row[0] == 0 && coefficients[0] != 0) { /* an empty row takes the equation as it is */
      for (size_t k = 0; k < band; k++)
        row[k] = coefficients[k];
      for (size_t c = 0; c < width; c++)
        row_rhs[c] = residual[c];
      return;
    }
    double cosine = 1, sine = 0;
    if (coefficients[0] != 0) {
      const double squared = row[0] * row[0] + coefficients[0] * coefficients[0];
      const double length =
          squared > MIN_SAFE_SQUARE ? sqrt(squared) : hypot(row[0], coefficients[0]);
      cosine = row[0] / length;
      sine = coefficients[0] / length;
      row[0] = length;
      for (size_t c = 0; c < width; c++) {
        const double old = row_rhs[c];
        row_rhs[c] = cosine * old + sine * residual[c];
        residual[c] = cosine * residual[c] - sine * old;
      }
    }
    nonzero = false;
    for (size_t k = 1; k < band; k++) {
      coefficients[k - 1] = cosine * coefficients[k] - sine * row[k];
      row[k] = cosine * row[k] + sine * coefficients[k];
      nonzero |= coefficients[k - 1] != 0;
    }
    coefficients[band - 1] = 0;
  }
}

size_t bt_banded_solve(bt_banded *system, double min_pivot) {
  const size_t band = system->band;
  const size_t width = system->width;
  for (size_t i = 0; i < system->unknowns; i++)
    if (!(fabs(system->upper[i * band]) > min_pivot))
      return i;
  for (size_t i = system->unknowns; i-- > 0;) {
    const double *row = system->upper + i * band;
    const double inverse = 1 / row[0];
    for (double *value = system->rhs + i * width; value < system->rhs + (i + 1) * width; value++) {
      double sum = *value;
      for (size_t k = bt_min_size(band, system->unknowns - i); k-- > 1;)
        sum -= row[k] * value[k * width];
      *value = sum * inverse;
    }
  }
  return system->unknowns;
}

void bt_banded_invert(bt_banded *system) {
  const size_t band = system->band;
  for (size_t i = system->unknowns; i-- > 0;) {
    double *row = system->upper + i * band;
    const size_t length = bt_min_size(band, system->unknowns - i);
    const double inverse = 1 / row[0];
    double unit[BT_MAX_BAND];
    for (size_t k = 1; k < length; k++)
      unit[k] = row[k] * inverse;
    row[0] = inverse * inverse;
    for (size_t j = 1; j < length; j++) {
      double sum = 0;
      for (size_t k = 1; k < length; k++)
        sum -= unit[k] * (k < j ? row[k * band + j - k] : row[j * band + k - j]);
      row[j] = sum;
      row[0] -= unit[j] * sum;
    }
  }
}
