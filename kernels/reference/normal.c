/* Normals that survive poles, collapsed edges and models far from the origin.
 *
 * The origin is moved to the control point that counts most at the site, and the parameters' origin
 * to the site. The points of a pole then become exact zeros, so tangents keep all their digits
 * however near to it they are taken, and the limit is simply the normal a minute step inside. */
#include "reference.h"
#include <math.h>

typedef struct {
  size_t count, step;              /* of its control points in the patch */
  double inner[2 * BT_MAX_DEGREE]; /* knots, with the site at 0 and the span's length near 1 */
  double inward;                   /* the span's length, signed toward its middle */
  double values[BT_MAX_POINTS], slopes[BT_MAX_POINTS];
  uint32_t collapsed; /* a bit for each line of control points across it that is one point */
} direction;

typedef struct {
  direction u, v;
  bt_control control;
  double anchor[3], scale, weight_scale;
} patch;

typedef struct {
  double point[3], a[3], b[3], cross[3];
  double noise_a, noise_b; /* the sizes of the terms that a and b were summed from */
} tangents;

static double larger(double a, double b) { return a > b ? a : b; }
static double squared(const double *x) { return x[0] * x[0] + x[1] * x[1] + x[2] * x[2]; }
static double size_of(const double *x) {
  return larger(larger(fabs(x[0]), fabs(x[1])), fabs(x[2]));
}

static void move_to(direction *along, double offset) {
  const int degree = (int)along->count - 1;
  bt_cox_de_boor(along->inner, degree, 0, offset * along->inward, along->values);
  bt_cox_de_boor(along->inner, degree, 1, offset * along->inward, along->slopes);
  const double scale = bt_slope_scale(along->slopes, along->count, 1);
  for (size_t j = 0; j < along->count; j++)
    along->slopes[j] *= scale;
}

/* Returns the control point that counts most. */
static size_t start_direction(direction *along, const bt_axis_data *axis, uint32_t span, double u,
                              size_t step) {
  const double low = axis->breaks[span], high = bt_span_end(axis, span);
  const double scale = bt_unit_scale(high - low);
  *along = (direction){.count = (size_t)axis->degree + 1, .step = step};
  for (size_t i = 0; i < 2 * (size_t)axis->degree; i++)
    along->inner[i] = (axis->knots[axis->first[span] + 1 + i] - u) * scale;
  along->inward = (u - low < high - u ? high - low : low - high) * scale;
  move_to(along, 0);
  size_t heaviest = 0;
  for (size_t i = 1; i < along->count; i++)
    heaviest = along->values[i] > along->values[heaviest] ? i : heaviest;
  return heaviest * step;
}

BT_INLINE void offset_of(const patch *at, size_t point, double *offset) {
  for (size_t c = 0; c < 3; c++)
    offset[c] = (bt_coordinate_of(&at->control, point, c) - at->anchor[c]) * at->scale;
}

static void start_patch(patch *at, const bt_surface_data *surface, bt_site site) {
  const bt_axis_data *u = surface->u, *v = surface->v;
  at->control =
      bt_control_from(surface->control, u->first[site.span_u] * v->count + v->first[site.span_v]);
  const size_t anchor = start_direction(&at->u, u, site.span_u, site.u, v->count) +
                        start_direction(&at->v, v, site.span_v, site.v, 1);
  for (size_t c = 0; c < 3; c++)
    at->anchor[c] = bt_coordinate_of(&at->control, anchor, c);
  at->weight_scale = bt_weight_scale(&at->control, at->u.count, at->v.count, v->count);
  at->scale = 1;
  double extent = 0, offset[3];
  for (size_t i = 0; i < at->u.count; i++) {
    for (size_t j = 0; j < at->v.count; j++) {
      offset_of(at, i * v->count + j, offset);
      extent = larger(size_of(offset), extent);
    }
  }
  at->scale = bt_unit_scale(extent);
}

/* Files and sines give a pole's points only nearly alike. A line of control points counts as the
 * anchor itself if it lies within rounding of it, or within 2^-21 of the longest parallel line. */
