/* Hands the benchmarks to Google Benchmark, after checking each one's results. */
#include "harness.h"
#include <algorithm>
#include <benchmark/benchmark.h>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace bench {
namespace {

/* Relative to the largest value. These catch a peer that does another job; the accuracy promise is
 * for the tests to check. */
constexpr double TOLERANCE = 1e-11, TOLERANCE_F32 = 1e-4;
constexpr int FRAMES = 300;

std::vector<Benchmark> all;
bool failed = false;

Values results(const Job &job) {
  return job.out.empty() ? Values(job.out_f32.begin(), job.out_f32.end()) : job.out;
}

Values run_once(const Run &run, Job &job) {
  std::fill(job.out.begin(), job.out.end(), NAN);
  std::fill(job.out_f32.begin(), job.out_f32.end(), NAN);
  run.timed();
  run.collect();
  return results(job);
}

const Benchmark &reference(const std::string &workload) {
  for (const Benchmark &b : all)
    if (b.workload == workload && b.contender == "batten")
      return b;
  throw std::runtime_error("there is no benchmark " + workload + "/batten");
}

Run prepare_checked(const Benchmark &b, Job &job) {
  Run run = b.prepare(job);
  const Values got = run_once(run, job);
  if (b.contender == "floor")
    return run;
  const Values wanted = run_once(reference(b.workload).prepare(job), job);
  double largest = 0;
  for (const double value : wanted)
    largest = std::max(largest, std::abs(value));
  const double bound = largest * (job.out.empty() ? TOLERANCE_F32 : TOLERANCE);
  for (size_t i = 0; i < wanted.size(); i++)
    if (!(std::abs(got[i] - wanted[i]) <= bound))
      throw std::runtime_error("value " + std::to_string(i) + " is " + std::to_string(got[i]) +
                               ", and Batten's is " + std::to_string(wanted[i]));
  return run;
}

void time_frames(benchmark::State &state, const Run &run) {
  using Clock = std::chrono::steady_clock;
  Values times;
  while (state.KeepRunningBatch(FRAMES))
    for (int frame = 0; frame < FRAMES; frame++) {
      const Clock::time_point start = Clock::now();
      run.timed();
      times.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
    }
  std::sort(times.begin(), times.end());
  state.counters["frame_median_ms"] = times[times.size() / 2];
  state.counters["frame_p99_ms"] = times[times.size() * 99 / 100];
}

[[maybe_unused]] void measure(benchmark::State &state, const Benchmark *b) {
  try {
    const std::unique_ptr<Job> job = b->make_job();
    const Run run = prepare_checked(*b, *job);
    if (job->frames)
      time_frames(state, run);
    else
      while (state.KeepRunning())
        run.timed();
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(job->items));
  } catch (const std::exception &error) {
    failed = true;
    state.SkipWithError(error.what());
  }
}

void check_all() {
  size_t failures = 0;
  for (const Benchmark &b : all) {
    try {
      prepare_checked(b, *b.make_job());
    } catch (const std::exception &error) {
      failures++;
      std::printf("%s/%s: %s\n", b.workload.c_str(), b.contender.c_str(), error.what());
    }
  }
  std::printf("%zu passed, %zu failed\n", all.size() - failures, failures);
  failed = failures > 0;
}

void print_workload(const std::string &workload) {
  const Benchmark &b = reference(workload);
  const std::unique_ptr<Job> job = b.make_job();
  Arrays arrays = job->inputs();
  arrays.emplace_back("expected", run_once(b.prepare(*job), *job));
  std::printf("{\"items\": [%zu]", job->items);
  for (const auto &[name, values] : arrays) {
    std::printf(",\n\"%s\": [", name.c_str());
    for (size_t i = 0; i < values.size(); i++)
      std::printf("%s%.17g", i ? "," : "", values[i]);
    std::printf("]");
  }
  std::printf("}\n");
}

void print_help() {
  std::printf("batten_bench --check            run everything once and compare the results\n"
              "batten_bench --export WORKLOAD  print its inputs and Batten's results as JSON\n");
  benchmark::PrintDefaultHelp();
}

void measure_all(int argc, char **argv) {
  batten_kernel kernel = BATTEN_KERNEL_AUTO;
  require(batten_kernel_resolve(BATTEN_KERNEL_AUTO, &kernel));
#ifndef __clang_analyzer__ /* it cannot see that the library takes ownership, and reports a leak   \
                            */
  for (const Benchmark &b : all)
    benchmark::RegisterBenchmark((b.workload + "/" + b.contender).c_str(), measure, &b)
        ->UseRealTime();
#endif
  benchmark::Initialize(&argc, argv, print_help);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    throw std::runtime_error("see --help");
  benchmark::AddCustomContext("batten", std::string(batten_version()) + " (" +
                                            batten_kernel_name(kernel) + " kernel)");
  benchmark::AddCustomContext("compiler", BENCH_COMPILER);
  benchmark::AddCustomContext("peers", BENCH_PEERS);
  if (benchmark::RunSpecifiedBenchmarks() == 0)
    failed = true;
  benchmark::Shutdown();
}

} // namespace
} // namespace bench

int main(int argc, char **argv) {
  using namespace bench;
  try {
    for (const auto list : families())
      list(all);
    const std::string mode = argc > 1 ? argv[1] : "";
    if (mode == "--check" && argc == 2)
      check_all();
    else if (mode == "--export" && argc == 3)
      print_workload(argv[2]);
    else
      measure_all(argc, argv);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "batten_bench: %s\n", error.what());
    return 1;
  }
  return failed ? 1 : 0;
}
