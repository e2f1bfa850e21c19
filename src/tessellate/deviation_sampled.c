/* Measures deviation by sampling. A triangle is sampled on a barycentric lattice, which finds the
 * peak of a smooth error, and if it is large beside the knot spans, also on the surface's sample
 * lines, which miss no feature.
 *
 * What counts is a sample's height over the triangle's plane. An uneven parametrisation also slides
 * samples sideways, off the triangle, and that costs only as far as the surface slopes there. So a
 * plane needs no refinement however it is parametrised, as long as no triangle turns over. */
#include "tessellate/deviation.h"

enum { LATTICE = 19, FIRST_SAMPLES = 4, SECOND_SAMPLES = 13, CENTROID = 3, SAMPLE_BATCH = 256 };

/* The lattice is finer than this many sample lines across a triangle. */
enum { LINES_WITHIN_LATTICE = 2 };

/* Samples on edges are drawn in a little, to stay on this side of a crease. */
#define INSET 0x1p-24

/* Of two samples that are about as bad, the more central makes the better vertex. */
#define PREFER_MIDDLE 1.25
#define PREFER_INNER 1.1

/* What the peak of a smooth error can be, over that of the first samples: on an edge, since its
 * middle in the chart need not be its middle in space, and inside, over the worst edge. */
#define PEAK_OVER_SAMPLES 1.15
#define PEAK_OVER_EDGES (4.0 / 3)

/* The peak of t (1 - t) (1 - 2 t): the height of an S whose two ends slope by 1. */
#define S_HEIGHT 0.0963

/* The first are taken on every triangle, the second where those leave doubt, and the rest where the
 * second come near the limit. */
static const struct {
  double barycentric[3], preference;
  int edge; /* that it lies on, or -1 */
} lattice[LATTICE] = {
    {{0.5, 0.5 - INSET, INSET}, PREFER_MIDDLE, 0}, {{INSET, 0.5, 0.5 - INSET}, PREFER_MIDDLE, 1},
    {{0.5 - INSET, INSET, 0.5}, PREFER_MIDDLE, 2}, {{1.0 / 3, 1.0 / 3, 1.0 / 3}, PREFER_MIDDLE, -1},
    {{0.75, 0.25 - INSET, INSET}, 1, 0},           {{0.25, 0.75 - INSET, INSET}, 1, 0},
    {{INSET, 0.75, 0.25 - INSET}, 1, 1},           {{INSET, 0.25, 0.75 - INSET}, 1, 1},
    {{0.25 - INSET, INSET, 0.75}, 1, 2},           {{0.75 - INSET, INSET, 0.25}, 1, 2},
    {{0.5, 0.25, 0.25}, PREFER_INNER, -1},         {{0.25, 0.5, 0.25}, PREFER_INNER, -1},
    {{0.25, 0.25, 0.5}, PREFER_INNER, -1},         {{5.0 / 12, 5.0 / 12, 1.0 / 6}, 1, -1},
    {{1.0 / 6, 5.0 / 12, 5.0 / 12}, 1, -1},        {{5.0 / 12, 1.0 / 6, 5.0 / 12}, 1, -1},
    {{2.0 / 3, 1.0 / 6, 1.0 / 6}, 1, -1},          {{1.0 / 6, 2.0 / 3, 1.0 / 6}, 1, -1},
    {{1.0 / 6, 1.0 / 6, 2.0 / 3}, 1, -1}};

typedef struct {
  const bt_face_work *face;
  const bt_cdt_triangle *triangle;
  const bt_cdt_vertex *corners[3];
  double x[3], y[3];
  bt_uv fractions[3]; /* across the chart; set for sampling on lines */
  bt_vec3 normal;     /* zero if it has no area */
  bt_vec3 outward[3]; /* the normals of its edges, in its plane */
  bt_vec3 points[LATTICE], normals[LATTICE];
  size_t first_line[2], end_line[2]; /* that cross it */
  bool degenerate;
  double worst_score;
  bt_measurement *measurement;
} triangle_sampler;

