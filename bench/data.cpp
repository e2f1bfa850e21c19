#include "data.h"
#include <algorithm>
#include <cmath>

namespace bench {

Values random_values(rng &random, size_t n, double low, double high) {
  Values values(n);
  for (double &value : values)
    value = random_between(&random, low, high);
  return values;
}

Values parameters(rng &random, size_t n, Order order) {
  Values u = random_values(random, n, 0, 1);
  if (order == Order::SORTED) { /* the gaps between sorted uniform values are exponential */
    double sum = 0;
    for (double &value : u)
      value = sum -= std::log1p(-value);
    for (double &value : u)
      value /= sum + 1;
  }
  if (order == Order::EVEN)
    for (size_t i = 0; i < n; i++)
      u[i] = batten_sample_parameter(0, 1, n, i);
  return u;
}

Values random_weights(rng &random, size_t n, bool rational) {
  return random_values(random, rational ? n : 0, 0.5, 2);
}

Values homogeneous(const Values &points, const Values &weights) {
  const size_t dim = points.size() / weights.size();
  Values result;
  for (size_t i = 0; i < weights.size(); i++) {
    for (size_t k = 0; k < dim; k++)
      result.push_back(points[i * dim + k] * weights[i]);
    result.push_back(weights[i]);
  }
  return result;
}

Values rounded(Values values, bool f32) {
  for (double &value : values)
    value = f32 ? static_cast<float>(value) : value;
  return values;
}

Values Axis::over_domain(Values u) const {
  for (double &value : u)
    value = std::lerp(knots[static_cast<size_t>(degree)], knots[count], value);
  return u;
}

Values Axis::by_span(Values u) const {
  const auto first = static_cast<size_t>(degree);
  for (double &value : u) {
    const double place = value * static_cast<double>(count - first);
    const size_t span = std::min(static_cast<size_t>(place), count - first - 1);
    value =
        std::lerp(knots[first + span], knots[first + span + 1], place - static_cast<double>(span));
  }
  return u;
}

Axis::Axis(rng &random, int degree, size_t count, Knots style) : degree(degree), count(count) {
  knots.assign(static_cast<size_t>(degree) + 1, 0);
  while (knots.size() <= count)
    knots.push_back(knots.back() + (style == Knots::EVEN ? 1
                                    : style == Knots::UNEVEN
                                        ? random_between(&random, 0.2, 1.8)
                                        : std::pow(10, random_between(&random, -8, 0))));
  const double length = knots.back();
  for (double &knot : knots)
    knot /= length;
  knots.insert(knots.end(), static_cast<size_t>(degree), 1);
}

} // namespace bench
