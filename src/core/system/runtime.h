/* What OpenMP's runtime does not tell, or does not see to. */
#ifndef BT_SYSTEM_RUNTIME_H
#define BT_SYSTEM_RUNTIME_H

#include <stdbool.h>

/* Whether the environment, when the library was loaded, told libgomp's idle threads to sleep. */
bool bt_runtime_is_passive(void);

/* Whether this thread came through a fork() from a process that had others. They may have been its
 * team, whether we started that or the host did, and libgomp would wait for them. */
bool bt_runtime_may_have_lost_threads(void);

/* Keeps the library that has `function` from being unloaded under its idle threads. Only the first
 * call counts. */
void bt_runtime_keep_loaded(void (*function)(void));

#endif
