/* Prepares a benchmark, after checking that it returns what "batten" does. */
#ifndef BENCH_CHECKED_H
#define BENCH_CHECKED_H

#include "harness.h"

namespace bench {

struct Checked {
  Job *job;
  Run run;
  Values results;    /* of a long output, an even sample */
  size_t peak_bytes; /* the most that Batten held in one run */
};

/* Valid until the next call. It keeps the latest job, as large ones take long to make. */
const Checked &prepare_checked(const std::vector<Benchmark> &all, const Benchmark &benchmark);

} // namespace bench

#endif
