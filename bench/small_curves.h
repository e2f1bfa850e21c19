/* Many small curves on shared knots, in floats: strands through a plan, and animation channels. */
#ifndef BENCH_SMALL_CURVES_H
#define BENCH_SMALL_CURVES_H

#include "data.h"

namespace bench {

struct SmallCurves : Job {
  struct Case {
    size_t curves = 100000, count = 8, samples = 16;
    int degree = 3, dim = 3;
    unsigned variants = 0;
  };

  const Case what;
  rng random = {4};
  const Axis axis;
  const size_t curve_size; /* values in a curve's control points */
  const std::vector<float> control;

  explicit SmallCurves(const Case &c)
      : what(c), axis(random, c.degree, c.count), curve_size(c.count * static_cast<size_t>(c.dim)),
        control(converted<float>(random_values(random, c.curves * curve_size, -1, 1))) {
    set_output(c.curves * c.samples, static_cast<size_t>(c.dim), true);
  }
};

struct StrandJob : SmallCurves {
  explicit StrandJob(const Case &c) : SmallCurves(c) { frames = c.curves >= Case{}.curves; }
};

} // namespace bench

#endif
