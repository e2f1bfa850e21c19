/* Surface entities: 118, 120, 122 and 128. */
#include "io/iges/geometry.h"
#include <math.h>

/* A surface in the entity's own space. */
typedef struct {
  batten_surface *surface;
  double ranges[2][2]; /* zeros: all of it */
  bt_array points, weights;
  bt_iges_part curves[2];
} draft;

static batten_status read_spline(const bt_iges_record *record, draft *at) {
  size_t sizes[4];
  for (size_t i = 0; i < 4; i++)
    BT_TRY(bt_iges_count(record, 1 + i, sizes + i));
  const size_t nu = sizes[0] + 1, nv = sizes[1] + 1, knots_u = nu + sizes[2] + 1,
               knots_v = nv + sizes[3] + 1;
  const size_t weights = 10 + knots_u + knots_v, points = weights + nu * nv,
               ranges = points + 3 * nu * nv;
  BT_TRY(bt_iges_need(record, ranges + 3));
  memcpy(at->ranges, record->at + ranges, sizeof at->ranges);
  for (size_t k = 0; k < nu * nv; k++) {
    const size_t in_file = k % nv * nu + k / nv; /* where u runs fastest */
    BT_TRY(bt_array_append(&at->points, record->at + points + 3 * in_file, 3, sizeof(double)));
    BT_TRY(bt_array_push_double(&at->weights, record->at[weights + in_file]));
  }
  const batten_surface_desc desc = {
      {(int)sizes[2], nu, record->at + 10, knots_u, BATTEN_OUTSIDE_CLAMP},
      {(int)sizes[3], nv, record->at + 10 + knots_u, knots_v, BATTEN_OUTSIDE_CLAMP},
      3,
      at->points.items,
      bt_iges_weights(at->weights.items, nu * nv)};
  return batten_surface_create(&desc, &at->surface);
}

/* The first curve's parameter becomes the surface's u. */
static void take_stretches(draft *at, bt_iges_surface *surface) {
  surface->stretches[0] = at->curves[0].stretches, at->curves[0].stretches = (bt_array){0};
}

/* Scales IGES's side of the stretches, or the spline's, to run from 0 to 1. */
static void normalise(const bt_array *stretches, bool spline_side) {
  bt_iges_stretch *each = stretches->items, *last = each + stretches->count - 1;
  const double start = (spline_side ? each->to : each->from)[0],
               length = (spline_side ? last->to : last->from)[1] - start;
  for (; each <= last; each++)
    for (double *end = spline_side ? each->to : each->from, *stop = end + 2; end < stop; end++)
      *end = (*end - start) / length;
}

static batten_status read_revolved(bt_iges_file *file, const bt_iges_record *record, draft *at,
                                   bt_iges_surface *surface) {
  BT_TRY(bt_iges_need(record, 4));
  BT_TRY(bt_iges_read_whole_curve(file, record->at[2], at->curves));
  BT_TRY(bt_iges_read_whole_curve(file, record->at[1], at->curves + 1));
  const batten_curve_desc line = batten_curve_describe(at->curves[1].curve);
  if (line.u.count != 2)
    return bt_invalid("its axis is not a line");
  batten_revolution turn = {.start = record->at[3], .sweep = record->at[4] - record->at[3]};
  if (!(turn.sweep > 0 && turn.sweep < IGES_TURN + 1e-3))
    return bt_invalid("its end angle is not within a turn after its start angle");
  turn.sweep = turn.sweep > IGES_TURN - 1e-7 ? 0 : turn.sweep;
  for (size_t c = 0; c < 3; c++)
    turn.origin[c] = line.points[c], turn.axis[c] = line.points[3 + c] - line.points[c];
  BT_TRY(batten_surface_revolve(at->curves[0].curve, &turn, &at->surface));
  take_stretches(at, surface);
  return bt_iges_add_arc_stretches(batten_surface_describe(at->surface).v, surface->stretches + 1);
}

static batten_status read_extruded(bt_iges_file *file, const bt_iges_record *record, draft *at,
                                   bt_iges_surface *surface) {
  BT_TRY(bt_iges_need(record, 4));
  BT_TRY(bt_iges_read_whole_curve(file, record->at[1], at->curves));
  double offset[3];
  BT_TRY(batten_curve_point(at->curves[0].curve, at->curves[0].range[0], offset));
  for (size_t c = 0; c < 3; c++)
    offset[c] = record->at[2 + c] - offset[c];
  take_stretches(at, surface);
  normalise(surface->stretches, false);
  return batten_surface_extrude(at->curves[0].curve, offset, &at->surface);
}

