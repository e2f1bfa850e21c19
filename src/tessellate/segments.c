/* Puts an outline into its chart. An edge is within the tolerance of its segments, but triangles
 * will cover the image of each segment in the chart, which is another curve, and may have to be far
 * smaller than it. */
#include "tessellate/job.h"
#include <stdlib.h>

enum { PROBES = 3, BATCH = 64 }; /* on each segment: one probe in the middle would miss an S */

/* A segment along a pole pinches the chart if it lies this far from the middle: at one of its ends.
 */
#define POLE_MIN_OFFSET 0.499

/* Of the chart. Both poles may be one vertex in space, so a vertex snaps only to the near one. */
#define POLE_SNAP 0.25

/* Of the chart. Two visits to one vertex that are this near differ only by the error of projection.
 */
#define SAME_VISIT 1e-5

/* Of a segment's length. Where its image strays further sideways, triangles could turn over. */
#define MAX_SLIP (1.0 / 8)

/* In lengths of the edges that the surface needs there. A longer segment would leave slivers, and
 * is split into parts with some room to spare. */
#define MAX_SEGMENT_LENGTH 2
#define SPLIT_SEGMENT_LENGTH 1.5

/* Of the face's size. Caps the tolerance in `min_curvature`, lest it hide a small face's shape. */
#define MAX_FLAT_DEVIATION (1.0 / 16)

/* Of the face's size. Caps the tolerance in `min_length` likewise. */
#define MAX_FOLD_LENGTH (1.0 / 64)

static void weigh_angle(const bt_budget *budget, const bt_outline *outline, bt_chart *chart) {
  const double sagitta_of_radius = budget->angle * budget->angle / 8;
  chart->turn_weight = budget->angle > 0 ? budget->sample / sagitta_of_radius : 0;
  chart->max_turn_factor = INFINITY;
  if (budget->angle > 0 && outline->surface.shape.kind == BT_SPLINE_SURFACE) {
    chart->min_turning_sagitta = bt_wrinkle_sagitta(budget, outline->size);
    chart->max_turn_factor = budget->sample / chart->min_turning_sagitta;
  }
}

/* Sets pole_vertices[end] to the shared number of each pole. */
static void choose_chart(const bt_budget *budget, bt_face_work *face, uint32_t *pole_vertices) {
  const bt_outline *outline = &face->outline;
  bt_chart *chart = &face->chart;
  const double size = outline->size;
  *chart = (bt_chart){.axes = {chart->axes[0], chart->axes[1]},
                      .sample = budget->sample,
                      .min_curvature =
                          bt_max(bt_min(budget->sample, size * MAX_FLAT_DEVIATION) / (size * size),
                                 8 * budget->sample / (budget->max_edge * budget->max_edge))};
  if (outline->surface.shape.kind == BT_SPLINE_SURFACE)
    chart->min_length = bt_min(budget->tolerance, MAX_FOLD_LENGTH * size);
  weigh_angle(budget, outline, chart);
  for (int dir = 0; dir < 2; dir++) {
    chart->axes[dir].low = outline->extent[dir][0];
    chart->axes[dir].size = outline->extent[dir][1] - chart->axes[dir].low;
    if (chart->axes[dir].size == 0)
      chart->axes[dir].size = 1; /* the face has no area, but may need fillers */
  }
  for (size_t i = 0; i < outline->segments.count; i++) {
    const bt_segment *segment = outline->segments.items + i;
    const int dir = segment->dir;
    if (segment->kind != BT_ALONG_POLE ||
        ((chart->poles[0] || chart->poles[1]) && chart->longitude == dir))
      continue;
    const double middle =
        (bt_segment_start(outline, segment).at[dir] + bt_segment_end(outline, segment).at[dir]) / 2;
    const double offset = (middle - chart->axes[dir].low) / chart->axes[dir].size - 0.5;
    if (fabs(offset) > POLE_MIN_OFFSET) {
      chart->longitude = !dir;
      chart->poles[offset > 0] = true;
      pole_vertices[offset > 0] = outline->vertices.items[segment->ends[0]].shared;
    }
  }
}

