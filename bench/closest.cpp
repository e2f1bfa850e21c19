#include "closest.h"

namespace bench {

/* Queries lie a little off shapes that do not fold, away from their ends. On a tangled curve Open
 * CASCADE misses some closest points, and could not be checked against Batten. */
ClosestJob::ClosestJob(const Case &c)
    : what(c), curve({.n = 1, .advancing = true}), surface({.n = 1}) {
  const size_t n = c.on_surface ? 64 : 256;
  set_output(n, 1, false);
  rng random = {8};
  const Values u = random_values(random, 2 * n, 0.15, 0.85);
  queries.resize(3 * n);
  if (c.on_surface)
    require(batten_surface_eval(
        create(batten_surface_create, batten_surface_destroy, surface.desc()).get(), u.data(), n,
        queries.data(), nullptr, nullptr));
  else
    require(batten_curve_eval(create(batten_curve_create, batten_curve_destroy, curve.desc()).get(),
                              u.data(), n, queries.data(), nullptr));
  for (double &coordinate : queries)
    coordinate += random_between(&random, -0.01, 0.01);
}

namespace {

const Workloads<ClosestJob> workloads = {{"closest/curve", {false}}, {"closest/surface", {true}}};

Run project(ClosestJob &job) {
  const auto curve = create(batten_curve_create, batten_curve_destroy, job.curve.desc());
  const auto surface = create(batten_surface_create, batten_surface_destroy, job.surface.desc());
  batten_projector *made = nullptr;
  require(job.what.on_surface ? batten_projector_create_surface(surface.get(), 0, &made)
                              : batten_projector_create_curve(curve.get(), 0, &made));
  const std::shared_ptr<batten_projector> projector(made, batten_projector_destroy);
  return {[&job, curve, surface, projector, found = std::make_shared<Values>(2 * job.items)] {
    require(batten_projector_closest(projector.get(), job.queries.data(), job.items, found->data(),
                                     job.out.data(), &ONE_THREAD));
  }};
}

const Contenders<ClosestJob> batten = {{"batten", every_case, project}};

} // namespace
} // namespace bench
