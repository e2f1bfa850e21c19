/* Curve entities: 100, 102, 104, 106, 110 and 126. */
#include "io/iges/geometry.h"
#include <math.h>

/* A curve in the entity's own space, with three coordinates. */
typedef struct {
  batten_curve_desc desc;
  bt_iges_part part;
  batten_curve *arc;
  double weights[3];
  bt_array points, knots;
} draft;

static batten_status add_point(draft *at, double x, double y, double z) {
  return bt_array_append(&at->points, (const double[]){x, y, z}, 3, sizeof(double));
}

static batten_status read_line(const bt_iges_record *record, draft *at) {
  BT_TRY(bt_iges_need(record, 6));
  at->desc.u = (batten_axis){.degree = 1, .count = 2};
  return bt_array_append(&at->points, record->at + 1, 6, sizeof(double));
}

/* Counter-clockwise from one angle to another; ends that coincide make a whole turn. */
static batten_status add_ellipse(draft *at, batten_arc arc, double start, double end) {
  arc.dim = 3, arc.start = start < -1e-9 ? start + IGES_TURN : start;
  arc.sweep = fmod(end - start + IGES_TURN, IGES_TURN);
  arc.sweep = arc.sweep < 1e-9 || arc.sweep > IGES_TURN - 1e-9 ? 0 : arc.sweep;
  BT_TRY(batten_curve_arc(&arc, &at->arc));
  at->desc = batten_curve_describe(at->arc);
  BT_TRY(bt_iges_add_arc_stretches(at->desc.u, &at->part.stretches));
  return bt_array_append(&at->points, at->desc.points, 3 * at->desc.u.count, sizeof(double));
}

static batten_status read_arc(const bt_iges_record *record, draft *at) {
  BT_TRY(bt_iges_need(record, 7));
  const double *p = record->at, *centre = p + 2, radius = hypot(p[4] - centre[0], p[5] - centre[1]);
  return add_ellipse(
      at, (batten_arc){.centre = {p[2], p[3], p[1]}, .x_axis = {radius}, .y_axis = {0, radius}},
      atan2(p[5] - centre[1], p[4] - centre[0]), atan2(p[7] - centre[1], p[6] - centre[0]));
}

/* One rational quadratic piece of a parabola or hyperbola: its middle control point is where the
 * end tangents meet, and its weight puts its midpoint on the conic. */
static batten_status add_open_conic(draft *at, const double *k, double z, const double *ends) {
  double lines[2][3];
  for (size_t i = 0; i < 2; i++) {
    const double x = ends[2 * i], y = ends[2 * i + 1];
    lines[i][0] = 2 * k[0] * x + k[1] * y + k[3], lines[i][1] = k[1] * x + 2 * k[2] * y + k[4];
    lines[i][2] = lines[i][0] * x + lines[i][1] * y;
  }
  const double determinant = lines[0][0] * lines[1][1] - lines[0][1] * lines[1][0];
  const double x = (lines[0][2] * lines[1][1] - lines[0][1] * lines[1][2]) / determinant;
  const double y = (lines[0][0] * lines[1][2] - lines[0][2] * lines[1][0]) / determinant;
  const double at_corner = k[0] * x * x + k[1] * x * y + k[2] * y * y + k[3] * x + k[4] * y + k[5];
  const double dx = ends[2] - ends[0], dy = ends[3] - ends[1];
  const double weight = sqrt((k[0] * dx * dx + k[1] * dx * dy + k[2] * dy * dy) / (4 * at_corner));
  if (!(weight > 0 && isfinite(weight)))
    return bt_invalid("its end points do not bound an arc of its conic");
  memcpy(at->weights, (const double[]){1, weight, 1}, 3 * sizeof(double));
  at->desc.u = (batten_axis){.degree = 2, .count = 3}, at->desc.weights = at->weights;
  /* In standard position, a parabola's parameter is the coordinate that is squared. */
  const size_t c = k[0] == 0;
  const double sign = ends[c] < ends[2 + c] ? 1 : -1;
  const bt_iges_stretch stretch = {{sign * ends[c], sign * ends[2 + c]},
                                   {0, 1},
                                   k[1] == 0 && k[0] * k[2] == 0 ? IGES_LINEAR : IGES_UNKNOWN,
                                   0};
  BT_TRY(bt_array_append(&at->part.stretches, &stretch, 1, sizeof stretch));
  BT_TRY(add_point(at, ends[0], ends[1], z));
  BT_TRY(add_point(at, x, y, z));
  return add_point(at, ends[2], ends[3], z);
}

