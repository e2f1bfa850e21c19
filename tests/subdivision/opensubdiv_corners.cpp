#include "opensubdiv_corners.h"
#include <cstdio>
#include <numeric>
#include <set>

namespace {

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

} // namespace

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
