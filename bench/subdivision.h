/* The family of benchmarks that refine a moved cage to level 3, in floats. */
#ifndef BENCH_SUBDIVISION_H
#define BENCH_SUBDIVISION_H

#include "data.h"

namespace bench {

/* Libraries number their vertices differently, so each coordinate of the output is sorted. */
struct SubdivisionJob : Job {
  struct Case {
    batten_subdivision_options options;
    unsigned variants = 0;
  };

  const Case what;
  std::vector<uint32_t> sizes, corners;
  std::vector<float> control;

  explicit SubdivisionJob(const Case &c);

  batten_cage cage() const {
    return {control.size() / 3, sizes.size(), sizes.data(), corners.data()};
  }
  void collect(const float *points);
};

} // namespace bench

#endif
