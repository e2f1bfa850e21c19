/* Seeded inputs, the same for every contender and every run. */
#ifndef BENCH_DATA_H
#define BENCH_DATA_H

#include "harness.h"
#include "support/random.h"

namespace bench {

enum class Order { RANDOM, SORTED, EVEN };

/* How far the spans differ in length: by a factor of nine, not at all, or over eight decades. */
enum class Knots { UNEVEN, EVEN, CLUSTERED };

Values random_values(rng &random, size_t n, double low, double high);

/* n parameters in [0, 1]. */
Values parameters(rng &random, size_t n, Order order);

/* Weights between 1/2 and 2, or none. */
Values random_weights(rng &random, size_t n, bool rational);

/* The points multiplied by their weights, each followed by its weight. */
Values homogeneous(const Values &points, const Values &weights);

template <class Real> std::vector<Real> converted(const Values &values) {
  return {values.begin(), values.end()};
}

/* As a call in floats would see them, if `f32`. */
Values rounded(Values values, bool f32);

template <class Real> const Real *or_null(const std::vector<Real> &values) {
  return values.empty() ? nullptr : values.data();
}

struct Axis {
  int degree;
  size_t count;
  Values knots;

  /* Clamped knots on [0, 1]. */
  Axis(rng &random, int degree, size_t count, Knots style = Knots::UNEVEN);
  Axis(int degree, Values all_knots)
      : degree(degree), count(all_knots.size() - static_cast<size_t>(degree) - 1),
        knots(std::move(all_knots)) {}

  /* Moves parameters in [0, 1] to the domain. */
  Values over_domain(Values u) const;

  /* Moves parameters in [0, 1] so that each span gets as many, however short it is. */
  Values by_span(Values u) const;
  batten_axis desc() const { return {degree, count, knots.data(), knots.size()}; }
  std::shared_ptr<batten_plan> plan(size_t samples) const {
    return create(batten_plan_create, batten_plan_destroy, {desc(), samples});
  }
};

/* Splines in three dimensions that a job takes in place of seeded ones. */
struct GivenCurve {
  std::string name;
  Axis axis;
  Values points, weights; /* no weights: not rational */

  batten_curve_desc desc() const { return {axis.desc(), 3, points.data(), or_null(weights)}; }
};

struct GivenSurface {
  std::string name;
  Axis u, v;
  Values points, weights;

  batten_surface_desc desc() const {
    return {u.desc(), v.desc(), 3, points.data(), or_null(weights)};
  }
};

} // namespace bench

#endif
