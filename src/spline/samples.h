/* The parameters of a call: a caller's array of floats or doubles, or evenly spaced ones. */
#ifndef BT_SAMPLES_H
#define BT_SAMPLES_H

#include "axis_data.h"

typedef struct {
  const void *values; /* NULL: `count` evenly spaced over the domain */
  bool single;
  size_t count;
  bool paired; /* every other value, as in an array of (u, v) */
} bt_samples;

/* Writes parameters begin to begin + n - 1 as doubles. */
void bt_samples_read(const bt_samples *samples, const bt_axis_data *axis, size_t begin, size_t n,
                     double *u);

#endif
