/* What a host may do around calls that run on OpenMP's threads. */
#include "support/heap_watch.h"
#include "threads/cases.h"
#include <batten/batten.h>
#include <fenv.h>
#include <omp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { LARGE = 200000, HANG_SECONDS = 60 };

static double alone[LARGE], shared[LARGE];
static batten_curve *curve;

static void make_curve(double scale) {
  const double points[] = {0.1 * scale, 0.7 * scale, 0.3 * scale, 0.9 * scale, 0.2 * scale};
  batten_curve_destroy(curve);
  OK(batten_curve_create(&(batten_curve_desc){{3, 5}, 1, points}, &curve));
}

static void sample(size_t count, double *out, int threads) {
  OK(batten_curve_sample(curve, count, out, &(batten_options){.threads = threads}));
}

static void expect_same_bits(int threads) {
  memset(shared, 0xff, sizeof shared);
  sample(LARGE, alone, 1);
  sample(LARGE, shared, threads);
  CHECK(same_bytes(alone, shared, sizeof alone));
}

static void in_child(void (*run)(void)) {
  const pid_t child = fork();
  CHECK(child >= 0);
  if (child == 0) {
    alarm(HANG_SECONDS);
    run();
    _Exit(0);
  }
  int status;
  CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void evaluate(void) {
  expect_same_bits(2);
  expect_same_bits(0);
}

static void evaluate_here_and_in_child(void) {
  evaluate();
  in_child(evaluate);
}

static void fork_after_call(void) {
  evaluate();
  in_child(evaluate_here_and_in_child);
  evaluate();
}

static void fork_after_own_region(void) {
  int threads = 0;
#pragma omp parallel num_threads(2) reduction(+ : threads)
  threads++;
  CHECK(threads == 2);
  in_child(evaluate);
}

static void evaluate_on_two_threads(void) {
  const int before = running_threads();
  expect_same_bits(2);
  CHECK(running_threads() == before + 1);
}

static void fork_before_threads(void) { in_child(evaluate_on_two_threads); }

/* The host's own regions run on the same threads. */
static void expect_default_mode_in_workers(void) {
  static volatile double tiny = 0x1p-1060;
#pragma omp parallel num_threads(2)
  CHECK(fegetround() == FE_TONEAREST && tiny * 3 > 0);
}

static void rounding(void) {
  static double nearest[LARGE];
  sample(LARGE, nearest, 2);
  fesetround(FE_UPWARD);
  expect_same_bits(2);
  CHECK(fegetround() == FE_UPWARD && !same_bytes(nearest, shared, sizeof shared));
  fesetround(FE_TONEAREST);
  expect_default_mode_in_workers();
  expect_same_bits(2);
}

static void flush_subnormals(int is_on) {
#if defined(__x86_64__)
  const unsigned bits = 0x8040; /* MXCSR's FTZ and DAZ */
  const unsigned mode = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(is_on ? mode | bits : mode & ~bits);
#elif defined(__aarch64__)
  const uint64_t mode = is_on ? 1 << 24 : 0; /* FPCR's FZ */
  __asm__ volatile("msr fpcr, %0" : : "r"(mode));
#else
  exit(SKIPPED);
#endif
}

/* The workers start while the caller flushes, and so inherit that. */
static void subnormals(void) {
  make_curve(0x1p-1040);
  flush_subnormals(1);
  expect_same_bits(2);
  flush_subnormals(0);
  CHECK(shared[LARGE - 2] == 0);
  expect_same_bits(2);
  CHECK(shared[LARGE - 2] > 0);
  flush_subnormals(1);
  expect_same_bits(2);
}

static void frame_of_many_sizes(void) {
  for (int threads = 0; threads <= 4; threads++)
    for (size_t count = LARGE; count > 100; count /= 3)
      sample(count, shared, threads);
}

static void warm_frames(void) {
  heap_watch_start();
  omp_set_num_threads(4);
  const size_t cold = heap_calls;
  frame_of_many_sizes();
  frame_of_many_sizes();
  const size_t warm = heap_calls;
  for (int frame = 0; frame < 10; frame++)
    frame_of_many_sizes();
  CHECK(warm > cold && heap_calls == warm);
}

/* With no active level allowed, the runtime grants one thread whatever is asked. */
static void thread_limit(void) {
  omp_set_max_active_levels(0);
  expect_same_bits(4);
}

static void paced_frames(void) {
  omp_set_num_threads(2);
  const int before = running_threads();
  for (int frame = 0; frame < 20; frame++) {
    sample(LARGE, shared, 0);
    nanosleep(&(struct timespec){.tv_nsec = 15000000}, NULL);
  }
  CHECK(running_threads() == before);
}

int main(int count, char **words) {
  static const test_case cases[] = {{"fork", fork_after_call},
                                    {"fork_after_own_region", fork_after_own_region},
                                    {"fork_before_threads", fork_before_threads},
                                    {"rounding", rounding},
                                    {"subnormals", subnormals},
                                    {"warm_frames", warm_frames},
                                    {"thread_limit", thread_limit},
                                    {"paced_frames", paced_frames},
                                    {0}};
  make_curve(1);
  return run_case(cases, count, words);
}
