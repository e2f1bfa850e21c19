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

typedef struct {
  size_t line; /* the first */
  size_t in_net, in_u,
      in_v; /* floats in each table; none for the spans if the kernel cannot take them */
} bt_surface_floats_layout;

/* `desc` has been checked. */
bt_surface_floats_layout bt_surface_floats_lay_out(size_t *lines, const batten_surface_desc *desc);

void bt_surface_floats_fill(bt_surface_floats *floats, const bt_axis *u, const bt_axis *v,
                            const bt_net *net, bt_round_net_fn *round_net,
                            const bt_surface_floats_layout *at, bt_line *block);

/* bt_net_set(), with the floats kept up to date. */
batten_status bt_surface_floats_set(bt_surface_floats *floats, bt_net *net,
                                    const bt_net_update *update);

#endif
