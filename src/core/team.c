#include "core/team.h"

#ifdef _OPENMP
#include "core/memory.h"
#include "core/split.h"
#include "core/system/cores.h"
#include "core/system/runtime.h"
#include "core/thread_account.h"
#include <math.h>
#include <omp.h>
#include <stdint.h>

enum {
  MAX_THREADS_PER_CORE = 8, /* the runtime ends the process if it cannot start what is asked */
  GOMP_SPIN_NS = 10000000,  /* 300,000 pause instructions: from 3 to 14 ms, by the CPU */
  WAKE_NS = 250000,         /* stands for the spin of a thread that sleeps at once */
  /* A team shrinks once it has been too large for both so long and so many calls, which a frame of
   * many small calls is not, nor a loop that was paused. */
  KEEP_TEAM_NS = 2000000000,
  KEEP_TEAM_CALLS = 64,
  /* A call that starts alone looks at the clock between probes, to correct its estimate. */
  MAX_PROBES = 64,
  MIN_FIRST_PROBE_NS = 100000,
  MIN_PROBE_NS = 500000, /* later ones grow to this, which hides the cost of starting on each */
  MAX_OVERESTIMATE = 4   /* of a call's cost, on a fast CPU */
};

/* OpenMP keeps a team for each calling thread. A region of another size allocates, and ends or
 * starts threads, so a call that needs fewer leaves the rest idle. */
static _Thread_local struct {
  size_t size;
  double needed_at;
  size_t smaller_calls;
} team;

static _Thread_local bt_thread_account account;
static _Thread_local bool is_working; /* alone, in a call that may make calls of its own */

/* It is read only once threads are in prospect, which spares short programs the files. */
static _Thread_local size_t quota = SIZE_MAX;

static double now_ns(void) { return 1e9 * omp_get_wtime(); }

#ifdef KMP_VERSION_MAJOR
/* LLVM's runtime tells how long it spins, and starts afresh after a fork. */
static double spin_ns(void) {
  return fmin(fmax(1e6 * kmp_get_blocktime(), WAKE_NS), BT_LONG_CALL_NS);
}

static bool has_lost_team(void) { return false; }
#else
static double spin_ns(void) { return bt_runtime_is_passive() ? WAKE_NS : GOMP_SPIN_NS; }

static bool has_lost_team(void) { return bt_runtime_may_have_lost_threads(); }
#endif

size_t bt_team_limit(int threads) {
  if (has_lost_team() || omp_get_level() > 0)
    return 1;
  const size_t cores = (size_t)omp_get_max_threads();
  return threads > 0 ? bt_min_size((size_t)threads, cores * MAX_THREADS_PER_CORE) : cores;
}

static void fit_team(size_t threads, double cost, double now) {
  team.smaller_calls++;
  const bool is_outworn =
      team.smaller_calls > KEEP_TEAM_CALLS && now - team.needed_at > KEEP_TEAM_NS;
  if (threads < team.size && cost < BT_LONG_CALL_NS && !is_outworn)
    return;
  team.size = threads;
  team.needed_at = now;
  team.smaller_calls = 0;
}

/* Returns the sum of the times that the threads worked. */
static double run_region(const bt_batch *batch, size_t threads) {
  bt_runtime_keep_loaded((void (*)(void))omp_get_level);
  bt_shares shares;
  bt_shares_init(&shares, batch, threads);
  double work = 0;
#pragma omp parallel num_threads((int)team.size) reduction(+ : work)
  {
    const double start = now_ns();
    const size_t granted = (size_t)omp_get_num_threads(); /* the host may have set a limit */
    for (size_t share = (size_t)omp_get_thread_num(); share < threads; share += granted)
      bt_shares_run(&shares, share);
    work += now_ns() - start;
  }
  return work;
}

static size_t paid_threads(const bt_batch *batch, double least_cost) {
  const size_t threads = bt_account_threads(&account, batch->cost, least_cost);
  if (threads == 1)
    return 1;
  quota = bt_cpu_quota();
  account.limit = bt_min_size(account.limit, quota);
  return bt_batch_threads(batch, BT_MIN_NS_PER_THREAD, bt_min_size(threads, account.limit));
}

/* Runs the batch on the team, unless the account cannot pay for more than half of that, or a surer
 * cost might pay for twice the threads. */
static bool try_team(const bt_batch *batch, double least_cost) {
  size_t threads = paid_threads(batch, least_cost);
  if (threads == 1 || 2 * threads <= paid_threads(batch, batch->cost))
    return false;
  if (2 * threads > team.size) /* those that are woken anyway may as well help */
    threads = bt_max_size(threads, bt_min_size(team.size, account.limit));
  fit_team(threads, least_cost, account.settled_at);
  if (2 * threads <= team.size)
    return false;
  const double work = run_region(batch, threads);
  bt_account_teamwork(&account, now_ns(), team.size, work);
  return true;
}

/* Works alone until what is left, at the pace so far, pays for a team. With few items the estimate
 * is trusted, since a probe would be much of the batch. One slow probe, which may have lost its
 * core, does not make a call a long one. */
static void run_on_account(bt_batch rest) {
  const size_t first = rest.items.begin;
  const size_t count = rest.items.end - first;
  const double start = account.settled_at;
  size_t length = (count - 1) / bt_batch_threads(&rest, MIN_FIRST_PROBE_NS, MAX_PROBES) + 1;
  double least_cost = count < MAX_PROBES ? rest.cost : rest.cost / MAX_OVERESTIMATE;
  double earlier_forecast = rest.cost;
  while (rest.items.begin < rest.items.end && !try_team(&rest, least_cost)) {
    const double probe_start = account.settled_at;
    length = bt_min_size(length, rest.items.end - rest.items.begin);
    rest.work(rest.job, rest.items.begin, rest.items.begin + length);
    rest.items.begin += length;
    const double now = now_ns();
    bt_account_work(&account, now);

    const double left = (double)(rest.items.end - rest.items.begin);
    const double forecast = (now - probe_start) * left / (double)length;
    rest.cost = (now - start) * left / (double)(rest.items.begin - first);
    least_cost = fmin(rest.cost, fmax(fmin(forecast, earlier_forecast), 0.5 * BT_LONG_CALL_NS));
    earlier_forecast = forecast;
    if (now - probe_start < MIN_PROBE_NS)
      length = bt_size_mul(length, 2);
  }
}

static void run_by_default(const bt_batch *batch) {
  account.spin = spin_ns();
  account.limit = bt_min_size(bt_team_limit(0), quota);
  account.count_free_cores = bt_free_cores;
  const bool is_nested = is_working;
  if (is_nested)
    bt_account_work(&account, now_ns());
  else
    bt_account_pause(&account, now_ns());
  is_working = true;
  run_on_account(*batch);
  is_working = is_nested;
}

void bt_team_run(const bt_batch *batch, size_t threads) {
  if (threads == 0) {
    run_by_default(batch);
    return;
  }
  fit_team(threads, batch->cost, now_ns());
  run_region(batch, threads);
}
#else

size_t bt_team_limit(int threads) {
  (void)threads;
  return 1;
}

void bt_team_run(const bt_batch *batch, size_t threads) {
  (void)threads;
  batch->work(batch->job, batch->items.begin, batch->items.end);
}

#endif
