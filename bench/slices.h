/* Runs benchmarks a few calls at a time, so that regress.py can make two programs take turns. */
#ifndef BENCH_SLICES_H
#define BENCH_SLICES_H

#include "checked.h"

namespace bench {

/* Reads lines "WARM_UP_CALLS TIMED_CALLS NAME" until standard input ends, and answers each with a
 * line "NANOSECONDS ITEMS": the time of the timed calls together, and the items of one call. */
void serve_slices(const std::function<const Checked &(const std::string &)> &prepare_named);

} // namespace bench

#endif
