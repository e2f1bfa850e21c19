#include "io/drawing/figure.h"

/* Radians. An arc that turns by less is flatter than rounding can tell, and becomes a line. */
#define MIN_SWEEP 1e-15

/* In quarter turns: a sweep that rounding took just past one gets no extra piece. */
#define SWEEP_SLACK 1e-6

/* Of the coordinates' size. Relative coordinates that add up to a closed figure miss its start by
 * their rounding, and that gap gets no segment. */
#define CLOSURE_TOLERANCE 1e-13

void bt_figure_clear(bt_figure *figure) {
  figure->segments.count = 0;
  figure->ends.count = 0;
  memset(figure->start, 0, sizeof figure->start);
  memset(figure->current, 0, sizeof figure->current);
}

static size_t first_segment(const bt_figure *figure, size_t subpath) {
  return subpath > 0 ? figure->ends.items[subpath - 1] : 0;
}

batten_status bt_figure_move(bt_figure *figure, const double to[2]) {
  if (figure->segments.count > first_segment(figure, figure->ends.count))
    BT_TRY(BT_PUSH(figure->ends, figure->segments.count));
  for (int k = 0; k < 2; k++) {
    figure->start[k] = to[k];
    figure->current[k] = to[k];
  }
  return BATTEN_OK;
}

static batten_status add_segment(bt_figure *figure, int degree, const double *points,
                                 double weight) {
  bt_figure_segment segment = {
      degree, {{figure->current[0], figure->current[1]}}, {1, weight, 1, 1}};
  for (int i = 0; i < 2 * degree; i++)
    segment.points[1 + i / 2][i % 2] = points[i];
  memcpy(figure->current, segment.points[degree], sizeof figure->current);
  return BT_PUSH(figure->segments, segment);
}

batten_status bt_figure_bezier(bt_figure *figure, int degree, const double *points) {
  return add_segment(figure, degree, points, 1);
}

batten_status bt_figure_quarter(bt_figure *figure, const double corner[2], const double to[2]) {
  return add_segment(figure, 2, (double[]){corner[0], corner[1], to[0], to[1]}, sqrt(0.5));
}

/* Points are found as steps from the start. The centre of a shallow arc lies far off, and would
 * cost them their digits. */
batten_status bt_figure_add_arc(bt_figure *figure, const bt_figure_arc *arc) {
  if (!(arc->sweep >= MIN_SWEEP))
    return bt_figure_bezier(figure, 1, arc->to);
  const int pieces = (int)fmax(ceil(2 * arc->sweep / BT_PI - SWEEP_SLACK), 1);
  const double half_piece = arc->sweep / (2 * pieces);
  const double weight = cos(half_piece);
  const double reach = tan(half_piece);
  const double from[2] = {figure->current[0], figure->current[1]};
  double sine = 0;
  double versine = 0;
  for (int i = 1; i <= pieces; i++) {
    double points[4];
    for (int k = 0; k < 2; k++)
      points[k] =
          figure->current[k] + reach * ((1 - versine) * arc->y_axis[k] - sine * arc->x_axis[k]);
    if (i < pieces) {
      const double half_sine = sin(i * half_piece);
      versine = 2 * half_sine * half_sine;
      sine = sin(2 * i * half_piece);
    }
    for (int k = 0; k < 2; k++)
      points[2 + k] =
          i < pieces ? from[k] + (sine * arc->y_axis[k] - versine * arc->x_axis[k]) : arc->to[k];
    BT_TRY(add_segment(figure, 2, points, weight));
  }
  return BATTEN_OK;
}

static bool ends_meet(const bt_figure *figure) {
  const double gap =
      hypot(figure->current[0] - figure->start[0], figure->current[1] - figure->start[1]);
  double square = 0;
  for (size_t i = first_segment(figure, figure->ends.count); i < figure->segments.count; i++) {
    const double *point = figure->segments.items[i].points[0];
    square = bt_max(square, point[0] * point[0] + point[1] * point[1]);
  }
  return gap == 0 || (isfinite(square) && gap <= CLOSURE_TOLERANCE * sqrt(square));
}

batten_status bt_figure_close(bt_figure *figure) {
  if (!ends_meet(figure)) {
    BT_TRY(bt_figure_bezier(figure, 1, figure->start));
  } else if (figure->segments.count > first_segment(figure, figure->ends.count)) {
    bt_figure_segment *last = figure->segments.items + figure->segments.count - 1;
    memcpy(last->points[last->degree], figure->start, sizeof figure->start);
  }
  return bt_figure_move(figure, figure->start);
}

/* Works from the end, so that each point is read before it is replaced. */
static void elevate_degree(bt_figure_segment *segment) {
  segment->degree++;
  const int degree = segment->degree;
  memcpy(segment->points[degree], segment->points[degree - 1], sizeof *segment->points);
  segment->weights[degree] = 1;
  for (int i = degree - 1; i > 0; i--) {
    const double before = i * segment->weights[i - 1];
    const double here = (degree - i) * segment->weights[i];
    for (int k = 0; k < 2; k++)
      segment->points[i][k] +=
          (segment->points[i - 1][k] - segment->points[i][k]) * before / (before + here);
    segment->weights[i] = (before + here) / degree;
  }
}

batten_status bt_figure_spline(bt_figure *figure, size_t subpath, batten_curve_desc *spline) {
  bt_figure_segment *segments = figure->segments.items + first_segment(figure, subpath);
  const size_t count = figure->ends.items[subpath] - first_segment(figure, subpath);
  int degree = 1;
  bool rational = false;
  for (size_t i = 0; i < count; i++) {
    degree = segments[i].degree > degree ? segments[i].degree : degree;
    rational |= segments[i].weights[1] != 1;
  }
  const size_t point_count = count * (size_t)degree + 1;
  const size_t knot_count = point_count + (size_t)degree + 1;
  BT_TRY(BT_RESERVE(figure->points, 2 * point_count));
  BT_TRY(BT_RESERVE(figure->weights, point_count));
  BT_TRY(BT_RESERVE(figure->knots, knot_count));
  size_t next = 0;
  for (size_t i = 0; i < count; i++) {
    while (segments[i].degree < degree)
      elevate_degree(segments + i);
    for (int j = i > 0; j <= degree; j++, next++) {
      memcpy(figure->points.items + 2 * next, segments[i].points[j], sizeof *segments->points);
      figure->weights.items[next] = segments[i].weights[j];
      figure->knots.items[next] = (double)i;
    }
  }
  for (; next < knot_count; next++)
    figure->knots.items[next] = (double)count;
  const batten_axis u = {.degree = degree,
                         .count = point_count,
                         .knots = figure->knots.items,
                         .knot_count = knot_count};
  *spline =
      (batten_curve_desc){u, 2, figure->points.items, rational ? figure->weights.items : NULL};
  return BATTEN_OK;
}

void bt_figure_release(bt_figure *figure) {
  BT_RELEASE(figure->segments);
  BT_RELEASE(figure->ends);
  BT_RELEASE(figure->points);
  BT_RELEASE(figure->weights);
  BT_RELEASE(figure->knots);
}
