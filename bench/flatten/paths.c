#include "paths.h"
#include "support/random.h"
#include <batten/io.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void require(batten_status status) {
  if (status == BATTEN_OK)
    return;
  fprintf(stderr, "%s\n", batten_last_error());
  exit(EXIT_FAILURE);
}

void *resized(void *items, size_t count, size_t item_size) {
  void *block = realloc(items, count * item_size);
  if (block)
    return block;
  fputs("out of memory\n", stderr);
  exit(EXIT_FAILURE);
}

static void add_curve(path_set *set, const batten_curve_desc *desc) {
  set->curves = resized(set->curves, set->count + 1, sizeof(batten_curve *));
  require(batten_curve_create(desc, set->curves + set->count++));
}

void add_file(path_set *set, const char *file) {
  batten_model *model;
  require(batten_model_read(file, &model));
  double low[2] = {INFINITY, INFINITY};
  double high[2] = {-INFINITY, -INFINITY};
  for (size_t i = 0; i < batten_model_shape_count(model); i++) {
    const batten_curve_desc desc = batten_curve_describe(batten_model_shape(model, i)->curve);
    for (size_t k = 0; desc.dim > 1 && k < 2 * desc.u.count; k++) {
      low[k % 2] = fmin(desc.points[k / 2 * (size_t)desc.dim + k % 2], low[k % 2]);
      high[k % 2] = fmax(desc.points[k / 2 * (size_t)desc.dim + k % 2], high[k % 2]);
    }
  }
  const double scale = PAGE_SIZE / fmax(high[0] - low[0], high[1] - low[1]);
  for (size_t i = 0; i < batten_model_shape_count(model) && isfinite(scale); i++) {
    batten_curve_desc desc = batten_curve_describe(batten_model_shape(model, i)->curve);
    if (desc.dim < 2)
      continue;
    double *points = resized(NULL, 2 * desc.u.count, sizeof *points);
    for (size_t k = 0; k < 2 * desc.u.count; k++)
      points[k] = (desc.points[k / 2 * (size_t)desc.dim + k % 2] - low[k % 2]) * scale;
    desc.dim = 2;
    desc.points = points;
    add_curve(set, &desc);
    free(points);
  }
  batten_model_destroy(model);
}

void add_seeded(path_set *set, size_t paths, size_t spans, double size, int smooth) {
  rng r = {spans};
  const size_t count = smooth ? spans + 3 : 3 * spans + 1;
  double *points = resized(NULL, 2 * count, sizeof *points);
  double *knots = resized(NULL, count + 4, sizeof *knots);
  for (size_t i = 0; i < count + 4; i++) {
    const size_t knot = i < 4 ? 0 : smooth ? i - 3 : (i - 1) / 3;
    knots[i] = (double)(knot < spans ? knot : spans);
  }
  for (size_t i = 0; i < paths; i++) {
    for (size_t c = 0; c < 2; c++) {
      const double corner = random_between(&r, 0, PAGE_SIZE - size);
      for (size_t k = 0; k < count; k++)
        points[2 * k + c] = corner + random_between(&r, 0, size);
    }
    add_curve(set, &(batten_curve_desc){{3, count, knots, count + 4}, 2, points});
  }
  free(points);
  free(knots);
}

void add_dense(path_set *set, size_t paths, size_t count) {
  rng r = {count};
  double *points = resized(NULL, 2 * count, sizeof *points);
  for (size_t i = 0; i < paths; i++) {
    const double width = random_between(&r, 0, PAGE_SIZE / 2);
    const double height = random_between(&r, 0, PAGE_SIZE / 2);
    for (size_t k = 0; k < count; k++) {
      points[2 * k] = PAGE_SIZE / 2 + width * cos(2 * M_PI * (double)k / (double)count);
      points[2 * k + 1] = PAGE_SIZE / 2 + height * sin(2 * M_PI * (double)k / (double)count);
    }
    add_curve(set, &(batten_curve_desc){{3, count}, 2, points});
  }
  free(points);
}

static const double *append(double **end, const double *values, size_t count) {
  *end += count;
  return memcpy(*end - count, values, count * sizeof *values);
}

void copy_as_plain(path_set *set) {
  set->plain = resized(NULL, set->count + 1, sizeof *set->plain);
  size_t size = 1;
  for (size_t i = 0; i < set->count; i++) {
    set->plain[i] = batten_curve_describe(set->curves[i]);
    size += set->plain[i].u.knot_count + 3 * set->plain[i].u.count;
  }
  set->values = resized(NULL, size, sizeof *set->values);
  double *end = set->values;
  for (size_t i = 0; i < set->count; i++) {
    batten_curve_desc *curve = set->plain + i;
    curve->u.knots = append(&end, curve->u.knots, curve->u.knot_count);
    curve->points = append(&end, curve->points, 2 * curve->u.count);
    if (curve->weights)
      curve->weights = append(&end, curve->weights, curve->u.count);
  }
}

void release_paths(path_set *set) {
  for (size_t i = 0; i < set->count; i++)
    batten_curve_destroy(set->curves[i]);
  free(set->curves);
  free(set->plain);
  free(set->values);
}
