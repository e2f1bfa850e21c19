/* Interpolation, and sampling by distance. */
#include "data.h"
#include <numeric>

namespace bench {
namespace {

/* A cubic through a random walk in 3-D. The output holds the curve at a few probes. */
struct InterpolationJob : Job {
  struct Case {
    size_t n;
  };

  rng random = {7};
  Values u, points, probes;

  explicit InterpolationJob(const Case &c)
      : u(random_values(random, c.n, 0.2, 1.8)), points(random_values(random, 3 * c.n, -1, 1)) {
    std::partial_sum(u.begin(), u.end(), u.begin());
    probes = random_values(random, 100, u.front(), u.back());
    set_output(probes.size(), 3, false);
    items = c.n;
  }
  Arrays inputs() const override { return {{"u", u}, {"points", points}, {"probes", probes}}; }

  std::shared_ptr<batten_curve> interpolate() const {
    const batten_data data = {u.size(), 3, points.data(), u.data()};
    batten_curve *curve = nullptr;
    require(batten_curve_interpolate(&data, nullptr, &curve));
    return {curve, batten_curve_destroy};
  }
};

const Workloads<InterpolationJob> interpolations = {{"interpolate/100k", {100000}},
                                                    {"large/interpolate_1m", {1000000}}};

const Contenders<InterpolationJob> interpolators = {
    {"batten", every_case, [](InterpolationJob &job) {
       return Run{[&job] { job.interpolate(); },
                  [&job] {
                    require(batten_curve_eval(job.interpolate().get(), job.probes.data(),
                                              job.probes.size(), job.out.data(), nullptr));
                  }};
     }}};

/* The curve of the curve benchmarks. Its floor is plain evaluation, at as many parameters. */
struct DistanceJob : Job {
  struct Case {
    Order order;
  };

  rng random = {1};
  const Axis axis = {random, 3, 64};
  const Values points = random_values(random, 3 * axis.count, -1, 1), u;
  const std::shared_ptr<batten_curve> curve =
      create(batten_curve_create, batten_curve_destroy, {axis.desc(), 3, points.data()});

  explicit DistanceJob(const Case &c) : u(parameters(random, 16384, c.order)) {
    set_output(u.size(), 3, false);
  }
};

const Workloads<DistanceJob> samplings = {{"distance/random", {Order::RANDOM}},
                                          {"distance/sorted", {Order::SORTED}}};

Run by_distance(DistanceJob &job) {
  batten_ruler *made = nullptr;
  require(batten_ruler_create(job.curve.get(), 0, &made));
  const std::shared_ptr<batten_ruler> ruler(made, batten_ruler_destroy);
  Values distances = job.u;
  for (double &distance : distances)
    distance *= batten_ruler_length(made);
  return {[&job, ruler, distances] {
    require(
        batten_ruler_eval(ruler.get(), distances.data(), job.items, job.out.data(), &ONE_THREAD));
  }};
}

const Contenders<DistanceJob> samplers = {
    {"batten", every_case, by_distance},
    {"floor", every_case, [](DistanceJob &job) {
       return Run{[&job] {
         require(batten_curve_eval(job.curve.get(), job.u.data(), job.items, job.out.data(),
                                   &ONE_THREAD));
       }};
     }}};

} // namespace
} // namespace bench