static bt_cdt_vertex chart_vertex(const bt_face_work *face, const bt_outline_vertex *vertex,
                                  const uint32_t *pole_vertices) {
  const bt_chart *chart = &face->chart;
  const int latitude = !chart->longitude;
  bt_uv uv = vertex->uv;
  for (int end = 0; end < 2; end++) {
    const double pole = face->outline.extent[latitude][end];
    if (chart->poles[end] && vertex->shared == pole_vertices[end] &&
        fabs(uv.at[latitude] - pole) < POLE_SNAP * chart->axes[latitude].size)
      uv.at[latitude] = pole;
  }
  return (bt_cdt_vertex){.xy = bt_chart_point(chart, uv), .uv = uv, .shared = vertex->shared};
}

static int by_shared(const void *first, const void *second) {
  const bt_vertex_pair *a = first;
  const bt_vertex_pair *b = second;
  BT_ORDER_BY(a->ends[0], b->ends[0]);
  BT_ORDER_BY(a->ends[1], b->ends[1]);
  return 0;
}

/* Loops that touch, and the two sides of a slit, must do so exactly, or they would cross. */
static batten_status unify_visits(const bt_job *job, bt_face_work *face) {
  const bt_outline *outline = &face->outline;
  BT_ARRAY(bt_vertex_pair) visits = {0}; /* a shared number, and a vertex that has it */
  BT_TRY(BT_RESERVE(visits, outline->segments.count));
  for (size_t i = 0; i < outline->segments.count; i++) {
    const bt_segment *segment = outline->segments.items + i;
    const uint32_t shared = face->charted.items[segment->ends[0]].shared;
    if (segment->kind == BT_ALONG_EDGE &&
        (shared < job->body->vertices.count ||
         job->edges.items[bt_segment_coedge(outline, segment).edge].used_twice_by_a_face))
      visits.items[visits.count++] = (bt_vertex_pair){{shared, segment->ends[0]}};
  }
  BT_SORT(visits, by_shared);
  for (size_t i = 1; i < visits.count; i++) {
    const bt_cdt_vertex *earlier = face->charted.items + visits.items[i - 1].ends[1];
    bt_cdt_vertex *later = face->charted.items + visits.items[i].ends[1];
    if (later->shared == earlier->shared &&
        (double)(llabs(later->xy.x - earlier->xy.x) + llabs(later->xy.y - earlier->xy.y)) <
            SAME_VISIT * BT_CHART_UNIT)
      later->xy = earlier->xy;
  }
  BT_RELEASE(visits);
  return BATTEN_OK;
}

static void check_segment(const bt_budget *budget, bt_face_work *face, bt_segment *segment,
                          const bt_vec3 *points, const bt_vec3 *normals) {
  const bt_outline *outline = &face->outline;
  const bt_cdt_vertex *a = face->charted.items + segment->ends[0];
  const bt_cdt_vertex *b = face->charted.items + segment->ends[1];
  const double length = bt_distance(a->position, b->position);
  const double twist = bt_distance(normals[0], normals[PROBES - 1]);
  const double gap = bt_max(a->gap, b->gap);
  double height = 0;
  double slip = 0;
  for (size_t i = 0; i < PROBES; i++) {
    const bt_vec3 off = bt_offset_from_segment(a->position, b->position, points[i]);
    const double distance = bt_length(off);
    height = bt_max(bt_min(fabs(bt_dot(off, normals[i])) + distance * twist, distance), height);
    slip = bt_max(distance, slip);
  }
  face->outline_deviation = bt_max(height + gap, face->outline_deviation);
  if (budget->grid[0])
    return;
  if (height + gap > budget->sample)
    bt_outline_request_split(outline, segment, sqrt(height / (budget->chord - gap)));
  if (segment->kind != BT_ALONG_EDGE && length + 2 * face->gap > budget->max_edge)
    bt_outline_request_split(outline, segment, length / budget->max_edge);
  if (slip > MAX_SLIP * length + gap)
    bt_outline_request_split(outline, segment, 2);
  const double turn = bt_turn_along((const bt_vec3[]){a->normal, b->normal}, normals);
  if (turn > budget->turn_chord && height > face->chart.min_turning_sagitta)
    bt_outline_request_split(outline, segment, 2 * asin(bt_min(turn / 2, 1)) / budget->angle);
  const double squared = bt_min(bt_metric_dot(a->metric, a->xy, b->xy, b->xy),
                                bt_metric_dot(b->metric, a->xy, b->xy, b->xy));
  const double lengths = sqrt(squared / (8 * budget->sample));
  if (lengths > MAX_SEGMENT_LENGTH &&
      outline->surface.shape.kind != BT_TORUS) /* that lines its rows up */
    bt_outline_request_split(outline, segment, lengths / SPLIT_SEGMENT_LENGTH);
}

