/* Faces and their texture coordinates, held to OpenSubdiv's. */
#ifndef TESTS_OPENSUBDIV_CORNERS_H
#define TESTS_OPENSUBDIV_CORNERS_H

#include "opensubdiv_cages.h"

/* On one cage, with seeded seams. */
bool check_corners(const Cage &cage, rng &random, int round, bool exact_limit);

/* On that cage, and on seeded ones that are not manifold. */
bool check_seams_and_junctions(const Cage &house, rng &random);

#endif
