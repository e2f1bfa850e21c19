#include "data.h"
#include <algorithm>

namespace bench {

Values random_values(rng &random, size_t n, double low, double high) {
  Values values(n);
  for (double &value : values)
    value = random_between(&random, low, high);
  return values;
}

Values parameters(rng &random, size_t n, Order order) {
  Values u = random_values(random, n, 0, 1);
  if (order == Order::SORTED)
    std::sort(u.begin(), u.end());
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

Axis::Axis(rng &random, int degree, size_t count) : degree(degree), count(count) {
  knots.assign(static_cast<size_t>(degree) + 1, 0);
  while (knots.size() <= count)
    knots.push_back(knots.back() + random_between(&random, 0.2, 1.8));
  const double length = knots.back();
  for (double &knot : knots)
    knot /= length;
  knots.insert(knots.end(), static_cast<size_t>(degree), 1);
}

} // namespace bench