static void find_collapsed(const patch *at, direction *along, const direction *across) {
  double longest = 0, reach[BT_MAX_POINTS], start[3], offset[3];
  for (size_t i = 0; i < along->count; i++) {
    offset_of(at, i * along->step, start);
    reach[i] = size_of(start);
    for (size_t j = 1; j < across->count; j++) {
      offset_of(at, i * along->step + j * across->step, offset);
      reach[i] = larger(size_of(offset), reach[i]);
      for (size_t c = 0; c < 3; c++)
        offset[c] -= start[c];
      longest = larger(size_of(offset), longest);
    }
  }
  const double rounding =
      size_of(at->anchor) * at->scale * (at->control.single ? 0x1p-21 : 0x1p-50);
  const double near = larger(0x1p-21 * longest, rounding < 0x1p-8 * longest ? rounding : 0);
  for (size_t i = 0; i < along->count; i++)
    along->collapsed |= (uint32_t)(reach[i] <= near) << i;
}

static void cross(const double *a, const double *b, double *product) {
  for (size_t c = 0; c < 3; c++)
    product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

static tangents tangents_of(const patch *at) {
  double sum[4] = {0}, along_u[4] = {0}, along_v[4] = {0};
  tangents t = {0};
  for (size_t i = 0; i < at->u.count; i++) {
    for (size_t j = 0; j < at->v.count; j++) {
      const size_t point = i * at->u.step + j;
      double offset[4] = {0, 0, 0, 1};
      if (!((at->u.collapsed >> i | at->v.collapsed >> j) & 1))
        offset_of(at, point, offset);
      const double weight = bt_weight_of(&at->control, point) * at->weight_scale;
      const double value = at->u.values[i] * at->v.values[j] * weight;
      const double slope_u = at->u.slopes[i] * at->v.values[j] * weight;
      const double slope_v = at->u.values[i] * at->v.slopes[j] * weight;
      for (size_t c = 0; c < 4; c++) {
        sum[c] += value * offset[c];
        along_u[c] += slope_u * offset[c];
        along_v[c] += slope_v * offset[c];
      }
      t.noise_a += fabs(slope_u) * size_of(offset);
      t.noise_b += fabs(slope_v) * size_of(offset);
    }
  }
  for (size_t c = 0; c < 3; c++) {
    const double offset = sum[c] / sum[3];
    t.a[c] = along_u[c] - offset * along_u[3];
    t.b[c] = along_v[c] - offset * along_v[3];
    t.point[c] = (at->anchor[c] * at->scale + offset) * sum[3];
  }
  cross(t.a, t.b, t.cross);
  return t;
}

static bool beyond_doubt(const tangents *t) {
  const double sizes = squared(t->a) + squared(t->b);
  return squared(t->cross) > BT_DOUBT * (squared(t->point) + sizes) * sizes + 0x1p-900;
}

/* Takes the step inward at which rounding and the step itself together spoil the normal least. The
 * first serves wherever a tangent vanishes. The longer ones are for tangents that turn parallel,
 * whose cross product only rises out of the rounding further in. */
static bool find_limit(patch *at, tangents *best) {
  static const double steps[] = {0x1p-56, 0x1p-25, 0x1p-16, 0x1p-8, 0x1p-3};
  find_collapsed(at, &at->u, &at->v);
  find_collapsed(at, &at->v, &at->u);
  const double hopeless = 0.25;
  double least_error = hopeless;
  for (size_t i = 0; i < sizeof steps / sizeof *steps && steps[i] < least_error; i++) {
    move_to(&at->u, steps[i]);
    move_to(&at->v, steps[i]);
    const tangents t = tangents_of(at);
    const double noise = t.noise_a * size_of(t.b) + t.noise_b * size_of(t.a);
    const double error = steps[i] + 0x1p-49 * noise / size_of(t.cross);
    if (i == 0 || error < least_error)
      *best = t;
    least_error = error < least_error ? error : least_error;
  }
  return least_error < hopeless;
}

void bt_careful_normal(const bt_surface_data *surface, bt_site site, bool doubtful, bt_sink out) {
  patch at;
  start_patch(&at, surface, site);
  tangents t = {0};
  if (!doubtful)
    t = tangents_of(&at);
  const bool found = beyond_doubt(&t) || find_limit(&at, &t);
  const double scale = bt_unit_scale(size_of(t.cross));
  for (size_t c = 0; c < 3; c++)
    t.cross[c] *= scale;
  const double length = sqrt(squared(t.cross));
  for (size_t c = 0; c < 3; c++)
    bt_write(out.base, c, found ? t.cross[c] / length : isnan(length) ? NAN : 0, out.single);
}
