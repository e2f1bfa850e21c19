/* Moving control points, against creating the spline anew. Times are for each point moved. */
#include "data.h"
#include <algorithm>

namespace bench {
namespace {

constexpr size_t CHECKED_SIDE = 128; /* its square is the number of samples compared */

struct MoveJob : Job {
  struct Case {
    bool surface = false;
    size_t count = 0; /* control points, each way for a surface */
    size_t moved = 0; /* from the middle */
  };

  const Case what;
  rng random = {5};
  const Axis axis;
  const Values before;
  const size_t first;
  Values after;

  explicit MoveJob(const Case &c)
      : what(c), axis(random, 3, c.count),
        before(random_values(random, 3 * c.count * (c.surface ? c.count : 1), -1, 1)),
        first((before.size() / 3 - c.moved) / 2), after(before) {
    std::ranges::copy(random_values(random, 3 * c.moved, -1, 1), &after[3 * first]);
    set_output(CHECKED_SIDE * CHECKED_SIDE, 3, false);
    items = c.moved;
  }
};

const Workloads<MoveJob> workloads = {
    {"set_points/curve_all_64", {.count = 64, .moved = 64}},
    {"set_points/curve_1_of_64", {.count = 64, .moved = 1}},
    {"set_points/curve_1_of_4096", {.count = 4096, .moved = 1}},
    {"set_points/surface_all_16x16", {.surface = true, .count = 16, .moved = 256}},
    {"set_points/surface_1_of_63x63", {.surface = true, .count = 63, .moved = 1}},
};

template <class Make, class Set, class Sample>
Run move(MoveJob &job, bool anew, Make make, Set set, Sample sample) {
  const auto spline = std::make_shared<decltype(make(job.before))>(make(job.before));
  const auto collect = [spline, sample] { require(sample(spline->get())); };
  if (anew)
    return {[&job, spline, make] { *spline = make(job.after); }, collect};
  return {[&job, spline, set] {
            require(set(spline->get(), job.first, job.items, &job.after[3 * job.first], nullptr));
          },
          collect};
}

template <bool ANEW> Run prepare(MoveJob &job) {
  const batten_axis axis = job.axis.desc();
  double *out = job.out.data();
  if (job.what.surface)
    return move(
        job, ANEW,
        [axis](const Values &points) {
          return create(batten_surface_create, batten_surface_destroy,
                        {axis, axis, 3, points.data()});
        },
        batten_surface_set_points,
        [out](const batten_surface *surface) {
          return batten_surface_sample(surface, CHECKED_SIDE, CHECKED_SIDE, out, nullptr,
                                       &ONE_THREAD);
        });
  return move(
      job, ANEW,
      [axis](const Values &points) {
        return create(batten_curve_create, batten_curve_destroy, {axis, 3, points.data()});
      },
      batten_curve_set_points,
      [out](const batten_curve *curve) {
        return batten_curve_sample(curve, CHECKED_SIDE * CHECKED_SIDE, out, &ONE_THREAD);
      });
}

const Contenders<MoveJob> contenders = {{"batten", every_case, prepare<false>},
                                        {"batten_create", every_case, prepare<true>}};

} // namespace
} // namespace bench
