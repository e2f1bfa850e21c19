/* Strands whose control points are few beside their samples. Each vector of packed output then
 * needs only the control values in one window of two vectors, so nothing is transposed. */
#ifndef BT_VECTOR_STRAND_WINDOWS_H
#define BT_VECTOR_STRAND_WINDOWS_H

#include "vector.h"

#ifdef wide_pick_of_two

enum { MOST_WINDOW_VECTORS = 12, MOST_WINDOW_TERMS = 4 };

typedef struct {
  wide factors[MOST_WINDOW_TERMS];
  lane_numbers lanes[MOST_WINDOW_TERMS];
  size_t output, window; /* where each starts in a curve's values */
} output_vector;

/* False if a window is too narrow. The last vector overlaps the one before it. */
BT_INLINE bool lay_out_windows(const bt_stencil *stencil, size_t values, size_t dim,
                               output_vector *vectors) {
  for (size_t start = 0; start < values; start += LANES, vectors++) {
    const size_t output = bt_min(start, values - LANES);
    size_t places[LANES], window = SIZE_MAX;
    for (size_t lane = 0; lane < LANES; lane++) {
      places[lane] = stencil->first[(output + lane) / dim] * dim + (output + lane) % dim;
      window = bt_min(places[lane], window);
    }
    vectors->output = output, vectors->window = window;
    for (size_t lane = 0; lane < LANES; lane++) {
      for (size_t j = 0; j <= (size_t)stencil->degree; j++) {
        if (places[lane] + j * dim - window >= (size_t)2 * LANES)
          return false;
        vectors->lanes[j][lane] = (int)(places[lane] + j * dim - window);
        vectors->factors[j][lane] =
            ((const real *)stencil->rows)[j * stencil->pitch + (output + lane) / dim];
      }
    }
  }
  return true;
}

BT_INLINE void sum_windows(const output_vector *vector, size_t terms, size_t curves,
                           const char *from, size_t from_step, char *to, size_t to_step) {
  const output_vector own = *vector;
  from += own.window * sizeof(real), to += own.output * sizeof(real);
  for (; curves > 0; curves--, from += from_step, to += to_step) {
    const wide low = wide_load(from), high = wide_load(from + sizeof low);
    wide sum = wide_splat(0);
    for (size_t j = 0; j < terms; j++)
      sum = wide_fma(own.factors[j], wide_pick_of_two(low, high, own.lanes[j]), sum);
    wide_store(to, sum);
  }
}

/* As bt_strands_fn. It leaves the last curves, from which a window would reach past the end. */
static size_t strands_by_windows(const bt_stencil *stencil, size_t samples,
                                 const bt_control *control, size_t count, size_t curves,
                                 const bt_sinks *out) {
  enum { GROUP = 8, FEWEST_CURVES = 24, AHEAD = 32, LINE = 64 };
  const size_t dim = (size_t)control->dim, values = samples * dim,
               terms = (size_t)stencil->degree + 1;
  output_vector vectors[MOST_WINDOW_VECTORS];
  if (control->weights || out->vectors.base || out->points.stride != dim * sizeof(real) ||
      terms > MOST_WINDOW_TERMS || curves < FEWEST_CURVES || values < LANES ||
      values > (size_t)MOST_WINDOW_VECTORS * LANES ||
      !lay_out_windows(stencil, values, dim, vectors))
    return 0;
  const size_t from_step = count * dim * sizeof(real), to_step = values * sizeof(real);
  const size_t safe =
      (curves - bt_min((2 * LANES - 1) / (count * dim) + 1, curves)) / GROUP * GROUP;
  for (size_t curve = 0; curve < safe; curve += GROUP) {
    const char *from = (const char *)control->points + curve * from_step;
    char *to = out->points.base + curve * to_step;
    for (size_t byte = 0; curve + AHEAD < safe && byte < GROUP * to_step; byte += LINE)
      __builtin_prefetch(to + AHEAD * to_step + byte);
    for (const output_vector *vector = vectors; vector < vectors + (values - 1) / LANES + 1;
         vector++) {
      if (terms == 4)
        sum_windows(vector, 4, GROUP, from, from_step, to, to_step);
      else
        sum_windows(vector, terms, GROUP, from, from_step, to, to_step);
    }
  }
  return safe;
}

#endif

#endif
