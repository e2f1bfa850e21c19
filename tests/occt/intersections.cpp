/* Intersections by Batten and by Open CASCADE, on seeded random shapes and on the corpus's.
 *
 * Open CASCADE evaluates each of Batten's hits, which must be a true one. Each of its own true hits
 * must be one of Batten's. It may miss some, but so few that the comparison means something. */
#include "support/random_splines.h"
#include <Geom2dAPI_InterCurveCurve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAPI.hxx>
#include <GeomAPI_IntCS.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <IntRes2d_IntersectionPoint.hxx>
#include <algorithm>
#include <batten/batten.h>
#include <batten/io.h>
#include <cstdio>
#include <filesystem>
#include <gp_Pln.hxx>
#include <memory>
#include <vector>

namespace {

/* Relative to the shape's size: how near a hit's two points must be, Batten's and the peer's, and
 * how near two hits that are the same. */
constexpr double TOLERANCE = 1e-9, PEER_TOLERANCE = 1e-7, SAME_HIT = 1e-4;
constexpr double MIN_SHARE_CONFIRMED = 0.9;
constexpr size_t ROOM = 512;

using Curve = std::shared_ptr<batten_curve>;

void require(batten_status status) {
  if (status != BATTEN_OK)
    throw std::runtime_error(batten_last_error());
}

struct Knots {
  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger counts;

  explicit Knots(const batten_axis &axis) {
    std::vector<double> distinct(axis.knots, axis.knots + axis.knot_count);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    values.Resize(1, static_cast<int>(distinct.size()), false);
    counts.Resize(1, values.Upper(), false);
    for (int i = 1; i <= values.Upper(); i++) {
      values(i) = distinct[static_cast<size_t>(i - 1)];
      counts(i) = static_cast<int>(std::count(axis.knots, axis.knots + axis.knot_count, values(i)));
    }
  }
};

gp_Pnt point_at(const double *points, int dim, size_t index) {
  const double *point = points + index * static_cast<size_t>(dim);
  return {point[0], point[1], dim > 2 ? point[2] : 0};
}

double size_of(const double *points, int dim, size_t count) {
  double size = 0;
  for (size_t i = 0; i < count; i++)
    size = std::max(size, 2 * point_at(points, dim, i).Distance(point_at(points, dim, 0)));
  return size;
}

Handle(Geom_Curve) peer_of(const batten_curve_desc &desc) {
  TColgp_Array1OfPnt poles(1, static_cast<int>(desc.u.count));
  TColStd_Array1OfReal weights(1, poles.Upper());
  for (size_t i = 0; i < desc.u.count; i++) {
    poles(static_cast<int>(i) + 1) = point_at(desc.points, desc.dim, i);
    weights(static_cast<int>(i) + 1) = desc.weights ? desc.weights[i] : 1;
  }
  const Knots u(desc.u);
  return new Geom_BSplineCurve(poles, weights, u.values, u.counts, desc.u.degree);
}

Handle(Geom_Surface) peer_of(const batten_surface_desc &desc) {
  const int columns = static_cast<int>(desc.v.count);
  TColgp_Array2OfPnt poles(1, static_cast<int>(desc.u.count), 1, columns);
  TColStd_Array2OfReal weights(1, poles.UpperRow(), 1, columns);
  for (int k = 0; k < poles.Size(); k++) {
    poles(k / columns + 1, k % columns + 1) = point_at(desc.points, 3, static_cast<size_t>(k));
    weights(k / columns + 1, k % columns + 1) = desc.weights ? desc.weights[k] : 1;
  }
  const Knots u(desc.u), v(desc.v);
  return new Geom_BSplineSurface(poles, weights, u.values, v.values, u.counts, v.counts,
                                 desc.u.degree, desc.v.degree);
}

/* Its point on each of the two shapes. */
struct Hit {
  gp_Pnt first, second;
  bool overlap = false;
};

struct Tally {
  size_t queries = 0, hits = 0, confirmed = 0, overlaps = 0, wrong = 0, missed = 0;

