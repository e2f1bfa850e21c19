/* The family of benchmarks that go from a model file to a mesh in memory, on all cores. */
#ifndef BENCH_MODEL_H
#define BENCH_MODEL_H

#include "harness.h"

namespace bench {

/* Meshers make different meshes, so the output is only how many faces have triangles; tests/occt
 * compares the meshes themselves. */
struct TessellationJob : Job {
  struct Case {
    std::string path;
    double tolerance = 0;
    size_t copies = 1;       /* side by side */
    bool by_threads = false; /* also on one thread and on two */
  };

  const Case what;

  explicit TessellationJob(Case c) : what(std::move(c)) { set_output(1, 1, false); }
};

/* Adds workloads for a user's file: evaluating its shapes with each kernel, and tessellating them.
 */
void add_model(const std::string &path);

} // namespace bench

#endif
