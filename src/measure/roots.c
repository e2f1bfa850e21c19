/* Roots of a coordinate, and of the height above a plane. Each span that comes near zero is cut
 * into monotone pieces, by Descartes' rule of signs. The ends and roots of those pieces are visited
 * in order, and each run of them that stays within the tolerance is one hit. */
#include "algebra/bezier.h"
#include "core/split.h"
#include "measure/bernstein.h"
#include "measure/hits.h"

enum {
  MAX_DEPTH = 64, /* a piece is within rounding of a constant long before */
  QUERY_COST_NS = 200,
  POINT_COST_NS = 2
};

/* Off the middle, so that the turn of a symmetric piece is not hidden in a cut. */
static const double CUT = 0.4921875;

/* Of places that are zero to rounding, the later kind is the better one to report. */
typedef enum { PLAIN, TURN, KNOT, END } place_kind;

typedef struct {
  double u, height;
  place_kind kind;
} place;

typedef struct {
  batten_curve_desc curve;
  const double *queries;
  bool planes;
  size_t first, count; /* the coordinates that a height depends on */
  double tolerance, magnitude;
  bool closed;
  bt_hit_sink sink;
} root_job;

typedef struct {
  place best;
  batten_root overlap; /* NaN if there is none */
} root_run;

typedef struct {
  const root_job *job;
  size_t query, degree;
  const void *normal;
  double normal_size, normal_length; /* its largest value, and its length in units of that */
  double level;
  double tolerance, noise; /* of the span in hand */
  bool in_run, from_start, skip_seam;
  root_run run, at_start; /* the latter's height is infinite if no run holds the start */
  size_t count;
} root_search;

static bool is_overlap(const root_run *run) { return !isnan(run->overlap.u); }

static bool is_better(const root_search *search, place a, place b) {
  const bool both_zero = bt_max(fabs(a.height), fabs(b.height)) <= search->noise;
  return both_zero && a.kind != b.kind ? a.kind > b.kind : fabs(a.height) < fabs(b.height);
}

static void end_run(root_search *search) {
  const root_run *run = &search->run;
  if (search->in_run && search->from_start)
    search->at_start = *run;
  if (search->in_run && !(search->from_start && search->skip_seam)) {
    const batten_root root =
        is_overlap(run) ? run->overlap : (batten_root){run->best.u, run->best.u};
    bt_hits_put(&search->job->sink, search->query, search->count++, &root);
  }
  search->in_run = false;
  search->from_start = false;
}

static void visit(root_search *search, place here) {
  if (!(fabs(here.height) <= search->tolerance)) {
    end_run(search);
  } else if (!search->in_run) {
    search->in_run = true;
    search->run = (root_run){here, {NAN, NAN}};
  } else if (is_better(search, here, search->run.best)) {
    search->run.best = here;
  }
}

static double height_of(const double *piece, size_t i) { return piece[2 * i] / piece[2 * i + 1]; }

static double parameter_at(double from, double to, double t) {
  return bt_min(bt_lerp(from, to, t), to);
}

static void visit_monotone(root_search *search, const double *piece, double from, double to,
                           place_kind last) {
  const size_t degree = search->degree;
  if (bt_sign_changes((const double[]){piece[0], piece[2 * degree]}, 2) > 0) {
    double numerator[BT_MAX_POINTS];
    for (size_t i = 0; i <= degree; i++)
      numerator[i] = piece[2 * i];
    visit(search, (place){parameter_at(from, to, bt_bernstein_root(degree, numerator)), 0, PLAIN});
  }
  visit(search, (place){to, height_of(piece, degree), last});
}

/* Bisects for the one place where the piece stops rising, or stops falling. */
static double find_turn(size_t degree, const double *piece, const double *steps) {
  double first_step = 0;
  for (size_t i = 0; i < degree && first_step == 0; i++)
    first_step = steps[i];
  double low = 0, high = 1;
  while (high - low > DBL_EPSILON) {
    const double t = (low + high) / 2;
    bt_bernstein_basis basis;
    bt_bernstein_at(degree, t, &basis);
    const double slope = bt_bernstein_sum(degree, basis.slopes, piece, 2) *
                             bt_bernstein_sum(degree, basis.values, piece + 1, 2) -
                         bt_bernstein_sum(degree, basis.values, piece, 2) *
                             bt_bernstein_sum(degree, basis.slopes, piece + 1, 2);
    if (slope == 0)
      return t;
    if ((slope > 0) == (first_step > 0))
      low = t;
    else
      high = t;
  }
  return low;
}

