#include "interrupt.h"
#include <math.h>
#include <time.h>

/* Prompt to a person, yet long beside the 5 ms that it may take to get the GIL back. */
static const double SECONDS_BETWEEN_LOOKS = 0.1;

enum {
  KEEPS_GIL_BELOW = 512,     /* a cost too small to be worth handing the GIL over */
  FIRST_SLICE_COST = 1 << 22 /* some milliseconds; later slices go by the clock */
};

static double now(void) {
  struct timespec time = {0};
  timespec_get(&time, TIME_UTC);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

btp_watch btp_watch_begin(void) {
  return (btp_watch){PyEval_SaveThread(), PyThread_get_thread_ident(), now(), false};
}

void btp_watch_end(const btp_watch *watch) { PyEval_RestoreThread(watch->thread); }

bool btp_is_interrupted(btp_watch *watch) {
  if (PyThread_get_thread_ident() != watch->thread_id)
    return false;
  if (watch->has_raised || fabs(now() - watch->last_look) < SECONDS_BETWEEN_LOOKS)
    return watch->has_raised;
  PyEval_RestoreThread(watch->thread);
  watch->has_raised = PyErr_CheckSignals() != 0;
  watch->thread = PyEval_SaveThread();
  watch->last_look = now();
  return watch->has_raised;
}

void btp_run_in_slices(btp_call *call, btp_slice_fn *slice, const void *job, size_t items,
                       size_t cost, int threads) {
  if (call->failed)
    return;
  batten_options options = {.threads = threads};
  const size_t total = btp_product(items, cost);
  if (total < KEEPS_GIL_BELOW) {
    btp_check(call, slice(job, &options));
    return;
  }
  if (total <= FIRST_SLICE_COST) {
    BTP_RUN(call, slice(job, &options));
    return;
  }
  batten_range range = {0, 0};
  options.range = &range;
  size_t length = FIRST_SLICE_COST / cost + 1;
  batten_status status = BATTEN_OK;
  btp_watch watch = btp_watch_begin();
  while (status == BATTEN_OK && range.end < items) {
    range.begin = range.end;
    range.end = items - range.begin > length ? range.begin + length : items;
    const double start = now();
    status = slice(job, &options);
    if (now() - start < SECONDS_BETWEEN_LOOKS)
      length = btp_product(length, 2);
    if (status == BATTEN_OK && btp_is_interrupted(&watch))
      status = BATTEN_CANCELLED;
  }
  btp_watch_end(&watch);
  btp_check(call, status);
}
