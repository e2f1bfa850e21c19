/* SISL. It is under the AGPL, and nothing but this program links it. */
#include "curve.h"
#include <algorithm>
#include <sisl.h>

namespace bench {
namespace {

enum Kind { POLYNOMIAL = 1, RATIONAL = 2 };
constexpr int BORROW_ARRAYS = 0;

/* SISL takes no const pointers. A failure shows as a wrong result, so statuses go unread. */
double *unconst(const Values &values) { return const_cast<double *>(values.data()); }

Values coefficients(const Values &points, const Values &weights) {
  return weights.empty() ? points : homogeneous(points, weights);
}

template <class Use> Run with_curve(const CurveJob &job, Use use) {
  /* The curve borrows from `control`, which the copy of `use` keeps alive. */
  const auto control = std::make_shared<Values>(coefficients(job.points, job.weights));
  const auto make = [&job, control] {
    return std::unique_ptr<SISLCurve, void (*)(SISLCurve *)>(
        newCurve(static_cast<int>(job.axis.count), job.axis.degree + 1, unconst(job.axis.knots),
                 control->data(), job.what.rational ? RATIONAL : POLYNOMIAL, job.what.dim,
                 BORROW_ARRAYS),
        freeCurve);
  };
  return job.run(make, [use, control](SISLCurve &curve) { use(&curve); });
}

Run curve_points(CurveJob &job) {
  const int order = job.what.derivative;
  const auto dim = static_cast<size_t>(job.what.dim), last = static_cast<size_t>(order) * dim;
  return with_curve(job, [=, &job, jet = std::make_shared<Values>(last + dim)](SISLCurve *curve) {
    int span = 0, status = 0;
    for (size_t i = 0; i < job.items; i++) {
      double *out = &job.out[i * dim];
      s1221(curve, order, job.u[i], &span, order ? jet->data() : out, &status);
      if (order)
        std::copy_n(jet->data() + last, dim, out);
    }
  });
}

Run curve_batch(CurveJob &job) {
  return with_curve(job, [&job](SISLCurve *curve) {
    int status = 0;
    s1542(curve, static_cast<int>(job.items), unconst(job.u), job.out.data(), &status);
  });
}

/* s1542 returns an error on the largest workload. */
bool takes_batch(const CurveJob::Case &c) {
  return !c.f32 && !c.derivative && !c.batch && c.n <= 16384;
}

const Contenders<CurveJob> curves = {
    {"sisl_s1221", [](const auto &c) { return !c.f32; }, curve_points},
    {"sisl_s1542", takes_batch, curve_batch},
};

} // namespace
} // namespace bench
