/* Eigen's spline module, with degree and dimension fixed at compile time. Each combination costs
 * seconds to compile, so only the cubic in three dimensions is here. */
#include "curve.h"
#include <Eigen/Core>
#include <unsupported/Eigen/Splines>

namespace bench {
namespace {

template <class Real, int DIM> using Cubic = Eigen::Spline<Real, DIM, 3>;

/* point(spline, u) gives three coordinates. */
template <int DIM, class Real, class Point>
Run each_point(const CurveJob &job, const Values &points, const std::vector<Real> &u, Real *out,
               Point point) {
  const auto make = [knots = converted<Real>(job.axis.knots), control = converted<Real>(points)] {
    using Spline = Cubic<Real, DIM>;
    return std::make_unique<Spline>(
        Spline::KnotVectorType::Map(knots.data(), std::ssize(knots)),
        Spline::ControlPointVectorType::Map(control.data(), DIM, std::ssize(control) / DIM));
  };
  return job.run(make, [&u, out, point](const Cubic<Real, DIM> &spline) {
    for (size_t i = 0; i < u.size(); i++)
      Eigen::Array<Real, 3, 1>::Map(out + 3 * i) = point(spline, u[i]);
  });
}

Run curve(CurveJob &job) {
  const auto value = [](const auto &spline, auto u) { return spline(u); };
  const auto projected = [](const Cubic<double, 4> &spline, double u) -> Eigen::Array3d {
    const Eigen::Array4d point = spline(u);
    return point.head<3>() / point[3];
  };
  const auto tangent = [](const Cubic<double, 3> &spline, double u) -> Eigen::Array3d {
    return spline.derivatives<3>(u, 1).col(1);
  };
  if (job.what.f32)
    return each_point<3>(job, job.points, job.u_f32, job.out_f32.data(), value);
  if (job.what.rational)
    return each_point<4>(job, homogeneous(job.points, job.weights), job.u, job.out.data(),
                         projected);
  if (job.what.derivative)
    return each_point<3>(job, job.points, job.u, job.out.data(), tangent);
  return each_point<3>(job, job.points, job.u, job.out.data(), value);
}

bool takes(const CurveJob::Case &c) {
  return c.degree == 3 && c.dim == 3 && c.f32 + c.rational + c.derivative <= 1;
}

const Contenders<CurveJob> curves = {{"eigen", takes, curve}};

} // namespace
} // namespace bench
