#include "core/split.h"
#include "buffer.h"

#ifdef _OPENMP
#include <omp.h>

enum {
  MOST_THREADS_A_CORE = 8, /* the runtime aborts if it cannot start what is asked */
  LONGEST_PAUSE = 20000,   /* nanoseconds between calls that keep threads awake */
  WORTH_A_PIECE = 8 * BT_WORTH_A_THREAD,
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

static void run_team(bt_work_fn *work, const void *job, batten_range items, double cost,
                     size_t team) {
  const size_t count = items.end - items.begin;
  if (team <= 1) {
    work(job, items.begin, items.end);
    return;
  }
  /* Long jobs go out in more pieces than threads, so that a core which is slow or busy takes fewer.
   */
  const double spare = cost / (double)(team * WORTH_A_PIECE);
  const size_t pieces =
      team * (spare < MOST_PIECES_A_THREAD ? (size_t)spare + 1 : MOST_PIECES_A_THREAD);
  const size_t length = (count + pieces - 1) / pieces;
  /* In short ones each thread keeps its part, which is then in its cache the next time. */
  if (pieces == team) {
#pragma omp parallel for schedule(static) num_threads((int)team)
    for (size_t begin = items.begin; begin < items.end; begin += length)
      work(job, begin, bt_min(begin + length, items.end));
    return;
  }
#pragma omp parallel for schedule(dynamic) num_threads((int)team)
  for (size_t begin = items.begin; begin < items.end; begin += length)
    work(job, begin, bt_min(begin + length, items.end));
}

void bt_split_among_threads(bt_work_fn *work, const void *job, batten_range items, double cost,
                            int threads) {
  static _Thread_local double burst_cost, latest_end;
  if (threads == 0)
    burst_cost = cost + (1e9 * (omp_get_wtime() - latest_end) < LONGEST_PAUSE ? burst_cost : 0);
  const double share = threads > 0                           ? BT_WORTH_A_NAMED_THREAD
                       : burst_cost >= 8 * BT_WORTH_A_THREAD ? BT_WORTH_A_WAKEFUL_THREAD
                                                             : BT_WORTH_A_THREAD;
  run_team(work, job, items, cost, team_size(items.end - items.begin, cost / share, threads));
  if (threads == 0)
    latest_end = omp_get_wtime();
}
#else

void bt_split_among_threads(bt_work_fn *work, const void *job, batten_range items, double cost,
                            int threads) {
  (void)cost, (void)threads;
  work(job, items.begin, items.end);
}

#endif
