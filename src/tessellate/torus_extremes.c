/* A point's distance from a torus is its distance from the centre circle, less the minor radius. So
 * the extremes are those of h = (r - R)^2 + z^2, where r is the distance from the axis. */
#include "tessellate/torus_extremes.h"

/* Along a segment. An extreme is flat, so its value is then right to the square of this. */
#define FRACTION_ACCURACY 1e-3
enum { MOST_STEPS = 40 };

typedef struct {
  double radius;
  bt_vec3 from, step;
  double squared_length;
  double bend; /* R c^2, where c is the cross product about the axis: h'' / 2 is the squared length
                  less this over r^3 */
} chord;

static double distance_from(const bt_brep_surface *torus, bt_vec3 point) {
  const double beyond = sqrt(point.x * point.x + point.y * point.y) - torus->radius;
  return fabs(sqrt(beyond * beyond + point.z * point.z) - torus->minor_radius);
}

/* Returns h' / 2, and sets h'' / 2. On the axis, r changes as on the segment's own side of it. */
static double slope_at(const chord *line, double t, double *curvature) {
  const bt_vec3 step = line->step;
  const bt_vec3 point = bt_add(line->from, bt_scale(step, t));
  const double r = sqrt(point.x * point.x + point.y * point.y);
  const double outward = r > 0 ? (point.x * step.x + point.y * step.y) / r
                               : copysign(sqrt(step.x * step.x + step.y * step.y), 0.5 - t);
  *curvature = line->squared_length - (r > 0 ? line->bend / (r * r * r) : 0);
  return (r - line->radius) * outward + point.z * step.z;
}

/* Newton's method, kept within a range over which the slope changes its sign once. */
static double find_level(const chord *line, double low, double high, bool rises) {
  double t = (low + high) / 2;
  for (int i = 0; i < MOST_STEPS; i++) {
    double curvature;
    const double slope = slope_at(line, t, &curvature);
    if ((slope < 0) == rises)
      low = t;
    else
      high = t;
    const double next = t - slope / curvature;
    const bool is_inside = next >= low && next <= high;
    if (is_inside && fabs(next - t) < FRACTION_ACCURACY)
      return next;
    t = is_inside ? next : (low + high) / 2;
  }
  return t;
}

/* Appends where h'' changes its sign: at most twice, where the line meets one cylinder. */
static size_t add_inflections(const chord *line, double cross, double *ends, size_t count) {
  const double squared_speed = line->step.x * line->step.x + line->step.y * line->step.y;
  const double radius = cbrt(line->bend / line->squared_length);
  const double discriminant = radius * radius * squared_speed - cross * cross;
  if (!(radius > 0 && discriminant > 0))
    return count;
  const double nearest = -(line->from.x * line->step.x + line->from.y * line->step.y);
  for (int side = -1; side <= 1; side += 2) {
    const double t = (nearest + side * sqrt(discriminant)) / squared_speed;
    if (t > 0 && t < 1)
      ends[count++] = t;
  }
  return count;
}

double bt_torus_farthest_on_segment(const bt_brep_surface *torus, bt_vec3 from, bt_vec3 to,
                                    double *fraction) {
  const bt_vec3 step = bt_sub(to, from);
  const double cross = from.x * step.y - from.y * step.x;
  const chord line = {torus->radius, from, step, bt_dot(step, step), torus->radius * cross * cross};
  double ends[4] = {0};
  size_t count = add_inflections(&line, cross, ends, 1);
  ends[count++] = 1;
  double farthest = 0;
  double curvature;
  bool was_falling = slope_at(&line, 0, &curvature) < 0;
  *fraction = 0.5;
  for (size_t i = 1; i < count; i++) {
    const bool falls = slope_at(&line, ends[i], &curvature) < 0;
    if (falls == was_falling)
      continue;
    const double t = find_level(&line, ends[i - 1], ends[i], was_falling);
    const double distance = distance_from(torus, bt_lerp_vec3(from, to, t));
    *fraction = distance > farthest ? t : *fraction;
    farthest = bt_max(distance, farthest);
    was_falling = falls;
  }
  return farthest;
}

/* At an extreme the triangle's normal points at the centre circle, where that runs level with the
 * triangle: at one of two opposite points. A triangle at right angles to the axis has a whole arc
 * of extremes, which its sides share. */
double bt_torus_farthest_in_triangle(const bt_brep_surface *torus, const bt_vec3 corners[3],
                                     double barycentric[3]) {
  const bt_vec3 normal = bt_cross(bt_sub(corners[1], corners[0]), bt_sub(corners[2], corners[0]));
  const bt_vec3 outward = bt_normalize((bt_vec3){normal.x, normal.y, 0});
  double farthest = 0;
  for (int side = -1; side <= 1; side += 2) {
    double weights[3];
    bt_barycentric(corners, bt_scale(outward, side * torus->radius), weights);
    if (!(weights[0] > 0 && weights[1] > 0 && weights[2] > 0))
      continue;
    bt_vec3 foot = {0};
    for (int i = 0; i < 3; i++)
      foot = bt_add(foot, bt_scale(corners[i], weights[i]));
    if (distance_from(torus, foot) <= farthest)
      continue;
    farthest = distance_from(torus, foot);
    for (int i = 0; i < 3; i++)
      barycentric[i] = weights[i];
  }
  return farthest;
}
