#include "subdivision.h"
#include <algorithm>
#include <cmath>

namespace bench {
namespace {

constexpr uint32_t AROUND = 24, ALONG = 21;

std::shared_ptr<batten_subdivision> subdivision_of(const SubdivisionJob &job) {
  const batten_cage cage = job.cage();
  batten_subdivision *made = nullptr;
  require(batten_subdivision_create(&cage, &job.what.options, &made));
  return {made, batten_subdivision_destroy};
}

} // namespace

/* A bumpy tube of about 500 faces. One quad in 16 is cut in two, so that about a quarter of the
 * vertices or faces are irregular, as in a modelled cage. */
SubdivisionJob::SubdivisionJob(const Case &c) : what(c) {
  rng random = {10};
  for (uint32_t i = 0; i < AROUND * ALONG; i++) {
    const uint32_t ring = i / AROUND, next = ring * AROUND + (i + 1) % AROUND;
    const double angle = 2 * M_PI * i / AROUND, radius = random_between(&random, 3, 4);
    control.insert(control.end(),
                   {static_cast<float>(radius * std::cos(angle)),
                    static_cast<float>(radius * std::sin(angle)), static_cast<float>(ring)});
    if (ring + 1 == ALONG)
      continue;
    if (c.options.scheme == BATTEN_SCHEME_LOOP || random_below(&random, 16) == 0) {
      sizes.insert(sizes.end(), {3, 3});
      if (random_below(&random, 8))
        corners.insert(corners.end(), {i, next, next + AROUND, i, next + AROUND, i + AROUND});
      else
        corners.insert(corners.end(), {i, next, i + AROUND, next, next + AROUND, i + AROUND});
    } else {
      sizes.push_back(4);
      corners.insert(corners.end(), {i, next, next + AROUND, i + AROUND});
    }
  }
  set_output(batten_subdivision_describe(subdivision_of(*this).get()).vertex_count, 3, true);
}

void SubdivisionJob::collect(const float *points) {
  for (size_t i = 0; i < 3 * items; i++)
    out_f32[i % 3 * items + i / 3] = points[i];
  for (size_t c = 0; c < 3; c++)
    std::sort(&out_f32[c * items], &out_f32[c * items] + items);
}

namespace {

const Workloads<SubdivisionJob> workloads = {
    {"subdivision/catmull_clark", {{.levels = 3}, KERNELS | TWO_THREADS}},
    {"subdivision/loop", {{.scheme = BATTEN_SCHEME_LOOP, .levels = 3}}},
    {"subdivision/limit_normals", {{.levels = 3, .limit = true, .normals = true}}}};

Run refine(SubdivisionJob &job, const batten_options &options) {
  const auto subdivision = subdivision_of(job);
  const auto scratch = std::make_shared<std::vector<char>>(
      batten_subdivision_describe(subdivision.get()).scratch_size);
  const auto points = std::make_shared<std::vector<float>>(6 * job.items);
  return {[=, &job] {
            require(batten_subdivision_eval_f32(
                subdivision.get(), 3, job.control.data(), scratch->data(), points->data(),
                job.what.options.normals ? &(*points)[3 * job.items] : nullptr, &options));
          },
          [=, &job] { job.collect(points->data()); }};
}

const BattenContenders<SubdivisionJob> batten(refine);

} // namespace
} // namespace bench
