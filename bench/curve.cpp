#include "curve.h"

namespace bench {

static Values control_points(rng &random, const CurveJob::Case &c) {
  Values points = random_values(random, c.count * static_cast<size_t>(c.dim), -1, 1);
  for (size_t i = 0; c.advancing && i < c.count; i++)
    points[i * static_cast<size_t>(c.dim)] += 3 * static_cast<double>(i);
  return points;
}

CurveJob::CurveJob(const Case &c)
    : what(c), axis(c.given ? c.given->axis : Axis(random, c.degree, c.count, c.knots)),
      points(c.given ? c.given->points : control_points(random, c)),
      weights(c.given ? c.given->weights : random_weights(random, c.count, c.rational)),
      u(rounded(c.knots == Knots::CLUSTERED && c.order != Order::EVEN
                    ? axis.by_span(parameters(random, c.n, c.order))
                    : axis.over_domain(parameters(random, c.n, c.order)),
                c.f32)),
      u_f32(converted<float>(c.f32 ? u : Values())) {
  set_output(c.n, static_cast<size_t>(c.dim), c.f32);
}

Arrays CurveJob::inputs() const {
  return {{"knots", axis.knots},
          {"degree", {static_cast<double>(what.degree)}},
          {"dim", {static_cast<double>(what.dim)}},
          {"derivative", {static_cast<double>(what.derivative)}},
          {"points", points},
          {"weights", weights},
          {"u", u}};
}

namespace {

using Case = CurveJob::Case;

const Workloads<CurveJob> workloads = {
    {"curve/random", {.variants = KERNELS | DE_BOOR}},
    {"curve/sorted", {.order = Order::SORTED, .variants = KERNELS | DE_BOOR}},
    {"curve/even", {.order = Order::EVEN}},
    {"curve/float_random", {.f32 = true, .variants = DE_BOOR}},
    {"curve/float_sorted", {.f32 = true, .order = Order::SORTED, .variants = DE_BOOR}},
    {"curve/rational_random", {.rational = true, .variants = DE_BOOR}},
    {"curve/rational_sorted", {.rational = true, .order = Order::SORTED, .variants = DE_BOOR}},
    {"curve/derivative_random", {.derivative = 1, .variants = DE_BOOR}},
    {"curve/derivative_sorted", {.derivative = 1, .order = Order::SORTED, .variants = DE_BOOR}},
    {"curve/batch_1", {.batch = 1}},
    {"curve/batch_8", {.batch = 8}},
    {"curve/batch_64", {.batch = 64}},
    {"curve/create_and_sample", {.order = Order::EVEN, .n = 100, .create = true}},
    {"large/threads", {.degree = 7, .rational = true, .n = 1 << 19, .variants = TWO_THREADS}},
    {"large/sorted_16m", {.order = Order::SORTED, .n = 1 << 24, .variants = TWO_THREADS}},
    {"large/sorted_100m", {.order = Order::SORTED, .n = 100000000, .variants = TWO_THREADS}},
};

template <class Use> Run with_curve(const CurveJob &job, Use use) {
  const auto make = [&job] {
    const batten_curve_desc desc = job.desc();
    batten_curve *curve = nullptr;
    require(batten_curve_create(&desc, &curve));
    return std::unique_ptr<batten_curve, void (*)(batten_curve *)>(curve, batten_curve_destroy);
  };
  return job.run(make, use);
}

template <auto eval, auto eval_derivative, class Real>
Run in_batches(const CurveJob &job, const Real *u, Real *out, const batten_options &options) {
  const size_t n = job.items, batch = job.what.batch ? job.what.batch : n;
  const auto dim = static_cast<size_t>(job.what.dim);
  const int order = job.what.derivative;
  if (batch == n && order == 0) /* around a short call, the loop below would show */
    return with_curve(
        job, [=](const batten_curve &curve) { require(eval(&curve, u, n, out, &options)); });
  return with_curve(job, [=](const batten_curve &curve) {
    for (size_t i = 0; i < n; i += batch) {
      const size_t size = std::min(batch, n - i);
      require(order ? eval_derivative(&curve, order, u + i, size, out + i * dim, &options)
                    : eval(&curve, u + i, size, out + i * dim, &options));
    }
  });
}

template <auto eval_curves, class Real>
Run with_plan(const CurveJob &job, Real *out, const batten_options &options) {
  return {[out, options, dim = job.what.dim, plan = job.axis.plan(job.items),
           control = converted<Real>(job.points), weights = converted<Real>(job.weights)] {
    require(
        eval_curves(plan.get(), 1, dim, control.data(), or_null(weights), out, nullptr, &options));
  }};
}

Run evaluate(CurveJob &job, const batten_options &options) {
  if (job.what.planned)
    return job.what.f32 ? with_plan<batten_plan_eval_curves_f32>(job, job.out_f32.data(), options)
                        : with_plan<batten_plan_eval_curves>(job, job.out.data(), options);
  if (job.what.f32)
    return in_batches<batten_curve_eval_f32, batten_curve_eval_derivative_f32>(
        job, job.u_f32.data(), job.out_f32.data(), options);
  return in_batches<batten_curve_eval, batten_curve_eval_derivative>(job, job.u.data(),
                                                                     job.out.data(), options);
}

Run point_by_point(CurveJob &job) {
  return with_curve(job, [&job, dim = job.what.dim](const batten_curve &curve) {
    double *out = job.out.data();
    for (const double u : job.u) {
      require(batten_curve_point(&curve, u, out));
      out += dim;
    }
  });
}

Run sample(CurveJob &job) {
  return with_curve(job, [&job](const batten_curve &curve) {
    require(batten_curve_sample(&curve, job.items, job.out.data(), &ONE_THREAD));
  });
}

bool double_points(const Case &c) { return !c.f32 && c.derivative == 0; }

const BattenContenders<CurveJob> batten(evaluate);
const Contenders<CurveJob> others = {
    {"batten_point", [](const Case &c) { return c.batch == 1 && double_points(c); },
     point_by_point},
    {"batten_sample", [](const Case &c) { return c.order == Order::EVEN && double_points(c); },
     sample},
    {"floor", [](const Case &c) { return c.batch == 0 && !c.create; },
     [](CurveJob &job) {
       return job.what.f32 ? move_only(job.u_f32, job) : move_only(job.u, job);
     }},
};

} // namespace
} // namespace bench
