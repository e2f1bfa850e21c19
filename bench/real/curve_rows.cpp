#include "curve.h"
#include "real/rows.h"

namespace bench {
namespace {

template <bool CREATE> std::vector<Contest> sorted_points(const Splines &splines) {
  std::vector<Contest> contests;
  for (const GivenCurve &curve : splines.curves)
    contests.push_back(contest<CurveJob>(curve, {.degree = curve.axis.degree,
                                                 .count = curve.axis.count,
                                                 .rational = !curve.weights.empty(),
                                                 .order = Order::SORTED,
                                                 .n = 64,
                                                 .create = CREATE,
                                                 .given = &curve}));
  return contests;
}

const Rows added = {{"curves", sorted_points<false>}, {"curves_create", sorted_points<true>}};

} // namespace
} // namespace bench
