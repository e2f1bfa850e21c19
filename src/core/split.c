/* Sends work to the user's job system, or else to OpenMP. */
#include "core/split.h"
#include "core/error.h"
#include "core/share.h"
#include "core/team.h"

static struct {
  batten_parallel_for_fn *parallel_for;
  void *context;
  size_t threads;
} job_system;

/* A job system is not asked to wait within its own tasks, which many cannot do. */
static _Thread_local bool is_in_task;

batten_status batten_set_parallel_for(batten_parallel_for_fn *parallel_for, void *context,
                                      int threads) {
  if (parallel_for && threads < 1)
    return bt_invalid("threads = %d is less than 1", threads);
  job_system.parallel_for = parallel_for;
  job_system.context = context;
  job_system.threads = (size_t)threads;
  return BATTEN_OK;
}

size_t batten_max_threads(int threads) {
  if (threads < 0 || threads == 1)
    return 1;
  if (!job_system.parallel_for)
    return bt_team_limit(threads);
  if (is_in_task)
    return 1;
  return threads > 0 ? bt_min_size((size_t)threads, job_system.threads) : job_system.threads;
}

static void run_tasks(const void *shares, size_t begin, size_t end) {
  const bool was_in_task = is_in_task;
  is_in_task = true;
  for (size_t share = begin; share < end; share++)
    bt_shares_run((bt_shares *)shares, share);
  is_in_task = was_in_task;
}

/* On fibers, this may return on another thread, so it keeps nothing that is thread-local. */
static void run_on_job_system(const bt_batch *batch, size_t threads) {
  bt_shares shares;
  bt_shares_init(&shares, batch, threads);
  job_system.parallel_for(job_system.context, run_tasks, &shares, threads);
}

batten_status batten_share_work(batten_work_fn *work, const void *job, batten_range items,
                                double nanoseconds, int threads) {
  BT_REQUIRE(work);
  if (items.begin > items.end)
    return bt_invalid("the range [%zu, %zu) is reversed", items.begin, items.end);
  if (!(nanoseconds >= 0))
    return bt_invalid("nanoseconds = %s is not 0 or more", bt_number(nanoseconds).text);
  if (threads < 0)
    return bt_invalid("threads = %d is negative", threads);
  if (items.begin == items.end)
    return BATTEN_OK;

  const bt_batch batch = {work, job, items, nanoseconds};
  const double least = threads > 0 ? BT_MIN_NS_PER_REQUESTED_THREAD : BT_MIN_NS_PER_THREAD;
  const size_t count =
      nanoseconds < 2 * least ? 1 : bt_batch_threads(&batch, least, batten_max_threads(threads));
  if (count == 1)
    work(job, items.begin, items.end);
  else if (job_system.parallel_for)
    run_on_job_system(&batch, count);
  else
    bt_team_run(&batch, threads > 0 ? count : 0);
  return BATTEN_OK;
}