static void check_segments(const bt_budget *budget, bt_face_work *face) {
  bt_outline *outline = &face->outline;
  for (size_t first = 0; first < outline->segments.count; first += BATCH) {
    const size_t n = bt_min_size(BATCH, outline->segments.count - first);
    bt_segment *segments = outline->segments.items + first;
    bt_uv uv[BATCH * PROBES];
    bt_vec3 points[BATCH * PROBES], normals[BATCH * PROBES];
    for (size_t i = 0; i < n * PROBES; i++) {
      const bt_cdt_point a = face->charted.items[segments[i / PROBES].ends[0]].xy;
      const bt_cdt_point b = face->charted.items[segments[i / PROBES].ends[1]].xy;
      const double fraction = (double)(i % PROBES + 1) / (PROBES + 1);
      uv[i] = bt_chart_uv(&face->chart, bt_lerp((double)a.x, (double)b.x, fraction),
                          bt_lerp((double)a.y, (double)b.y, fraction));
    }
    bt_face_surface_eval(&outline->surface, uv, n * PROBES, points, normals);
    for (size_t i = 0; i < n; i++)
      if (segments[i].kind != BT_ALONG_POLE)
        check_segment(budget, face, segments + i, points + i * PROBES, normals + i * PROBES);
  }
}

static void measure_gaps(const bt_job *job, bt_face_work *face) {
  bt_outline *outline = &face->outline;
  bt_cdt_vertex *charted = face->charted.items;
  face->gap = 0;
  for (size_t i = 0; i < face->charted.count; i++) {
    charted[i].gap = bt_distance(charted[i].position, outline->vertices.items[i].position);
    face->gap = bt_max(charted[i].gap, face->gap);
  }
  for (size_t i = 0; i < 2 * outline->segments.count && job->body->loose; i++) {
    const bt_segment *segment = outline->segments.items + i / 2;
    const double shared = bt_shared_gap(job, outline, segment, (int)(i % 2));
    if (shared > 0) {
      charted[segment->ends[i % 2]].gap = shared;
      outline->vertices.items[segment->ends[i % 2]].position =
          charted[segment->ends[i % 2]].position;
    }
  }
  face->outline_deviation = 0;
  for (size_t i = 0; i < face->charted.count; i++) {
    charted[i].gap = bt_min(charted[i].gap, job->budget.gap);
    face->outline_deviation = bt_max(charted[i].gap, face->outline_deviation);
  }
}

batten_status bt_face_chart_outline(const bt_job *job, bt_face_work *face) {
  const bt_outline *outline = &face->outline;
  const bt_budget *budget = &job->budget;
  uint32_t pole_vertices[2] = {BT_NONE, BT_NONE};
  bt_chart_axis *axes = face->chart.axes;
  const double before[] = {axes[0].low, axes[0].size, axes[1].low, axes[1].size};
  choose_chart(budget, face, pole_vertices);
  if (outline->surface.shape.kind == BT_SPLINE_SURFACE &&
      (before[0] != axes[0].low || before[1] != axes[0].size || before[2] != axes[1].low ||
       before[3] != axes[1].size))
    BT_TRY(bt_chart_axes_fit(axes, &outline->surface, !budget->grid[0], budget->trace));
  face->charted.count = 0;
  BT_TRY(BT_RESERVE(face->charted, outline->vertices.count));
  bt_cdt_vertex *charted = face->charted.items;
  for (size_t i = 0; i < outline->vertices.count; i++)
    charted[face->charted.count++] = chart_vertex(face, outline->vertices.items + i, pole_vertices);
  bt_chart_vertices(&face->chart, &outline->surface, charted, face->charted.count);
  for (size_t i = 0; i < face->charted.count && budget->grid[0]; i++)
    charted[i].metric = bt_grid_metric(budget);
  measure_gaps(job, face);
  if (outline->surface.shape.kind == BT_PLANE)
    return BATTEN_OK;
  BT_TRY(unify_visits(job, face));
  check_segments(budget, face);
  return BATTEN_OK;
}