  void compare(const std::vector<Hit> &ours, const std::vector<Hit> &theirs, double size,
               const std::string &name) {
    const auto has = [size](const std::vector<Hit> &list, const Hit &hit) {
      return std::any_of(list.begin(), list.end(), [&](const Hit &other) {
        return other.overlap || other.first.Distance(hit.first) <= SAME_HIT * size;
      });
    };
    const size_t failures = wrong + missed;
    queries++;
    for (const Hit &hit : ours) {
      const double rounding = 1e-13 * hit.first.XYZ().Modulus();
      wrong += !(hit.first.Distance(hit.second) <= TOLERANCE * size + rounding);
      (hit.overlap ? overlaps : hits)++;
      confirmed += !hit.overlap && has(theirs, hit);
    }
    for (const Hit &hit : theirs)
      missed += hit.first.Distance(hit.second) <= PEER_TOLERANCE * size && !has(ours, hit);
    if (wrong + missed > failures)
      std::printf("%s: %zu hits, and Open CASCADE has %zu\n", name.c_str(), ours.size(),
                  theirs.size());
  }

  bool report(const char *kind) const {
    std::printf("%-7s %6zu queries, %6zu hits, %6zu of them Open CASCADE's too, %zu overlaps; %zu "
                "wrong, %zu missed\n",
                kind, queries, hits, confirmed, overlaps, wrong, missed);
    return wrong == 0 && missed == 0 && hits > 0 &&
           static_cast<double>(confirmed) >= MIN_SHARE_CONFIRMED * static_cast<double>(hits);
  }
};

class Comparison {
public:
  rng random = {1};
  std::string name;

  void check(const batten_curve *curve) {
    const batten_curve_desc desc = batten_curve_describe(curve);
    const double size = size_of(desc.points, desc.dim, desc.u.count);
    if (size > 0) {
      check_plane(curve, size);
      check_curves(curve, size);
    }
  }

  void check(const batten_surface *surface) {
    const batten_surface_desc desc = batten_surface_describe(surface);
    const double size = size_of(desc.points, 3, desc.u.count * desc.v.count);
    const Handle(Geom_Surface) peer = peer_of(desc);
    const gp_Dir direction = random_direction(3);
    const gp_Pnt origin =
        peer->Value(parameter(desc.u), parameter(desc.v)).XYZ() - direction.XYZ() * size;
    const Handle(Geom_Curve) line =
        new Geom_TrimmedCurve(new Geom_Line(origin, direction), 0, 2 * size);
    const double ray[] = {origin.X(),    origin.Y(),    origin.Z(),
                          direction.X(), direction.Y(), direction.Z()};
    batten_picker *picker = nullptr;
    std::vector<batten_ray_hit> hits(ROOM);
    size_t count = 0;
    require(batten_picker_create(surface, 0, &picker));
    require(batten_picker_cast(picker, ray, 1, ROOM, hits.data(), &count, nullptr));
    batten_picker_destroy(picker);
    hits.resize(std::min(count, ROOM));
    std::vector<Hit> ours;
    ours.reserve(count);
    for (const batten_ray_hit &hit : hits)
      ours.push_back({line->Value(hit.t), peer->Value(hit.uv[0], hit.uv[1]), hit.t_end > hit.t});
    rays.missed += ours.empty();
    rays.compare(ours, peer_hits(line, peer), size, name);

    /* Files have far more surfaces than curves. */
    batten_curve *iso = nullptr;
    require(batten_surface_iso_curve(surface, BATTEN_ALONG_U, parameter(desc.v), &iso));
    check(Curve(iso, batten_curve_destroy).get());
  }

  bool report() const {
    const bool passed[] = {planes.report("planes"), curves.report("curves"), rays.report("rays")};
    return passed[0] && passed[1] && passed[2];
  }

private:
  Tally planes, curves, rays;

  double parameter(const batten_axis &axis) {
    return random_between(&random, axis.knots[axis.degree], axis.knots[axis.count]);
  }

