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
    : what(c), u(c.given ? c.given->u : Axis(random, c.degree, c.count)),
      v(c.given ? c.given->v : Axis(random, c.degree, c.count)),
      points(c.given ? c.given->points : sheet(random, c.count)),
      weights(c.given ? c.given->weights : random_weights(random, c.count * c.count, c.rational)),
      samples(rounded(c.grid ? u.over_domain(parameters(random, c.grid, Order::EVEN))
                             : parameters(random, 2 * c.n, Order::RANDOM),
                      c.f32)),
      columns(rounded(v.over_domain(parameters(random, c.grid, Order::EVEN)), c.f32)) {
  set_output(c.grid ? c.grid * c.grid : c.n, c.normals ? 6 : 3, c.f32);
}

namespace {

using Case = SurfaceJob::Case;

const Workloads<SurfaceJob> workloads = {
    {"surface/grid_normals", {.normals = true, .grid = 256, .variants = KERNELS}},
    {"surface/grid", {.grid = 256}},
    {"surface/float_grid_normals", {.f32 = true, .normals = true, .grid = 256}},
    {"surface/float_grid", {.f32 = true, .grid = 256}},
    {"surface/scattered", {.variants = KERNELS}},
    {"surface/scattered_normals", {.normals = true}},
    {"surface/float_scattered", {.f32 = true}},
    {"surface/float_scattered_normals", {.f32 = true, .normals = true}},
    {"surface/cloth",
     {.count = 32, .rational = false, .normals = true, .grid = 128, .moving = true}},
    {"surface/float_cloth",
     {.count = 32, .rational = false, .f32 = true, .normals = true, .grid = 128, .moving = true}},
};

template <auto eval, auto eval_grid, class Real>
Run with_surface(const SurfaceJob &job, std::vector<Real> &out, const batten_options &options) {
  const auto make = [desc = job.desc()] {
    batten_surface *surface = nullptr;
    require(batten_surface_create(&desc, &surface));
    return std::unique_ptr<batten_surface, void (*)(batten_surface *)>(surface,
                                                                       batten_surface_destroy);
  };
  return job.run(make, [&job, options, points = out.data(), normals = job.normals(out),
                        at = converted<Real>(job.samples),
                        v = converted<Real>(job.columns)](batten_surface &surface) {
    const size_t side = job.what.grid;
    if (job.what.moving)
      require(batten_surface_set_points(&surface, 0, job.u.count * job.v.count, job.points.data(),
                                        or_null(job.weights)));
    require(side ? eval_grid(&surface, at.data(), side, v.data(), side, points, normals, &options)
                 : eval(&surface, at.data(), job.items, points, normals, &options));
  });
}

Run evaluate(SurfaceJob &job, const batten_options &options) {
  if (job.what.f32)
    return with_surface<batten_surface_eval_f32, batten_surface_eval_grid_f32>(job, job.out_f32,
                                                                               options);
  return with_surface<batten_surface_eval, batten_surface_eval_grid>(job, job.out, options);
}

template <auto eval_grid, class Real>
Run with_plans(const SurfaceJob &job, std::vector<Real> &out, const batten_options &options) {
  return {[u = job.u.plan(job.what.grid), v = job.v.plan(job.what.grid),
           control = converted<Real>(job.points), weights = converted<Real>(job.weights),
           points = out.data(), normals = job.normals(out), options] {
    require(eval_grid(u.get(), v.get(), 3, control.data(), or_null(weights), points, normals,
                      &options));
  }};
}

constexpr batten_options ALL_IN_FLOATS = {.threads = 1, .method = BATTEN_METHOD_FLOATS};

template <const batten_options &OPTIONS> Run planned(SurfaceJob &job) {
  return job.what.f32 ? with_plans<batten_plan_eval_grid_f32>(job, job.out_f32, OPTIONS)
                      : with_plans<batten_plan_eval_grid>(job, job.out, OPTIONS);
}

bool is_grid(const Case &c) { return c.grid > 0; }

/* Elsewhere, BATTEN_METHOD_FLOATS is the default method. */
bool gains_from_floats(const Case &c) { return c.f32 && (c.normals || !c.grid); }

const BattenContenders<SurfaceJob> batten(evaluate);
const Contenders<SurfaceJob> others = {
    {"batten_plan", is_grid, planned<ONE_THREAD>},
    {"batten_floats", gains_from_floats,
     [](SurfaceJob &job) { return evaluate(job, ALL_IN_FLOATS); }},
    {"batten_plan_floats", [](const Case &c) { return is_grid(c) && gains_from_floats(c); },
     planned<ALL_IN_FLOATS>},
    {"floor", is_grid, [](SurfaceJob &job) { return move_only(job.points, job); }},
};

} // namespace
} // namespace bench
