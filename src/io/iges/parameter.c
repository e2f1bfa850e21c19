/* From the parameters that IGES defines on curves and surfaces to those of their splines. */
#include "io/iges/geometry.h"
#include <math.h>

batten_status bt_iges_add_arc_stretches(batten_axis arc, bt_array *stretches) {
  for (const double *ends = arc.knots + 2; ends < arc.knots + arc.count; ends += 2) {
    const bt_iges_stretch stretch = {
        {ends[0], ends[1]}, {ends[0], ends[1]}, IGES_ANGULAR, ends[1] - ends[0]};
    BT_TRY(bt_array_append(stretches, &stretch, 1, sizeof stretch));
  }
  return BATTEN_OK;
}

batten_status bt_iges_ensure_stretches(bt_iges_part *part) {
  const bt_iges_stretch same = {
      {part->range[0], part->range[1]}, {part->range[0], part->range[1]}, IGES_LINEAR, 0};
  return part->stretches.count ? BATTEN_OK
                               : bt_array_append(&part->stretches, &same, 1, sizeof same);
}

double bt_iges_map(const bt_array *stretches, double parameter) {
  if (stretches->count == 0)
    return parameter;
  const bt_iges_stretch *at = stretches->items, *last = at + stretches->count - 1;
  while (at < last && parameter >= at[1].from[0])
    at++;
  const double length = at->from[1] - at->from[0];
  double share = (parameter - at->from[0]) / length;
  if (at->kind == IGES_ANGULAR && share > 0 && share < 1)
    share = 0.5 + 0.5 * tan((share - 0.5) * at->sweep / 2) / tan(at->sweep / 4);
  return at->to[0] + share * (at->to[1] - at->to[0]);
}

void bt_iges_align_turns(bt_array *stretches, double middle) {
  bt_iges_stretch *each = stretches->items;
  for (size_t i = 0; i < stretches->count; i++)
    if (each[i].kind != IGES_ANGULAR ||
        fabs(each[i].from[1] - each[i].from[0] - each[i].sweep) > 1e-9)
      return;
  if (stretches->count == 0)
    return;
  const double start = each->from[0], end = each[stretches->count - 1].from[1];
  const double turns = middle < start - 1e-3 || middle > end + 1e-3
                           ? round((middle - (start + end) / 2) / IGES_TURN)
                           : 0;
  for (size_t i = 0; i < 2 * stretches->count; i++)
    each[i / 2].from[i % 2] += turns * IGES_TURN;
}

static bool has_kind(const bt_array *stretches, int kind) {
  for (size_t i = 0; i < stretches->count; i++)
    if ((int)((const bt_iges_stretch *)stretches->items)[i].kind == kind)
      return true;
  return false;
}

static void map_point(const bt_iges_surface *surface, double *uv) {
  for (int side = 0; side < 2; side++)
    uv[side] = bt_iges_map(surface->stretches + side, uv[side]);
}

/* Mapping the control points is exact if the map is affine, or the trim a line along u or v. */
static bool maps_exactly(const bt_iges_surface *surface, const batten_curve_desc *trim,
                         const double *range) {
  bool affine = true, along_an_axis = false;
  for (int side = 0; side < 2; side++) {
    const bt_array *stretches = surface->stretches + side;
    affine &= stretches->count <= 1 && !has_kind(stretches, IGES_ANGULAR);
    const double size =
        fabs(trim->points[side]) + fabs(trim->points[!side] - trim->points[2 + !side]);
    along_an_axis |=
        trim->u.count == 2 && fabs(trim->points[side] - trim->points[2 + side]) <= 1e-12 * size;
  }
  return affine || (along_an_axis && range[0] == trim->u.knots[1] && range[1] == trim->u.knots[2]);
}

/* A chain of cubic Bézier pieces that follows the mapped trim. */
typedef struct {
  const bt_iges_surface *surface;
  const batten_curve *trim;
  double tolerance[2];
  bt_array knots, points;
} follower;

