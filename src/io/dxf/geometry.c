#include "io/dxf/geometry.h"
#include "io/model/plain_curve.h"

/* The arbitrary axis algorithm's own bound on a direction that counts as near the z axis. */
#define ARBITRARY_AXIS_BOUND (1.0 / 64)

batten_status bt_dxf_keep_curve(bt_dxf_maker *maker, batten_curve *owned) {
  const batten_curve_desc desc = batten_curve_describe(owned);
  const batten_status status = bt_plain_curve_create(maker->pool, &desc, NULL, &maker->curve);
  batten_curve_destroy(owned);
  return status;
}

/* By the "arbitrary axis algorithm" of the DXF Reference. */
bool bt_dxf_object_axes(const bt_dxf_groups *groups, bt_affine *axes) {
  double z[3];
  for (int i = 0; i < 3; i++)
    z[i] = bt_dxf_number(groups, BT_DXF_EXTRUSION + BT_DXF_NEXT_COORDINATE * i, i == 2);
  const double length = hypot(hypot(z[0], z[1]), z[2]);
  *axes = bt_affine_identity();
  if (length == 0)
    return false;
  for (int i = 0; i < 3; i++)
    z[i] /= length;
  const bool near_z = fabs(z[0]) < ARBITRARY_AXIS_BOUND && fabs(z[1]) < ARBITRARY_AXIS_BOUND;
  const double x[3] = {near_z ? z[2] : -z[1], near_z ? 0 : z[0], near_z ? -z[0] : 0};
  const double x_length = hypot(hypot(x[0], x[1]), x[2]);
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const double row[4] = {x[i] / x_length, (z[j] * x[k] - z[k] * x[j]) / x_length, z[i], 0};
    memcpy(axes->rows[i], row, sizeof row);
  }
  return true;
}
