/* The cages that Batten and OpenSubdiv are compared on. */
#ifndef TESTS_OPENSUBDIV_CAGES_H
#define TESTS_OPENSUBDIV_CAGES_H

#include "support/osd_cage.h"
#include "support/random.h"
#include <algorithm>
#include <cmath>
#include <sstream>

/* For points, relative to the cage's size. */
constexpr double DOUBLE_TOLERANCE = 1e-12, FLOAT_TOLERANCE = 1e-6;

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

inline Cage read(const std::string &name, std::istream &&text) {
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

inline Cage triangulated(const Cage &cage) {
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

inline double distance(const Point &a, const Point &b) {
  return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

inline Cage creased(Cage cage, rng &random, bool for_ever) {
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

#endif
