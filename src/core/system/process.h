/* The running process: its signals, clock, memory and standard error. */
#ifndef BT_SYSTEM_PROCESS_H
#define BT_SYSTEM_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

/* Makes a limit on file size an error like a full disk, where it would end the process. */
void bt_ignore_file_size_signal(void);

/* Has OpenMP's idle threads sleep rather than spin, unless the environment says how they wait. It
 * must come before the runtime reads that. */
void bt_prefer_sleeping_threads(void);

/* From an arbitrary start. It never goes back. */
double bt_monotonic_seconds(void);

/* In bytes: the least of the machine's memory, the process's limit and a container's. */
size_t bt_memory_limit(void);

bool bt_stderr_is_terminal(void);

/* Keeps other threads from writing to standard error. Locks nest. */
void bt_stderr_lock(void);
void bt_stderr_unlock(void);

#endif
