/* Finds the cells of a patch that reach the band, by clipping and subdivision.
 *
 * On a cell, each coordinate of the gap lies between two parallel planes over the parameters, which
 * its control points give. Only a polygon of the cell can then be in the band. The cell is cropped
 * to that, which converges quadratically on a crossing, or else halved. The coordinates are turned
 * so that the first takes the fastest change: the others then tell apart shapes that are nearly
 * parallel. */
#include "axis_data.h"
#include "measure/contact_cell.h"

enum {
  MAX_DEPTH = 128, /* 64 halvings each way; 48 take any patch down to the tolerance */
  MAX_CORNERS = 48 /* ten, unless rounding dents the polygon: six clips add half each at most */
};

/* In tolerances: a cell that strays less from a linear function, or from a point, is one. */
static const double FLAT = 0.25;
/* The most that the weights of a flat cell may differ, as a ratio. */
static const double EVEN_WEIGHTS = 1.125;
/* Cropping that leaves more than this of both sides is too slow. */
static const double GOOD_CROP = 0.7;

typedef struct {
  size_t count;
  bt_uv corners[MAX_CORNERS];
} polygon;

typedef struct {
  polygon in_band;
  bool flat;
} cell_survey;

static size_t net_size(const bt_contact_search *search) {
  return (search->degree[0] + 1) * (search->degree[1] + 1);
}

/* Keeps the part on which slope . uv + constant <= 0. */
static void clip(polygon *shape, bt_uv slope, double constant) {
  bt_uv corners[MAX_CORNERS];
  double values[MAX_CORNERS];
  const size_t count = shape->count;
  bool cut = false;
  for (size_t i = 0; i < count; i++) {
    corners[i] = shape->corners[i];
    values[i] = slope.at[0] * corners[i].at[0] + slope.at[1] * corners[i].at[1] + constant;
    cut |= !(values[i] <= 0);
  }
  shape->count = cut ? 0 : count;
  for (size_t i = 0, before = count - 1; cut && i < count; before = i++) {
    if ((values[i] < 0 && values[before] > 0) || (values[i] > 0 && values[before] < 0))
      shape->corners[shape->count++] =
          bt_lerp_uv(corners[before], corners[i], values[before] / (values[before] - values[i]));
    if (values[i] <= 0)
      shape->corners[shape->count++] = corners[i];
  }
}

/* Sets the mean change of the weighted gap in each direction, and three axes to suit. */
static void choose_axes(bt_cell *cell, bt_vec3 *changes, bt_vec3 *axes) {
  const size_t last = net_size(cell->search) - 1;
  const size_t row = cell->search->degree[1];
  const bt_vec3 diagonal = bt_sub(cell->net[last].gap, cell->net[0].gap);
  const bt_vec3 other_diagonal = bt_sub(cell->net[last - row].gap, cell->net[row].gap);
  changes[0] = bt_scale(bt_add(diagonal, other_diagonal), 0.5);
  changes[1] = bt_scale(bt_sub(diagonal, other_diagonal), 0.5);
  cell->across = bt_dot(changes[1], changes[1]) > bt_dot(changes[0], changes[0]);
  axes[0] = bt_normalize(changes[cell->across]);
  if (!(bt_dot(axes[0], axes[0]) > 0.5))
    axes[0] = (bt_vec3){1, 0, 0};
  /* If the changes are parallel this is rounding, so it is made square to the first afterwards. */
  axes[1] = bt_cross(bt_normalize(bt_cross(axes[0], changes[!cell->across])), axes[0]);
  axes[1] = bt_dot(axes[1], axes[1]) > 0.5 ? bt_normalize(axes[1]) : bt_any_unit_normal(axes[0]);
  axes[2] = bt_cross(axes[0], axes[1]);
  cell->axis = axes[0];
}

BT_INLINE bt_vec3 in_axes(const bt_vec3 *axes, bt_vec3 v) {
  return (bt_vec3){bt_dot(axes[0], v), bt_dot(axes[1], v), bt_dot(axes[2], v)};
}