  gp_Dir random_direction(int dim) {
    double values[3];
    random_values(&random, -1, 1, 3, values);
    return point_at(values, dim, 0).XYZ();
  }

  static std::vector<Hit> peer_hits(const Handle(Geom_Curve) & curve,
                                    const Handle(Geom_Surface) & surface) {
    const GeomAPI_IntCS found(curve, surface);
    std::vector<Hit> hits;
    for (int i = 1; found.IsDone() && i <= found.NbPoints(); i++) {
      double u = 0, v = 0, w = 0, bounds[4];
      found.Parameters(i, u, v, w);
      surface->Bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
      hits.push_back({curve->Value(std::clamp(w, curve->FirstParameter(), curve->LastParameter())),
                      surface->Value(std::clamp(u, bounds[0], bounds[1]),
                                     std::clamp(v, bounds[2], bounds[3]))});
    }
    return hits;
  }

  void check_plane(const batten_curve *curve, double size) {
    const batten_curve_desc desc = batten_curve_describe(curve);
    const Handle(Geom_Curve) peer = peer_of(desc);
    const gp_XYZ normal = random_direction(desc.dim).XYZ();
    const gp_Pnt through = peer->Value(parameter(desc.u));
    double plane[] = {normal.X(), normal.Y(), normal.Z(), 0};
    plane[desc.dim] = normal.Dot(through.XYZ());
    std::vector<batten_root> hits(ROOM);
    size_t count = 0;
    require(batten_curve_intersect_planes(curve, plane, 1, 0, ROOM, hits.data(), &count, nullptr));
    hits.resize(std::min(count, ROOM));
    std::vector<Hit> ours;
    ours.reserve(count);
    for (const batten_root &hit : hits) {
      const gp_XYZ point = peer->Value(hit.u).XYZ();
      ours.push_back(
          {point, point - normal * normal.Dot(point - through.XYZ()), hit.u_end > hit.u});
    }
    planes.missed += ours.empty();
    planes.compare(ours, peer_hits(peer, new Geom_Plane(through, normal)), size, name);
  }

  /* The curve as seen from some side, turned about, with one of its points on `anchor`. */
  Curve shadow(const batten_curve *curve, const gp_Pnt &anchor) {
    const batten_curve_desc desc = batten_curve_describe(curve);
    const gp_Pnt point = peer_of(desc)->Value(parameter(desc.u));
    std::vector<double> matrix;
    for (int row = 1; row <= 2; row++) {
      const gp_XYZ axis = random_direction(desc.dim).XYZ();
      matrix.insert(matrix.end(), axis.GetData(), axis.GetData() + desc.dim);
      matrix.push_back(anchor.Coord(row) - axis.Dot(point.XYZ()));
    }
    batten_curve *made = nullptr;
    require(batten_curve_transform(curve, matrix.data(), 2, &made));
    return {made, batten_curve_destroy};
  }