static batten_status follow(follower *at, double from, double to, int depth) {
  enum { MOST_DEPTH = 12 };
  /* Four points that fix the cubic, and two that test it. */
  const double shares[] = {0, 1.0 / 3, 2.0 / 3, 1, 1.0 / 6, 5.0 / 6};
  double t[6], p[6][2], control[3][2];
  for (int i = 0; i < 6; i++)
    t[i] = i == 3 ? to : from + shares[i] * (to - from);
  BT_TRY(batten_curve_eval(at->trim, t, 6, p[0], NULL));
  for (int i = 0; i < 6; i++)
    map_point(at->surface, p[i]);
  bool close = true;
  for (int c = 0; c < 2; c++) {
    const double a = p[0][c], b = p[1][c] - a, d = p[2][c] - a, e = p[3][c] - a;
    control[0][c] = a + (18 * b - 9 * d + 2 * e) / 6;
    control[1][c] = a + (18 * d - 9 * b - 5 * e) / 6;
    control[2][c] = p[3][c];
    close &= fabs(a + (15 * b - 5 * d + e) / 16 - p[4][c]) <= at->tolerance[c] &&
             fabs(a + (15 * d - 5 * b + 5 * e) / 16 - p[5][c]) <= at->tolerance[c];
  }
  if (!close && depth < MOST_DEPTH) {
    BT_TRY(follow(at, from, (from + to) / 2, depth + 1));
    return follow(at, (from + to) / 2, to, depth + 1);
  }
  if (at->points.count == 0) {
    BT_TRY(bt_array_append(&at->points, p[0], 2, sizeof(double)));
    BT_TRY(
        bt_array_append(&at->knots, (const double[]){from, from, from, from}, 4, sizeof(double)));
  }
  BT_TRY(bt_array_append(&at->points, control, 6, sizeof(double)));
  return bt_array_append(&at->knots, (const double[]){to, to, to}, 3, sizeof(double));
}

static batten_status follow_trim(follower *at, const bt_iges_part *trim, batten_curve **mapped) {
  const batten_shape *shape = at->surface->shape;
  at->tolerance[0] = 1e-9 * (shape->u_range[1] - shape->u_range[0]);
  at->tolerance[1] = 1e-9 * (shape->v_range[1] - shape->v_range[0]);
  const batten_axis axis = batten_curve_describe(trim->curve).u;
  for (size_t i = (size_t)axis.degree; i < axis.count; i++)
    if (fmax(axis.knots[i], trim->range[0]) < fmin(axis.knots[i + 1], trim->range[1]))
      BT_TRY(follow(at, fmax(axis.knots[i], trim->range[0]),
                    fmin(axis.knots[i + 1], trim->range[1]), 0));
  BT_TRY(bt_array_push_double(&at->knots, trim->range[1]));
  const batten_curve_desc desc = {.u = {.degree = 3,
                                        .count = at->points.count / 2,
                                        .knots = at->knots.items,
                                        .knot_count = at->knots.count},
                                  .dim = 2,
                                  .points = at->points.items};
  return batten_curve_create(&desc, mapped);
}

static batten_status map_control_points(const bt_iges_surface *surface, batten_curve *curve) {
  const batten_curve_desc desc = batten_curve_describe(curve);
  bt_array points = {0};
  BT_TRY(bt_array_append(&points, desc.points, 2 * desc.u.count, sizeof(double)));
  for (size_t i = 0; i < desc.u.count; i++)
    map_point(surface, (double *)points.items + 2 * i);
  const batten_status status = batten_curve_set_points(curve, 0, desc.u.count, points.items, NULL);
  bt_array_release(&points);
  return status;
}

batten_status bt_iges_add_trim(const bt_iges_surface *surface, bt_iges_part *trim) {
  if (has_kind(surface->stretches, IGES_UNKNOWN) || has_kind(surface->stretches + 1, IGES_UNKNOWN))
    return bt_unsupported("trims on a surface that is swept from a hyperbola are not read");
  const batten_curve_desc desc = batten_curve_describe(trim->curve);
  batten_curve *mapped = trim->curve;
  if (desc.u.count < 2 || maps_exactly(surface, &desc, trim->range)) {
    if (surface->stretches[0].count + surface->stretches[1].count > 0)
      BT_TRY(map_control_points(surface, mapped));
    trim->curve = NULL;
  } else {
    follower at = {.surface = surface, .trim = trim->curve};
    const batten_status status = follow_trim(&at, trim, &mapped);
    bt_array_release(&at.knots);
    bt_array_release(&at.points);
    BT_TRY(status);
  }
  return bt_shape_add_trim(surface->shape, mapped, trim->range);
}
