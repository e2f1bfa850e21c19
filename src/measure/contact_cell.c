/* The contact of one cell. The closest point on a line across the cell is a root in one variable.
 * Those points form the cell's *valley*, whose lowest is found by Gauss-Newton steps in a bracket.
 */
#include "measure/contact_cell.h"
#include "measure/bernstein.h"

enum {
  MAX_LINE_STEPS = 4,    /* from a root that is all but the answer */
  MAX_VALLEY_STEPS = 48, /* at a tangent each one halves the error, as bisection does */
  KNOT_RANK = 1,
  END_RANK = 3,
  START_RANK = 4 /* so that a seam is reported at the start */
};

/* A valley is low up to this gap: its ends lie on the band, and may meet that at a slant. */
static const double LOW_VALLEY = 2 * BT_CONTACT_BAND;
/* A gap that is closed, for telling an overlap from a tangent. */
static const double CLOSED = 1.0 / 16;
/* The share of the noise below which a step is not worth taking. */
static const double SETTLED = 1.0 / 16;
/* A line of the surface within this angle of the ray runs along it, and has no one closest point.
 */
static const double MIN_ANGLE = 1e-3;

/* A line of the cell, on which one parameter is fixed, and the rate at which it changes with that.
 */
typedef struct {
  int direction; /* in which it runs */
  size_t degree;
  double at;
  bt_gap_point points[BT_MAX_POINTS], rates[BT_MAX_POINTS];
} cell_line;

/* Not weighted. */
typedef struct {
  bt_uv uv;                 /* in the cell */
  bt_vec3 gap, slope, rate; /* with its derivatives along the line and across it */
  double distance, along, along_slope, along_rate;
} cell_point;

BT_INLINE bt_gap_point weigh(size_t degree, const double *basis, const bt_gap_point *points,
                             size_t step) {
  bt_gap_point sum = {{0, 0, 0}, 0, 0};
  for (size_t i = 0; i <= degree; i++) {
    const bt_gap_point *point = points + i * step;
    sum.gap = bt_add(sum.gap, bt_scale(point->gap, basis[i]));
    sum.along += basis[i] * point->along;
    sum.weight += basis[i] * point->weight;
  }
  return sum;
}

static void take_line(const bt_cell *cell, int direction, double at, cell_line *line) {
  const size_t other_degree = cell->search->degree[!direction];
  const size_t other_step = bt_cell_step(cell, !direction);
  line->direction = direction;
  line->degree = cell->search->degree[direction];
  line->at = at;
  bt_bernstein_basis basis;
  bt_bernstein_at(other_degree, at, &basis);
  for (size_t i = 0; i <= line->degree; i++) {
    const bt_gap_point *first = cell->net + i * bt_cell_step(cell, direction);
    line->points[i] = weigh(other_degree, basis.values, first, other_step);
    line->rates[i] = weigh(other_degree, basis.slopes, first, other_step);
  }
}

static cell_point point_on(const cell_line *line, double t) {
  bt_bernstein_basis basis;
  bt_bernstein_at(line->degree, t, &basis);
  const bt_gap_point value = weigh(line->degree, basis.values, line->points, 1);
  const bt_gap_point slope = weigh(line->degree, basis.slopes, line->points, 1);
  const bt_gap_point rate = weigh(line->degree, basis.values, line->rates, 1);
  const double scale = 1 / value.weight;
  cell_point point = {.gap = bt_scale(value.gap, scale), .along = value.along * scale};
  point.uv.at[line->direction] = t;
  point.uv.at[!line->direction] = line->at;
  point.slope = bt_scale(bt_sub(slope.gap, bt_scale(point.gap, slope.weight)), scale);
  point.rate = bt_scale(bt_sub(rate.gap, bt_scale(point.gap, rate.weight)), scale);
  point.along_slope = (slope.along - point.along * slope.weight) * scale;
  point.along_rate = (rate.along - point.along * rate.weight) * scale;
  point.distance = bt_length(point.gap);
  return point;
}

