/* The family of benchmarks that evaluate one curve. */
#ifndef BENCH_CURVE_H
#define BENCH_CURVE_H

#include "data.h"

namespace bench {

struct CurveJob : Job {
  struct Case {
    int degree = 3, dim = 3;
    size_t count = 64;
    Knots knots = Knots::UNEVEN;
    bool rational = false, f32 = false;
    int derivative = 0;
    Order order = Order::RANDOM;
    size_t n = 16384;
    /* Calls that take many parameters get this many each; 0: all at once. */
    size_t batch = 0;
    bool advancing = false; /* the control points move on along x, so the curve is no tangle */
    bool create = false;    /* every run creates and destroys the curve too */
    bool planned = false;   /* Batten goes through a plan, which is made off the clock */
    unsigned variants = 0;
    const GivenCurve *given = nullptr; /* in place of a seeded one; the fields above describe it */
  };

  const Case what;
  rng random = {1};
  const Axis axis;
  const Values points, weights, u;
  const std::vector<float> u_f32;

  explicit CurveJob(const Case &c);
  Arrays inputs() const override;
  batten_curve_desc desc() const {
    return {axis.desc(), what.dim, points.data(), or_null(weights)};
  }

  /* A run that calls use(curve) on what make() points to, made on or off the clock as asked. */
  template <class Make, class Use> Run run(Make make, Use use) const {
    if (what.create)
      return {[=] { use(*make()); }};
    return {[use, curve = std::shared_ptr(make())] { use(*curve); }};
  }
};

} // namespace bench

#endif
