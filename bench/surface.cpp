#include "surface.h"

namespace bench {
namespace {

/* A crumpled sheet. It never folds, so that every normal is well defined. */
Values sheet(rng &random, size_t count) {
  Values points = random_values(random, 3 * count * count, -0.3, 0.3);
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < count; j++) {
      points[3 * (i * count + j)] += static_cast<double>(i);
      points[3 * (i * count + j) + 1] += static_cast<double>(j);
    }
  return points;
}

} // namespace

SurfaceJob::SurfaceJob(const Case &c)
    : what(c), u(random, c.degree, c.count), v(random, c.degree, c.count),
      points(sheet(random, c.count)),
      weights(random_weights(random, c.count * c.count, c.rational)),
      samples(rounded(
          parameters(random, c.grid ? c.grid : 2 * c.n, c.grid ? Order::EVEN : Order::RANDOM),
          c.f32)) {
  set_output(c.grid ? c.grid * c.grid : c.n, c.normals ? 6 : 3, c.f32);
}

namespace {

using Case = SurfaceJob::Case;

const Workloads<SurfaceJob> workloads = {
    {"surface/grid_normals", {.normals = true, .grid = 256, .variants = KERNELS}},
    {"surface/grid", {.grid = 256}},
    {"surface/float_grid_normals", {.f32 = true, .normals = true, .grid = 256}},
    {"surface/scattered", {.variants = KERNELS}},
    {"surface/scattered_normals", {.normals = true}},
    {"surface/float_scattered", {.f32 = true}},
    {"surface/cloth",
     {.count = 32, .rational = false, .normals = true, .grid = 128, .moving = true}},
    {"surface/float_cloth",
     {.count = 32, .rational = false, .f32 = true, .normals = true, .grid = 128, .moving = true}},
};

template <auto eval, auto eval_grid, class Real>
Run with_surface(const SurfaceJob &job, std::vector<Real> &out, const batten_options &options) {
  const auto surface = create(batten_surface_create, batten_surface_destroy, job.desc());
  return {[&job, surface, options, points = out.data(), normals = job.normals(out),
           at = converted<Real>(job.samples)] {
    const size_t side = job.what.grid;
    if (job.what.moving)
      require(batten_surface_set_points(surface.get(), 0, job.u.count * job.v.count,
                                        job.points.data(), or_null(job.weights)));
    require(
        side ? eval_grid(surface.get(), at.data(), side, at.data(), side, points, normals, &options)
             : eval(surface.get(), at.data(), job.items, points, normals, &options));
  }};
}

Run evaluate(SurfaceJob &job, const batten_options &options) {
  if (job.what.f32)
    return with_surface<batten_surface_eval_f32, batten_surface_eval_grid_f32>(job, job.out_f32,
                                                                               options);
  return with_surface<batten_surface_eval, batten_surface_eval_grid>(job, job.out, options);
}

template <auto eval_grid, class Real>
Run with_plans(const SurfaceJob &job, std::vector<Real> &out) {
  return {[u = job.u.plan(job.what.grid), v = job.v.plan(job.what.grid),
           control = converted<Real>(job.points), weights = converted<Real>(job.weights),
           points = out.data(), normals = job.normals(out)] {
    require(eval_grid(u.get(), v.get(), 3, control.data(), or_null(weights), points, normals,
                      &ONE_THREAD));
  }};
}

Run planned(SurfaceJob &job) {
  return job.what.f32 ? with_plans<batten_plan_eval_grid_f32>(job, job.out_f32)
                      : with_plans<batten_plan_eval_grid>(job, job.out);
}

bool is_grid(const Case &c) { return c.grid > 0; }

const BattenContenders<SurfaceJob> batten(evaluate);
const Contenders<SurfaceJob> others = {
    {"batten_plan", is_grid, planned},
    {"floor", is_grid, [](SurfaceJob &job) { return move_only(job.points, job); }},
};

} // namespace
} // namespace bench
