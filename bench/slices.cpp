#include "slices.h"
#include <algorithm>
#include <benchmark/benchmark.h>
#include <cstdint>
#include <ctime>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <sys/resource.h>

namespace bench {
namespace {

int64_t nanoseconds(clockid_t clock) {
  timespec now = {};
  clock_gettime(clock, &now);
  return now.tv_sec * int64_t{1000000000} + now.tv_nsec;
}

long voluntary_switches() {
  rusage usage = {};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_nvcsw;
}

void call(const Run &run, long times) {
  for (long i = 0; i < times; i++) {
    run.timed();
    benchmark::ClobberMemory();
  }
}

/* CPU time leaves out the turns of other processes. It would also hide a sleep or a wait for a
 * lock, so calls that gave up the core of their own accord are timed by the wall clock. */
int64_t time_calls(const Run &run, long times) {
  const long switches = voluntary_switches();
  const int64_t cpu_start = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
  const int64_t wall_start = nanoseconds(CLOCK_MONOTONIC);
  call(run, times);
  const int64_t wall = nanoseconds(CLOCK_MONOTONIC) - wall_start;
  const int64_t cpu = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
  return voluntary_switches() == switches ? std::min(cpu, wall) : wall;
}

} // namespace

void serve_slices(const std::function<const Checked &(const std::string &)> &prepare_named) {
  std::string prepared;
  const Checked *checked = nullptr;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream words(line);
    long warm_up = 0, timed = 0;
    std::string name;
    if (!std::getline(words >> warm_up >> timed >> std::ws, name) || warm_up < 0 || timed < 0)
      throw std::runtime_error("'" + line + "' is not WARM_UP_CALLS TIMED_CALLS NAME");
    if (!checked || name != prepared)
      checked = &prepare_named(name);
    prepared = name;
    call(checked->run, warm_up);
    std::cout << time_calls(checked->run, timed) << ' ' << checked->job->items << '\n'
              << std::flush;
  }
}

} // namespace bench
