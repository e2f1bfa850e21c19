/* The paths that are flattened: those of files, and seeded ones. All lie on a page of PAGE_SIZE. */
#ifndef BENCH_FLATTEN_PATHS_H
#define BENCH_FLATTEN_PATHS_H

#include <batten/curve.h>

/* Cairo works in steps of 1/256 of a pixel, so drawings get the size of a screen. */
#define PAGE_SIZE 1000.0

typedef struct {
  const char *name;
  batten_curve **curves; /* of dim 2 */
  size_t count;
  batten_curve_desc *plain; /* the same curves, with their arrays side by side in `values` */
  double *values;
} path_set;

/* Both end the program on a failure. */
void require(batten_status status);
void *resized(void *items, size_t count, size_t item_size);

/* Adds the curves of a drawing, scaled to the page. */
void add_file(path_set *set, const char *file);

/* Each path has `spans` cubics within a square of `size`: Bézier curves with corners between them,
 * or one smooth B-spline. */
void add_seeded(path_set *set, size_t paths, size_t spans, double size, int smooth);

/* Ellipses through many points, as a scan or an offset gives: a segment passes over several spans.
 */
void add_dense(path_set *set, size_t paths, size_t count);

/* After the last curve. */
void copy_as_plain(path_set *set);

void release_paths(path_set *set);

#endif