BT_INLINE void init_sampler(triangle_sampler *sampler, const bt_face_work *face, const bt_cdt *mesh,
                            uint32_t index, bt_measurement *measurement) {
  sampler->face = face;
  sampler->triangle = mesh->triangles.items + index;
  bt_vec3 edges[3];
  for (int i = 0; i < 3; i++) {
    sampler->corners[i] = mesh->vertices.items + sampler->triangle->vertices[i];
    sampler->x[i] = (double)sampler->corners[i]->xy.x;
    sampler->y[i] = (double)sampler->corners[i]->xy.y;
  }
  for (int i = 0; i < 3; i++)
    edges[i] = bt_sub(sampler->corners[(i + 1) % 3]->position, sampler->corners[i]->position);
  const bt_vec3 cross = bt_cross(edges[0], edges[1]);
  const double longest = bt_max(bt_dot(edges[0], edges[0]), bt_dot(edges[1], edges[1]));
  sampler->degenerate = !(bt_dot(cross, cross) > BT_DEGENERATE_SQUARED_ASPECT * longest * longest);
  sampler->normal = bt_normalize(cross);
  for (int i = 0; i < 3; i++)
    sampler->outward[i] = bt_normalize(bt_cross(edges[i], sampler->normal));
  sampler->worst_score = -1;
  sampler->measurement = measurement;
  *measurement = (bt_measurement){
      .worst = {1.0 / 3, 1.0 / 3, 1.0 / 3}, .misaligned = sampler->degenerate, .bent_edge = -1};
}

BT_INLINE double blend(const double *values, const double *barycentric) {
  return barycentric[0] * values[0] + barycentric[1] * values[1] + barycentric[2] * values[2];
}

BT_INLINE bt_uv uv_at(const triangle_sampler *sampler, const double *barycentric) {
  return bt_chart_uv(&sampler->face->chart, blend(sampler->x, barycentric),
                     blend(sampler->y, barycentric));
}

static double distance_from_edges(const triangle_sampler *sampler, bt_vec3 point) {
  double nearest = INFINITY;
  for (int i = 0; i < 3; i++)
    nearest =
        bt_min(bt_length(bt_offset_from_segment(sampler->corners[i]->position,
                                                sampler->corners[(i + 1) % 3]->position, point)),
               nearest);
  return nearest;
}

BT_INLINE double deviation_at(const triangle_sampler *sampler, bt_vec3 point, double cosine) {
  if (BT_UNLIKELY(sampler->degenerate))
    return distance_from_edges(sampler, point);
  const bt_vec3 from_first = bt_sub(point, sampler->corners[0]->position);
  const double height = fabs(bt_dot(from_first, sampler->normal));
  const double slip = bt_max(
      bt_max(bt_dot(from_first, sampler->outward[0]), bt_dot(from_first, sampler->outward[2])),
      bt_max(bt_dot(bt_sub(point, sampler->corners[1]->position), sampler->outward[1]), 0));
  const double sloped = height + slip * sqrt(bt_max(1 - cosine * cosine, 0));
  return bt_min(sloped, sqrt(height * height + slip * slip));
}

BT_INLINE double gap_at(const triangle_sampler *sampler, const double *barycentric) {
  const bt_cdt_vertex *const *corners = sampler->corners;
  return blend((const double[]){corners[0]->gap, corners[1]->gap, corners[2]->gap}, barycentric);
}

/* A sample on a constraint has been measured with the boundary, and only tells the slope. */
BT_INLINE void take_sample(triangle_sampler *sampler, const double *barycentric, double preference,
                           bool counts, bt_vec3 point, bt_vec3 normal) {
  bt_measurement *measurement = sampler->measurement;
  const double cosine = bt_dot(normal, sampler->normal);
  measurement->misaligned |= cosine < BT_MISALIGNED_COSINE && bt_dot(normal, normal) > 0;
  if (!counts)
    return;
  const double deviation = deviation_at(sampler, point, cosine) + gap_at(sampler, barycentric);
  measurement->deviation = bt_max(deviation, measurement->deviation);
  if (deviation * preference > sampler->worst_score) {
    sampler->worst_score = deviation * preference;
    memcpy(measurement->worst, barycentric, sizeof measurement->worst);
  }
}

