/* Eigen's spline module, with degree and dimension fixed at compile time. */
#pragma GCC diagnostic ignored "-Wuninitialized" /* gcc 12 warns of its own AVX-512 header */
#include "curve.h"
#include "small_curves.h"
#include <Eigen/Core>
#include <unsupported/Eigen/Splines>

namespace bench {
namespace {

/* A rational curve has its weight for one more coordinate. */
template <class Real, int WIDTH, int DEGREE, bool RATIONAL, bool DERIVATIVE = false>
Run each_point(const CurveJob &job, const std::vector<Real> &u, Real *out) {
  using Spline = Eigen::Spline<Real, WIDTH, DEGREE>;
  constexpr int DIM = WIDTH - RATIONAL;
  const auto make = [knots = converted<Real>(job.axis.knots),
                     control = converted<Real>(RATIONAL ? homogeneous(job.points, job.weights)
                                                        : job.points)] {
    return std::make_unique<Spline>(
        Spline::KnotVectorType::Map(knots.data(), std::ssize(knots)),
        Spline::ControlPointVectorType::Map(control.data(), WIDTH, std::ssize(control) / WIDTH));
  };
  return job.run(make, [&u, out, &job](const Spline &spline) {
    [[maybe_unused]] const int order = job.what.derivative;
    for (size_t i = 0; i < u.size(); i++) {
      Eigen::Array<Real, WIDTH, 1> point;
      if constexpr (DERIVATIVE)
        point = spline.template derivatives<DEGREE>(u[i], order).col(order);
      else
        point = spline(u[i]);
      for (int c = 0; c < DIM; c++)
        out[DIM * i + c] = RATIONAL ? point[c] / point[WIDTH - 1] : point[c];
    }
  });
}

template <int DEGREE, int DIM> Run curve(CurveJob &job) {
  if constexpr (DEGREE == 3 && DIM == 3) {
    if (job.what.derivative)
      return each_point<double, 3, 3, false, true>(job, job.u, job.out.data());
    if (job.what.f32 && !job.what.rational)
      return each_point<float, 3, 3, false>(job, job.u_f32, job.out_f32.data());
  }
  return job.what.rational
             ? each_point<double, DIM + 1, DEGREE, true>(job, job.u, job.doubles().data())
             : each_point<double, DIM, DEGREE, false>(job, job.u, job.doubles().data());
}

/* Each form costs time to compile, so floats and derivatives are there for the cubic in 3-D alone.
 */
template <int DEGREE, int DIM> bool takes(const CurveJob::Case &c) {
  return c.degree == DEGREE && c.dim == DIM &&
         (!c.derivative || (DEGREE == 3 && DIM == 3 && !c.rational && !c.f32));
}

/* The samples are the same on every strand, so their spans and bases are found off the clock. */
template <int DEGREE> Run strands(StrandJob &job) {
  using Spline = Eigen::Spline<float, 3, DEGREE>;
  const auto floats = converted<float>(job.axis.knots);
  const typename Spline::KnotVectorType knots =
      Spline::KnotVectorType::Map(floats.data(), std::ssize(floats));
  std::vector<std::pair<Eigen::Index, Eigen::Matrix<float, DEGREE + 1, 1>>> samples;
  for (const float u : converted<float>(parameters(job.random, job.what.samples, Order::EVEN)))
    samples.emplace_back(Spline::Span(u, DEGREE, knots) - DEGREE,
                         Spline::BasisFunctions(u, DEGREE, knots).matrix().transpose());
  return {[&job, samples] {
    float *out = job.out_f32.data();
    for (size_t i = 0; i < job.control.size(); i += job.curve_size)
      for (const auto &[first, basis] : samples) {
        Eigen::Vector3f::Map(out) =
            Eigen::Matrix<float, 3, DEGREE + 1>::Map(&job.control[i] + 3 * first) * basis;
        out += 3;
      }
  }};
}

template <int DEGREE> bool add_degree() {
  [[maybe_unused]] const Contenders<StrandJob> on_strands = {
      {"eigen", [](const StrandJob::Case &c) { return c.degree == DEGREE && c.dim == 3; },
       strands<DEGREE>}};
  [[maybe_unused]] const Contenders<CurveJob> added = {
      {"eigen", takes<DEGREE, 1>, curve<DEGREE, 1>},
      {"eigen", takes<DEGREE, 2>, curve<DEGREE, 2>},
      {"eigen", takes<DEGREE, 3>, curve<DEGREE, 3>},
      {"eigen", takes<DEGREE, 4>, curve<DEGREE, 4>}};
  return true;
}

/* Degrees that only real files have. */
template <int DEGREE> bool add_degree_in_space() {
  [[maybe_unused]] const Contenders<CurveJob> added = {
      {"eigen", takes<DEGREE, 3>, curve<DEGREE, 3>}};
  return true;
}

#ifdef __clang_analyzer__ /* one degree shows the linter all the code */
[[maybe_unused]] const bool added = add_degree<3>();
#else
const bool added = add_degree<1>() && add_degree<2>() && add_degree<3>() && add_degree<5>() &&
                   add_degree<7>() && add_degree<11>() && add_degree_in_space<4>() &&
                   add_degree_in_space<6>() && add_degree_in_space<8>();
#endif

} // namespace
} // namespace bench
