/* Refined points, limit points and normals, held to OpenSubdiv's in doubles: on small cages with
 * seeded creases, and on the corpus's cages. */
#include "opensubdiv_cages.h"
#include "opensubdiv_corners.h"
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <set>
#include <sstream>

namespace {

/* Tangents cancel digits, so normals get more room than points. */
constexpr double NORMAL_TOLERANCE = 1e-8;
/* What two more levels must leave, at most, of the error in OpenSubdiv's estimates. */
constexpr double LIMIT_CONVERGENCE = 0.5, NORMAL_CONVERGENCE = 0.9;
/* The error in an estimated normal that is rounding, and need not shrink. */
constexpr double NORMAL_NOISE = 1e-9;
/* How far apart two vertices may sort and still be compared. */
constexpr double MATCH_WINDOW = 1e-6;

struct Surface {
  Points refined, limit, normals;
  std::vector<bool> exact_limit, exact_normal;
};

template <class Real, class Eval>
Points batten_points(const Cage &cage, const batten_subdivision_options &options, Eval eval,
                     Points *normals = nullptr) {
  const batten_cage desc = cage.desc();
  batten_subdivision *made = nullptr;
  if (batten_subdivision_create(&desc, &options, &made) != BATTEN_OK)
    throw std::runtime_error(batten_last_error());
  const batten_subdivision_desc layout = batten_subdivision_describe(made);
  std::vector<Real> control, out(6 * layout.vertex_count);
  for (const Point &p : cage.points)
    control.insert(control.end(),
                   {static_cast<Real>(p.x), static_cast<Real>(p.y), static_cast<Real>(p.z)});
  std::vector<char> scratch(layout.scratch_size * sizeof(Real) / sizeof(double));
  if (eval(made, 3, control.data(), scratch.data(), out.data(),
           normals ? &out[out.size() / 2] : nullptr, nullptr) != BATTEN_OK)
    throw std::runtime_error(batten_last_error());
  Points points;
  for (size_t i = 0; i < layout.vertex_count; i++) {
    const Real *p = &out[3 * i];
    const Real *n = p + out.size() / 2;
    if (layout.welded[i] == i)
      points.push_back({p[0], p[1], p[2]});
    if (normals && layout.welded[i] == i)
      normals->push_back({n[0], n[1], n[2]});
    else if (normals) /* a split vertex has no one normal */
      (*normals)[layout.welded[i]].x = HUGE_VAL;
  }
  batten_subdivision_destroy(made);
  return points;
}

/* OpenSubdiv's limit is taken some levels further down, as its masks take no heed of sharpness that
 * is yet to fade. They are only estimates at darts and at inner vertices of valence 2, and so are
 * its normals on irregular creases. At corners and at valence 2 there is no tangent plane. */
Surface osd_surface(const Cage &cage, batten_subdivision_options options, int further) {
  const int levels = options.levels;
  options.levels += further;
  options.limit = true;
  const auto refiner = osd_refiner(cage.desc(), options);
  const osd::PrimvarRefinerReal<double> primvars(*refiner);
  Surface result;
  Points points = cage.points;
  for (int level = 1; level <= options.levels; level++) {
    Points next(static_cast<size_t>(refiner->GetLevel(level).GetNumVertices()));
    primvars.Interpolate(level, points, next);
    points = next;
    if (level == levels)
      result.refined = points;
  }
  Points limit(points.size());
  Points a(points.size());
  Points b(points.size());
  primvars.Limit(points, limit, a, b);
  for (size_t first = 0; first < result.refined.size(); first++) {
    auto vertex = static_cast<int>(first);
    for (int level = levels; level < options.levels; level++)
      vertex = refiner->GetLevel(level).GetVertexChildVertex(vertex);
    const auto i = static_cast<size_t>(vertex);
    const Point n = {a[i].y * b[i].z - a[i].z * b[i].y, a[i].z * b[i].x - a[i].x * b[i].z,
                     a[i].x * b[i].y - a[i].y * b[i].x};
    using Crease = OpenSubdiv::Sdc::Crease;
    const osd::TopologyLevel &last = refiner->GetLevel(options.levels);
    const bool corner = last.GetVertexRule(vertex) == Crease::RULE_CORNER;
    const bool crease = last.GetVertexRule(vertex) == Crease::RULE_CREASE;
    const int faces = last.GetVertexFaces(vertex).size();
    const bool smooth = last.GetVertexRule(vertex) == Crease::RULE_SMOOTH && faces > 2;
    result.exact_limit.push_back(smooth || crease || corner);
    result.exact_normal.push_back(
        smooth || (crease && faces == (options.scheme == BATTEN_SCHEME_LOOP ? 3 : 2)));
    const double length =
        corner || (faces == 2 && !crease) ? static_cast<double>(NAN) : distance(n, {});
    result.limit.push_back(limit[i]);
    result.normals.push_back({n.x / length, n.y / length, n.z / length});
  }
  return result;
}

/* The two number their vertices differently. For each of ours, the nearest of theirs. */
std::vector<size_t> match(const Points &ours, const Points &theirs) {
  const auto key = [](const Point &p) { return 0.48 * p.x + 0.6 * p.y + 0.64 * p.z; };
  std::vector<size_t> order(theirs.size());
  std::vector<size_t> found;
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return key(theirs[a]) < key(theirs[b]); });
  for (const Point &p : ours) {
    auto next = std::partition_point(order.begin(), order.end(), [&](size_t i) {
      return key(theirs[i]) < key(p) - MATCH_WINDOW;
    });
    size_t best = 0;
    for (; next != order.end() && key(theirs[*next]) < key(p) + MATCH_WINDOW; ++next)
      best = distance(theirs[*next], p) < distance(theirs[best], p) ? *next : best;
    found.push_back(best);
  }
  return found;
}