typedef struct {
  triangle_sampler *sampler;
  double harmless; /* a deviation that need not be known exactly */
  size_t count;
  double barycentric[SAMPLE_BATCH][3];
} sample_batch;

/* Normals cost more than points, and most samples pass even if the surface slopes at its worst. */
static void flush(sample_batch *batch) {
  triangle_sampler *sampler = batch->sampler;
  const bt_face_surface *surface = &sampler->face->outline.surface;
  bt_uv uv[SAMPLE_BATCH];
  bt_vec3 points[SAMPLE_BATCH], normals[SAMPLE_BATCH];
  for (size_t i = 0; i < batch->count; i++)
    uv[i] = uv_at(sampler, batch->barycentric[i]);
  bt_face_surface_eval(surface, uv, batch->count, points, NULL);
  size_t in_doubt = 0;
  for (size_t i = 0; i < batch->count; i++) {
    const double most =
        deviation_at(sampler, points[i], 0) + gap_at(sampler, batch->barycentric[i]);
    if (most <= batch->harmless) {
      sampler->measurement->deviation = bt_max(most, sampler->measurement->deviation);
      continue;
    }
    uv[in_doubt] = uv[i];
    memmove(batch->barycentric[in_doubt++], batch->barycentric[i], sizeof *batch->barycentric);
  }
  if (in_doubt > 0)
    bt_face_surface_eval(surface, uv, in_doubt, points, normals);
  for (size_t i = 0; i < in_doubt; i++)
    take_sample(sampler, batch->barycentric[i], 1, true, points[i], normals[i]);
  batch->count = 0;
}

static void add_sample(sample_batch *batch, const double *from, const double *to, double fraction) {
  for (int i = 0; i < 3; i++)
    batch->barycentric[batch->count][i] =
        bt_lerp(from[i], to[i], fraction) * (1 - 3 * INSET) + INSET;
  batch->count++;
  if (batch->count == SAMPLE_BATCH)
    flush(batch);
}

/* Samples between two points of the triangle, about where one direction's sample lines cross. */
static void add_crossings(sample_batch *batch, const double *from, const double *to, double start,
                          double end, int dir) {
  const bt_doubles *lines = &batch->sampler->face->chart.axes[dir].sample_lines;
  for (size_t k = bt_upper_bound(lines, bt_min(start, end));
       k < lines->count && lines->items[k] < bt_max(start, end); k++)
    add_sample(batch, from, to, (lines->items[k] - start) / (end - start));
}

