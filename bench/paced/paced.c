/* What default threads cost a render loop, and what they gain, against one thread. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */
#include "workloads.h"
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const char USAGE[] =
    "Usage: batten_paced [idle | busy | gain] [--pause MS] [--threads N] [--filter TEXT]\n\n"
    "idle, busy  frames of each size with a pause between (15 ms), alone or beside a busy core:\n"
    "            late frames (98%) must be within 1.25 times one thread's, and CPU time within 2\n"
    "gain        long frames must be 1.7 times as fast as on one thread; shows calls back to back\n"
    "--threads   is compared in place of the default; 1 shows the machine's noise\n\n"
    "With no part named it runs all three. Exit status 1 if a limit is missed.\n";

static const double MAX_LATE_RATIO = 1.25, MAX_CPU_RATIO = 2, MIN_GAIN = 1.7, LATE_SHARE = 0.98;
static const double CLEAR_LATE_RATIO = 1.15; /* nearer the limit, more frames are timed */
static const double SETTLE_MS = 20; /* after a turn, so that it pays for its own idle threads */
static const double MIN_TURN_MS = 60;
static const double RUN_UP_MS = 30; /* of calls back to back: the default starts on one thread */

enum {
  TURN_FRAMES = 10,
  LOOK_FRAMES = 100, /* its late frame is the third slowest, and so is noisy */
  MAX_LOOKS = 6,
  GAIN_TURNS = 11,
  MAX_FRAMES = LOOK_FRAMES * MAX_LOOKS
};

typedef struct {
  const char *name;
  workload *run;
  size_t count;
  int calls;
} frame_kind;

static const frame_kind SIZES[] = {
    {"2k strands", strands, 2000, 1},         {"20k strands", strands, 20000, 1},
    {"100k strands", strands, 100000, 1},     {"500k strands", strands, MAX_STRANDS, 1},
    {"512k points", points, 1 << 19, 1},      {"1M points", points, 1 << 20, 1},
    {"64 x 16k points", points, 1 << 14, 64}, {"2M points", points, 1 << 21, 1},
    {"4M points", points, MAX_POINTS, 1},     {0}};

static const frame_kind LONG_FRAMES[] = {{"4M points", points, MAX_POINTS, 1}, {0}};

static const frame_kind BACK_TO_BACK[] = {{"1k points", points, 1 << 10, 1},
                                          {"4k points", points, 1 << 12, 1},
                                          {"64k points", points, 1 << 16, 1},
                                          {"100k strands", strands, 100000, 1},
                                          {0}};

static struct {
  const char *part, *filter;
  double pause_ms;
  int threads;
} settings = {.filter = "", .pause_ms = 15};

static double milliseconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

static void pause_for(double ms) {
  const long long ns = (long long)(1e6 * ms);
  if (ns > 0)
    nanosleep(&(struct timespec){ns / 1000000000, ns % 1000000000}, NULL);
}

static double time_frame(const frame_kind *kind, int threads) {
  const double start = milliseconds(CLOCK_MONOTONIC);
  for (int call = 0; call < kind->calls; call++)
    kind->run(kind->count, threads);
  return milliseconds(CLOCK_MONOTONIC) - start;
}

typedef struct {
  int threads;
  size_t frames;
  double times[MAX_FRAMES];
  double cpu; /* of the whole process, pauses included */
} record;

static void take_turn(const frame_kind *kind, record *r) {
  const double start = milliseconds(CLOCK_PROCESS_CPUTIME_ID);
  for (int frame = 1; frame <= TURN_FRAMES; frame++) {
    r->times[r->frames++] = time_frame(kind, r->threads);
    pause_for(frame < TURN_FRAMES ? settings.pause_ms : SETTLE_MS);
  }
  r->cpu += milliseconds(CLOCK_PROCESS_CPUTIME_ID) - start;
}

