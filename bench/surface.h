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
    bool create = false; /* every run creates and destroys the surface too */
    unsigned variants = 0;
    const GivenSurface *given = nullptr; /* in place of a seeded one; `rational` describes it */
  };

  const Case what;
  rng random = {2};
  const Axis u, v;
  const Values points, weights;
  const Values samples; /* the u of the grid's rows, or the pairs (u, v) */
  const Values columns; /* the v of the grid's columns */

  explicit SurfaceJob(const Case &c);
  batten_surface_desc desc() const {
    return {u.desc(), v.desc(), 3, points.data(), or_null(weights)};
  }
  template <class Real> Real *normals(std::vector<Real> &output) const {
    return what.normals ? &output[3 * items] : nullptr;
  }

  /* A run that calls use(surface) on what make() points to, made on or off the clock as asked. */
  template <class Make, class Use> Run run(Make make, Use use) const {
    if (what.create)
      return {[=] { use(*make()); }};
    return {[use, surface = std::shared_ptr(make())] { use(*surface); }};
  }
};

} // namespace bench

#endif