BT_INLINE double coordinate_of(bt_vec3 v, int c) { return c == 0 ? v.x : c == 1 ? v.y : v.z; }

static void survey_cell(bt_cell *cell, cell_survey *survey) {
  const size_t *degree = cell->search->degree;
  bt_vec3 changes[2], axes[3], steps[2];
  choose_axes(cell, changes, axes);
  for (int d = 0; d < 2; d++) {
    changes[d] = in_axes(axes, changes[d]);
    steps[d] = bt_scale(changes[d], degree[d] > 0 ? 1 / (double)(int)degree[d] : 0);
  }
  bt_box hull = bt_box_empty(), rest = bt_box_empty();
  bt_interval weights = {INFINITY, 0};
  const bt_gap_point *point = cell->net;
  for (int i = 0; i <= (int)degree[0]; i++) {
    for (int j = 0; j <= (int)degree[1]; j++, point++) {
      const bt_vec3 gap = in_axes(axes, point->gap);
      bt_box_add_point(&hull, bt_scale(gap, 1 / point->weight));
      bt_box_add_point(&rest, bt_sub(gap, bt_add(bt_scale(steps[0], i), bt_scale(steps[1], j))));
      bt_interval_add(&weights, point->weight);
    }
  }
  polygon *in_band = &survey->in_band;
  const bt_box band = bt_box_expand((bt_box){{0, 0, 0}, {0, 0, 0}}, BT_CONTACT_BAND);
  in_band->count = bt_boxes_overlap(&hull, &band) ? 4 : 0;
  memcpy(in_band->corners, (const bt_uv[]){{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}},
         4 * sizeof(bt_uv));
  const double reach = BT_CONTACT_BAND * weights.high;
  for (int c = 2; c >= 0 && in_band->count > 0; c--) {
    const double u = coordinate_of(changes[0], c);
    const double v = coordinate_of(changes[1], c);
    clip(in_band, (bt_uv){{u, v}}, coordinate_of(rest.low, c) - reach);
    clip(in_band, (bt_uv){{-u, -v}}, -coordinate_of(rest.high, c) - reach);
  }
  survey->flat = bt_box_size(&hull) <= FLAT || (bt_box_size(&rest) <= FLAT * weights.low &&
                                                weights.high <= EVEN_WEIGHTS * weights.low);
}

/* The direction of the longest control polygon. */
static int longer_direction(const bt_cell *cell) {
  const size_t *degree = cell->search->degree;
  double longest[2] = {0, 0};
  for (int d = 0; d < 2; d++) {
    for (size_t i = 0; i <= degree[!d]; i++) {
      const bt_gap_point *point = cell->net + i * bt_cell_step(cell, !d);
      bt_vec3 before = bt_scale(point->gap, 1 / point->weight);
      double length = 0;
      for (size_t j = 0; j < degree[d]; j++) {
        point += bt_cell_step(cell, d);
        const bt_vec3 here = bt_scale(point->gap, 1 / point->weight);
        length += fabs(here.x - before.x) + fabs(here.y - before.y) + fabs(here.z - before.z);
        before = here;
      }
      longest[d] = bt_max(length, longest[d]);
    }
  }
  return longest[1] > longest[0];
}

/* A direction in which the cell runs both forward and back along the ray, or -1. */
static int turning_direction(const bt_cell *cell) {
  const size_t *degree = cell->search->degree;
  double worst[2];
  for (int d = 0; d < 2; d++) {
    worst[d] = 0;
    for (size_t i = 0; i <= degree[!d]; i++) {
      const bt_gap_point *point = cell->net + i * bt_cell_step(cell, !d);
      bt_interval steps = {0, 0};
      for (size_t j = 0; j < degree[d]; j++) {
        const bt_gap_point *next = point + bt_cell_step(cell, d);
        bt_interval_add(&steps, next->along / next->weight - point->along / point->weight);
        point = next;
      }
      worst[d] = bt_max(bt_min(-steps.low, steps.high), worst[d]);
    }
  }
  return bt_max(worst[0], worst[1]) > 1 ? worst[1] > worst[0] : -1;
}