/* Where the gap's part along the cell's axis is `level`, or the end at which it is nearer to it. */
static double level_on(const bt_cell *cell, const cell_line *line, double level) {
  double values[BT_MAX_POINTS];
  for (size_t i = 0; i <= line->degree; i++)
    values[i] = bt_dot(line->points[i].gap, cell->axis) - level * line->points[i].weight;
  if (bt_sign_changes((const double[]){values[0], values[line->degree]}, 2) > 0)
    return bt_bernstein_root(line->degree, values);
  return fabs(values[0]) / line->points[0].weight >
         fabs(values[line->degree]) / line->points[line->degree].weight;
}

static cell_point closest_on(const bt_cell *cell, const cell_line *line) {
  cell_point best = point_on(line, level_on(cell, line, 0));
  for (int i = 0; i < MAX_LINE_STEPS; i++) {
    const double t = best.uv.at[line->direction];
    const double speed = bt_length(best.slope);
    const double excess = bt_dot(best.gap, best.slope) / speed;
    if (!(fabs(excess) > SETTLED * cell->search->noise))
      break;
    const double next = bt_clamp(t - excess / speed, 0, 1);
    const cell_point point = next == t ? best : point_on(line, next);
    if (!(point.distance < best.distance))
      break;
    best = point;
  }
  return best;
}

static cell_point valley_at(const bt_cell *cell, double at) {
  cell_line line;
  take_line(cell, cell->across, at, &line);
  return closest_on(cell, &line);
}

/* Whether the valley is pressed against a side of the cell. */
static bool is_held(const bt_cell *cell, const cell_point *point) {
  const double t = point->uv.at[cell->across];
  return (t == 0 || t == 1) &&
         fabs(bt_dot(point->gap, point->slope)) > cell->search->noise * bt_length(point->slope);
}

/* How fast the valley would move across the cell, as it runs through it, if it were not held. */
static double drift_at(const cell_point *point) {
  const double square = bt_dot(point->slope, point->slope);
  return square > 0 ? -bt_dot(point->rate, point->slope) / square : 0;
}

/* The valley's lowest point in a bracket that holds `point`. */
static cell_point descend(const bt_cell *cell, cell_point point, bt_interval bracket) {
  cell_point best = point;
  bool tried_low = false, tried_high = false;
  for (int i = 0; i < MAX_VALLEY_STEPS; i++) {
    const double at = point.uv.at[!cell->across];
    const double drift = is_held(cell, &point) ? 0 : drift_at(&point);
    const bt_vec3 course = bt_add(point.rate, bt_scale(point.slope, drift));
    const double speed = bt_length(course);
    const double excess = bt_dot(point.gap, course) / speed;
    if (fabs(excess) <= SETTLED * cell->search->noise || !(speed > 0))
      break;
    *(excess > 0 ? &bracket.high : &bracket.low) = at;
    *(excess > 0 ? &tried_high : &tried_low) = true;
    double next = bt_clamp(at - excess / speed, bracket.low, bracket.high);
    /* With a gap that never closes, Gauss-Newton steps overshoot. */
    if (tried_low && tried_high && fabs(next - at) > (bracket.high - bracket.low) / 2)
      next = (bracket.low + bracket.high) / 2;
    if (next == at)
      break;
    point = valley_at(cell, next);
    best = point.distance <= best.distance + SETTLED * cell->search->noise ? point : best;
  }
  return best;
}

static bool is_on_knot(const bt_cell *cell, int direction, double t) {
  return (t == 0 && cell->part.low.at[direction] == 0) ||
         (t == 1 && cell->part.high.at[direction] == 1);
}

static bt_contact_point place(const bt_cell *cell, const cell_point *point) {
  const bt_contact_search *search = cell->search;
  bt_contact_point placed = {.gap = point->distance, .along = point->along};
  for (int d = 0; d < 2; d++) {
    const double high = search->patch.high.at[d];
    const double t = bt_lerp(cell->part.low.at[d], cell->part.high.at[d], point->uv.at[d]);
    const double parameter = bt_min(bt_lerp(search->patch.low.at[d], high, t), high);
    placed.uv.at[d] = parameter;
    if (is_on_knot(cell, d, point->uv.at[d]))
      placed.rank += parameter == search->domain.low.at[d]    ? START_RANK
                     : parameter == search->domain.high.at[d] ? END_RANK
                                                              : KNOT_RANK;
  }
  return placed;
}

