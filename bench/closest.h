/* The family of benchmarks that find closest points. The output holds their distances. */
#ifndef BENCH_CLOSEST_H
#define BENCH_CLOSEST_H

#include "curve.h"
#include "surface.h"

namespace bench {

struct ClosestJob : Job {
  struct Case {
    bool on_surface = false;
  };

  const Case what;
  const CurveJob curve;
  const SurfaceJob surface;
  Values queries;

  explicit ClosestJob(const Case &c);
};

} // namespace bench

#endif