  void check_curves(const batten_curve *curve, double size) {
    const Curve pair[] = {shadow(curve, {}), shadow(curve, {})};
    const Handle(Geom_Curve) a = peer_of(batten_curve_describe(pair[0].get()));
    const Handle(Geom_Curve) b = peer_of(batten_curve_describe(pair[1].get()));
    const batten_curve *other = pair[1].get();
    std::vector<batten_curve_hit> hits(ROOM);
    size_t count = 0;
    require(batten_curve_intersect_curves(pair[0].get(), &other, 1, 0, ROOM, hits.data(), &count,
                                          nullptr));
    hits.resize(std::min(count, ROOM));
    std::vector<Hit> ours, theirs;
    ours.reserve(count);
    for (const batten_curve_hit &hit : hits)
      ours.push_back({a->Value(hit.u), b->Value(hit.v), hit.u_end > hit.u});
    const Geom2dAPI_InterCurveCurve found(GeomAPI::To2d(a, gp_Pln()), GeomAPI::To2d(b, gp_Pln()),
                                          TOLERANCE * size);
    for (int i = 1; i <= found.NbPoints(); i++) {
      const IntRes2d_IntersectionPoint &hit = found.Intersector().Point(i);
      theirs.push_back({a->Value(hit.ParamOnFirst()), b->Value(hit.ParamOnSecond())});
    }
    curves.missed += ours.empty();
    curves.compare(ours, theirs, size, name);
  }
};

bool compare_random_shapes() {
  constexpr size_t MOST = 8;
  Comparison comparison;
  rng *random = &comparison.random;
  for (int trial = 0; trial < 60; trial++) {
    comparison.name = "trial " + std::to_string(trial);
    double knots[2][2 * MOST], points[3 * MOST * MOST], weights[MOST * MOST];
    batten_axis axes[2];
    for (size_t side = 0; side < 2; side++) {
      const size_t degree = 2 + random_below(random, 4);
      axes[side] = random_axis(random, KNOTS_CLAMPED, static_cast<int>(degree),
                               degree + 1 + random_below(random, 3), knots[side]);
    }
    random_values(random, -1, 1, 3 * MOST * MOST, points);
    random_values(random, 0.5, 2, MOST * MOST, weights);
    const batten_curve_desc curve_desc = {axes[0], 3, points, trial % 2 ? weights : nullptr};
    batten_curve *curve = nullptr;
    require(batten_curve_create(&curve_desc, &curve));
    comparison.check(curve);
    batten_curve_destroy(curve);
    /* Spread out, as Open CASCADE misses many hits on a surface that is all folds. */
    for (size_t k = 0; k < axes[0].count * axes[1].count; k++) {
      const auto [i, j] = std::div(static_cast<int>(k), static_cast<int>(axes[1].count));
      points[3 * k] += i;
      points[3 * k + 1] += j;
    }
    const batten_surface_desc desc = {axes[0], axes[1], 3, points, curve_desc.weights};
    batten_surface *surface = nullptr;
    require(batten_surface_create(&desc, &surface));
    comparison.check(surface);
    batten_surface_destroy(surface);
  }
  return comparison.report();
}

/* Up to `most` shapes, evenly spread, of each file that is no larger than `bytes`. */
bool compare_corpus(const std::filesystem::path &corpus, size_t most, uintmax_t bytes) {
  std::vector<std::filesystem::path> files;
  for (const char *folder : {"bpt", "cad", "dxf", "iges", "json", "obj", "svg"})
    for (const auto &file : std::filesystem::directory_iterator(corpus / folder))
      if (file.is_regular_file() && file.file_size() <= bytes)
        files.push_back(file.path());
  std::sort(files.begin(), files.end());
  Comparison comparison;
  size_t refused = 0;
  for (const auto &file : files) {
    batten_model *model = nullptr;
    if (batten_model_read(file.c_str(), &model) != BATTEN_OK)
      continue; /* the lists and notes beside the models */
    const size_t count = batten_model_shape_count(model);
    for (size_t i = 0; i < count; i += (count + most - 1) / most) {
      const batten_shape *shape = batten_model_shape(model, i);
      comparison.name = file.filename().string() + ", shape " + std::to_string(i);
      try {
        if (shape->curve)
          comparison.check(shape->curve);
        else if (shape->surface)
          comparison.check(shape->surface);
      } catch (const Standard_Failure &) {
        refused++; /* such as knots that are too close, or too often repeated */
      }
    }
    batten_model_destroy(model);
  }
  std::printf("The corpus, but for %zu shapes that Open CASCADE refuses:\n", refused);
  return comparison.report();
}

} // namespace

/* With --all, it takes many more shapes of the corpus. */
int main(int argc, char **argv) { // NOLINT(bugprone-exception-escape): an exception fails the test
  const bool all = argc > 1 && std::string(argv[1]) == "--all";
  bool passed = compare_random_shapes();
  const char *corpus = std::getenv("BATTEN_CORPUS");
  if (corpus && std::filesystem::is_directory(corpus))
    passed &= all ? compare_corpus(corpus, 60, UINTMAX_MAX) : compare_corpus(corpus, 4, 200000);
  return passed ? 0 : 1;
}