static bt_contact empty_contact(void) {
  const bt_interval none = {INFINITY, -INFINITY};
  const bt_contact_point nowhere = {.gap = INFINITY};
  return (bt_contact){none, none, nowhere, {nowhere, nowhere}, {nowhere, nowhere}};
}

static void cover(const bt_cell *cell, bt_contact *contact, const cell_point *point) {
  const bt_contact_point placed = place(cell, point);
  bt_interval_add(&contact->along, placed.along);
  bt_interval_add(&contact->v, placed.uv.at[1]);
  if (placed.gap <= bt_max(CLOSED, cell->search->noise))
    bt_contact_ends_add(cell->search, &contact->closed, &placed);
}

static void offer(const bt_cell *cell, bt_contact *contact, const cell_point *point, bool as_end) {
  if (!(point->distance <= BT_CONTACT_BAND))
    return;
  const bt_contact_point placed = place(cell, point);
  cover(cell, contact, point);
  if (bt_is_better_contact(cell->search, &placed, &contact->best))
    contact->best = placed;
  if (as_end)
    bt_contact_ends_add(cell->search, &contact->ends, &placed);
}

/* The closest point of each knot line that bounds the cell, and the corners where two meet. */
static void offer_knots(const bt_cell *cell, bt_contact *contact) {
  for (int side = 0; side < 4; side++) {
    const int direction = side / 2;
    if (!is_on_knot(cell, !direction, side % 2))
      continue;
    cell_line line;
    take_line(cell, direction, side % 2, &line);
    const cell_point point = closest_on(cell, &line);
    const double t = point.uv.at[direction];
    const bool cut_short = (t == 0 || t == 1) && !is_on_knot(cell, direction, t) &&
                           point.distance > cell->search->noise;
    const bool crosses = bt_length(point.slope) >= MIN_ANGLE * (fabs(point.along_slope) - 1);
    offer(cell, contact, &point, crosses && !cut_short);
    for (int end = 0; direction == 0 && end < 2; end++) {
      if (is_on_knot(cell, direction, end)) {
        const cell_point corner = point_on(&line, end);
        offer(cell, contact, &corner, true);
      }
    }
  }
}

static batten_status add_contact(const bt_cell *cell, bt_contact *contact, cell_point start,
                                 bt_interval bracket) {
  const cell_point lowest = descend(cell, start, bracket);
  offer(cell, contact, &lowest, false);
  offer_knots(cell, contact);
  return BT_PUSH(cell->search->contacts, *contact);
}

batten_status bt_cell_add_flat(const bt_cell *cell, const bt_uv *polygon, size_t corners) {
  bt_contact contact = empty_contact();
  bt_interval bracket = {1, 0};
  for (size_t i = 0; i < corners; i++) {
    cell_line line;
    take_line(cell, cell->across, polygon[i].at[!cell->across], &line);
    const cell_point corner = point_on(&line, polygon[i].at[cell->across]);
    cover(cell, &contact, &corner);
    bt_interval_add(&bracket, line.at);
    if (line.at == 0 || line.at == 1) {
      const cell_point closest = closest_on(cell, &line);
      offer(cell, &contact, &closest, false);
    }
  }
  return add_contact(cell, &contact, valley_at(cell, (bracket.low + bracket.high) / 2), bracket);
}

/* Whether the gap's part along the axis rises across the cell, on every line. One that runs along
 * the ray instead could be a second valley. */
