/* Stands in for real files. The shares are rounded from the splines of 88 IGES files. */
#include "real/splines.h"

namespace bench {
namespace {

struct Direction {
  int degree;
  size_t least_pieces, most_pieces;
  int multiplicity; /* of the inner knots */
};

struct CurveKind {
  size_t percent;
  Direction u;
  bool rational;
};

struct SurfaceKind {
  size_t percent;
  Direction u, v;
  bool rational;
};

constexpr CurveKind CURVES[] = {
    {12, {2, 1, 1, 1}, false},   {12, {2, 1, 1, 1}, true},   {20, {2, 2, 16, 1}, false},
    {8, {2, 2, 4, 2}, true},     {7, {2, 17, 64, 1}, false}, {8, {3, 1, 1, 1}, false},
    {13, {3, 2, 16, 1}, false},  {9, {3, 2, 8, 2}, false},   {7, {3, 9, 32, 2}, false},
    {1, {3, 65, 200, 1}, false}, {2, {5, 1, 4, 3}, false},   {1, {7, 1, 1, 1}, false}};

constexpr SurfaceKind SURFACES[] = {
    {50, {1, 1, 1, 1}, {1, 1, 1, 1}, false},  {14, {1, 1, 1, 1}, {2, 1, 4, 2}, true},
    {6, {2, 1, 8, 1}, {1, 1, 1, 1}, false},   {7, {3, 1, 2, 3}, {1, 1, 1, 1}, true},
    {4, {1, 1, 1, 1}, {3, 1, 16, 1}, false},  {6, {3, 1, 8, 2}, {2, 1, 1, 2}, true},
    {9, {3, 1, 12, 1}, {3, 1, 12, 1}, false}, {4, {3, 1, 2, 3}, {3, 1, 2, 3}, true}};

template <class Kind, size_t N> const Kind &pick(rng &random, const Kind (&kinds)[N]) {
  size_t place = random_below(&random, 100), i = 0;
  for (; place >= kinds[i].percent; i++)
    place -= kinds[i].percent;
  return kinds[i];
}

Axis random_axis(rng &random, const Direction &d) {
  const size_t pieces = d.least_pieces + random_below(&random, d.most_pieces - d.least_pieces + 1);
  const Axis breaks(random, 0, pieces);
  Values knots;
  for (size_t i = 0; i <= pieces; i++) {
    const int copies = i == 0 || i == pieces ? d.degree + 1 : d.multiplicity;
    knots.insert(knots.end(), static_cast<size_t>(copies), breaks.knots[i]);
  }
  return {d.degree, knots};
}

/* A crumpled sheet that never folds; with one column, a curve. */
Values random_points(rng &random, size_t rows, size_t columns) {
  Values points = random_values(random, 3 * rows * columns, -0.3, 0.3);
  for (size_t i = 0; i < rows; i++)
    for (size_t j = 0; j < columns; j++) {
      points[3 * (i * columns + j)] += static_cast<double>(i);
      points[3 * (i * columns + j) + 1] += static_cast<double>(j);
    }
  return points;
}

} // namespace

Splines seeded_splines(size_t count) {
  rng random = {16};
  Splines splines;
  for (size_t i = 0; i < count; i++) {
    const std::string name = "seeded#" + std::to_string(i + 1);
    const CurveKind &c = pick(random, CURVES);
    const Axis axis = random_axis(random, c.u);
    splines.curves.push_back({name, axis, random_points(random, axis.count, 1),
                              random_weights(random, axis.count, c.rational)});

    const SurfaceKind &s = pick(random, SURFACES);
    const Axis u = random_axis(random, s.u);
    const Axis v = random_axis(random, s.v);
    splines.surfaces.push_back({name, u, v, random_points(random, u.count, v.count),
                                random_weights(random, u.count * v.count, s.rational)});
  }
  return splines;
}

} // namespace bench
