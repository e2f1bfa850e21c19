/* batten_curve_flatten() against cairo_copy_path_flat(), at the same tolerance.
 *
 *   flatten_against_cairo [--check] [DRAWING]...
 *
 * Batten takes each curve in a call of its own: a batten_curve, or plain arrays as the command has
 * them. Cairo takes all of a set in one call, which is its fastest, and for comparison also one
 * path a call. Its paths are built beforehand, with straight spans as lines. It has no other curve
 * than the cubic, so it gets each span as the cubic through four of its points, and is judged
 * against that. Deviations are sampled, and given as shares of the tolerance. --check times
 * nothing, and fails if Batten exceeds the tolerance or needs more segments for a set. */
#include "paths.h"
#include "tessellate/flatten.h"
#include <batten/polyline.h>
#include <cairo.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
  ROUNDS = 25, /* of which the fastest counts */
  SAMPLES_PER_SEGMENT = 12,
  CAIRO_STEPS = 256 /* in a unit */
};

/* Of a unit: far below what Cairo can tell. */
#define STRAIGHT 1e-6

typedef struct {
  double deviation;
  size_t segments;
} score;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double distance_to_segment(const double *ends, const double *point) {
  const double chord[2] = {ends[2] - ends[0], ends[3] - ends[1]};
  const double off[2] = {point[0] - ends[0], point[1] - ends[1]};
  const double along =
      (off[0] * chord[0] + off[1] * chord[1]) / (chord[0] * chord[0] + chord[1] * chord[1]);
  const double share = along > 0 ? (along < 1 ? along : 1) : 0;
  const double x = off[0] - share * chord[0];
  const double y = off[1] - share * chord[1];
  return sqrt(x * x + y * y);
}

/* The greater of `worst` and the curve's distance from the polyline. */
static double deviation_of(const batten_curve *curve, const double *vertices, size_t segments,
                           double worst) {
  const size_t count = SAMPLES_PER_SEGMENT * segments + 1;
  double *samples = resized(NULL, 2 * count, sizeof *samples);
  require(batten_curve_sample(curve, count, samples, NULL));
  size_t nearest = 0;
  for (size_t i = 0; i < count; i++) {
    double least = INFINITY;
    for (size_t k = 0, start = nearest; k < segments && least > worst; k++) {
      const size_t segment = (start + k) % segments;
      const double distance = distance_to_segment(vertices + 2 * segment, samples + 2 * i);
      nearest = distance < least ? segment : nearest;
      least = fmin(distance, least);
    }
    worst = fmax(least, worst);
  }
  free(samples);
  return worst;
}

/* Sets the three control points after the first, and draws the span. */
static void draw_span(cairo_t *cairo, const batten_curve *curve, const double *range,
                      double *cubic) {
  double at[4][2];
  for (int i = 0; i < 4; i++)
    require(batten_curve_point(curve, range[0] + (range[1] - range[0]) * i / 3, at[i]));
  for (int c = 0; c < 2; c++) {
    cubic[2 + c] = (-5 * at[0][c] + 18 * at[1][c] - 9 * at[2][c] + 2 * at[3][c]) / 6;
    cubic[4 + c] = (2 * at[0][c] - 9 * at[1][c] + 18 * at[2][c] - 5 * at[3][c]) / 6;
    cubic[6 + c] = at[3][c];
  }
  const double chord[] = {at[0][0], at[0][1], at[3][0], at[3][1]};
  const bool is_straight = distance_to_segment(chord, cubic + 2) < STRAIGHT &&
                           distance_to_segment(chord, cubic + 4) < STRAIGHT;
  for (int i = 0; i < 8; i++)
    cubic[i] = nearbyint(cubic[i] * CAIRO_STEPS) / CAIRO_STEPS;
  if (is_straight)
    cairo_line_to(cairo, cubic[6], cubic[7]);
  else
    cairo_curve_to(cairo, cubic[2], cubic[3], cubic[4], cubic[5], cubic[6], cubic[7]);
}

/* Adds a subpath, and returns it as Cairo has it. */
static batten_curve *draw(cairo_t *cairo, const batten_curve *curve) {
  const batten_axis axis = batten_curve_describe(curve).u;
  double *points = resized(NULL, 6 * axis.count + 2, sizeof *points);
  double *knots = resized(NULL, 3 * axis.count + 5, sizeof *knots);
  require(batten_curve_point(curve, axis.knots[axis.degree], points));
  cairo_move_to(cairo, points[0], points[1]);
  size_t spans = 0;
  for (size_t i = (size_t)axis.degree; i < axis.count; i++)
    if (axis.knots[i] < axis.knots[i + 1])
      draw_span(cairo, curve, axis.knots + i, points + 6 * spans++);
  const size_t count = 3 * spans + 1;
  for (size_t i = 0; i < count + 4; i++) {
    const size_t knot = i ? (i - 1) / 3 : 0;
    knots[i] = (double)(knot < spans ? knot : spans);
  }
  batten_curve *drawn;
  require(
      batten_curve_create(&(batten_curve_desc){{3, count, knots, count + 4}, 2, points}, &drawn));
  free(points);
  free(knots);
  return drawn;
}

/* Returns the segments of the one subpath that Cairo holds. */
static size_t judge_cairo(cairo_t *cairo, const batten_curve *drawn, score *total) {
  cairo_path_t *path = cairo_copy_path_flat(cairo);
  const size_t count = (size_t)path->num_data / 2; /* a header and a point each */
  double *vertices = resized(NULL, 2 * count, sizeof *vertices);
  for (size_t i = 0; i < count; i++) {
    vertices[2 * i] = path->data[2 * i + 1].point.x;
    vertices[2 * i + 1] = path->data[2 * i + 1].point.y;
  }
  if (count > 1)
    total->deviation = deviation_of(drawn, vertices, count - 1, total->deviation);
  total->segments += count - 1;
  free(vertices);
  cairo_path_destroy(path);
  return count - 1;
}

