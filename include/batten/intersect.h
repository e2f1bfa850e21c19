/* Roots and intersections. */
#ifndef BATTEN_INTERSECT_H
#define BATTEN_INTERSECT_H

#endif
