/* The sparse basis. The output holds all the values, then each parameter's first index. */
#include "data.h"
#include <algorithm>

namespace bench {
namespace {

struct BasisJob : Job {
  struct Case {
    int degree = 3;
    size_t count = 64;
    Order order = Order::RANDOM;
    size_t n = 16384;
    unsigned variants = 0;
  };

  rng random = {3};
  const Axis axis;
  const Values u;
  std::vector<uint32_t> first;

  explicit BasisJob(const Case &c)
      : axis(random, c.degree, c.count), u(parameters(random, c.n, c.order)), first(c.n) {
    set_output(c.n, static_cast<size_t>(c.degree) + 2, false);
  }
  Arrays inputs() const override {
    return {{"knots", axis.knots}, {"degree", {static_cast<double>(axis.degree)}}, {"u", u}};
  }
};

const Workloads<BasisJob> workloads = {
    {"basis/random", {.variants = KERNELS}},
    {"basis/sorted", {.order = Order::SORTED}},
};

Run evaluate(BasisJob &job, const batten_options &options) {
  const auto basis = create(batten_basis_create, batten_basis_destroy, {job.axis.desc()});
  return {[&job, basis, options] {
            require(batten_basis_eval(basis.get(), 0, job.u.data(), job.items, job.first.data(),
                                      job.out.data(), &options));
          },
          [&job] { std::copy_backward(job.first.begin(), job.first.end(), job.out.end()); }};
}

const BattenContenders<BasisJob> batten(evaluate);

} // namespace
} // namespace bench