static size_t judge_batten(const batten_curve *curve, double tolerance, score *total) {
  batten_polyline *line;
  require(batten_curve_flatten(curve, &(batten_flatten_options){tolerance}, &line));
  const size_t segments = line->count - 1;
  total->deviation = deviation_of(curve, line->points, segments, total->deviation);
  total->segments += segments;
  batten_polyline_destroy(line);
  return segments;
}

typedef enum { CAIRO_AT_ONCE, CAIRO_BY_PATH, BATTEN_CURVES, BATTEN_ARRAYS, CONTENDERS } contender;

/* `contexts` has one for each path, and then one with all. */
static void run(contender who, const path_set *set, cairo_t *const *contexts, double tolerance) {
  if (who == CAIRO_AT_ONCE) {
    cairo_path_destroy(cairo_copy_path_flat(contexts[set->count]));
    return;
  }
  const batten_flatten_options options = {tolerance};
  for (size_t i = 0; i < set->count; i++) {
    if (who == CAIRO_BY_PATH) {
      cairo_path_destroy(cairo_copy_path_flat(contexts[i]));
      continue;
    }
    batten_polyline *line;
    require(who == BATTEN_CURVES ? batten_curve_flatten(set->curves[i], &options, &line)
                                 : bt_flatten(set->plain + i, &options, &line));
    batten_polyline_destroy(line);
  }
}

static void print_times(cairo_surface_t *surface, const path_set *set, double tolerance) {
  cairo_t **contexts = resized(NULL, set->count + 1, sizeof(cairo_t *));
  for (size_t i = 0; i <= set->count; i++) {
    contexts[i] = cairo_create(surface);
    cairo_set_tolerance(contexts[i], tolerance);
  }
  for (size_t i = 0; i < set->count; i++) {
    batten_curve_destroy(draw(contexts[i], set->curves[i]));
    batten_curve_destroy(draw(contexts[set->count], set->curves[i]));
  }
  double seconds[CONTENDERS] = {INFINITY, INFINITY, INFINITY, INFINITY};
  for (int turn = 0; turn < ROUNDS * CONTENDERS; turn++) {
    const contender who = (contender)(turn % CONTENDERS);
    const double start = now();
    run(who, set, contexts, tolerance);
    seconds[who] = fmin(now() - start, seconds[who]);
  }
  printf(" %.0f | %.2f | %.2f | %.2f |", 1e6 * seconds[CAIRO_AT_ONCE],
         seconds[CAIRO_AT_ONCE] / seconds[BATTEN_ARRAYS],
         seconds[CAIRO_AT_ONCE] / seconds[BATTEN_CURVES],
         seconds[CAIRO_BY_PATH] / seconds[BATTEN_CURVES]);
  for (size_t i = 0; i <= set->count; i++)
    cairo_destroy(contexts[i]);
  free(contexts);
}

static bool compare(const path_set *set, double tolerance, bool timed) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
  cairo_t *cairo = cairo_create(surface);
  cairo_set_tolerance(cairo, tolerance);
  score ours = {0};
  score theirs = {0};
  size_t longer = 0;
  for (size_t i = 0; i < set->count; i++) {
    batten_curve *drawn = draw(cairo, set->curves[i]);
    longer += judge_batten(set->curves[i], tolerance, &ours) > judge_cairo(cairo, drawn, &theirs);
    batten_curve_destroy(drawn);
    cairo_new_path(cairo);
  }
  printf("| %s | %zu | %g | %zu | %zu | %zu | %.3f | %.3f |", set->name, set->count, tolerance,
         ours.segments, theirs.segments, longer, ours.deviation / tolerance,
         theirs.deviation / tolerance);
  if (timed)
    print_times(surface, set, tolerance);
  putchar('\n');
  cairo_destroy(cairo);
  cairo_surface_destroy(surface);
  return ours.deviation <= tolerance && ours.segments <= theirs.segments;
}

int main(int argc, char **argv) {
  const bool timed = argc < 2 || strcmp(argv[1], "--check") != 0;
  path_set sets[] = {{"files"},          {"short paths"}, {"long paths"},
                     {"smooth splines"}, {"specks"},      {"dense splines"}};
  for (int i = timed ? 1 : 2; i < argc; i++)
    add_file(sets, argv[i]);
  add_seeded(sets + 1, 2000, 1, 20, false);
  add_seeded(sets + 2, 50, 20, 200, false);
  add_seeded(sets + 3, 50, 40, 100, true);
  add_seeded(sets + 4, 2000, 1, 1, false);
  add_dense(sets + 5, 20, 500);

  printf("Cairo %s\n\n| Set | Paths | Tolerance | Segments | Cairo's | Paths with more | Deviation "
         "| Cairo's |%s\n|---|---|---|---|---|---|---|---|%s\n",
         cairo_version_string(),
         timed ? " Cairo's µs | Speed-up on arrays | On curves | Both by path |" : "",
         timed ? "---|---|---|---|" : "");
  static const double tolerances[] = {1, 0.1, 0.01};
  bool holds = true;
  for (path_set *set = sets; set < sets + sizeof sets / sizeof *sets; set++) {
    copy_as_plain(set);
    for (size_t i = 0; set->count > 0 && i < sizeof tolerances / sizeof *tolerances; i++)
      holds &= compare(set, tolerances[i], timed);
    release_paths(set);
  }
  return holds ? EXIT_SUCCESS : EXIT_FAILURE;
}
