/* The family of benchmarks that evaluate one surface in three dimensions. */
#ifndef BENCH_SURFACE_H
#define BENCH_SURFACE_H

#include "data.h"

namespace bench {

/* The output holds all the points, then all the normals. */
struct SurfaceJob : Job {
  struct Case {
    int degree = 3;
    size_t count = 16; /* control points each way */
    bool rational = true, f32 = false, normals = false;
    size_t grid = 0;     /* evenly spaced samples each way; 0: scattered */
    size_t n = 16384;    /* scattered samples */
    bool moving = false; /* every run starts from fresh control points */
    unsigned variants = 0;
  };

  const Case what;
  rng random = {2};
  const Axis u, v;
  const Values points, weights;
  const Values samples; /* one side of the grid, or the pairs (u, v) */

  explicit SurfaceJob(const Case &c);
  batten_surface_desc desc() const {
    return {u.desc(), v.desc(), 3, points.data(), or_null(weights)};
  }
  template <class Real> Real *normals(std::vector<Real> &output) const {
    return what.normals ? &output[3 * items] : nullptr;
  }
};

} // namespace bench

#endif