/* The standard wants an ellipse centred and upright, but older files turn and move it. */
static batten_status read_conic(const bt_iges_record *record, draft *at) {
  BT_TRY(bt_iges_need(record, 11));
  const double *k = record->at + 1, z = record->at[7], *ends = record->at + 8;
  const double discriminant = 4 * k[0] * k[2] - k[1] * k[1];
  if (record->entity->form > 1 || discriminant <= 1e-14 * (k[0] * k[0] + k[2] * k[2]))
    return add_open_conic(at, k, z, ends);
  const double centre[] = {(k[1] * k[4] - 2 * k[2] * k[3]) / discriminant,
                           (k[1] * k[3] - 2 * k[0] * k[4]) / discriminant};
  const double level = -(k[5] + (k[3] * centre[0] + k[4] * centre[1]) / 2);
  const double turn = k[1] == 0 ? 0 : atan2(k[1], k[0] - k[2]) / 2, c = cos(turn), s = sin(turn);
  const double radii[] = {sqrt(level / (k[0] * c * c + k[1] * c * s + k[2] * s * s)),
                          sqrt(level / (k[0] * s * s - k[1] * c * s + k[2] * c * c))};
  if (!(radii[0] > 0 && radii[1] > 0))
    return bt_invalid("its coefficients describe no real ellipse");
  double angles[2];
  for (size_t i = 0; i < 2; i++) {
    const double x = ends[2 * i] - centre[0], y = ends[2 * i + 1] - centre[1];
    angles[i] = atan2((c * y - s * x) / radii[1], (c * x + s * y) / radii[0]);
  }
  const batten_arc arc = {.centre = {centre[0], centre[1], z},
                          .x_axis = {c * radii[0], s * radii[0]},
                          .y_axis = {-s * radii[1], c * radii[1]}};
  return add_ellipse(at, arc, angles[0], angles[1]);
}

static batten_status read_polyline(const bt_iges_record *record, draft *at) {
  size_t layout, count;
  BT_TRY(bt_iges_count(record, 1, &layout));
  BT_TRY(bt_iges_count(record, 2, &count));
  if (layout < 1 || layout > 3 || count < 2)
    return bt_invalid("it has %zu points in layout %zu, but needs 2 or more in layout 1, 2 or 3",
                      count, layout);
  const size_t step = layout == 1 ? 2 : 3 * (layout - 1), first = layout == 1 ? 4 : 3;
  BT_TRY(bt_iges_need(record, first + count * step - 1));
  const double *start = record->at + first, *last = start + (count - 1) * step;
  const bool close = record->entity->form == 63 && (start[0] != last[0] || start[1] != last[1]);
  for (size_t i = 0; i < count + close; i++) {
    const double *p = start + i % count * step;
    BT_TRY(add_point(at, p[0], p[1], layout == 1 ? record->at[3] : p[2]));
    for (int copies = 1 + (i == 0) + (i + 1 == count + close); copies > 0; copies--)
      BT_TRY(bt_array_push_double(&at->knots, (double)i));
  }
  at->desc.u =
      (batten_axis){1, count + close, at->knots.items, at->knots.count, BATTEN_OUTSIDE_CLAMP};
  return BATTEN_OK;
}

static batten_status read_spline(const bt_iges_record *record, draft *at) {
  size_t count, degree;
  BT_TRY(bt_iges_count(record, 1, &count));
  BT_TRY(bt_iges_count(record, 2, &degree));
  count++;
  const size_t knots = 7, weights = knots + count + degree + 1, points = weights + count,
               range = points + 3 * count;
  BT_TRY(bt_iges_need(record, range + 1));
  at->desc.u =
      (batten_axis){(int)degree, count, record->at + knots, weights - knots, BATTEN_OUTSIDE_CLAMP};
  at->desc.weights = bt_iges_weights(record->at + weights, count);
  memcpy(at->part.range, record->at + range, sizeof at->part.range);
  return bt_array_append(&at->points, record->at + points, 3 * count, sizeof(double));
}

