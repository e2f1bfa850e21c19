/* Trimmed surfaces: 144 with 142, 143 with 141, and the plane 108, which is bounded in model space.
 */
#include "io/iges/geometry.h"
#include <math.h>

typedef struct {
  bt_iges_file *file;
  bt_iges_surface surface;
  /* A plane has no parameters. Its loops are carried into it, and a rectangle is fitted to them. */
  bool is_plane;
  bt_affine placement, into_plane, from_plane;
  double low[2], high[2]; /* around the trims so far */
} face;

/* The inverse of an affine map, by cofactors. */
static bt_affine inverse_of(const bt_affine *matrix) {
  const double(*m)[4] = matrix->rows;
  bt_affine inverse;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      inverse.rows[j][i] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                           m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
  const double determinant =
      m[0][0] * inverse.rows[0][0] + m[0][1] * inverse.rows[1][0] + m[0][2] * inverse.rows[2][0];
  for (int i = 0; i < 3; i++) {
    inverse.rows[i][3] = 0;
    for (int j = 0; j < 3; j++)
      inverse.rows[i][j] /= determinant, inverse.rows[i][3] -= inverse.rows[i][j] * m[j][3];
  }
  return inverse;
}

static batten_status read_plane(face *at, const bt_iges_record *record) {
  BT_TRY(bt_iges_need(record, 4));
  const double *p = record->at, length = hypot(hypot(p[1], p[2]), p[3]);
  if (!(length > 0))
    return bt_invalid("its normal has no length");
  const double n[] = {p[1] / length, p[2] / length, p[3] / length};
  const int least = fabs(n[0]) <= fmin(fabs(n[1]), fabs(n[2])) ? 0
                    : fabs(n[1]) <= fabs(n[2])                 ? 1
                                                               : 2;
  double x[3];
  for (int c = 0; c < 3; c++)
    x[c] = ((c == least) - n[least] * n[c]) / sqrt(1 - n[least] * n[least]);
  bt_affine frame, own;
  for (int c = 0; c < 3; c++) {
    const double y = n[(c + 1) % 3] * x[(c + 2) % 3] - n[(c + 2) % 3] * x[(c + 1) % 3];
    memcpy(frame.rows[c], (const double[]){x[c], y, n[c], n[c] * p[4] / length},
           sizeof frame.rows[c]);
  }
  BT_TRY(bt_iges_placement(at->file, record->entity, &at->placement, &own));
  at->is_plane = true;
  at->from_plane = bt_affine_compose(own, frame);
  at->into_plane = inverse_of(&at->from_plane);
  return BATTEN_OK;
}

static batten_status fit_plane(face *at) {
  if (!(at->low[0] < at->high[0] && at->low[1] < at->high[1]))
    return bt_unsupported("the plane has no boundary that encloses an area");
  const double u[] = {at->low[0], at->low[0], at->high[0], at->high[0]},
               v[] = {at->low[1], at->low[1], at->high[1], at->high[1]};
  double corners[4][3] = {{u[0], v[0]}, {u[0], v[2]}, {u[2], v[0]}, {u[2], v[2]}};
  for (size_t i = 0; i < 4; i++)
    bt_affine_apply(&at->from_plane, corners[i]);
  const batten_surface_desc desc = {.u = {.degree = 1, .count = 2, .knots = u, .knot_count = 4},
                                    .v = {.degree = 1, .count = 2, .knots = v, .knot_count = 4},
                                    .dim = 3,
                                    .points = corners[0]};
  return bt_shape_set_surface(at->surface.shape, &desc);
}

static batten_status read_base(face *at, double pointer) {
  const bt_iges_entity *entity = bt_iges_find(at->file, pointer);
  if (!entity || entity->type != 108)
    return bt_iges_read_surface(at->file, pointer, &at->placement, &at->surface);
  bt_iges_record record;
  const batten_status status = bt_iges_open(at->file, pointer, &record);
  return bt_iges_close(at->file, &record, status ? status : read_plane(at, &record));
}

static batten_status add_trims(face *at, double pointer, const bt_affine *placement) {
  bt_array parts = {0};
  const bool first = at->low[0] > at->high[0];
  const bt_affine onto =
      at->is_plane ? bt_affine_compose(at->into_plane, *placement) : bt_affine_identity();
  batten_status status = bt_iges_read_curve(at->file, pointer, &onto, 2, &parts);
  for (size_t i = 0; i < parts.count && status == BATTEN_OK; i++) {
    bt_iges_part *part = (bt_iges_part *)parts.items + i;
    const batten_curve_desc desc = batten_curve_describe(part->curve);
    for (size_t k = 0; k < 2 * desc.u.count; k++)
      at->low[k % 2] = fmin(desc.points[k], at->low[k % 2]),
                  at->high[k % 2] = fmax(desc.points[k], at->high[k % 2]);
  }
  for (int side = 0; side < 2 && first && parts.count > 0; side++)
    bt_iges_align_turns(at->surface.stretches + side, (at->low[side] + at->high[side]) / 2);
  for (size_t i = 0; i < parts.count && status == BATTEN_OK; i++)
    status = bt_iges_add_trim(&at->surface, (bt_iges_part *)parts.items + i);
  bt_iges_release_parts(&parts);
  return status;
}

