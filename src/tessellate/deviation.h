/* Measures how far triangles are from their surface. */
#ifndef BT_TESSELLATE_DEVIATION_H
#define BT_TESSELLATE_DEVIATION_H

#include "tessellate/job.h"

/* Between a triangle's normal and the surface's: about 41 degrees. A triangle that stands more
 * steeply shades wrongly, however near the surface it is. */
#define BT_MISALIGNED_COSINE 0.75

/* A triangle's height over its length, squared, below which its normal is not to be trusted. */
#define BT_DEGENERATE_SQUARED_ASPECT 1e-20

typedef struct {
  double deviation;
  double worst[3];  /* where to add a vertex, in barycentric coordinates */
  bt_vec3 normal;   /* of the surface, at the triangle's middle */
  int bent_edge;    /* the free edge along which the normal turns most, if that is too far; or -1 */
  bool misaligned;  /* it stands steeply on the surface, is turned over, or is degenerate */
  bool is_thorough; /* on a spline: measuring thoroughly would take no more samples */
} bt_measurement;

/* Whether a triangle's samples on one of its sides count. Along an edge of the body, its trace has
 * seen to the tolerance. */
BT_INLINE bool bt_is_sampled(const bt_outline *outline, uint32_t constraint) {
  return constraint == BT_NONE || outline->segments.items[constraint].kind > BT_ALONG_POLE;
}

enum { BT_MEASURE_BATCH = 32 };

/* On a spline, for up to BT_MEASURE_BATCH triangles. Stops looking at one that is known to be over
 * `limit`. To measure `roughly` is to leave out the sample lines and the finest samples, and to
 * stop at one that is misaligned too. */
void bt_sample_triangles(const bt_face_work *face, const bt_cdt *mesh, const uint32_t *triangles,
                         size_t n, double limit, bool roughly, bt_measurement *measurements);

/* On an analytic surface. */
bt_measurement bt_measure_analytic(const bt_face_work *face, const bt_cdt *mesh, uint32_t triangle);

#endif
