/* LINE, LWPOLYLINE and POLYLINE. A vertex that repeats the one before adds no segment. */
#include "io/dxf/geometry.h"
#include "io/model/plain_curve.h"

/* Group codes. */
enum { END_POINT = 11, ELEVATION = 38, POINT_Y = 20, POINT_Z = 30 };

/* Bits of the flags. */
enum { CLOSED = 1, IN_SPACE = 8, POLYGON_MESH = 16, POLYFACE_MESH = 64 };

static batten_status add_point(bt_doubles *points, const double point[3]) {
  const double *last = points->count ? points->items + points->count - 3 : NULL;
  if (last && last[0] == point[0] && last[1] == point[1] && last[2] == point[2])
    return BATTEN_OK;
  return BT_APPEND(*points, point, 3);
}

static batten_status join_points(bt_dxf_maker *maker) {
  const size_t count = maker->points.count / 3;
  if (count < 2)
    return BATTEN_OK;
  maker->knots.count = 0;
  for (size_t i = 0; i < count + 2; i++)
    BT_TRY(BT_PUSH(maker->knots, (double)bt_min_size(i - (i > 0), count - 1)));
  const batten_axis u = {
      .degree = 1, .count = count, .knots = maker->knots.items, .knot_count = count + 2};
  return bt_plain_curve_create(maker->pool, &(batten_curve_desc){u, 3, maker->points.items, NULL},
                               NULL, &maker->curve);
}

batten_status bt_dxf_line(const bt_dxf_record *record, bt_dxf_maker *maker) {
  maker->points.count = 0;
  for (int code = BT_DXF_POINT; code <= END_POINT; code++) {
    double point[3];
    bt_dxf_point(&record->groups, code, point);
    BT_TRY(add_point(&maker->points, point));
  }
  return join_points(maker);
}

/* The bulge is the tangent of a quarter of the angle that the segment turns through, to the left.
 */
static batten_status add_segment(bt_figure *figure, double bulge, const double to[2]) {
  const double dx = to[0] - figure->current[0];
  const double dy = to[1] - figure->current[1];
  if (dx == 0 && dy == 0)
    return BATTEN_OK;
  if (bulge == 0)
    return bt_figure_bezier(figure, 1, to);
  const double rise = (1 / bulge - bulge) / 4; /* of the centre above the chord, in chords */
  const double x = rise * dy - dx / 2;
  const double y = -rise * dx - dy / 2;
  const double sense = copysign(1, bulge);
  const bt_figure_arc arc = {
      {x, y}, {-sense * y, sense * x}, 4 * atan(fabs(bulge)), {to[0], to[1]}};
  return bt_figure_add_arc(figure, &arc);
}

/* Closes the figure if the entity says so, and lifts it into the entity's plane. */
static batten_status finish_in_plane(const bt_dxf_groups *groups, double last_bulge,
                                     double elevation, bt_dxf_maker *maker) {
  bt_figure *figure = &maker->figure;
  if (bt_dxf_flag(groups, CLOSED))
    BT_TRY(add_segment(figure, last_bulge, figure->start));
  BT_TRY(bt_figure_move(figure, figure->current));
  if (figure->ends.count == 0)
    return BATTEN_OK;
  batten_curve_desc spline;
  BT_TRY(bt_figure_spline(figure, 0, &spline));
  maker->points.count = 0;
  for (size_t i = 0; i < spline.u.count; i++) {
    const double point[3] = {spline.points[2 * i], spline.points[2 * i + 1], elevation};
    BT_TRY(BT_APPEND(maker->points, point, 3));
  }
  spline.dim = 3;
  spline.points = maker->points.items;
  bt_affine axes;
  bt_dxf_object_axes(groups, &axes);
  return bt_plain_curve_create(maker->pool, &spline, &axes, &maker->curve);
}

batten_status bt_dxf_lwpolyline(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const bt_dxf_groups *groups = &record->groups;
  const bt_doubles *x = &groups->values[BT_DXF_POINT];
  const bt_doubles *y = &groups->values[POINT_Y];
  const bt_doubles *bulges = &groups->values[BT_DXF_BULGE];
  if (y->count != x->count || bulges->count > x->count)
    return bt_invalid("the LWPOLYLINE has %zu x and %zu y coordinates, and %zu bulges", x->count,
                      y->count, bulges->count);
  bt_figure_clear(&maker->figure);
  double bulge = 0;
  for (size_t i = 0; i < x->count; i++) {
    const double point[2] = {x->items[i], y->items[i]};
    BT_TRY(i == 0 ? bt_figure_move(&maker->figure, point)
                  : add_segment(&maker->figure, bulge, point));
    bulge = i < bulges->count ? bulges->items[i] : 0;
  }
  return finish_in_plane(groups, bulge, bt_dxf_number(groups, ELEVATION, 0), maker);
}

static batten_status make_in_space(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const size_t count = record->vertices.count;
  maker->points.count = 0;
  for (size_t i = 0; i < count + bt_dxf_flag(&record->groups, CLOSED); i++)
    BT_TRY(add_point(&maker->points, record->vertices.items[i % count].point));
  return join_points(maker);
}

batten_status bt_dxf_polyline(const bt_dxf_record *record, bt_dxf_maker *maker) {
  const bt_dxf_groups *groups = &record->groups;
  if (bt_dxf_flag(groups, POLYGON_MESH) || bt_dxf_flag(groups, POLYFACE_MESH)) {
    maker->omission = "polygon meshes";
    return BATTEN_OK;
  }
  const bt_dxf_vertex *vertices = record->vertices.items;
  const size_t count = record->vertices.count;
  if (count == 0)
    return BATTEN_OK;
  if (bt_dxf_flag(groups, IN_SPACE))
    return make_in_space(record, maker);
  bt_figure_clear(&maker->figure);
  BT_TRY(bt_figure_move(&maker->figure, vertices[0].point));
  for (size_t i = 1; i < count; i++)
    BT_TRY(add_segment(&maker->figure, vertices[i - 1].bulge, vertices[i].point));
  /* Some writers give the elevation only in the vertices. */
  const double elevation = bt_dxf_number(groups, POINT_Z, vertices[0].point[2]);
  return finish_in_plane(groups, vertices[count - 1].bulge, elevation, maker);
}