static int compare_times(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double quantile(record *r, double share) {
  qsort(r->times, r->frames, sizeof *r->times, compare_times);
  return r->times[(size_t)(share * (double)(r->frames - 1))];
}

/* Further looks add to the frames, and discard none. */
static bool compare_costs(const frame_kind *kind) {
  record one = {1};
  record other = {settings.threads};
  double late;
  do {
    for (int turn = 0; turn < LOOK_FRAMES / TURN_FRAMES; turn++) {
      take_turn(kind, turn % 2 ? &one : &other);
      take_turn(kind, turn % 2 ? &other : &one);
    }
    late = quantile(&other, LATE_SHARE) / quantile(&one, LATE_SHARE);
  } while (late > CLEAR_LATE_RATIO && one.frames < MAX_FRAMES);
  const double cpu = other.cpu / one.cpu;
  const bool holds = late <= MAX_LATE_RATIO && cpu <= MAX_CPU_RATIO;
  printf("| %s | %zu | %.2f, %.2f | %.2f, %.2f | %.2f | %.2f%s |\n", kind->name, one.frames,
         quantile(&one, 0.5), quantile(&other, 0.5), quantile(&one, LATE_SHARE),
         quantile(&other, LATE_SHARE), late, cpu, holds ? "" : " (over a limit)");
  return holds;
}

static bool sweep(const char *title) {
  printf("\n| %s | Frames | Median ms: one thread, other | 98%% ms | 98%% ratio | CPU ratio |\n"
         "|---|---|---|---|---|---|\n",
         title);
  bool holds = true;
  for (const frame_kind *kind = SIZES; kind->name; kind++)
    if (strstr(kind->name, settings.filter))
      holds &= compare_costs(kind);
  return holds;
}

static bool sweep_beside_busy_core(void) {
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    perror("fork");
    exit(2);
  }
  if (child == 0) {
    while (getppid() == parent)
      continue;
    _exit(0);
  }
  const bool holds = sweep("Beside a busy core");
  kill(child, SIGKILL);
  waitpid(child, NULL, 0);
  return holds;
}

static double mean_frame(const frame_kind *kind, int threads, double pause_ms, double least_ms) {
  double total = 0;
  int frames = 0;
  for (; total < least_ms; frames++) {
    total += time_frame(kind, threads);
    pause_for(pause_ms);
  }
  return total / frames;
}

static double time_turn(const frame_kind *kind, int threads, double pause_ms) {
  pause_for(SETTLE_MS);
  if (pause_ms == 0)
    mean_frame(kind, threads, 0, RUN_UP_MS);
  return mean_frame(kind, threads, pause_ms, MIN_TURN_MS);
}

/* Two threads that are asked for show what the machine allows. Gains are medians over turns. */
static bool compare_speeds(const frame_kind *kinds, double pause_ms, double least_gain) {
  bool holds = true;
  for (const frame_kind *kind = kinds; kind->name; kind++) {
    if (!strstr(kind->name, settings.filter))
      continue;
    record one = {.frames = GAIN_TURNS};
    record two = one;
    record other = one;
    for (int turn = 0; turn < GAIN_TURNS; turn++) {
      const double two_ms = time_turn(kind, 2, pause_ms);
      one.times[turn] = time_turn(kind, 1, pause_ms);
      two.times[turn] = one.times[turn] / two_ms;
      other.times[turn] = one.times[turn] / time_turn(kind, settings.threads, pause_ms);
    }
    const double gain = quantile(&other, 0.5);
    printf("| %s | %g | %.2f | %.2f | %.2f%s |\n", kind->name, pause_ms, quantile(&one, 0.5),
           quantile(&two, 0.5), gain, gain >= least_gain ? "" : " (under the limit)");
    holds &= gain >= least_gain;
  }
  return holds;
}

static bool measure_gains(void) {
  puts("\n| Frame | Pause ms | One thread, ms | Gain of two threads | Gain of the other |\n"
       "|---|---|---|---|---|");
  const bool holds = compare_speeds(LONG_FRAMES, settings.pause_ms, MIN_GAIN);
  compare_speeds(BACK_TO_BACK, 0, 0);
  return holds;
}

static bool matches_filter(const frame_kind *kind) {
  while (kind->name && !strstr(kind->name, settings.filter))
    kind++;
  return kind->name != NULL;
}

static bool parse(char **words) {
  for (; *words; words++) {
    const char *name = *words;
    char *end = "";
    if (!strcmp(name, "idle") || !strcmp(name, "busy") || !strcmp(name, "gain"))
      settings.part = name;
    else if (!strcmp(name, "--pause") && words[1])
      settings.pause_ms = strtod(*++words, &end);
    else if (!strcmp(name, "--threads") && words[1])
      settings.threads = (int)strtol(*++words, &end, 10);
    else if (!strcmp(name, "--filter") && words[1])
      settings.filter = *++words;
    else
      return false;
    if (*end)
      return false;
  }
  const bool has_frames =
      matches_filter(SIZES) || matches_filter(LONG_FRAMES) || matches_filter(BACK_TO_BACK);
  return has_frames && settings.pause_ms >= 0 && settings.threads >= 0;
}

static bool is_wanted(const char *part) { return !settings.part || !strcmp(settings.part, part); }

int main(int count, char **words) {
  if (count < 1 || !parse(words + 1)) {
    fputs(USAGE, stderr);
    return 2;
  }
  setvbuf(stdout, NULL, _IOLBF, 0);
  prepare_workloads();
  bool holds = true;
  if (is_wanted("idle"))
    holds &= sweep("Idle");
  if (is_wanted("busy"))
    holds &= sweep_beside_busy_core();
  if (is_wanted("gain"))
    holds &= measure_gains();
  return holds ? 0 : 1;
}
