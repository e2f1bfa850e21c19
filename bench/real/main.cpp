/* Times each row on each spline, and prints a line for each contender: the row, the spline, its
 * form, the contender, and nanoseconds an item. bench/real_shapes.py makes tables of them. */
#include "real/rows.h"
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <regex>

namespace bench {
namespace {

/* A trial is long beside a reading of the clock, and short beside the gaps between interrupts. */
constexpr double TRIAL_NS = 10e3;
constexpr int TRIALS = 5;
constexpr size_t DEFAULT_MOST = 500;

struct Entry {
  std::string contender;
  Run run;
  double best_ns = INFINITY; /* of one run; NaN for a peer that failed or gave other results */
};

double time_runs(const Run &run, size_t runs) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  for (size_t i = 0; i < runs; i++)
    run.timed();
  const std::chrono::duration<double, std::nano> taken = Clock::now() - start;
  return taken.count() / static_cast<double>(runs);
}

const Values &results(const Run &run, Job &job) {
  std::ranges::fill(job.out, NAN);
  run.timed();
  run.collect();
  return job.out;
}

std::vector<Entry> checked_entries(const Contest &contest, Job &job) {
  std::vector<Entry> entries = {{contest.contenders[0].first, contest.contenders[0].second(job)}};
  const Values wanted = results(entries[0].run, job);
  for (size_t i = 1; i < contest.contenders.size(); i++) {
    Entry entry = {contest.contenders[i].first};
    try {
      entry.run = contest.contenders[i].second(job);
      if (!contest.agrees(results(entry.run, job), wanted))
        entry.best_ns = NAN;
    } catch (...) { /* Open CASCADE's exceptions are its own */
      entry.best_ns = NAN;
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

/* The contenders take turns, so that a busy spell falls on all alike. */
void measure(const std::string &row, const Contest &contest) {
  const std::unique_ptr<Job> job = contest.make_job();
  std::vector<Entry> entries = checked_entries(contest, *job);
  for (int trial = 0; trial < TRIALS; trial++)
    for (Entry &entry : entries) {
      if (std::isnan(entry.best_ns))
        continue;
      const double warm_up_ns = time_runs(entry.run, 1);
      const double runs = std::ceil(TRIAL_NS / std::clamp(warm_up_ns, 1.0, entry.best_ns));
      entry.best_ns = std::min(entry.best_ns, time_runs(entry.run, static_cast<size_t>(runs)));
    }
  for (const Entry &entry : entries)
    std::printf("%s\t%s\t%s\t%s\t%.4g\n", row.c_str(), contest.spline.c_str(), contest.form.c_str(),
                entry.contender.c_str(), entry.best_ns / static_cast<double>(job->items));
}

template <class Spline> void thin_out(std::vector<Spline> &splines, size_t most) {
  if (splines.size() <= most)
    return;
  /* At random: files repeat themselves, and an even stride could fall in step with that. */
  rng random = {1};
  std::vector<Spline> kept;
  for (size_t i = 0; i < splines.size(); i++)
    if (random_below(&random, splines.size() - i) < most - kept.size())
      kept.push_back(std::move(splines[i]));
  splines = std::move(kept);
}

void run(int argc, char **argv) {
  const size_t most = argc > 2 ? std::strtoul(argv[2], nullptr, 10) : DEFAULT_MOST;
  if (argc < 2 || argc > 4 || argv[1][0] == '-' || most == 0)
    throw std::runtime_error("the arguments are ROW_REGEX [MOST_SPLINES [FOLDER_OF_IGES_FILES]]");
  Splines splines = argc > 3 ? read_splines(argv[3]) : seeded_splines(most);
  batten_kernel kernel = BATTEN_KERNEL_AUTO;
  require(batten_kernel_resolve(BATTEN_KERNEL_AUTO, &kernel));
  std::printf("%s\t%zu\t%zu\n", batten_kernel_name(kernel), splines.curves.size(),
              splines.surfaces.size());
  thin_out(splines.curves, most);
  thin_out(splines.surfaces, most);
  const std::regex filter(argv[1]);
  for (const Row &row : rows())
    if (std::regex_search(row.name, filter))
      for (const Contest &contest : row.contests(splines))
        measure(row.name, contest);
}

} // namespace
} // namespace bench

int main(int argc, char **argv) {
  try {
    bench::run(argc, argv);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "batten_real_shapes: %s\n", error.what());
    return 1;
  }
  return 0;
}
