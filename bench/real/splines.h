/* The splines of real IGES files, or a seeded mix with their proportions. */
#ifndef BENCH_REAL_SPLINES_H
#define BENCH_REAL_SPLINES_H

#include "data.h"

namespace bench {

struct Splines {
  std::vector<GivenCurve> curves; /* of degree 2 and up */
  std::vector<GivenSurface> surfaces;
};

/* Entities 126 and 128 of the IGES files in and below `folder`, as they are written, whatever they
 * bound or carry. Equal weights are dropped, and so are splines that Batten refuses. */
Splines read_splines(const std::string &folder);

/* `count` curves, and as many surfaces. */
Splines seeded_splines(size_t count);

} // namespace bench

#endif
