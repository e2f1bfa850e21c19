/* Runs a measure over a caller's parameters, a chunk at a time, on several threads. */
#ifndef BT_MEASURE_BATCH_H
#define BT_MEASURE_BATCH_H

#include "core/call.h"
#include "spline/samples.h"

enum { BT_MEASURE_CHUNK = 64, BT_MEASURE_MAX_RESULTS = 9 };

typedef struct {
  const void *context;
  /* For n <= BT_MEASURE_CHUNK items. `inner` is the options for the evaluations that it makes. */
  void (*measure)(const void *context, const double *u, size_t n, const batten_options *inner,
                  double *results);
  size_t inputs, results; /* values an item */
} bt_measure_batch;

batten_status bt_run_measure(bt_measure_batch batch, const void *u, size_t n, void *out,
                             bool single, const batten_options *options);

/* Threads cannot set the caller's message, so they set a flag. */
static inline batten_status bt_search_status(const atomic_bool *out_of_memory) {
  return atomic_load(out_of_memory)
             ? batten_set_error(BATTEN_NO_MEMORY, "out of memory for the search")
             : BATTEN_OK;
}

static inline batten_status bt_check_accuracy(double accuracy) {
  return accuracy >= 0 ? BATTEN_OK
                       : bt_invalid("the accuracy or tolerance %s is negative or NaN",
                                    bt_number(accuracy).text);
}

#endif
