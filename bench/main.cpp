/* Hands the benchmarks to Google Benchmark, or runs them in one of the other modes. */
#include "checked.h"
#include "model.h"
#include "slices.h"
#include <algorithm>
#include <benchmark/benchmark.h>
#include <chrono>
#include <cstdio>
#include <regex>
#include <stdexcept>

/* Callgrind counts what runs inside this. */
extern "C" [[gnu::noinline]] void counted_run(const bench::Run *run) {
  run->timed();
  benchmark::ClobberMemory();
}

namespace bench {
namespace {

constexpr int FRAMES = 300;

std::vector<Benchmark> all;
bool failed = false, with_frames = false;

std::string name_of(const Benchmark &b) { return b.workload + "/" + b.contender; }

const Checked &prepare_named(const std::string &name) {
  for (const Benchmark &b : all)
    if (name_of(b) == name)
      return prepare_checked(all, b);
  throw std::runtime_error("there is no benchmark " + name);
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
    const Checked &checked = prepare_checked(all, *b);
    if (checked.job->frames && with_frames)
      time_frames(state, checked.run);
    else
      while (state.KeepRunning())
        checked.run.timed();
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(checked.job->items));
    state.counters["items"] = static_cast<double>(checked.job->items);
    if (checked.peak_bytes > 0)
      state.counters["peak_mb"] = static_cast<double>(checked.peak_bytes) / 1e6;
  } catch (const std::exception &error) {
    failed = true;
    state.SkipWithError(error.what());
  }
}

void check_all(const std::regex &filter) {
  size_t passes = 0, failures = 0;
  for (const Benchmark &b : all) {
    try {
      if (std::regex_search(name_of(b), filter)) {
        prepare_checked(all, b);
        passes++;
      }
    } catch (const std::exception &error) {
      failures++;
      std::printf("%s: %s\n", name_of(b).c_str(), error.what());
    }
  }
  std::printf("%zu passed, %zu failed\n", passes, failures);
  failed = failures > 0 || passes == 0;
}

/* For each array, a line with its name and length, and then its doubles as they lie in memory. */
void export_workload(const std::string &workload) {
  const Checked &checked = prepare_named(workload + "/batten");
  Arrays arrays = checked.job->inputs();
  arrays.emplace_back("expected", checked.results);
  arrays.emplace_back("items", Values{static_cast<double>(checked.job->items)});
  for (const auto &[name, values] : arrays) {
    std::printf("%s %zu\n", name.c_str(), values.size());
    if (!values.empty())
      std::fwrite(values.data(), sizeof(double), values.size(), stdout);
  }
}

/* As Google Benchmark would, which takes seconds over the matrix. */
void list_all() {
  for (const Benchmark &b : all)
    std::printf("%s/real_time\n", name_of(b).c_str());
}

void print_help() {
  std::printf(
      "batten_bench [--model FILE]... [MODE]  with FILE's shapes as the workloads model/...\n"
      "  --check REGEX      run those benchmarks once and compare their results\n"
      "  --count NAME...    run each benchmark once inside counted_run(), for callgrind\n"
      "  --slices           time a few calls for each line of input: WARM_UP_CALLS CALLS NAME\n"
      "  --export WORKLOAD  write its inputs and Batten's results, for the Python peers\n"
      "  --frames           time single frames too; goes before the options below\n");
  benchmark::PrintDefaultHelp();
}

void measure_all(int argc, char **argv) {
  batten_kernel kernel = BATTEN_KERNEL_AUTO;
  require(batten_kernel_resolve(BATTEN_KERNEL_AUTO, &kernel));
  /* The analyser cannot see that the library takes ownership, and reports a leak. */
#ifndef __clang_analyzer__
  for (const Benchmark &b : all)
    benchmark::RegisterBenchmark(name_of(b).c_str(), measure, &b)->UseRealTime();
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

void run(int argc, char **argv) {
  const auto is_next = [&](const std::string &word, int values) {
    return argc > 1 + values && argv[1] == word;
  };
  for (; is_next("--model", 1); argc -= 2, argv += 2)
    add_model(argv[2]);
  for (const auto list : families())
    list(all);
  with_frames = is_next("--frames", 0);
  if (is_next("--check", 1))
    check_all(std::regex(argv[2]));
  else if (is_next("--count", 1))
    for (int i = 2; i < argc; i++)
      counted_run(&prepare_named(argv[i]).run);
  else if (is_next("--slices", 0))
    serve_slices(prepare_named);
  else if (is_next("--export", 1))
    export_workload(argv[2]);
  else if (argc == 2 && is_next("--benchmark_list_tests", 0))
    list_all();
  else
    measure_all(argc - with_frames, argv + with_frames);
}

} // namespace
} // namespace bench

int main(int argc, char **argv) {
  try {
    bench::run(argc, argv);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "batten_bench: %s\n", error.what());
    return 1;
  }
  return bench::failed ? 1 : 0;
}
