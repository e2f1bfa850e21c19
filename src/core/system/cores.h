/* How many cores the process can expect. These neither allocate nor lock. Each gives SIZE_MAX if
 * the system does not say. */
#ifndef BT_SYSTEM_CORES_H
#define BT_SYSTEM_CORES_H

#include <stddef.h>

/* The machine's cores, less the threads of others that are ready to run at this instant. */
size_t bt_free_cores(size_t own_threads);

/* The whole cores, at least 1, that the process's control groups allow. It is read once. */
size_t bt_cpu_quota(void);

#endif