static bool rises_across(const bt_cell *cell) {
  const size_t *degree = cell->search->degree;
  const size_t step = bt_cell_step(cell, cell->across);
  for (size_t i = 0; i <= degree[!cell->across]; i++) {
    const bt_gap_point *point = cell->net + i * bt_cell_step(cell, !cell->across);
    double rise = 0, run = 0;
    for (size_t j = 0; j < degree[cell->across]; j++, point += step) {
      const bt_gap_point *next = point + step;
      const double change = bt_dot(bt_sub(next->gap, point->gap), cell->axis) / point->weight;
      if (change < -cell->search->noise)
        return false;
      rise += change;
      run += fabs(next->along / next->weight - point->along / point->weight);
    }
    if (rise < MIN_ANGLE * (run - 1))
      return false;
  }
  return true;
}

/* The stretch of the cell on which the valley is in the band. False if it may be in several. */
static bool find_stretch(const bt_cell *cell, bt_interval *stretch) {
  const size_t degree = cell->search->degree[!cell->across];
  *stretch = (bt_interval){0, 1};
  for (int far = 0; far < 2; far++) {
    const bt_gap_point *side =
        cell->net +
        (far ? cell->search->degree[cell->across] * bt_cell_step(cell, cell->across) : 0);
    double beyond[BT_MAX_POINTS]; /* positive where the whole line misses the band */
    for (size_t i = 0; i <= degree; i++) {
      const bt_gap_point *point = side + i * bt_cell_step(cell, !cell->across);
      const double value = bt_dot(point->gap, cell->axis);
      beyond[i] = (far ? -value : value) - BT_CONTACT_BAND * point->weight;
    }
    const int changes = bt_sign_changes(beyond, degree + 1);
    if (changes > 1 || beyond[0] == 0 || beyond[degree] == 0 || (changes == 0 && beyond[0] > 0))
      return false;
    if (changes == 1 && beyond[0] > 0)
      stretch->low = bt_max(bt_bernstein_root(degree, beyond), stretch->low);
    else if (changes == 1)
      stretch->high = bt_min(bt_bernstein_root(degree, beyond), stretch->high);
  }
  return stretch->low <= stretch->high;
}

static double sample_at(bt_interval stretch, size_t k, size_t last) {
  const double even = (double)k / (double)last;
  return bt_lerp(stretch.low, stretch.high, even * even * (3 - 2 * even));
}

/* The samples could only join two contacts by mistake, and never lose one. */
batten_status bt_cell_add_valley(const bt_cell *cell, bool *added) {
  *added = false;
  bt_interval stretch;
  if (!rises_across(cell) || !find_stretch(cell, &stretch))
    return BATTEN_OK;
  const size_t last = 2 * (cell->search->degree[0] + cell->search->degree[1] + 2);
  bt_contact contact = empty_contact();
  cell_point lowest = {.distance = INFINITY};
  size_t lowest_index = 0;
  bt_interval speeds = {0, 0}; /* along the ray, at the samples and between them */
  double before = NAN;
  for (size_t i = 0; i <= last; i++) {
    const size_t k = (i + last / 2 - 1) % (last + 1); /* a tangent is often at an end */
    cell_line line;
    take_line(cell, cell->across, sample_at(stretch, k, last), &line);
    const cell_point point = closest_on(cell, &line);
    bt_interval_add(&speeds, point.along_rate + point.along_slope * drift_at(&point));
    if (k > 0 && !is_held(cell, &point) && !isnan(before))
      bt_interval_add(&speeds, point.along - before);
    before = is_held(cell, &point) ? NAN : point.along;
    const bool turns_back = speeds.low < -1 && speeds.high > 1;
    if (!(point.distance <= LOW_VALLEY) || turns_back)
      return BATTEN_OK;
    cover(cell, &contact, &point);
    for (int side = -1; k % last == 0 && side <= 1; side += 2) {
      const cell_point bank = point_on(&line, level_on(cell, &line, side * BT_CONTACT_BAND));
      cover(cell, &contact, &bank);
    }
    if (point.distance < lowest.distance) {
      lowest = point;
      lowest_index = k;
    }
  }
  *added = true;
  const bt_interval bracket = {sample_at(stretch, lowest_index - (lowest_index > 0), last),
                               sample_at(stretch, lowest_index + (lowest_index < last), last)};
  return add_contact(cell, &contact, lowest, bracket);
}
