/* Creating a surface and moving its control points. */
#include "spline/surface.h"

batten_status batten_surface_create(const batten_surface_desc *desc, batten_surface **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(desc);
  BT_TRY(bt_axis_check(&desc->u, "u."));
  BT_TRY(bt_axis_check(&desc->v, "v."));
  BT_TRY(bt_net_check(bt_size_mul(desc->u.count, desc->v.count), desc->dim, desc->points,
                      desc->weights));

  const bt_kernels *kernels = bt_widest_kernels();
  const size_t count = desc->u.count * desc->v.count;
  size_t lines = 0;
  bt_lay_out(&lines, sizeof(batten_surface), 1);
  const bt_axis_layout u = bt_axis_lay_out(&lines, &desc->u, kernels->make_keys);
  const bt_axis_layout v = bt_axis_lay_out(&lines, &desc->v, kernels->make_keys);
  const bt_net_layout net = bt_net_lay_out(&lines, count, desc->dim, desc->weights);
  const bt_surface_floats_layout floats = bt_surface_floats_lay_out(&lines, desc);
  bt_line *block = bt_allocate(lines, sizeof *block);
  if (!block)
    return BATTEN_NO_MEMORY;

  batten_surface *surface = (void *)block;
  bt_axis_fill(&surface->u, &desc->u, &u, block);
  bt_axis_fill(&surface->v, &desc->v, &v, block);
  bt_net_fill(&surface->net, count, desc->dim, desc->points, desc->weights, net, block);
  bt_surface_floats_fill(&surface->floats, &surface->u, &surface->v, &surface->net,
                         kernels->round_net, &floats, block);
  const bt_control control = {surface->net.points, surface->net.weights, desc->dim, false};
  surface->data = (bt_surface_data){.u = &surface->u.data,
                                    .v = &surface->v.data,
                                    .control = control,
                                    .extrapolates = bt_extrapolates(&surface->u, &surface->v),
                                    .net = surface->net.rows,
                                    .float_net = surface->floats.net,
                                    .u_spans = surface->floats.u_spans,
                                    .v_spans = surface->floats.v_spans};
  *out = surface;
  return BATTEN_OK;
}

void batten_surface_destroy(batten_surface *surface) { bt_release(surface); }

batten_surface_desc batten_surface_describe(const batten_surface *surface) {
  if (!surface)
    return (batten_surface_desc){0};
  return (batten_surface_desc){bt_axis_describe(&surface->u), bt_axis_describe(&surface->v),
                               surface->net.dim, surface->net.points, surface->net.weights};
}

batten_status batten_surface_set_points(batten_surface *surface, size_t first, size_t count,
                                        const double *points, const double *weights) {
  BT_REQUIRE(surface);
  return bt_surface_floats_set(&surface->floats, &surface->net,
                               &(bt_net_update){first, count, points, weights, false});
}

batten_status batten_surface_set_points_f32(batten_surface *surface, size_t first, size_t count,
                                            const float *points, const float *weights) {
  BT_REQUIRE(surface);
  return bt_surface_floats_set(&surface->floats, &surface->net,
                               &(bt_net_update){first, count, points, weights, true});
}