/* Where OpenSubdiv only estimates, it must come nearer to Batten's answer as it refines further. */
bool check(const Cage &cage, batten_subdivision_options options, int further) {
  const Surface theirs = osd_surface(cage, options, further);
  const Surface deeper = osd_surface(cage, options, further + 2);
  Surface ours;
  ours.refined = batten_points<double>(cage, options, batten_subdivision_eval);
  options.limit = true;
  options.normals = true;
  ours.limit = batten_points<double>(cage, options, batten_subdivision_eval, &ours.normals);
  const Points floats = batten_points<float>(cage, options, batten_subdivision_eval_f32);

  const std::vector<size_t> partners = match(ours.refined, theirs.refined);
  double size = 0, refined = 0, limit = 0, single = 0, normal = 0, estimates[2][2] = {};
  const auto widen = [](double &worst, double error) {
    worst = error <= worst ? worst : std::isnan(error) ? HUGE_VAL : error;
  };
  for (size_t i = 0; i < partners.size(); i++) {
    const size_t k = partners[i];
    widen(size, distance(ours.refined[i], {}));
    widen(refined, distance(ours.refined[i], theirs.refined[k]));
    widen(single, distance(ours.limit[i], floats[i]));
    for (int deep = 0; deep < 2; deep++) {
      const Surface &other = deep ? deeper : theirs;
      widen(other.exact_limit[k] ? limit : estimates[0][deep],
            distance(ours.limit[i], other.limit[k]));
      if (!std::isinf(ours.normals[i].x) && !std::isnan(other.normals[k].x))
        widen(other.exact_normal[k] ? normal : estimates[1][deep],
              distance(ours.normals[i], other.normals[k]));
    }
  }
  const bool converges = estimates[0][1] <= LIMIT_CONVERGENCE * estimates[0][0] &&
                         estimates[1][1] <= NORMAL_CONVERGENCE * estimates[1][0] + NORMAL_NOISE;
  const bool passed = partners.size() == theirs.refined.size() &&
                      refined < DOUBLE_TOLERANCE * size && limit < DOUBLE_TOLERANCE * size &&
                      single < FLOAT_TOLERANCE * size && normal < NORMAL_TOLERANCE && converges;
  std::printf("%-14s %-4s %2zu creases: refined %.0e, limit %.0e, floats %.0e, normals %.0e; "
              "estimates %.0e to %.0e, %.0e to %.0e%s\n",
              cage.name.c_str(), options.scheme ? "Loop" : "CC", cage.creases.size(),
              refined / size, limit / size, single / size, normal, estimates[0][0], estimates[0][1],
              estimates[1][0], estimates[1][1], passed ? "" : "  FAILED");
  return passed;
}

/* A house with one wall missing: triangles, quads, a pentagon, a boundary and valences 2 to 5. */
const char HOUSE[] =
    "v 0 0 0\nv 2 0 .1\nv 2.2 2 0\nv 0 2.1 0\nv 0 .1 2\nv 2 0 2.2\nv 2 2 2\nv .1 2 2\n"
    "v 1 .9 3\nv 1 -.5 -.2\nv 3 1 1\nf 1 4 3 2 10\nf 2 3 11\nf 3 7 11\nf 7 6 11\nf 6 2 11\n"
    "f 3 4 8 7\nf 4 1 5 8\nf 5 6 9\nf 6 7 9\nf 7 8 9\nf 8 5 9\n";

} // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): it fails the test, as it should
int main() {
  bool passed = true;
  const Cage house = read("house", std::istringstream(HOUSE));
  rng random = {1};
  for (int round = 0; round < 24; round++) {
    const auto scheme = static_cast<batten_scheme>(round % 2);
    const Cage plain = scheme == BATTEN_SCHEME_LOOP ? triangulated(house) : house;
    const batten_subdivision_options options = {scheme, 1 + round % 3, false, false, round % 4 < 2};
    passed &=
        check(round < 4 ? plain : creased(plain, random, round >= 12), options, 4 - options.levels);
  }

  passed &= check_seams_and_junctions(house, random);

  const char *corpus = std::getenv("BATTEN_CORPUS");
  if (!corpus) {
    std::puts("skipped: the corpus, as BATTEN_CORPUS is not set");
    return !passed;
  }
  for (const std::string name : {"cylinder_tris", "hollow_tetra", "open_cube", "spot", "suzanne"}) {
    const Cage cage = read(
        name, std::ifstream(std::filesystem::path(corpus) / "obj" / ("cage_" + name + ".obj")));
    passed &= check(cage, {BATTEN_SCHEME_CATMULL_CLARK, 3}, 0);
    for (int round = 0; round < 10; round += 2)
      passed &= check_corners(cage, random, round, false);
    if (name != "suzanne")
      passed &= check(triangulated(cage), {BATTEN_SCHEME_LOOP, 3}, 0);
  }
  return !passed;
}
