#include "core/split.h"
#include "buffer.h"

#ifdef _OPENMP
#include <omp.h>

enum {
  MOST_THREADS_A_CORE = 8, /* the runtime aborts if it cannot start what is asked */
  SHARES_A_PIECE = 8,
  MOST_PIECES_A_THREAD = 32
};

static size_t team_size(size_t items, double shares, int threads) {
  if (omp_get_level() > 0)
    return 1;
  size_t team = (size_t)omp_get_max_threads();
  if (threads > 0)
    team = bt_min((size_t)threads, team * MOST_THREADS_A_CORE);
  return bt_min(shares < (double)team ? (size_t)shares : team, items);
}

void bt_split_among_threads(bt_work_fn *work, const void *job, batten_range items, double shares,
                            int threads) {
  const size_t count = items.end - items.begin, team = team_size(count, shares, threads);
  if (team <= 1) {
    work(job, items.begin, items.end);
    return;
  }
  /* Long jobs go out in more pieces than threads, so that a core which is slow or busy takes fewer.
   */
  const double spare = shares / (double)(team * SHARES_A_PIECE);
  const size_t pieces =
      team * (spare < MOST_PIECES_A_THREAD ? (size_t)spare + 1 : MOST_PIECES_A_THREAD);
  const size_t length = (count + pieces - 1) / pieces;
#pragma omp parallel for schedule(dynamic) num_threads((int)team)
  for (size_t begin = items.begin; begin < items.end; begin += length)
    work(job, begin, bt_min(begin + length, items.end));
}

#else

void bt_split_among_threads(bt_work_fn *work, const void *job, batten_range items, double shares,
                            int threads) {
  (void)shares, (void)threads;
  work(job, items.begin, items.end);
}

#endif
