/* Open CASCADE, called directly and through an adaptor. The adaptor caches one span's polynomial,
 * which wins when parameters are sorted and loses when they are not. */
#include "closest.h"
#include <Extrema_ExtPC.hxx>
#include <Extrema_ExtPS.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <map>

namespace bench {
namespace {

struct SplitKnots {
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger multiplicities;

  explicit SplitKnots(const Axis &axis) {
    std::map<double, int> copies;
    for (const double knot : axis.knots)
      copies[knot]++;
    values.Resize(1, static_cast<int>(copies.size()), false);
    multiplicities.Resize(1, values.Upper(), false);
    int i = 1;
    for (const auto &[knot, count] : copies) {
      values(i) = knot;
      multiplicities(i++) = count;
    }
  }
};

gp_Pnt point_at(const Values &points, size_t i) {
  return {points[3 * i], points[3 * i + 1], points[3 * i + 2]};
}

void store(const gp_XYZ &xyz, double *out) { xyz.Coord(out[0], out[1], out[2]); }

struct CurveData {
  SplitKnots knots;
  TColgp_Array1OfPnt poles;

  explicit CurveData(const CurveJob &job)
      : knots(job.axis), poles(1, static_cast<int>(job.axis.count)) {
    for (size_t i = 0; i < job.axis.count; i++)
      poles(static_cast<int>(i) + 1) = point_at(job.points, i);
  }
};

Handle(Geom_BSplineCurve) new_curve(const CurveJob &job, const CurveData &data) {
  const SplitKnots &k = data.knots;
  if (!job.what.rational)
    return new Geom_BSplineCurve(data.poles, k.values, k.multiplicities, job.axis.degree);
  const TColStd_Array1OfReal weights(job.weights[0], 1, data.poles.Upper());
  return new Geom_BSplineCurve(data.poles, weights, k.values, k.multiplicities, job.axis.degree);
}

template <class Curve> void evaluate(const Curve &curve, CurveJob &job) {
  double *out = job.doubles().data();
  gp_Pnt point;
  gp_Vec first, tangent;
  for (size_t i = 0; i < job.items; i++) {
    if (job.what.derivative == 2)
      curve.D2(job.u[i], point, first, tangent);
    else if (job.what.derivative)
      curve.D1(job.u[i], point, tangent);
    else
      curve.D0(job.u[i], point);
    store(job.what.derivative ? tangent.XYZ() : point.XYZ(), out + 3 * i);
  }
}

Run curve(CurveJob &job) {
  const auto make = [&job, data = std::make_shared<CurveData>(job)] {
    return std::make_unique<Handle(Geom_BSplineCurve)>(new_curve(job, *data));
  };
  return job.run(make, [&job](const Handle(Geom_BSplineCurve) & made) { evaluate(*made, job); });
}

Run curve_adaptor(CurveJob &job) {
  const auto make = [&job, data = std::make_shared<CurveData>(job)] {
    return std::make_unique<GeomAdaptor_Curve>(new_curve(job, *data));
  };
  return job.run(make, [&job](const GeomAdaptor_Curve &adaptor) { evaluate(adaptor, job); });
}

bool takes_curve(const CurveJob::Case &c) { return c.dim == 3 && c.derivative <= 2; }

const Contenders<CurveJob> curves = {{"occt", takes_curve, curve},
                                     {"occt_adaptor", takes_curve, curve_adaptor}};

/* A surface in Open CASCADE's own arrays, as its users hold it. */
struct SurfaceData {
  TColgp_Array2OfPnt poles;
  TColStd_Array2OfReal weights;
  SplitKnots u, v;