static batten_status only_in_model_space(void) {
  return bt_unsupported("its trims exist only in model space, which is not read yet");
}

/* Each edge is a model-space curve, a sense, and a list of curves in the surface's parameters. */
static batten_status read_boundary(face *at, const bt_iges_record *record,
                                   const bt_affine *placement) {
  size_t edges, next = 5;
  BT_TRY(bt_iges_count(record, 4, &edges));
  for (size_t edge = 0; edge < edges; edge++) {
    size_t count;
    BT_TRY(bt_iges_count(record, next + 2, &count));
    BT_TRY(bt_iges_need(record, next + 2 + count));
    if (at->is_plane)
      BT_TRY(add_trims(at, record->at[next], placement));
    else if (count == 0)
      return only_in_model_space();
    for (size_t i = 0; i < count && !at->is_plane; i++)
      BT_TRY(add_trims(at, record->at[next + 3 + i], placement));
    next += 3 + count;
  }
  return BATTEN_OK;
}

static batten_status read_loop(face *at, const bt_iges_record *record) {
  bt_affine placement;
  BT_TRY(bt_iges_placement(at->file, record->entity, &at->placement, &placement));
  BT_TRY(bt_shape_begin_loop(at->surface.shape));
  if (record->entity->type == 141)
    return read_boundary(at, record, &placement);
  if (record->entity->type != 142)
    return bt_iges_refuse_type(record->entity->type, "a boundary");
  BT_TRY(bt_iges_need(record, 4));
  if (!at->is_plane && record->at[3] == 0)
    return only_in_model_space();
  return add_trims(at, record->at[at->is_plane ? 4 : 3], &placement);
}

static batten_status add_loops(face *at, const double *pointers, size_t count) {
  for (size_t i = 0; i < count; i++) {
    bt_iges_record record;
    const batten_status status = bt_iges_open(at->file, pointers[i], &record);
    BT_TRY(bt_iges_close(at->file, &record, status ? status : read_loop(at, &record)));
  }
  return BATTEN_OK;
}

static batten_status read_trimmed(face *at, const bt_iges_record *record) {
  size_t holes;
  BT_TRY(bt_iges_count(record, 3, &holes));
  BT_TRY(bt_iges_need(record, holes ? 4 + holes : 3));
  BT_TRY(read_base(at, record->at[1]));
  /* Some programs say that the boundary is the surface's own, and give one all the same. */
  const bool has_outer = record->count >= 4 && record->at[4] != 0;
  at->surface.shape->holes_only = !has_outer && holes > 0;
  if (at->is_plane && !has_outer)
    return bt_unsupported("its plane has no outer boundary");
  return add_loops(at, record->at + 5 - has_outer, holes + has_outer);
}

static batten_status read_bounded(face *at, const bt_iges_record *record) {
  size_t count;
  BT_TRY(bt_iges_count(record, 3, &count));
  BT_TRY(bt_iges_need(record, 3 + count));
  const bt_iges_entity *base = bt_iges_find(at->file, record->at[2]);
  if (record->at[1] == 0 && base && base->type != 108)
    return only_in_model_space();
  BT_TRY(read_base(at, record->at[2]));
  return add_loops(at, record->at + 4, count);
}

static batten_status read_lone_plane(face *at, const bt_iges_record *record) {
  BT_TRY(read_plane(at, record));
  if (record->entity->form < 0)
    return bt_unsupported("a hole in a plane (form -1) is not read");
  if (record->count < 5 || record->at[5] == 0)
    return bt_unsupported("the plane has no boundary");
  bt_affine placement;
  BT_TRY(bt_iges_placement(at->file, record->entity, &at->placement, &placement));
  BT_TRY(bt_shape_begin_loop(at->surface.shape));
  return add_trims(at, record->at[5], &placement);
}

static batten_status read_face(face *at, const bt_iges_record *record, const bt_affine *outer) {
  if (record->entity->type == 108) {
    BT_TRY(read_lone_plane(at, record));
  } else {
    BT_TRY(bt_iges_placement(at->file, record->entity, outer, &at->placement));
    BT_TRY(record->entity->type == 144 ? read_trimmed(at, record) : read_bounded(at, record));
  }
  return at->is_plane ? fit_plane(at) : BATTEN_OK;
}

batten_status bt_iges_read_face(bt_iges_file *file, double pointer, const bt_affine *outer,
                                batten_shape *shape) {
  face at = {.file = file,
             .surface.shape = shape,
             .placement = *outer,
             .low = {INFINITY, INFINITY},
             .high = {-INFINITY, -INFINITY}};
  const bt_iges_entity *entity = bt_iges_find(file, pointer);
  batten_status status;
  if (entity && (entity->type == 108 || entity->type == 143 || entity->type == 144)) {
    bt_iges_record record;
    status = bt_iges_open(file, pointer, &record);
    status = bt_iges_close(file, &record, status ? status : read_face(&at, &record, outer));
  } else {
    status = bt_iges_read_surface(file, pointer, outer, &at.surface);
  }
  bt_array_release(at.surface.stretches);
  bt_array_release(at.surface.stretches + 1);
  return status;
}
