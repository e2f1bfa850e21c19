#include "small_curves.h"

namespace bench {
namespace {

const Workloads<StrandJob> strand_workloads = {
    {"strands/4_points", {.count = 4}},
    {"strands/8_points", {.count = 8, .variants = TWO_THREADS}},
    {"strands/16_points", {.count = 16}},
};

Run strands(StrandJob &job, const batten_options &options) {
  return {[&job, options, plan = job.axis.plan(job.what.samples)] {
    require(batten_plan_eval_curves_f32(plan.get(), job.what.curves, job.what.dim,
                                        job.control.data(), nullptr, job.out_f32.data(), nullptr,
                                        &options));
  }};
}

const BattenContenders<StrandJob> strand_variants(strands);
const Contenders<StrandJob> strand_floor = {
    {"floor", every_case, [](StrandJob &job) { return move_only(job.control, job); }}};

struct ChannelJob : SmallCurves {
  const std::vector<float> times;

  explicit ChannelJob(const Case &c)
      : SmallCurves(c), times(converted<float>(parameters(random, c.curves, Order::RANDOM))) {}
};

const Workloads<ChannelJob> channel_workloads = {
    {"channels/scalars", {.curves = 4096, .count = 16, .samples = 1, .dim = 1}},
    {"channels/quaternions", {.curves = 4096, .count = 16, .samples = 1, .dim = 4}},
};

Run channels(ChannelJob &job, const batten_options &options) {
  const auto shared = create(batten_channels_create, batten_channels_destroy, job.axis.desc());
  return {[&job, options, shared] {
    require(batten_channels_eval_f32(shared.get(), job.items, job.what.dim, job.control.data(),
                                     nullptr, job.times.data(), job.out_f32.data(), &options));
  }};
}

/* What channels save: a curve object for each. */
Run separate_curves(ChannelJob &job) {
  std::vector<std::shared_ptr<batten_curve>> curves;
  for (size_t i = 0; i < job.items; i++) {
    const float *own = &job.control[i * job.curve_size];
    const Values points(own, own + job.curve_size);
    curves.push_back(create(batten_curve_create, batten_curve_destroy,
                            {job.axis.desc(), job.what.dim, points.data()}));
  }
  return {[&job, curves, dim = static_cast<size_t>(job.what.dim)] {
    for (size_t i = 0; i < curves.size(); i++)
      require(batten_curve_point_f32(curves[i].get(), job.times[i], &job.out_f32[i * dim]));
  }};
}

const BattenContenders<ChannelJob> channel_variants(channels);
const Contenders<ChannelJob> channel_objects = {{"batten_objects", every_case, separate_curves}};

} // namespace
} // namespace bench
