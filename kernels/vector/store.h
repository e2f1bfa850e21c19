/* Writing results to a caller's buffer, touching no byte beside them. */
#ifndef BT_STORE_H
#define BT_STORE_H

#include "vector.h"

/* The first `count` values of q, from value `index` of the output at `to`. */
BT_INLINE void store_quad(char *to, size_t index, quad q, size_t count, bool single) {
#if !BT_SINGLE
  if (single) {
    quad_store_floats(to + index * sizeof(float), q, count);
    return;
  }
#endif
  (void)single;
  quad_store_first(to + index * sizeof(real), q, count);
}

BT_INLINE void store_wides(char *to, const wide *values, size_t count, bool single) {
#if !BT_SINGLE
  if (single) {
    for (size_t i = 0; i < count; i++)
      wide_store_floats(to + i * LANES * sizeof(float), values[i]);
    return;
  }
#endif
  (void)single;
  for (size_t i = 0; i < count; i++)
    wide_store(to + i * sizeof(wide), values[i]);
}

/* LANES packed points, given as one vector for each of 1 to 4 coordinates. */
BT_INLINE void store_packed(char *to, const wide *coordinates, size_t dim, bool single) {
  wide zipped[4] = {coordinates[0]};
  if (dim == 2) {
    wide_zip2(coordinates[0], coordinates[1], zipped);
  } else if (dim == 3) {
    wide_zip3(coordinates[0], coordinates[1], coordinates[2], zipped);
  } else if (dim == 4) {
    wide xz[2], yw[2];
    wide_zip2(coordinates[0], coordinates[2], xz);
    wide_zip2(coordinates[1], coordinates[3], yw);
    wide_zip2(xz[0], yw[0], zipped);
    wide_zip2(xz[1], yw[1], zipped + 2);
  }
  store_wides(to, zipped, dim, single);
}

BT_INLINE void points_to_quads(const wide *coordinates, size_t dim, quad *points) {
  wide rows[4];
  for (size_t c = 0; c < 4; c++)
    rows[c] = coordinates[c < dim ? c : 0];
  wide_to_quads(rows, points);
}

/* LANES points at any stride. */
BT_INLINE void store_points(bt_sink sink, const wide *coordinates, size_t dim) {
  if (__builtin_expect(sink.stride == dim * bt_value_size(sink.single), 1)) {
    store_packed(sink.base, coordinates, dim, sink.single);
    return;
  }
  quad points[LANES];
  points_to_quads(coordinates, dim, points);
  for (size_t lane = 0; lane < LANES; lane++)
    store_quad(sink.base + lane * sink.stride, 0, points[lane], dim, sink.single);
}

#endif
