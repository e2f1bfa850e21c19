#include "spline/samples.h"
#include <batten/axis.h>

static double step_for(double start, double end, size_t n) {
  return n > 1 ? (end - start) / (double)(n - 1) : 0;
}

static double stepped(double start, double end, double step, double i) {
  const double u = start + i * step;
  return u < end ? u : end;
}

double batten_sample_parameter(double start, double end, size_t n, size_t i) {
  return n > 1 && i >= n - 1 ? end : stepped(start, end, step_for(start, end, n), (double)i);
}

void bt_samples_read(const bt_samples *samples, const bt_axis_data *axis, size_t begin, size_t n,
                     double *u) {
  if (!samples->values) {
    const double start = axis->start, end = axis->end, first = (double)begin;
    const double step = step_for(start, end, samples->count);
    for (int i = 0; i < (int)n; i++)
      u[i] = stepped(start, end, step, first + i);
    if (begin + n == samples->count && samples->count > 1)
      u[n - 1] = end;
  } else if (samples->paired) {
    for (size_t i = 0; i < n; i++)
      u[i] = bt_read(samples->values, 2 * (begin + i), samples->single);
  } else if (samples->single) {
    const void *floats = bt_skip(samples->values, begin, true);
    for (size_t i = 0; i < n; i++)
      u[i] = bt_read(floats, i, true);
  } else {
    memcpy(u, bt_skip(samples->values, begin, false), n * sizeof *u);
  }
}
