/* Lets Ctrl-C stop work that runs without the GIL. */
#ifndef BT_PYTHON_INTERRUPT_H
#define BT_PYTHON_INTERRUPT_H

#include "call.h"

typedef struct {
  PyThreadState *thread;
  unsigned long thread_id;
  double last_look; /* in seconds */
  bool has_raised;
} btp_watch;

/* The GIL is released from the one to the other. */
btp_watch btp_watch_begin(void);
void btp_watch_end(const btp_watch *watch);

/* Now and then, on the thread that began the watch, runs Python's signal handlers. True there once
 * one has raised an exception. */
bool btp_is_interrupted(btp_watch *watch);

/* Does the items of a job that `options` names. */
typedef batten_status btp_slice_fn(const void *job, const batten_options *options);

/* Does all items, a range at a time, with a look for signals in between. `cost` is that of an item,
 * in units of about a nanosecond: one value of a plain evaluation. */
void btp_run_in_slices(btp_call *call, btp_slice_fn *slice, const void *job, size_t items,
                       size_t cost, int threads);

#endif
