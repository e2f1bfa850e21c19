#include "real/rows.h"
#include "surface.h"
#include <cmath>

namespace bench {
namespace {

constexpr size_t SIDE = 16;

/* All points agree, and so do the normals inside the grid. On its edges lie the poles, where peers
 * have no normal; and on a crease they may take the other side's. */
bool agrees(const Values &peer, const Values &batten) {
  constexpr double NORMAL_TOLERANCE = 1e-6;
  constexpr size_t MOST_ON_CREASES = 2 * SIDE;
  const auto half = std::ssize(batten) / 2;
  size_t differing = 0;
  for (size_t row = 1; row + 1 < SIDE; row++)
    for (size_t column = 1; column + 1 < SIDE; column++) {
      const size_t at = 3 * (SIDE * SIDE + row * SIDE + column);
      differing += !(std::hypot(peer[at] - batten[at], peer[at + 1] - batten[at + 1],
                                peer[at + 2] - batten[at + 2]) <= NORMAL_TOLERANCE);
    }
  return differing <= MOST_ON_CREASES &&
         all_agree({peer.begin(), peer.begin() + half}, {batten.begin(), batten.begin() + half});
}

template <bool CREATE> std::vector<Contest> grids_with_normals(const Splines &splines) {
  std::vector<Contest> contests;
  for (const GivenSurface &surface : splines.surfaces)
    contests.push_back(contest<SurfaceJob>(surface,
                                           {.rational = !surface.weights.empty(),
                                            .normals = true,
                                            .grid = SIDE,
                                            .create = CREATE,
                                            .given = &surface},
                                           agrees));
  return contests;
}

const Rows added = {{"surfaces", grids_with_normals<false>},
                    {"surfaces_create", grids_with_normals<true>}};

} // namespace
} // namespace bench
