/* Refined points, limit points and normals, held to OpenSubdiv's in doubles: on small cages with
 * seeded creases, and on the corpus's cages. Then faces and their texture coordinates, on cages
 * with seeded seams, and on ones that are not manifold. */
#include "support/osd_cage.h"
#include "support/random.h"
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <set>
#include <sstream>

namespace {

/* Points are relative to the cage's size. Tangents cancel digits, so normals get more room. */
constexpr double DOUBLE_TOLERANCE = 1e-12, FLOAT_TOLERANCE = 1e-6, NORMAL_TOLERANCE = 1e-8;
/* What two more levels must leave, at most, of the error in OpenSubdiv's estimates. */
constexpr double LIMIT_CONVERGENCE = 0.5, NORMAL_CONVERGENCE = 0.9;
/* The error in an estimated normal that is rounding, and need not shrink. */
constexpr double NORMAL_NOISE = 1e-9;
/* How far apart two vertices may sort and still be compared. */
constexpr double MATCH_WINDOW = 1e-6;

using Point = OsdPoint<double>;
using Points = std::vector<Point>;

struct Cage {
  std::string name;
  Points points;
  std::vector<uint32_t> sizes, corners;
  std::vector<batten_crease> creases;

  batten_cage desc() const {
    return {points.size(),  sizes.size(),   sizes.data(),
            corners.data(), creases.data(), creases.size()};
  }
};

Cage read(const std::string &name, std::istream &&text) {
  Cage cage = {name};
  for (std::string line, word; std::getline(text, line);) {
    std::istringstream words(line);
    Point p = {};
    if (words >> word && word == "v" && words >> p.x >> p.y >> p.z)
      cage.points.push_back(p);
    else if (line.rfind("f ", 0) == 0)
      for (cage.sizes.push_back(0); words >> word; cage.sizes.back()++)
        cage.corners.push_back(static_cast<uint32_t>(std::stoul(word) - 1));
  }
  return cage;
}

Cage triangulated(const Cage &cage) {
  Cage result = {cage.name, cage.points};
  const uint32_t *face = cage.corners.data();
  for (const uint32_t size : cage.sizes) {
    for (uint32_t i = 2; i < size; i++) {
      result.sizes.push_back(3);
      result.corners.insert(result.corners.end(), {face[0], face[i - 1], face[i]});
    }
    face += size;
  }
  return result;
}

double distance(const Point &a, const Point &b) {
  return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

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

Cage creased(Cage cage, rng &random, bool for_ever) {
  const uint32_t *face = cage.corners.data();
  for (const uint32_t size : cage.sizes) {
    for (uint32_t i = 0; i < size; i++) {
      const uint32_t a = face[i];
      const uint32_t b = random_below(&random, 8) ? face[(i + 1) % size] : a;
      const bool again =
          std::any_of(cage.creases.begin(), cage.creases.end(), [=](const batten_crease &c) {
            return c.vertices[0] == a && c.vertices[1] == b;
          });
      if (a <= b && !again && random_below(&random, 5) < 2 && (for_ever || a == b || i > 0))
        cage.creases.push_back({{a, b},
                                for_ever && random_below(&random, 2)
                                    ? 10
                                    : static_cast<double>(1 + random_below(&random, 28)) / 8});
    }
    face += size;
  }
  return cage;
}

/* A refined mesh, with a position and a face-varying value at each corner of each face. */
struct Corners {
  size_t vertex_count, face_size;
  Points positions, values;

  /* The two order their faces and corners differently, so each corner is mixed into one number. */
  std::vector<double> sorted() const {
    std::vector<double> mixed;
    for (size_t i = 0; i < positions.size(); i++) {
      const Point &p = positions[i];
      const Point &next = positions[i - i % face_size + (i + 1) % face_size];
      mixed.push_back(0.48 * p.x + 0.6 * p.y + 0.64 * p.z + 0.31 * next.x - 0.73 * next.y +
                      0.17 * next.z + 0.87 * values[i].x - 0.55 * values[i].y);
    }
    std::sort(mixed.begin(), mixed.end());
    return mixed;
  }
};

struct Texture {
  Points values;
  std::vector<uint32_t> corners;
  batten_linear linear;

  batten_face_varying desc() const { return {values.size(), corners.data(), linear}; }
};

/* Takes over `made`. Returns its number of vertices, less those that only split normals. */
size_t evaluate_corners(batten_subdivision *made, const Points &control, Points &corners) {
  if (!made)
    throw std::runtime_error(batten_last_error());
  const batten_subdivision_desc layout = batten_subdivision_describe(made);
  std::vector<char> scratch(layout.scratch_size);
  Points refined(layout.vertex_count);
  if (batten_subdivision_eval(made, 3, &control[0].x, scratch.data(), &refined[0].x, nullptr,
                              nullptr) != BATTEN_OK)
    throw std::runtime_error(batten_last_error());
  for (size_t i = 0; i < layout.face_count * static_cast<size_t>(layout.face_size); i++)
    corners.push_back(refined[layout.corners[i]]);
  size_t count = 0;
  for (size_t i = 0; i < layout.vertex_count; i++) {
    count += layout.welded[i] == i;
    if (distance(refined[i], refined[layout.welded[i]]) != 0)
      throw std::runtime_error("a split vertex has come apart");
  }
  batten_subdivision_destroy(made);
  return count;
}

Corners batten_corners(const Cage &cage, const Texture &texture,
                       const batten_subdivision_options &options) {
  const batten_cage desc = cage.desc();
  const batten_face_varying varying = texture.desc();
  Corners result = {0, options.scheme == BATTEN_SCHEME_LOOP ? 3u : 4u};
  batten_subdivision *made = nullptr;
  batten_subdivision_create(&desc, &options, &made);
  result.vertex_count = evaluate_corners(made, cage.points, result.positions);
  batten_subdivision_create_varying(&desc, &varying, &options, &made);
  evaluate_corners(made, texture.values, result.values);
  return result;
}

Corners osd_corners(const Cage &cage, const Texture &texture,
                    const batten_subdivision_options &options) {
  const batten_face_varying varying = texture.desc();
  const auto refiner = osd_refiner(cage.desc(), options, &varying);
  const osd::PrimvarRefinerReal<double> primvars(*refiner);
  Points points = cage.points;
  Points values = texture.values;
  for (int level = 1; level <= options.levels; level++) {
    Points next_points(static_cast<size_t>(refiner->GetLevel(level).GetNumVertices()));
    Points next_values(static_cast<size_t>(refiner->GetLevel(level).GetNumFVarValues()));
    primvars.Interpolate(level, points, next_points);
    primvars.InterpolateFaceVarying(level, values, next_values);
    points = next_points;
    values = next_values;
  }
  if (options.limit) {
    primvars.Limit(Points(points), points);
    primvars.LimitFaceVarying(Points(values), values);
  }
  const osd::TopologyLevel &last = refiner->GetLevel(options.levels);
  Corners result = {points.size(), static_cast<size_t>(last.GetFaceVertices(0).size())};
  for (int face = 0; face < last.GetNumFaces(); face++) {
    for (const int vertex : last.GetFaceVertices(face))
      result.positions.push_back(points[static_cast<size_t>(vertex)]);
    for (const int value : last.GetFaceFVarValues(face))
      result.values.push_back(values[static_cast<size_t>(value)]);
  }
  return result;
}

/* Runs of faces make islands. Some corners stray, which starts seams that end on no other, and
 * vertices far apart share values, as in a mirrored texture. No two values alternate around a
 * vertex, where OpenSubdiv's answer depends on the order of the faces. */
Texture textured(const Cage &cage, rng &random, batten_linear linear) {
  Texture texture = {Points(cage.corners.size()), {}, linear};
  for (Point &value : texture.values)
    value = {random_between(&random, 0, 1), random_between(&random, 0, 1), 0};
  const uint32_t *corner = cage.corners.data();
  size_t island = 0;
  size_t used = 0;
  for (const uint32_t size : cage.sizes) {
    island = random_below(&random, 4) ? island : ++used;
    for (uint32_t i = 0; i < size; i++, corner++) {
      const size_t own = random_below(&random, 20) ? island : ++used;
      texture.corners.push_back(static_cast<uint32_t>((*corner + own) % texture.values.size()));
    }
  }
  return texture;
}

/* OpenSubdiv 3.5 takes some vertices for creases of two shared edges although a sheet there does
 * not run from one to the other. They are made corners here, which later versions do themselves. */
Cage with_false_creases_fixed(Cage cage, const batten_subdivision_options &options) {
  const auto refiner = osd_refiner(cage.desc(), options);
  const osd::TopologyLevel &base = refiner->GetLevel(0);
  for (int vertex = 0; vertex < base.GetNumVertices(); vertex++) {
    bool spanned = true;
    for (const int shared : base.GetVertexEdges(vertex)) {
      if (!base.IsEdgeNonManifold(shared))
        continue;
      std::set<int> reached(base.GetEdgeFaces(shared).begin(), base.GetEdgeFaces(shared).end());
      for (int step = 0; step < base.GetVertexFaces(vertex).size(); step++)
        for (const int edge : base.GetVertexEdges(vertex))
          if (const auto faces = base.GetEdgeFaces(edge);
              !base.IsEdgeNonManifold(edge) &&
              (reached.count(faces[0]) || reached.count(faces[faces.size() - 1])))
            reached.insert(faces.begin(), faces.end());
      spanned &= static_cast<int>(reached.size()) >= base.GetVertexFaces(vertex).size();
    }
    if (!spanned)
      cage.creases.push_back({{static_cast<uint32_t>(vertex), static_cast<uint32_t>(vertex)}, 10});
  }
  return cage;
}

/* OpenSubdiv's limit is exact if the cage has no inner vertex of two faces, and no creases. */
bool check_corners(const Cage &cage, rng &random, int round, bool exact_limit) {
  const auto scheme = static_cast<batten_scheme>(round % 2);
  const Cage plain = scheme == BATTEN_SCHEME_LOOP ? triangulated(cage) : cage;
  const bool with_creases = round % 3 > 0;
  Cage used = with_creases ? creased(plain, random, round % 3 == 2) : plain;
  const Texture texture = textured(used, random, static_cast<batten_linear>(round % 5));
  for (batten_crease &crease : used.creases) {
    if (crease.sharpness == 10)
      continue;
    /* With forks, OpenSubdiv keeps a corner for one more level if the seam outlasts its crease. */
    const double steps = texture.linear == BATTEN_LINEAR_FORKS ? 2 : std::ceil(crease.sharpness);
    /* It takes means of the last step's share in floats, and those of fifteens are exact. */
    crease.sharpness = steps - 1 + (crease.sharpness + 1 - std::ceil(crease.sharpness)) * 15 / 16;
  }
  batten_subdivision_options options = {scheme, 1 + round % 7 / 3};
  options.limit = !with_creases && exact_limit && round % 4 < 2;
  options.normals = round % 11 < 5;
  options.smooth_corners = round % 13 < 6;

  const Corners ours = batten_corners(used, texture, options);
  const Corners theirs = osd_corners(with_false_creases_fixed(used, options), texture, options);
  const std::vector<double> a = ours.sorted();
  const std::vector<double> b = theirs.sorted();
  /* Its limit on a smooth seam has weights that were rounded to floats. */
  const bool linear_seams =
      texture.linear == BATTEN_LINEAR_BOUNDARIES || texture.linear == BATTEN_LINEAR_ALL;
  const double tolerance = options.limit && !linear_seams ? FLOAT_TOLERANCE : DOUBLE_TOLERANCE;
  const bool passed = ours.vertex_count == theirs.vertex_count &&
                      std::equal(a.begin(), a.end(), b.begin(), b.end(),
                                 [=](double x, double y) { return std::fabs(x - y) < tolerance; });
  if (!passed)
    std::printf("%s, round %d: the corners differ  FAILED\n", cage.name.c_str(), round);
  return passed;
}

/* Faces at random between a few vertices, every one of which is used. */
Cage soup(rng &random, bool degenerate) {
  const uint32_t vertices = 5 + static_cast<uint32_t>(random_below(&random, 5));
  Cage cage = {"soup"};
  for (uint32_t first = 0; first < vertices; first++) {
    cage.points.push_back({random_between(&random, -1, 1), random_between(&random, -1, 1),
                           random_between(&random, -1, 1)});
    std::vector<uint32_t> face = {first};
    for (const size_t size = 3 + random_below(&random, 3); face.size() < size;) {
      const auto vertex = static_cast<uint32_t>(random_below(&random, vertices));
      if (degenerate || std::count(face.begin(), face.end(), vertex) == 0)
        face.push_back(vertex);
    }
    cage.sizes.push_back(static_cast<uint32_t>(face.size()));
    cage.corners.insert(cage.corners.end(), face.begin(), face.end());
  }
  return cage;
}

/* Sheets of 4 by 2 quads on one spine, as in a book. The second is wound either way. */
Cage book(rng &random, uint32_t sheets, bool consistent) {
  Cage cage = {"book"};
  for (uint32_t i = 0; i < 5 * (1 + 2 * sheets); i++)
    cage.points.push_back({random_between(&random, -1, 1), random_between(&random, -1, 1),
                           random_between(&random, -1, 1)});
  for (uint32_t row = 0; row < 2 * sheets; row++) {
    for (uint32_t i = 0; i < 4; i++) {
      uint32_t inner = (row % 2 ? 5 * row : 0) + i;
      uint32_t outer = 5 * (row + 1) + i;
      if (consistent && row / 2 == 1)
        std::swap(inner, outer);
      cage.sizes.push_back(4);
      cage.corners.insert(cage.corners.end(), {inner, inner + 1, outer + 1, outer});
    }
  }
  return cage;
}

/* Two closed pyramids that touch at their tips. */
const char HOURGLASS[] =
    "v 0 0 0\nv 1 0 1\nv 0 1 1.1\nv -1 -1 1\nv 1 .1 -1\nv 0 1 -1\nv -1 -1 -1.2\n"
    "f 1 3 2\nf 1 4 3\nf 1 2 4\nf 2 3 4\nf 1 5 6\nf 1 6 7\nf 1 7 5\nf 7 6 5\n";

bool check_seams_and_junctions(const Cage &house, rng &random) {
  const Cage hourglass = read("hourglass", std::istringstream(HOURGLASS));
  bool passed = true;
  for (int round = 0; round < 120; round++) {
    passed &= check_corners(house, random, round, true);
    passed &= check_corners(hourglass, random, round, true);
    passed &= check_corners(soup(random, random_below(&random, 2)), random, round, false);
    for (uint32_t sheets = 2; sheets <= 4; sheets++)
      passed &= check_corners(book(random, sheets, random_below(&random, 2)), random, round, true);
  }
  return passed;
}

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
