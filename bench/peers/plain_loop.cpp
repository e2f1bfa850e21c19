/* What a game programmer would write: each span's polynomial is worked out beforehand, and a plain
 * loop finds the span and applies Horner's rule. It checks nothing and promises no accuracy.
 * Degree, dimension and precision are fixed at compile time. */
#include "curve.h"
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace bench {
namespace {

constexpr int DIM = 3;

/* A rational curve has its weight for one more coordinate. */
template <class Real, int DEGREE, bool RATIONAL> struct Polynomials {
  static constexpr int WIDTH = DIM + RATIONAL;
  using Point = std::array<double, WIDTH>;
  using Points = std::array<Point, DEGREE + 1>;

  struct Span {
    Real start;
    Real terms[DEGREE + 1][WIDTH]; /* in powers of u - start */
  };

  std::vector<Span> spans; /* and then one that starts at infinity */

  Polynomials(const Axis &axis, const Values &control) {
    spans.reserve(axis.count - DEGREE + 1);
    for (size_t i = DEGREE; i < axis.count; i++)
      if (axis.knots[i] < axis.knots[i + 1])
        spans.push_back(taylor(&axis.knots[i], &control[(i - DEGREE) * WIDTH]));
    spans.push_back({INFINITY});
  }

  /* De Boor's triangle at t[0], on points[first] and those after it. */
  static Point at_start(const double *t, Points points, int first) {
    for (int level = first + 1; level <= DEGREE; level++)
      for (int j = DEGREE; j >= level; j--) {
        const double share = (t[0] - t[j - DEGREE]) / (t[j + 1 - level] - t[j - DEGREE]);
        for (int c = 0; c < WIDTH; c++)
          points[j][c] = points[j - 1][c] + share * (points[j][c] - points[j - 1][c]);
      }
    return points[DEGREE];
  }

  static Span taylor(const double *t, const double *control) {
    Points points;
    for (int j = 0; j <= DEGREE; j++)
      std::copy_n(control + std::ptrdiff_t{j} * WIDTH, WIDTH, points[j].begin());
    Span span = {static_cast<Real>(t[0])};
#pragma GCC unroll 4
    for (int k = 0; k <= DEGREE; k++) {
      const Point term = at_start(t, points, k);
      for (int c = 0; c < WIDTH; c++)
        span.terms[k][c] = static_cast<Real>(term[c]);
      for (int j = DEGREE; j > k; j--) {
        const double scale = (DEGREE - k) / ((k + 1) * (t[j - k] - t[j - DEGREE]));
        for (int c = 0; c < WIDTH; c++)
          points[j][c] = scale * (points[j][c] - points[j - 1][c]);
      }
    }
    return span;
  }

  static void point(const Span &span, Real u, Real *__restrict out) {
    const Real x = u - span.start;
    Real sum[WIDTH];
    for (int c = 0; c < WIDTH; c++) {
      sum[c] = span.terms[DEGREE][c];
      for (int k = DEGREE - 1; k >= 0; k--)
        sum[c] = sum[c] * x + span.terms[k][c];
    }
    const Real scale = RATIONAL ? 1 / sum[WIDTH - 1] : 1;
    for (int c = 0; c < DIM; c++)
      out[c] = sum[c] * scale;
  }

  /* For sorted parameters: steps on from the last span. */
  void walk(const Real *u, size_t n, Real *__restrict out) const {
    const Span *span = spans.data();
    for (size_t i = 0; i < n; i++) {
      while (u[i] >= span[1].start)
        span++;
      point(*span, u[i], out + DIM * i);
    }
  }

  /* For sorted parameters: a loop for each span's run, which the compiler can vectorise. */
  void runs(const Real *u, size_t n, Real *__restrict out) const {
    size_t i = 0;
    for (const Span *span = spans.data(); i < n; span++) {
      size_t end = i;
      while (end < n && u[end] < span[1].start)
        end++;
      for (; i < end; i++)
        point(*span, u[i], out + DIM * i);
    }
  }

  /* For any order: a binary search without branches on the data. */
  void search(const Real *u, size_t n, Real *__restrict out) const {
    for (size_t i = 0; i < n; i++) {
      size_t first = 0;
      for (size_t size = spans.size() - 1; size > 1; size -= size / 2)
        first += spans[first + size / 2].start <= u[i] ? size / 2 : 0;
      point(spans[first], u[i], out + DIM * i);
    }
  }
};

enum class Find { WALK, RUNS, SEARCH };

template <Find FIND, int DEGREE, bool RATIONAL, class Real>
Run each_point(const CurveJob &job, const std::vector<Real> &u, Real *out) {
  using Curve = Polynomials<Real, DEGREE, RATIONAL>;
  const auto make = [&job, control = RATIONAL ? homogeneous(job.points, job.weights) : job.points] {
    return std::optional<Curve>(std::in_place, job.axis, control);
  };
  const auto use = [u = u.data(), n = u.size(), out](const Curve &curve) {
    if constexpr (FIND == Find::WALK)
      curve.walk(u, n, out);
    else if constexpr (FIND == Find::RUNS)
      curve.runs(u, n, out);
    else
      curve.search(u, n, out);
  };
  if (job.what.create)
    return {[=] { use(*make()); }};
  return {[use, curve = *make()] { use(curve); }};
}

template <Find FIND, int DEGREE, bool RATIONAL> Run in_precision(CurveJob &job) {
  return job.what.f32 ? each_point<FIND, DEGREE, RATIONAL>(job, job.u_f32, job.out_f32.data())
                      : each_point<FIND, DEGREE, RATIONAL>(job, job.u, job.out.data());
}

template <Find FIND> Run curve(CurveJob &job) {
  if (job.what.degree == 2)
    return job.what.rational ? in_precision<FIND, 2, true>(job) : in_precision<FIND, 2, false>(job);
  return job.what.rational ? in_precision<FIND, 3, true>(job) : in_precision<FIND, 3, false>(job);
}

bool takes(const CurveJob::Case &c) {
  return (c.degree == 2 || c.degree == 3) && c.dim == DIM && !c.derivative && !c.planned;
}

bool takes_sorted(const CurveJob::Case &c) { return takes(c) && c.order != Order::RANDOM; }
bool takes_random(const CurveJob::Case &c) { return takes(c) && c.order == Order::RANDOM; }

const Contenders<CurveJob> curves = {{"loop_walk", takes_sorted, curve<Find::WALK>},
                                     {"loop_runs", takes_sorted, curve<Find::RUNS>},
                                     {"loop_search", takes_random, curve<Find::SEARCH>}};

} // namespace
} // namespace bench