/* Whether equal shares of the curve's parameter are equal shares of its length. */
static bool is_line(const bt_iges_part *rail) {
  const batten_curve_desc desc = batten_curve_describe(rail->curve);
  return desc.u.count == 2 && !desc.weights;
}

/* Points of the rails pair off by IGES's parameter, or in form 0 by length. That is the splines'
 * own parameter, unless an arc is paired with something else, or the rails' speeds differ. */
static batten_status read_ruled(bt_iges_file *file, const bt_iges_record *record, draft *at,
                                bt_iges_surface *surface) {
  BT_TRY(bt_iges_need(record, 3));
  for (size_t i = 0; i < 2; i++)
    BT_TRY(bt_iges_read_whole_curve(file, record->at[1 + i], at->curves + i));
  if (record->at[3] != 0) {
    batten_curve *forward = at->curves[1].curve;
    const batten_status status = batten_curve_reverse(forward, &at->curves[1].curve);
    batten_curve_destroy(forward);
    BT_TRY(status);
  }
  const bt_iges_stretch *first = at->curves[0].stretches.items,
                        *second = at->curves[1].stretches.items;
  bool alike = at->curves[0].stretches.count == at->curves[1].stretches.count;
  bool even = true;
  for (size_t i = 0; alike && i < at->curves[0].stretches.count; i++)
    alike = first[i].kind == second[i].kind && fabs(first[i].sweep - second[i].sweep) < 1e-6;
  for (size_t i = 0; i < 2; i++) {
    const bt_iges_entity *rail = bt_iges_find(file, record->at[1 + i]);
    even &= is_line(at->curves + i) || (rail && rail->type == 100);
  }
  const bool by_length = record->entity->form == 0 && !even;
  if (!alike || by_length)
    BT_TRY(bt_iges_resample_rails(at->curves, by_length, record->at[3] != 0));
  take_stretches(at, surface);
  normalise(surface->stretches, false);
  normalise(surface->stretches, true);
  return batten_surface_ruled(at->curves[0].curve, at->curves[1].curve, &at->surface);
}

static batten_status read_draft(bt_iges_file *file, const bt_iges_record *record, draft *at,
                                bt_iges_surface *surface) {
  switch (record->entity->type) {
  case 118: return read_ruled(file, record, at, surface);
  case 120: return read_revolved(file, record, at, surface);
  case 122: return read_extruded(file, record, at, surface);
  case 128: return read_spline(record, at);
  default: return bt_iges_refuse_type(record->entity->type, "a surface");
  }
}

static batten_status place(bt_iges_file *file, const bt_iges_record *record, const bt_affine *outer,
                           draft *at, batten_shape *shape) {
  bt_affine placement;
  BT_TRY(bt_iges_placement(file, record->entity, outer, &placement));
  batten_surface *placed = at->surface;
  if (bt_iges_is_identity(&placement))
    at->surface = NULL;
  else
    BT_TRY(batten_surface_transform(at->surface, (const double *)&placement, 3, &placed));
  shape->surface = placed;
  bt_iges_fit_range(batten_surface_describe(shape->surface).u, at->ranges[0]);
  bt_iges_fit_range(batten_surface_describe(shape->surface).v, at->ranges[1]);
  memcpy(shape->u_range, at->ranges[0], sizeof shape->u_range);
  memcpy(shape->v_range, at->ranges[1], sizeof shape->v_range);
  return BATTEN_OK;
}

batten_status bt_iges_read_surface(bt_iges_file *file, double pointer, const bt_affine *outer,
                                   bt_iges_surface *surface) {
  bt_iges_record record;
  draft at = {0};
  batten_status status = bt_iges_open(file, pointer, &record);
  status = status ? status : read_draft(file, &record, &at, surface);
  status = status ? status : place(file, &record, outer, &at, surface->shape);
  batten_surface_destroy(at.surface);
  bt_iges_release_part(at.curves);
  bt_iges_release_part(at.curves + 1);
  bt_array_release(&at.points);
  bt_array_release(&at.weights);
  return bt_iges_close(file, &record, status);
}