typedef struct {
  double low, high;
  double steps[BT_MAX_POINTS]; /* from each control value to the next */
} piece_outline;

static void outline_piece(size_t degree, const double *piece, piece_outline *outline) {
  double last = height_of(piece, 0);
  outline->low = last;
  outline->high = last;
  for (size_t i = 0; i < degree; i++) {
    const double next = height_of(piece, i + 1);
    outline->low = bt_min(next, outline->low);
    outline->high = bt_max(next, outline->high);
    outline->steps[i] = next - last;
    last = next;
  }
}

/* The start of the piece has been visited. It overwrites the piece. */
static void visit_piece(root_search *search, double *piece, double from, double to, place_kind last,
                        int depth) {
  const size_t degree = search->degree;
  piece_outline outline;
  outline_piece(degree, piece, &outline);
  if (outline.low > search->tolerance || outline.high < -search->tolerance) {
    end_run(search);
    return;
  }
  const int turns = bt_sign_changes(outline.steps, degree);
  const bool constant = outline.high - outline.low <= DBL_EPSILON * search->tolerance;
  if (turns == 0 || constant || depth == MAX_DEPTH) {
    visit_monotone(search, piece, from, to, last);
    return;
  }
  const double t = turns == 1 ? find_turn(degree, piece, outline.steps) : CUT;
  const double middle = parameter_at(from, to, t);
  double left[2 * BT_MAX_POINTS];
  bt_bezier_split((int)degree, 2, piece, t, left, piece);
  if (turns == 1) {
    visit_monotone(search, left, from, middle, TURN);
    visit_monotone(search, piece, middle, to, last);
  } else {
    visit_piece(search, left, from, middle, PLAIN, depth + 1);
    visit_piece(search, piece, middle, to, last, depth + 1);
  }
}

BT_INLINE double height_of_point(const root_search *search, size_t index) {
  const root_job *job = search->job;
  const double *point = job->curve.points + index * (size_t)job->curve.dim + job->first;
  if (!job->planes)
    return *point - search->level;
  double sum = 0;
  for (size_t c = 0; c < job->count; c++)
    sum += bt_read(search->normal, c, false) / search->normal_size * point[c];
  return sum / search->normal_length - search->level;
}

static void visit_span(root_search *search, size_t span) {
  const root_job *job = search->job;
  const size_t degree = search->degree;
  double heights[BT_MAX_POINTS], piece[2 * BT_MAX_POINTS];
  double magnitude = 0;
  for (size_t i = 0; i <= degree; i++) {
    const size_t index = span - degree + i;
    const size_t first = index * (size_t)job->curve.dim + job->first;
    heights[i] = height_of_point(search, index);
    magnitude = bt_max(bt_largest_value(job->curve.points, first, job->count), magnitude);
  }
  search->noise = bt_rounding(degree, magnitude);
  search->tolerance = bt_max(job->tolerance, search->noise);
  bt_piece_of_values(&job->curve, span, heights, piece);

  const double *knots = job->curve.u.knots;
  const double from = knots[span];
  const double to = knots[span + 1];
  const place_kind last = to == knots[job->curve.u.count] ? END : KNOT;
  visit(search, (place){from, height_of(piece, 0), from == knots[degree] ? END : KNOT});
  piece_outline outline;
  outline_piece(degree, piece, &outline);
  if (bt_max(-outline.low, outline.high) <= search->tolerance)
    search->run.overlap =
        (batten_root){is_overlap(&search->run) ? search->run.overlap.u : from, to};
  else
    visit_piece(search, piece, from, to, last, 0);
}

/* Leaves a run that holds the curve's end open. */
static void visit_curve(root_search *search) {
  const root_job *job = search->job;
  const double *knots = job->curve.u.knots;
  const double reach = bt_max(job->tolerance, bt_rounding(search->degree, job->magnitude));
  search->count = 0;
  search->in_run = false;
  search->from_start = true;
  search->at_start.best.height = INFINITY;
  size_t above = 0, below = 0; /* control points in a row */
  for (size_t i = 0; i < job->curve.u.count; i++) {
    const double height = height_of_point(search, i);
    above = height > reach ? above + 1 : 0;
    below = height < -reach ? below + 1 : 0;
    if (i < search->degree || knots[i] == knots[i + 1])
      continue;
    if (above + below > search->degree)
      end_run(search);
    else
      visit_span(search, i);
  }
}

/* The two ends of a closed curve are one place, so only one of their runs is kept, unless both are
 * overlaps. */