static const double unit_corners[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/* The samples on one line across the triangle. Such lines are straight in the chart. */
static void add_row(sample_batch *batch, int fixed, double line) {
  const triangle_sampler *sampler = batch->sampler;
  double ends[2][3], along[2];
  int found = 0;
  for (int i = 0; i < 3 && found < 2; i++) {
    const double a = sampler->fractions[i].at[fixed];
    const double b = sampler->fractions[(i + 1) % 3].at[fixed];
    if ((a < line) == (b < line))
      continue;
    for (int c = 0; c < 3; c++)
      ends[found][c] =
          bt_lerp(unit_corners[i][c], unit_corners[(i + 1) % 3][c], (line - a) / (b - a));
    along[found] = bt_chart_fractions(&sampler->face->chart, blend(sampler->x, ends[found]),
                                      blend(sampler->y, ends[found]))
                       .at[!fixed];
    found++;
  }
  if (found == 2)
    add_crossings(batch, ends[0], ends[1], along[0], along[1], !fixed);
}

/* Whether more sample lines cross the triangle than the lattice can stand in for. */
static bool find_lines(triangle_sampler *sampler) {
  const bt_chart *chart = &sampler->face->chart;
  for (int i = 0; i < 3; i++)
    sampler->fractions[i] = bt_chart_fractions(chart, sampler->x[i], sampler->y[i]);
  bool many = false;
  for (int dir = 0; dir < 2; dir++) {
    const double a = sampler->fractions[0].at[dir];
    const double b = sampler->fractions[1].at[dir];
    const double c = sampler->fractions[2].at[dir];
    sampler->first_line[dir] =
        bt_upper_bound(&chart->axes[dir].sample_lines, bt_min(bt_min(a, b), c));
    sampler->end_line[dir] =
        bt_upper_bound(&chart->axes[dir].sample_lines, bt_max(bt_max(a, b), c));
    many |= sampler->end_line[dir] - sampler->first_line[dir] > LINES_WITHIN_LATTICE;
  }
  return many;
}

static void sample_on_lines(triangle_sampler *sampler, double limit) {
  const bt_chart *chart = &sampler->face->chart;
  const bt_chart_axis *axes = chart->axes;
  sample_batch batch;
  batch.sampler = sampler;
  batch.harmless = isinf(limit) ? 0 : limit;
  batch.count = 0;
  for (int i = 0; i < 3; i++) {
    const bt_cdt_vertex *a = sampler->corners[i];
    const bt_cdt_vertex *b = sampler->corners[(i + 1) % 3];
    const bool meridian = bt_chart_is_pole(chart, a->xy) || bt_chart_is_pole(chart, b->xy);
    for (int dir = 0;
         dir < 2 && bt_is_sampled(&sampler->face->outline, sampler->triangle->constraints[i]);
         dir++)
      if (!meridian || dir != chart->longitude)
        add_crossings(&batch, unit_corners[i], unit_corners[(i + 1) % 3],
                      sampler->fractions[i].at[dir], sampler->fractions[(i + 1) % 3].at[dir], dir);
  }
  const int fixed = !chart->longitude;
  for (size_t k = sampler->first_line[fixed];
       k < sampler->end_line[fixed] && sampler->measurement->deviation <= limit; k++)
    add_row(&batch, fixed, axes[fixed].sample_lines.items[k]);
  flush(&batch);
}

static void find_bent_edge(triangle_sampler *sampler) {
  double widest = sampler->face->outline.edges->budget->diagonal_chord;
  for (size_t i = 0; i < 3 && isfinite(widest); i++) {
    const bt_cdt_vertex *from = sampler->corners[i];
    const bt_cdt_vertex *to = sampler->corners[(i + 1) % 3];
    const size_t on_edge[] = {FIRST_SAMPLES + 2 * i, i, FIRST_SAMPLES + 2 * i + 1};
    const bt_vec3 *normals = sampler->normals;
    const double turn =
        bt_turn_along((const bt_vec3[]){from->normal, to->normal},
                      (const bt_vec3[]){normals[on_edge[0]], normals[i], normals[on_edge[2]]});
    if (turn <= widest || sampler->triangle->constraints[i] != BT_NONE)
      continue;
    for (size_t k = 0; k < 3; k++) {
      const bt_vec3 off =
          bt_offset_from_segment(from->position, to->position, sampler->points[on_edge[k]]);
      if (fabs(bt_dot(off, normals[on_edge[k]])) > sampler->face->chart.min_turning_sagitta) {
        widest = turn;
        sampler->measurement->bent_edge = (int)i;
      }
    }
  }
}

/* Along each edge, the corners' normals give the slopes at both ends, and so a cubic for the height
 * (Hermite's). If that and the first samples both leave room, the triangle needs no more. */
static bool is_clearly_good(const triangle_sampler *sampler, double limit) {
  const double widest = sampler->face->outline.edges->budget->diagonal_chord;
  double arch = 0;
  double wave = 0;
  double gap = 0;
  for (int i = 0; i < 3; i++) {
    const bt_cdt_vertex *from = sampler->corners[i];
    const bt_cdt_vertex *to = sampler->corners[(i + 1) % 3];
    const bt_vec3 turn = bt_sub(to->normal, from->normal);
    if (bt_dot(from->normal, sampler->normal) < BT_MISALIGNED_COSINE ||
        bt_dot(turn, turn) > widest * widest)
      return false;
    const bt_vec3 edge = bt_sub(to->position, from->position);
    arch = bt_max(fabs(bt_dot(turn, edge)) / 8, arch);
    wave = bt_max(S_HEIGHT * fabs(bt_dot(bt_add(to->normal, from->normal), edge)) / 2, wave);
    gap = bt_max(from->gap, gap);
  }
  return bt_max(PEAK_OVER_EDGES * arch + gap, PEAK_OVER_SAMPLES * sampler->measurement->deviation) +
             wave <=
         limit;
}

/* Takes the lattice's samples from `first` to `end` - 1 on each of some triangles, in one batch. */
static void sample_lattice(triangle_sampler *const *samplers, size_t n, size_t first, size_t end) {
  bt_uv uv[BT_MEASURE_BATCH * LATTICE];
  bt_vec3 points[BT_MEASURE_BATCH * LATTICE], normals[BT_MEASURE_BATCH * LATTICE];
  size_t count = 0;
  for (size_t t = 0; t < n; t++)
    for (size_t i = first; i < end; i++)
      uv[count++] = uv_at(samplers[t], lattice[i].barycentric);
  if (count == 0)
    return;
  const bt_outline *outline = &samplers[0]->face->outline;
  bt_face_surface_eval(&outline->surface, uv, count, points, normals);
  for (size_t t = 0, next = 0; t < n; t++) {
    triangle_sampler *sampler = samplers[t];
    for (size_t i = first; i < end; i++, next++) {
      sampler->points[i] = points[next];
      sampler->normals[i] = normals[next];
      take_sample(sampler, lattice[i].barycentric, lattice[i].preference,
                  lattice[i].edge < 0 ||
                      bt_is_sampled(outline, sampler->triangle->constraints[lattice[i].edge]),
                  points[next], normals[next]);
    }
  }
}

void bt_sample_triangles(const bt_face_work *face, const bt_cdt *mesh, const uint32_t *triangles,
                         size_t n, double limit, bool roughly, bt_measurement *measurements) {
  triangle_sampler samplers[BT_MEASURE_BATCH];
  triangle_sampler *pending[BT_MEASURE_BATCH] = {0};
  bool has_lines[BT_MEASURE_BATCH];
  for (size_t t = 0; t < n; t++) {
    pending[t] = samplers + t;
    init_sampler(samplers + t, face, mesh, triangles[t], measurements + t);
  }
  sample_lattice(pending, n, 0, FIRST_SAMPLES);
  size_t in_doubt = 0;
  for (size_t t = 0; t < n; t++) {
    measurements[t].normal = samplers[t].normals[CENTROID];
    if (measurements[t].deviation > limit || (roughly && measurements[t].misaligned))
      continue;
    has_lines[in_doubt] = find_lines(samplers + t);
    measurements[t].is_thorough = !roughly || !has_lines[in_doubt];
    has_lines[in_doubt] &= !roughly;
    if (has_lines[in_doubt] || isinf(limit) || !is_clearly_good(samplers + t, limit))
      pending[in_doubt++] = samplers + t;
  }
  sample_lattice(pending, in_doubt, FIRST_SAMPLES, SECOND_SAMPLES);
  triangle_sampler *near_limit[BT_MEASURE_BATCH] = {0};
  size_t near_count = 0;
  for (size_t t = 0; t < in_doubt; t++) {
    find_bent_edge(pending[t]);
    if (has_lines[t] && pending[t]->measurement->deviation <= limit &&
        pending[t]->measurement->bent_edge < 0)
      sample_on_lines(pending[t], limit);
    const double deviation = pending[t]->measurement->deviation;
    if (deviation > limit || PEAK_OVER_SAMPLES * deviation <= limit)
      continue;
    if (roughly)
      pending[t]->measurement->is_thorough = false;
    else
      near_limit[near_count++] = pending[t];
  }
  sample_lattice(near_limit, near_count, SECOND_SAMPLES, LATTICE);
}