BT_INLINE void move_towards(bt_gap_point *point, const bt_gap_point *other, double t) {
  point->gap = bt_lerp_vec3(point->gap, other->gap, t);
  point->along += t * (other->along - point->along);
  point->weight += t * (other->weight - point->weight);
}

/* De Casteljau's algorithm in place: takes the share t off the cell's low side, or its high one. */
static void trim(bt_cell *cell, int direction, bool high, double t) {
  const size_t degree = cell->search->degree[direction];
  const ptrdiff_t forward = (ptrdiff_t)bt_cell_step(cell, direction);
  const ptrdiff_t step = high ? -forward : forward;
  for (size_t i = 0; t > 0 && i <= cell->search->degree[!direction]; i++) {
    bt_gap_point *first =
        cell->net + i * bt_cell_step(cell, !direction) + (high ? degree * (size_t)forward : 0);
    for (size_t count = degree; count > 0; count--)
      for (bt_gap_point *point = first; point != first + (ptrdiff_t)count * step; point += step)
        move_towards(point, point + step, t);
  }
}

static void crop(bt_cell *cell, int direction, bt_interval keep) {
  trim(cell, direction, false, keep.low);
  trim(cell, direction, true, keep.high < 1 ? (1 - keep.high) / (1 - keep.low) : 0);
  const double low = cell->part.low.at[direction];
  const double high = cell->part.high.at[direction];
  cell->part.low.at[direction] = bt_lerp(low, high, keep.low);
  cell->part.high.at[direction] = bt_lerp(low, high, keep.high);
}

static bool crop_to(bt_cell *cell, const polygon *shape) {
  bt_interval keep[2] = {{1, 0}, {1, 0}};
  for (size_t i = 0; i < shape->count; i++)
    for (int d = 0; d < 2; d++)
      bt_interval_add(keep + d, bt_clamp(shape->corners[i].at[d], 0, 1));
  if (bt_min(keep[0].high - keep[0].low, keep[1].high - keep[1].low) > GOOD_CROP)
    return false;
  crop(cell, 0, keep[0]);
  crop(cell, 1, keep[1]);
  return true;
}

/* The nets behind the cell's own are free. */
static batten_status search_cell(bt_cell cell, int depth) {
  for (int crops = 0;;) {
    cell_survey survey;
    survey_cell(&cell, &survey);
    if (survey.in_band.count == 0)
      return BATTEN_OK;
    const int turning = survey.flat ? turning_direction(&cell) : -1;
    if ((survey.flat && turning < 0) || depth == MAX_DEPTH)
      return bt_cell_add_flat(&cell, survey.in_band.corners, survey.in_band.count);
    if (crops++ < MAX_DEPTH && crop_to(&cell, &survey.in_band))
      continue;
    bool added = false;
    if (!survey.flat)
      BT_TRY(bt_cell_add_valley(&cell, &added));
    if (added)
      return BATTEN_OK;
    const int direction = survey.flat ? turning : longer_direction(&cell);
    bt_cell lower = cell;
    lower.net += net_size(cell.search);
    memcpy(lower.net, cell.net, net_size(cell.search) * sizeof *cell.net);
    crop(&lower, direction, (bt_interval){0, 0.5});
    crop(&cell, direction, (bt_interval){0.5, 1});
    depth++;
    BT_TRY(search_cell(lower, depth));
  }
}

batten_status bt_contacts_begin_patch(bt_contact_search *search, bt_uv_box patch,
                                      bt_gap_point **net) {
  BT_TRY(BT_RESERVE(search->nets, (MAX_DEPTH + 1) * net_size(search)));
  search->patch = patch;
  *net = search->nets.items;
  return BATTEN_OK;
}

batten_status bt_contacts_search_patch(bt_contact_search *search) {
  return search_cell(
      (bt_cell){.search = search, .net = search->nets.items, .part = {{{0, 0}}, {{1, 1}}}}, 0);
}
