/* The workloads "matrix/...": every degree with every form, and one sweep for each other factor. */
#include "curve.h"
#include "small_curves.h"
#include "surface.h"

namespace bench {
namespace {

using Curves = Workloads<CurveJob>;
using Surfaces = Workloads<SurfaceJob>;
using std::to_string;

constexpr int DEGREES[] = {1, 2, 3, 5, 7, 11};
constexpr unsigned ALL = KERNELS | DE_BOOR | TWO_THREADS, NO_METHOD = KERNELS | TWO_THREADS;
constexpr std::pair<const char *, Order> ORDERS[] = {
    {"_random", Order::RANDOM}, {"_sorted", Order::SORTED}, {"_even", Order::EVEN}};
constexpr std::pair<const char *, Knots> KNOTS[] = {
    {"_uneven", Knots::UNEVEN}, {"_uniform", Knots::EVEN}, {"_clustered", Knots::CLUSTERED}};

std::string form(int degree, bool rational, bool f32) {
  return std::string("p").append(to_string(degree)) + (rational ? "_rational" : "") +
         (f32 ? "_float" : "");
}

std::string cell(const char *group, const std::string &name, const char *factor, int value,
                 const char *ending) {
  return std::string("matrix/") + group + "/" + name + factor + to_string(value) + ending;
}

void add_forms(int degree, bool rational, bool f32) {
  const std::string name = form(degree, rational, f32);
  for (const auto &[ending, order] : ORDERS) {
    for (int dim = 1; dim <= 4; dim++)
      Curves::add(cell("form", name, "_dim", dim, ending), {.degree = degree,
                                                            .dim = dim,
                                                            .rational = rational,
                                                            .f32 = f32,
                                                            .order = order,
                                                            .variants = ALL});
    for (int derivative = 1; derivative <= std::min(2, degree) && !f32 && order != Order::EVEN;
         derivative++)
      Curves::add(cell("derivative", name, "_order", derivative, ending), {.degree = degree,
                                                                           .rational = rational,
                                                                           .derivative = derivative,
                                                                           .order = order,
                                                                           .variants = NO_METHOD});
  }
  Curves::add("matrix/plan/" + name, {.degree = degree,
                                      .rational = rational,
                                      .f32 = f32,
                                      .order = Order::EVEN,
                                      .n = 1024,
                                      .planned = true,
                                      .variants = NO_METHOD});
  if (f32 && !rational)
    Workloads<StrandJob>::add("matrix/strands/" + name, {.curves = 1024,
                                                         .count = static_cast<size_t>(degree) + 5,
                                                         .degree = degree,
                                                         .variants = NO_METHOD});
  for (const bool normals : {false, true}) {
    const std::string full_name = name + (normals ? "_normals" : "");
    SurfaceJob::Case c = {.degree = degree,
                          .rational = rational,
                          .f32 = f32,
                          .normals = normals,
                          .n = 4096,
                          .variants = NO_METHOD};
    Surfaces::add("matrix/scattered/" + full_name, c);
    c.grid = 128;
    Surfaces::add("matrix/grid/" + full_name, c);
  }
}

void add_sweeps(const std::string &ending, Order order) {
  for (const size_t count : {8, 64, 4096, 1000000})
    for (const auto &[style, knots] : KNOTS)
      Curves::add("matrix/knots/" + to_string(count) + style + ending,
                  {.count = count, .knots = knots, .order = order, .variants = ALL});
  for (const size_t batch : {1, 8, 64, 512})
    Curves::add("matrix/batch/" + to_string(batch) + ending,
                {.order = order, .batch = batch, .variants = ALL});
  for (const size_t n : {64, 4096, 262144, 16777216, 100000000})
    Curves::add("matrix/total/" + to_string(n) + ending, {.order = order, .n = n, .variants = ALL});
}

[[maybe_unused]] const bool added = [] {
  for (const int degree : DEGREES)
    for (int kind = 0; kind < 4; kind++)
      add_forms(degree, kind % 2, kind / 2);
  for (const auto &[ending, order] : ORDERS)
    add_sweeps(ending, order);
  return true;
}();

} // namespace
} // namespace bench
