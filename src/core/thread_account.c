#include "core/thread_account.h"
#include "buffer.h"
#include "core/split.h"
#include <math.h>

enum {
  /* Starting threads, and faulting in their stacks and heaps, takes some tenths of a millisecond.
   * A shorter job would notice. */
  MIN_FUNDS_NS = 10000000,
  WAITING_PRICE = 20,      /* so that waiting for late threads takes a twentieth at most */
  MAX_DEBT_NS = 500000000, /* a process that was stopped in a call has not waited for threads */
  COUNT_NS = 10000000,     /* between counts of free cores, which take up to 60 microseconds */
  RECOUNT_NS = 2000000     /* after a new shortage, which may be a passing one */
};

/* Idle time is charged with a margin, since how long a spin lasts depends on the CPU. */
static const double IDLE_PRICE = 1.5;

static double price_of_worker(const bt_thread_account *account) {
  return IDLE_PRICE * account->spin;
}

/* Savings are limited, so that threads stop soon after the work does. */
static void book(bt_thread_account *account, double now, double amount) {
  const double full_team = (double)(account->limit - 1) * price_of_worker(account);
  const double most = 2 * fmax(full_team, MIN_FUNDS_NS);
  account->balance = fmax(fmin(account->balance + amount, most), -MAX_DEBT_NS);
  account->settled_at = now;
}

/* With no worker awake, savings pay for the one that would have been. Thus frames that could not
 * keep a thread never save up for one. */
void bt_account_pause(bt_thread_account *account, double now) {
  const double idle = IDLE_PRICE * fmin(now - account->settled_at, account->spin);
  const double charge = account->unpaid_workers > 0 ? (double)account->unpaid_workers * idle
                                                    : fmin(idle, fmax(account->balance, 0));
  account->unpaid_workers = 0;
  book(account, now, -charge);
}

void bt_account_work(bt_thread_account *account, double now) {
  book(account, now, now - account->settled_at);
}

void bt_account_teamwork(bt_thread_account *account, double now, size_t team, double work) {
  const double loss = fmax(now - account->settled_at - work, 0);
  account->unpaid_workers = team - 1;
  account->team = team;
  account->team_ended_at = now;
  book(account, now, work - WAITING_PRICE * loss);
}

/* Workers that still spin are our own, and are stopped only by a shortage that is seen twice. They
 * are then left to fall asleep before the next count, since it is not known just when they do. */
static size_t free_cores(bt_thread_account *account) {
  const double now = account->settled_at;
  if (now < account->next_count_at)
    return account->free_cores;
  const double asleep_at = account->team > 0 ? account->team_ended_at + account->spin : now;
  const bool is_awake = now < asleep_at;
  const size_t cores = account->count_free_cores(is_awake ? account->team : 1);
  const bool is_short = cores <= 1;
  const bool is_in_doubt = is_short && !account->was_short;
  account->was_short = is_short;
  account->next_count_at = now + (is_in_doubt ? RECOUNT_NS : COUNT_NS);
  if (is_in_doubt && is_awake)
    return account->free_cores;
  if (is_short)
    account->next_count_at = fmax(account->next_count_at, asleep_at);
  account->free_cores = cores;
  return cores;
}

size_t bt_account_threads(bt_thread_account *account, double cost, double least_cost) {
  const double funds = account->balance + least_cost;
  /* Threads that sleep must be woken for every call; those that spin take work at once. */
  const double least_share =
      price_of_worker(account) < MIN_FUNDS_NS ? price_of_worker(account) : BT_MIN_NS_PER_THREAD;
  const double paid = fmin(1 + funds / price_of_worker(account), cost / least_share);
  if (funds < MIN_FUNDS_NS || paid < 2)
    return 1;
  const size_t threads = (size_t)fmin(paid, (double)account->limit);
  if (least_cost >= BT_LONG_CALL_NS)
    return threads;
  return bt_max_size(bt_min_size(threads, free_cores(account)), 1);
}
