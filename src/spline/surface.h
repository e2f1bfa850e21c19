#ifndef BT_SURFACE_H
#define BT_SURFACE_H

#include "core/call.h"
#include "spline/surface_floats.h"

struct batten_surface {
  bt_surface_data data;
  bt_axis u, v;
  bt_net net;
  bt_surface_floats floats;
};

/* The fastest kernels for which a surface's magnitudes are moderate enough. */
typedef enum { BT_FITS_REFERENCE, BT_FITS_DOUBLES, BT_FITS_FLOATS } bt_fit;

BT_INLINE bt_fit bt_surface_fit(const batten_surface *surface) {
  if (!surface->u.well_scaled || !surface->v.well_scaled || surface->net.badly_scaled)
    return BT_FITS_REFERENCE;
  return surface->floats.unsafe_values ? BT_FITS_DOUBLES : BT_FITS_FLOATS;
}

BT_INLINE bool bt_extrapolates(const bt_axis *u, const bt_axis *v) {
  return u->outside == BATTEN_OUTSIDE_EXTRAPOLATE || v->outside == BATTEN_OUTSIDE_EXTRAPOLATE;
}

BT_INLINE batten_status bt_check_normals(const void *normals, int dim) {
  return normals && dim != 3 ? bt_invalid("normals need dim = 3, not %d", dim) : BATTEN_OK;
}

/* Redoes a normal that a kernel found ill-conditioned. */
void bt_redo_normal(const bt_surface_data *surface, bt_site site, bt_sink out);

/* One point, and its normal if wanted, by the scalar reference. */
void bt_site_by_reference(const bt_surface_data *surface, bt_site site, bt_sinks out);

#endif