  explicit SurfaceData(const SurfaceJob &job)
      : poles(1, static_cast<int>(job.u.count), 1, static_cast<int>(job.v.count)),
        weights(1, poles.UpperRow(), 1, poles.UpperCol()), u(job.u), v(job.v) {
    size_t index = 0;
    for (int i = 1; i <= poles.UpperRow(); i++)
      for (int j = 1; j <= poles.UpperCol(); j++, index++) {
        poles(i, j) = point_at(job.points, index);
        weights(i, j) = job.what.rational ? job.weights[index] : 1;
      }
  }
};

Handle(Geom_BSplineSurface) new_surface(const SurfaceJob &job, const SurfaceData &data) {
  const SplitKnots &u = data.u, &v = data.v;
  if (!job.what.rational)
    return new Geom_BSplineSurface(data.poles, u.values, v.values, u.multiplicities,
                                   v.multiplicities, job.u.degree, job.v.degree);
  return new Geom_BSplineSurface(data.poles, data.weights, u.values, v.values, u.multiplicities,
                                 v.multiplicities, job.u.degree, job.v.degree);
}

template <class Surface> void evaluate(const Surface &surface, SurfaceJob &job) {
  double *out = job.doubles().data(), *normals = job.normals(job.doubles());
  size_t i = 0;
  const auto next = [&](double u, double v) {
    gp_Pnt point;
    if (normals) {
      gp_Vec du, dv;
      surface.D1(u, v, point, du, dv);
      const gp_XYZ normal = du.XYZ().Crossed(dv.XYZ());
      store(normal / normal.Modulus(), normals + 3 * i); /* Normalized() would throw at a pole */
    } else {
      surface.D0(u, v, point);
    }
    store(point.XYZ(), out + 3 * i++);
  };
  if (job.what.grid)
    for (const double u : job.samples)
      for (const double v : job.columns)
        next(u, v);
  else
    while (i < job.items)
      next(job.samples[2 * i], job.samples[2 * i + 1]);
}

Run surface(SurfaceJob &job) {
  const auto make = [&job, data = std::make_shared<SurfaceData>(job)] {
    return std::make_unique<Handle(Geom_BSplineSurface)>(new_surface(job, *data));
  };
  return job.run(make, [&job](const Handle(Geom_BSplineSurface) & made) { evaluate(*made, job); });
}

Run surface_adaptor(SurfaceJob &job) {
  const auto make = [&job, data = std::make_shared<SurfaceData>(job)] {
    return std::make_unique<GeomAdaptor_Surface>(new_surface(job, *data));
  };
  return job.run(make, [&job](const GeomAdaptor_Surface &adaptor) { evaluate(adaptor, job); });
}

bool takes_surface(const SurfaceJob::Case &c) { return !c.moving; }

const Contenders<SurfaceJob> surfaces = {{"occt", takes_surface, surface},
                                         {"occt_adaptor", takes_surface, surface_adaptor}};

/* What GeomAPI_ProjectPointOnCurve and OnSurf run, set up once for all the points. */
template <class Extrema> void project(Extrema &extrema, ClosestJob &job) {
  for (size_t i = 0; i < job.items; i++) {
    extrema.Perform(point_at(job.queries, i));
    double least = INFINITY;
    for (int k = 1; k <= extrema.NbExt(); k++)
      least = std::min(least, extrema.SquareDistance(k));
    job.out[i] = std::sqrt(least);
  }
}

template <Extrema_ExtAlgo ALGORITHM> Run closest_on_surface(ClosestJob &job) {
  const auto adaptor =
      std::make_shared<GeomAdaptor_Surface>(new_surface(job.surface, SurfaceData(job.surface)));
  const auto extrema = std::make_shared<Extrema_ExtPS>();
  extrema->SetFlag(Extrema_ExtFlag_MIN);
  extrema->SetAlgo(ALGORITHM);
  extrema->Initialize(*adaptor, 0, 1, 0, 1, 1e-9, 1e-9);
  return {[&job, adaptor, extrema] { project(*extrema, job); }};
}

Run closest_on_curve(ClosestJob &job) {
  const auto adaptor =
      std::make_shared<GeomAdaptor_Curve>(new_curve(job.curve, CurveData(job.curve)));
  const auto extrema = std::make_shared<Extrema_ExtPC>();
  extrema->Initialize(*adaptor, 0, 1);
  return {[&job, adaptor, extrema] { project(*extrema, job); }};
}

bool on_surface(const ClosestJob::Case &c) { return c.on_surface; }

const Contenders<ClosestJob> projections = {
    {"occt", std::not_fn(on_surface), closest_on_curve},
    {"occt", on_surface, closest_on_surface<Extrema_ExtAlgo_Grad>},
    {"occt_tree", on_surface, closest_on_surface<Extrema_ExtAlgo_Tree>}};

} // namespace
} // namespace bench
