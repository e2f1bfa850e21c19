/* The default rule, on a made-up clock. */
#include "core/thread_account.h"
#include <criterion/criterion.h>
#include <math.h>

static const double MS = 1e6, SPIN = 10e6, WAKE = 0.25e6;

static size_t cores_left;
static int passing_shortages;

static size_t count_free_cores(size_t own_threads) {
  (void)own_threads;
  return passing_shortages-- > 0 ? 1 : cores_left;
}

typedef struct {
  bt_thread_account account;
  double now;
  double lateness; /* of each team */
} machine;

static machine idle_machine(size_t cores, double spin) {
  cores_left = cores;
  return (machine){{spin, cores, count_free_cores}};
}

typedef struct {
  int threaded_frames;
  double gain, cpu; /* over one thread's */
} outcome;

static outcome run(machine *m, int frames, double work, double pause) {
  outcome result = {0};
  double wall = 0;
  for (int frame = 0; frame < frames; frame++) {
    m->now += pause;
    bt_account_pause(&m->account, m->now);
    const size_t team = bt_account_threads(&m->account, work, work);
    const double time = team > 1 ? work / (double)team + m->lateness : work;
    m->now += time;
    wall += time;
    if (team > 1)
      bt_account_teamwork(&m->account, m->now, team, work);
    else
      bt_account_work(&m->account, m->now);
    result.threaded_frames += team > 1;
    result.cpu += (work + (double)(team - 1) * fmin(pause, m->account.spin)) / (work * frames);
  }
  result.gain = work * frames / wall;
  return result;
}

Test(account, no_pace_doubles_the_cpu_time_on_any_number_of_cores) {
  for (size_t cores = 2; cores <= 128; cores *= 2)
    for (int doublings = 0; doublings < 16; doublings++)
      for (int halvings = 0; halvings < 16; halvings++) {
        machine m = idle_machine(cores, SPIN);
        const outcome result = run(&m, 500, ldexp(0.03 * MS, doublings), ldexp(60 * MS, -halvings));
        cr_assert_lt(result.cpu, 2, "%zu cores, case %d, %d", cores, doublings, halvings);
      }
}

Test(account, short_frames_never_save_up_for_a_thread) {
  machine m = idle_machine(8, SPIN);
  cr_expect_eq(run(&m, 10000, 1 * MS, 15 * MS).threaded_frames, 0);
  cr_expect_eq(run(&m, 10000, 14 * MS, 15 * MS).threaded_frames, 0);
  cr_expect_eq(run(&m, 10000, 1 * MS, 1 * MS).threaded_frames, 0);
}

Test(account, long_calls_and_calls_back_to_back_get_all_cores) {
  machine m = idle_machine(8, SPIN);
  cr_expect_gt(run(&m, 1, 120 * MS, 1000 * MS).gain, 7.9);
  m = idle_machine(8, SPIN);
  cr_expect_gt(run(&m, 10000, 1 * MS, 0.001 * MS).gain, 7.5);
}

Test(account, threads_stop_soon_after_a_burst) {
  machine m = idle_machine(2, SPIN);
  run(&m, 10000, 1 * MS, 0);
  cr_expect_leq(run(&m, 100, 1 * MS, 15 * MS).threaded_frames, 2);
}

Test(account, threads_that_sleep_are_cheap_once_the_job_is_under_way) {
  machine m = idle_machine(2, WAKE);
  cr_expect_eq(run(&m, 4, 2 * MS, 15 * MS).threaded_frames, 0);
  cr_expect_gt(run(&m, 100, 2 * MS, 15 * MS).threaded_frames, 95);
  cr_expect_eq(run(&m, 100, 0.5 * MS, 0).threaded_frames, 0);
}

Test(account, only_a_long_call_goes_without_a_free_core) {
  machine m = idle_machine(2, SPIN);
  cores_left = 1;
  cr_expect_eq(run(&m, 100, 100 * MS, 0).threaded_frames, 0);
  cr_expect_eq(run(&m, 1, 300 * MS, 0).threaded_frames, 1);
  cores_left = 2;
  cr_expect_gt(run(&m, 100, 1 * MS, 0).threaded_frames, 85);
  cores_left = 1;
  cr_expect_leq(run(&m, 1000, 1 * MS, 0).threaded_frames, 24, "12 ms, to the second count");
}

Test(account, a_passing_shortage_does_not_stop_a_team) {
  machine m = idle_machine(2, SPIN);
  run(&m, 100, 1 * MS, 0);
  passing_shortages = 1;
  cr_expect_eq(run(&m, 100, 1 * MS, 0).threaded_frames, 100);
  passing_shortages = 2;
  cr_expect_lt(run(&m, 100, 1 * MS, 0).threaded_frames, 100);
}

Test(account, late_threads_cost_a_twentieth_though_cores_seem_free) {
  machine m = idle_machine(2, SPIN);
  m.lateness = 4 * MS;
  const outcome late = run(&m, 10000, 1 * MS, 0);
  cr_expect(late.gain > 0.95 && late.threaded_frames < 200);
  m.lateness = 60000 * MS; /* the process is stopped */
  run(&m, 100, 1 * MS, 0);
  m.lateness = 0;
  cr_expect_gt(run(&m, 10000, 1 * MS, 0).gain, 1.85);
}
