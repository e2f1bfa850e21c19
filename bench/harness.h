/* What benchmarks are made of. A family is a Job type, which holds the data that its Job::Case
 * describes. Any file may add Workloads (named cases) or a Contender to a family; each contender
 * runs each case that it takes, as the benchmark "WORKLOAD/CONTENDER".
 *
 * Contenders named "batten..." are Batten's, "floor" only moves the data, and the rest are peers.
 * All but the floor must return what "batten" does. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <batten/batten.h>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace bench {

using Values = std::vector<double>;
using Arrays = std::vector<std::pair<std::string, Values>>;

struct Job {
  size_t items = 0; /* the points of one run; times are reported for each */
  Values out;       /* a run fills one of these two */
  std::vector<float> out_f32;
  Values unrounded;    /* where a peer without floats writes; rounding it is off the clock */
  bool frames = false; /* --frames also reports the median and the 99th percentile of single runs */

  virtual ~Job() = default;
  void set_output(size_t points, size_t values_each, bool f32) {
    items = points;
    out.resize(f32 ? 0 : points * values_each);
    out_f32.resize(f32 ? points * values_each : 0);
  }
  Values &doubles() {
    unrounded.resize(out_f32.size());
    return out_f32.empty() ? out : unrounded;
  }

  /* The inputs, for peers that run in Python. */
  virtual Arrays inputs() const { return {}; }
};

struct Run {
  std::function<void()> timed;
  /* For a peer with a layout of its own: fills the job's output afterwards, off the clock. */
  std::function<void()> collect = [] {};
};

struct Benchmark {
  std::string workload, contender;
  std::function<std::unique_ptr<Job>()> make_job;
  std::function<Run(Job &)> prepare;
};

/* Each adds a family's benchmarks. They are called once every static object exists. */
std::vector<void (*)(std::vector<Benchmark> &)> &families();

/* Throws batten_last_error(). */
[[noreturn]] void throw_last_error();

inline void require(batten_status status) {
  if (status != BATTEN_OK)
    throw_last_error();
}

/* Creates one of Batten's objects, which lives as long as the runs that capture it. */
template <class Object, class Desc>
std::shared_ptr<Object> create(batten_status (*make)(const Desc *, Object **),
                               void (*destroy)(Object *), const Desc &desc) {
  Object *object = nullptr;
  require(make(&desc, &object));
  return {object, destroy};
}

template <class J> class Family {
public:
  using Case = typename J::Case;
  struct Workload {
    std::string name;
    Case what;
  };
  struct Entrant {
    std::string name;
    std::function<bool(const Case &)> takes;
    std::function<Run(J &)> prepare;
  };

  std::vector<Workload> workloads;
  std::vector<Entrant> entrants;

  static Family &get() {
    static Family family;
    return family;
  }

private:
  Family() { families().push_back(list); }

  static void list(std::vector<Benchmark> &all) {
    for (const Workload &w : get().workloads)
      for (const Entrant &e : get().entrants)
        if (e.takes(w.what))
          all.push_back({w.name, e.name, [&w] { return std::make_unique<J>(w.what); },
                         [&e](Job &job) { return e.prepare(static_cast<J &>(job)); }});
  }
};

template <class J> struct Workloads {
  Workloads(std::initializer_list<typename Family<J>::Workload> workloads) {
    for (const auto &workload : workloads)
      add(workload.name, workload.what);
  }

  static void add(const std::string &name, const typename J::Case &what) {
    Family<J>::get().workloads.push_back({name, what});
  }
};

template <class J> struct Contenders {
  Contenders(std::initializer_list<typename Family<J>::Entrant> entrants) {
    for (const auto &entrant : entrants)
      Family<J>::get().entrants.push_back(entrant);
  }
};

inline constexpr batten_options ONE_THREAD = {.threads = 1};
inline constexpr auto every_case = [](const auto &) { return true; };

/* Batten's contenders: "batten" on one thread with the defaults and, where the case's `variants`
 * ask for them, each other kernel that runs here, the DE_BOOR method, and two threads beside the
 * default number. */
enum Variants : unsigned { KERNELS = 1, DE_BOOR = 2, TWO_THREADS = 4 };

struct Variant {
  std::string name;
  unsigned needs;
  batten_options options;
};
std::vector<Variant> batten_variants();

template <class J> struct BattenContenders {
  explicit BattenContenders(Run (*prepare)(J &, const batten_options &)) {
    for (const Variant &v : batten_variants())
      Family<J>::get().entrants.push_back(
          {v.name, [v](const typename J::Case &c) { return (c.variants & v.needs) == v.needs; },
           [v, prepare](J &job) { return prepare(job, v.options); }});
  }
};

/* The floor: reads `input` and writes the job's output, in step, and computes nothing. */
Run move_only(const void *input, size_t bytes, Job &job);

template <class Real> Run move_only(const std::vector<Real> &input, Job &job) {
  return move_only(input.data(), input.size() * sizeof(Real), job);
}

} // namespace bench

#endif