const double *bt_iges_weights(const double *weights, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (weights[i] != weights[0] || !(weights[i] > 0))
      return weights;
  return NULL;
}

void bt_iges_fit_range(batten_axis axis, double *range) {
  const double start = axis.knots[axis.degree], end = axis.knots[axis.count];
  const double slack = 1e-9 * (end - start); /* ranges are often written with fewer digits */
  const bool usable = fmax(range[0], start) < fmin(range[1], end) && range[0] < range[1];
  range[0] = usable && range[0] > start + slack ? range[0] : start;
  range[1] = usable && range[1] < end - slack ? range[1] : end;
}

static batten_status read_draft(const bt_iges_record *record, draft *at) {
  switch (record->entity->type) {
  case 100: return read_arc(record, at);
  case 104: return read_conic(record, at);
  case 106: return read_polyline(record, at);
  case 110: return read_line(record, at);
  case 126: return read_spline(record, at);
  default: return bt_iges_refuse_type(record->entity->type, "a curve");
  }
}

static batten_status add_part(draft *at, const bt_affine *placement, int dim, bt_array *parts) {
  double *points = at->points.items;
  for (size_t i = 0; i < at->desc.u.count; i++) {
    bt_affine_apply(placement, points + 3 * i);
    memmove(points + (size_t)dim * i, points + 3 * i, (size_t)dim * sizeof *points);
  }
  at->desc.dim = dim, at->desc.points = points;
  BT_TRY(batten_curve_create(&at->desc, &at->part.curve));
  bt_iges_fit_range(batten_curve_describe(at->part.curve).u, at->part.range);
  BT_TRY(bt_array_append(parts, &at->part, 1, sizeof at->part));
  at->part = (bt_iges_part){0};
  return BATTEN_OK;
}

static batten_status read_composite(bt_iges_file *file, const bt_iges_record *record,
                                    const bt_affine *placement, int dim, bt_array *parts) {
  size_t count;
  BT_TRY(bt_iges_count(record, 1, &count));
  BT_TRY(bt_iges_need(record, 1 + count));
  for (size_t i = 0; i < count; i++) {
    const bt_iges_entity *member = bt_iges_find(file, record->at[2 + i]);
    if (!member || (member->type != 116 && member->type != 132)) /* points only mark its joints */
      BT_TRY(bt_iges_read_curve(file, record->at[2 + i], placement, dim, parts));
  }
  return BATTEN_OK;
}

static batten_status read_curve(bt_iges_file *file, const bt_iges_record *record,
                                const bt_affine *outer, int dim, bt_array *parts) {
  bt_affine placement;
  BT_TRY(bt_iges_placement(file, record->entity, outer, &placement));
  if (record->entity->type == 102)
    return read_composite(file, record, &placement, dim, parts);
  if (record->entity->type == 142) { /* a curve on a surface, by its copy in model space */
    BT_TRY(bt_iges_need(record, 4));
    return bt_iges_read_curve(file, record->at[4], &placement, dim, parts);
  }
  draft at = {0};
  batten_status status = read_draft(record, &at);
  status = status ? status : add_part(&at, &placement, dim, parts);
  bt_iges_release_part(&at.part);
  batten_curve_destroy(at.arc);
  bt_array_release(&at.points);
  bt_array_release(&at.knots);
  return status;
}

batten_status bt_iges_read_curve(bt_iges_file *file, double pointer, const bt_affine *outer,
                                 int dim, bt_array *parts) {
  bt_iges_record record;
  const batten_status status = bt_iges_open(file, pointer, &record);
  return bt_iges_close(file, &record,
                       status ? status : read_curve(file, &record, outer, dim, parts));
}

void bt_iges_release_part(bt_iges_part *part) {
  batten_curve_destroy(part->curve);
  bt_array_release(&part->stretches);
  part->curve = NULL;
}

void bt_iges_release_parts(bt_array *parts) {
  for (size_t i = 0; i < parts->count; i++)
    bt_iges_release_part((bt_iges_part *)parts->items + i);
  bt_array_release(parts);
}
