/* The default rule for OpenMP: work pays for threads.
 *
 * A thread costs the host more than its part of a call. It spins afterwards, and where it must
 * share a core, the call waits for it. So each calling thread has an account, in nanoseconds. Work
 * is paid in, pauses and waiting are taken out, and a call gets the threads that the balance and
 * its own work can pay for, if there are free cores for them. */
#ifndef BT_THREAD_ACCOUNT_H
#define BT_THREAD_ACCOUNT_H

#include <stdbool.h>
#include <stddef.h>

/* Work that takes a call out of the class of frames: beside it, a time slice of waiting or a new
 * team is small. */
enum { BT_LONG_CALL_NS = 200000000 };

/* Set the first three fields, and start the rest from zeros. */
typedef struct {
  double spin;  /* how long an idle thread goes on using its core */
  size_t limit; /* of a team's size */
  /* The cores that others leave, given how many threads of our own are running. */
  size_t (*count_free_cores)(size_t own_threads);

  double balance;
  double settled_at;
  size_t unpaid_workers; /* woken since the latest pause */
  size_t team;           /* the latest one's size */
  double team_ended_at;
  size_t free_cores;
  bool was_short; /* of free cores, at the latest count */
  double next_count_at;
} bt_thread_account;

/* Each of these books the time since the last booking. */
void bt_account_pause(bt_thread_account *account, double now);
void bt_account_work(bt_thread_account *account, double now);
/* `work` is the sum of the times that the threads spent on their shares. */
void bt_account_teamwork(bt_thread_account *account, double now, size_t team, double work);

/* The threads, 1 or more, for a call that has about `cost` left to do, and surely `least_cost`. */
size_t bt_account_threads(bt_thread_account *account, double cost, double least_cost);

#endif
