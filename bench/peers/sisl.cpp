/* SISL. It is under the AGPL, and nothing but this program links it. */
#include "curve.h"
#include "surface.h"
#include <algorithm>
#include <cmath>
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
  double *all = job.doubles().data();
  return with_curve(job, [=, &job, jet = std::make_shared<Values>(last + dim)](SISLCurve *curve) {
    int span = 0, status = 0;
    for (size_t i = 0; i < job.items; i++) {
      double *out = all + i * dim;
      s1221(curve, order, job.u[i], &span, order ? jet->data() : out, &status);
      if (order)
        std::copy_n(jet->data() + last, dim, out);
    }
  });
}

Run curve_batch(CurveJob &job) {
  const size_t largest = 16384; /* s1542 refuses longer ones */
  const size_t batch = job.what.batch ? job.what.batch : largest;
  return with_curve(job, [&job, batch, out = job.doubles().data(),
                          dim = static_cast<size_t>(job.what.dim)](SISLCurve *curve) {
    int status = 0;
    for (size_t i = 0; i < job.items; i += batch)
      s1542(curve, static_cast<int>(std::min(batch, job.items - i)), unconst(job.u) + i,
            out + i * dim, &status);
  });
}

const Contenders<CurveJob> curves = {
    {"sisl_s1221", every_case, curve_points},
    {"sisl_s1542", [](const auto &c) { return c.degree <= 3 && !c.derivative; }, curve_batch},
};

/* SISL's first parameter runs fastest, so it is Batten's v, and the normals point the other way.
 * The surface borrows its control points, so those of a polynomial one may move at no cost. */
struct Surface {
  Values control;
  Values jets, normals; /* as SISL leaves them; putting them in order is off the clock */

  explicit Surface(const SurfaceJob &job)
      : control(coefficients(job.points, job.weights)),
        jets(job.items * (job.what.normals ? 9 : 3)), normals(job.items * 3) {}

  std::unique_ptr<SISLSurf, void (*)(SISLSurf *)> make(const SurfaceJob &job) {
    return {newSurf(static_cast<int>(job.v.count), static_cast<int>(job.u.count), job.v.degree + 1,
                    job.u.degree + 1, unconst(job.v.knots), unconst(job.u.knots), control.data(),
                    job.what.rational ? RATIONAL : POLYNOMIAL, 3, BORROW_ARRAYS),
            freeSurf};
  }

  void collect(SurfaceJob &job) const {
    for (size_t i = 0; i < job.items; i++)
      std::copy_n(&jets[i * (jets.size() / job.items)], 3, &job.doubles()[3 * i]);
    for (size_t i = 0; job.what.normals && i < job.items; i++) {
      const double *normal = &normals[3 * i];
      for (size_t k = 0; k < 3; k++)
        job.normals(job.doubles())[3 * i + k] =
            -normal[k] / std::hypot(normal[0], normal[1], normal[2]);
    }
  }
};

void grid(const SurfaceJob &job, SISLSurf *surface, Surface &s) {
  const int side = static_cast<int>(job.what.grid);
  int status = 0;
  s1506(surface, job.what.normals, side, unconst(job.columns), side, unconst(job.samples),
        s.jets.data(), s.normals.data(), &status);
}

void scattered(const SurfaceJob &job, SISLSurf *surface, Surface &s) {
  int span_v = 0, span_u = 0, status = 0;
  for (size_t i = 0; i < job.items; i++) {
    double at[] = {job.samples[2 * i + 1], job.samples[2 * i]};
    if (job.what.normals)
      s1421(surface, 1, at, &span_v, &span_u, &s.jets[9 * i], &s.normals[3 * i], &status);
    else
      s1424(surface, 0, 0, at, &span_v, &span_u, &s.jets[3 * i], &status);
  }
}

template <auto evaluate> Run surface(SurfaceJob &job) {
  const auto s = std::make_shared<Surface>(job);
  Run run = job.run([&job, s] { return s->make(job); },
                    [&job, s](SISLSurf &made) { evaluate(job, &made, *s); });
  run.collect = [&job, s] { s->collect(job); };
  return run;
}

const Contenders<SurfaceJob> surfaces = {
    {"sisl_s1506", [](const auto &c) { return c.grid > 0; }, surface<grid>},
    {"sisl_s1424", [](const auto &c) { return !c.grid && !c.normals; }, surface<scattered>},
    {"sisl_s1421", [](const auto &c) { return !c.grid && c.normals; }, surface<scattered>},
};

} // namespace
} // namespace bench
