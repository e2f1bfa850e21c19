/* y for x on cubic Bézier easing and animation curves, against the loop that browsers and engines
 * write: Newton's method, with bisection behind it. The loop stops at the accuracy in y
 * that Batten has on a smooth curve. */
#include "data.h"
#include <algorithm>
#include <cmath>

namespace bench {
namespace {

constexpr double ACCURACY = 1e-14, ACCURACY_F32 = 1e-6;
constexpr size_t TIMES = 16384, KEYS = 32;

/* The two handles of each piece, on the unit square: x1, y1, x2, y2. */
using Handles = Values;

struct EasingJob : Job {
  struct Case {
    Handles handles; /* none: an animation curve with random keys and handles */
    Order order;
    bool f32;
    size_t table_bytes = 0;
    bool with_creation = false;
    unsigned variants = KERNELS;
  };

  const Case what;
  rng random = {9};
  Values points = {0, 0}; /* of a chain of cubics, from x = 0 to 1 */
  Values x;

  explicit EasingJob(const Case &c) : what(c) {
    const size_t pieces = c.handles.empty() ? KEYS : 1;
    for (size_t i = 1; i <= pieces; i++) {
      const Handles handles = pieces > 1 ? random_values(random, 4, 0, 1) : c.handles;
      const double early = i < pieces ? random_between(&random, 0, 0.8) : 0;
      const double from[] = {points[points.size() - 2], points.back()};
      const double to[] = {(static_cast<double>(i) - early) / static_cast<double>(pieces),
                           pieces > 1 ? random_between(&random, 0, 1) : 1};
      for (size_t k = 0; k < 4; k++)
        points.push_back(std::lerp(from[k % 2], to[k % 2], handles[k]));
      points.insert(points.end(), to, to + 2);
    }
    x = rounded(parameters(random, TIMES, c.order), c.f32);
    set_output(TIMES, 1, c.f32);
  }

  double accuracy() const { return what.f32 ? ACCURACY_F32 : ACCURACY; }

  std::shared_ptr<batten_easing> easing() const {
    const size_t count = points.size() / 2;
    Values knots = {0};
    for (size_t i = 0; i < count + 2; i++)
      knots.push_back(std::floor(static_cast<double>(i) / 3));
    knots.push_back(knots.back());
    const auto curve = create(batten_curve_create, batten_curve_destroy,
                              {{3, count, knots.data(), knots.size()}, 2, points.data()});
    batten_easing *made = nullptr;
    require(batten_easing_create(curve.get(), what.table_bytes, &made));
    return {made, batten_easing_destroy};
  }
};

const bool workloads = [] {
  const std::pair<std::string, Handles> curves[] = {{"ease", {0.25, 0.1, 0.25, 1}},
                                                    {"ease_in_out", {0.42, 0, 0.58, 1}},
                                                    {"ease_out", {0, 0, 0.58, 1}},
                                                    {"vertical", {1, 0, 0, 1}},
                                                    {"keyframes", {}}};
  for (const auto &[name, handles] : curves)
    for (const Order order : {Order::RANDOM, Order::SORTED})
      for (const bool f32 : {false, true})
        Workloads<EasingJob>::add("y_for_x/" + name +
                                      (order == Order::RANDOM ? "_random" : "_sorted") +
                                      (f32 ? "_f32" : ""),
                                  {handles, order, f32});
  Workloads<EasingJob>::add("y_for_x/keyframes_without_table", {{}, Order::RANDOM, false, 1});
  Workloads<EasingJob>::add("y_for_x/ease_with_creation",
                            {curves[0].second, Order::RANDOM, false, 0, true});
  return true;
}();

Run by_easing(EasingJob &job, const batten_options &options) {
  return {[&job, options, easing = job.easing(), x = converted<float>(job.x)]() mutable {
    if (job.what.with_creation)
      easing = job.easing();
    require(
        job.what.f32
            ? batten_easing_eval_f32(easing.get(), x.data(), TIMES, job.out_f32.data(), &options)
            : batten_easing_eval(easing.get(), job.x.data(), TIMES, job.out.data(), &options));
  }};
}

const BattenContenders<EasingJob> batten(by_easing);

/* One piece in the power basis, worked out beforehand. */
template <class Real> struct Cubic {
  Real x[4], y[4];
  Real inverse_width, t_accuracy;

  Cubic(const double *points, double accuracy) {
    double speed = 0;
    for (size_t c = 0; c < 2; c++) {
      const double p[] = {points[c], points[2 + c], points[4 + c], points[6 + c]};
      const double powers[] = {p[0], 3 * (p[1] - p[0]), 3 * (p[2] - 2 * p[1] + p[0]),
                               p[3] - 3 * p[2] + 3 * p[1] - p[0]};
      std::copy(powers, powers + 4, c == 0 ? x : y);
      speed = 3 * std::max({std::abs(p[1] - p[0]), std::abs(p[2] - p[1]), std::abs(p[3] - p[2])});
    }
    inverse_width = static_cast<Real>(1 / (points[6] - points[0]));
    t_accuracy = static_cast<Real>(accuracy / speed);
  }

  Real x_from_start(Real t) const { return ((x[3] * t + x[2]) * t + x[1]) * t; }

  Real solve(Real target) const {
    constexpr int NEWTON_STEPS = 8;
    Real t = target * inverse_width;
    for (int i = 0; i < NEWTON_STEPS; i++) {
      const Real error = x_from_start(t) - target;
      const Real slope = (3 * x[3] * t + 2 * x[2]) * t + x[1];
      if (std::abs(error) <= t_accuracy * slope)
        return t;
      t -= error / slope;
    }
    Real low = 0, width = 1;
    while (width > t_accuracy) {
      width /= 2;
      low += x_from_start(low + width) <= target ? width : 0;
    }
    return low;
  }

  Real y_for(Real at) const {
    const Real t = solve(at - x[0]);
    return ((y[3] * t + y[2]) * t + y[1]) * t + y[0];
  }
};

template <class Real> Run by_newton(EasingJob &job, Real *y) {
  std::vector<Cubic<Real>> pieces;
  std::vector<Real> breaks;
  for (size_t at = 0; at + 2 < job.points.size(); at += 6) {
    pieces.emplace_back(&job.points[at], job.accuracy());
    breaks.push_back(pieces.back().x[0]);
  }
  return {[y, pieces, breaks, x = converted<Real>(job.x)] {
    if (pieces.size() == 1) {
      const Cubic<Real> only = pieces[0];
      for (size_t i = 0; i < TIMES; i++)
        y[i] = only.y_for(x[i]);
      return;
    }
    for (size_t i = 0; i < TIMES; i++) {
      size_t piece = 0;
      for (size_t half = KEYS / 2; half > 0; half /= 2)
        piece += breaks[piece + half] <= x[i] ? half : 0;
      y[i] = pieces[piece].y_for(x[i]);
    }
  }};
}

const Contenders<EasingJob> peers = {{"newton", every_case, [](EasingJob &job) {
                                        return job.what.f32 ? by_newton(job, job.out_f32.data())
                                                            : by_newton(job, job.out.data());
                                      }}};

} // namespace
} // namespace bench
