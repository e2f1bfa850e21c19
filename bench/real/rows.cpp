#include "real/rows.h"
#include <algorithm>
#include <cmath>

namespace bench {

std::vector<Row> &rows() {
  static std::vector<Row> all;
  return all;
}

bool all_agree(const Values &peer, const Values &batten) {
  constexpr double TOLERANCE = 1e-9; /* of the largest value; peers lose digits on short spans */
  double largest = 0;
  for (const double value : batten)
    largest = std::max(largest, std::abs(value));
  return std::ranges::equal(
      peer, batten, [=](double a, double b) { return std::abs(a - b) <= TOLERANCE * largest; });
}

static std::string form_of(const Axis &axis) {
  return std::string("p").append(std::to_string(axis.degree)) + "n" + std::to_string(axis.count);
}

std::string form_of(const GivenCurve &curve) {
  return form_of(curve.axis) + (curve.weights.empty() ? "" : " rational");
}

std::string form_of(const GivenSurface &surface) {
  return form_of(surface.u) + " " + form_of(surface.v) +
         (surface.weights.empty() ? "" : " rational");
}

} // namespace bench
