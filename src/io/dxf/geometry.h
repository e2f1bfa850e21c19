/* From the record of an entity to its curve, in the coordinates of its block. */
#ifndef BT_DXF_GEOMETRY_H
#define BT_DXF_GEOMETRY_H

#include "core/affine.h"
#include "io/drawing/figure.h"
#include "io/dxf/record.h"
#include "io/model/pool.h"

typedef struct {
  bt_pool *pool;                  /* keeps the curves */
  const batten_curve_desc *curve; /* the result, in 3-D; left NULL by an entity of no size */
  const char *omission;           /* a literal, if some of the entity is not followed */
  bt_doubles points, knots;       /* scratch */
  bt_figure figure;
} bt_dxf_maker;

typedef batten_status bt_dxf_curve_reader(const bt_dxf_record *record, bt_dxf_maker *maker);
bt_dxf_curve_reader bt_dxf_spline, bt_dxf_line, bt_dxf_circle, bt_dxf_arc, bt_dxf_ellipse,
    bt_dxf_lwpolyline, bt_dxf_polyline;

/* Makes the result a copy of `owned`, and destroys that. */
batten_status bt_dxf_keep_curve(bt_dxf_maker *maker, batten_curve *owned);

/* The entity's object coordinate system. False if its extrusion direction is zero: the axes are
 * then the world's. */
bool bt_dxf_object_axes(const bt_dxf_groups *groups, bt_affine *axes);

#endif
