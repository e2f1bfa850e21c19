/* The one place that uses OpenMP. */
#ifndef BT_TEAM_H
#define BT_TEAM_H

#include "core/share.h"

/* As batten_max_threads(). */
size_t bt_team_limit(int threads);

/* On `threads` threads, within that limit, or with 0 on as many as the work pays for. */
void bt_team_run(const bt_batch *batch, size_t threads);

#endif
