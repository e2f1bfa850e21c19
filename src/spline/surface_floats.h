/* What a surface holds for the float kernels, and whether they can keep the accuracy promise. */
#ifndef BT_SURFACE_FLOATS_H
#define BT_SURFACE_FLOATS_H

#include "spline/axis.h"
#include "spline/net.h"
#include "surface_data.h"
#include <batten/surface.h>

typedef struct {
  float *net, *u_spans, *v_spans; /* see bt_surface_data */
  bt_round_net_fn *round_net;     /* NULL with no vector kernels, which alone read floats */
  size_t unsafe_values;           /* of the net; while there are any, floats are not used */
  bool has_spans;                 /* so that scattered sites can be done in floats too */
} bt_surface_floats;

/* Takes room in both passes of the arena, and fills it in the second, from `u`, `v` and `net`. */
void bt_surface_floats_build(bt_surface_floats *floats, const batten_surface_desc *desc,
                             const bt_axis *u, const bt_axis *v, const bt_net *net,
                             bt_arena *arena);

/* bt_net_set(), with the floats kept up to date. */
batten_status bt_surface_floats_set(bt_surface_floats *floats, bt_net *net,
                                    const bt_net_update *update);

#endif