static void join_at_seam(root_search *search) {
  const root_run *first = &search->at_start;
  const root_run *last = &search->run;
  if (!search->in_run || isinf(first->best.height) || (is_overlap(first) && is_overlap(last)))
    return;
  const bool closer =
      fabs(first->best.height) > search->noise && is_better(search, last->best, first->best);
  if (is_overlap(last) || (closer && !is_overlap(first))) {
    search->skip_seam = true;
    visit_curve(search);
  } else {
    search->in_run = false;
  }
}

static void load_query(root_search *search) {
  const root_job *job = search->job;
  if (!job->planes) {
    search->level = bt_read(job->queries, search->query, false);
    return;
  }
  search->normal = bt_skip(job->queries, search->query * (job->count + 1), false);
  search->normal_size = bt_largest_value(search->normal, 0, job->count);
  double square = 0;
  for (size_t c = 0; c < job->count; c++) {
    const double part = bt_read(search->normal, c, false) / search->normal_size;
    square += part * part;
  }
  search->normal_length = sqrt(square);
  search->level =
      bt_read(search->normal, job->count, false) / search->normal_size / search->normal_length;
}

static void work(const void *context, size_t begin, size_t end) {
  const root_job *job = context;
  for (size_t i = begin; i < end; i++) {
    root_search search = {.job = job, .query = i, .degree = (size_t)job->curve.u.degree};
    load_query(&search);
    visit_curve(&search);
    if (job->closed)
      join_at_seam(&search);
    end_run(&search);
    bt_hits_set_count(&job->sink, i, search.count);
  }
}

static batten_status check_queries(const root_job *job, batten_range items) {
  const size_t width = job->planes ? job->count + 1 : 1;
  for (size_t i = items.begin; i < items.end; i++) {
    if (!isfinite(bt_largest_value(job->queries, i * width, width)))
      return bt_invalid("%s %zu is not finite", job->planes ? "plane" : "value", i);
    if (job->planes && bt_largest_value(job->queries, i * width, job->count) == 0)
      return bt_invalid("plane %zu has a normal of length 0", i);
  }
  return BATTEN_OK;
}

static batten_status find_roots(root_job *job, size_t n, size_t capacity, batten_root *hits,
                                size_t *counts, const batten_options *options) {
  const batten_curve_desc *curve = &job->curve;
  bt_call call;
  BT_TRY(bt_hits_begin(&call, options, n, capacity, hits, sizeof *hits, counts, &job->sink));
  BT_TRY(check_queries(job, call.items));
  job->magnitude = bt_largest_value(curve->points, 0, curve->u.count * (size_t)curve->dim);
  BT_TRY(bt_check_control_points(curve->u.count, curve->dim, curve->points, curve->weights));
  /* A function that merely returns to its first value has two roots there. */
  job->closed = (curve->dim > 1 || curve->u.outside == BATTEN_OUTSIDE_WRAP) &&
                bt_curve_is_closed(curve, job->tolerance);
  bt_split(work, job, call.items, QUERY_COST_NS + POINT_COST_NS * (double)curve->u.count,
           call.threads);
  return BATTEN_OK;
}

batten_status batten_curve_roots(const batten_curve *curve, int coordinate, const double *values,
                                 size_t n, double tolerance, size_t capacity, batten_root *hits,
                                 size_t *counts, const batten_options *options) {
  BT_REQUIRE(curve);
  if (n > 0)
    BT_REQUIRE(values);
  BT_TRY(bt_check_tolerance(tolerance));
  root_job job = {.curve = batten_curve_describe(curve),
                  .queries = values,
                  .first = (size_t)coordinate,
                  .count = 1,
                  .tolerance = tolerance};
  if (coordinate < 0 || coordinate >= job.curve.dim)
    return bt_invalid("coordinate = %d, but the curve has dim = %d", coordinate, job.curve.dim);
  return find_roots(&job, n, capacity, hits, counts, options);
}

batten_status batten_curve_intersect_planes(const batten_curve *curve, const double *planes,
                                            size_t n, double tolerance, size_t capacity,
                                            batten_root *hits, size_t *counts,
                                            const batten_options *options) {
  BT_REQUIRE(curve);
  if (n > 0)
    BT_REQUIRE(planes);
  BT_TRY(bt_check_tolerance(tolerance));
  root_job job = {.curve = batten_curve_describe(curve), .queries = planes, .planes = true};
  job.count = (size_t)job.curve.dim;
  job.tolerance =
      tolerance > 0 ? tolerance : BT_DEFAULT_HIT_TOLERANCE * bt_curve_size(&job.curve, 0);
  return find_roots(&job, n, capacity, hits, counts, options);
}
