/* Creating a surface and moving its control points. */
#include "spline/surface.h"

static void build(batten_surface *surface, const batten_surface_desc *desc, bt_arena *arena) {
  bt_axis_build(&surface->u, &desc->u, arena);
  bt_axis_build(&surface->v, &desc->v, arena);
  bt_net_build(&surface->net, desc->u.count * desc->v.count, desc->dim, desc->points, desc->weights,
               arena);
  bt_surface_floats_build(&surface->floats, desc, &surface->u, &surface->v, &surface->net, arena);
}

batten_status batten_surface_create(const batten_surface_desc *desc, batten_surface **out) {
  BT_REQUIRE(out);
  *out = NULL;
  BT_REQUIRE(desc);
  BT_TRY(bt_axis_check(&desc->u, "u."));
  BT_TRY(bt_axis_check(&desc->v, "v."));
  BT_TRY(bt_net_check(bt_size_mul(desc->u.count, desc->v.count), desc->dim, desc->points,
                      desc->weights));

  bt_arena arena = {0};
  batten_surface dummy;
  bt_arena_take(&arena, 1, sizeof dummy);
  build(&dummy, desc, &arena);
  BT_TRY(bt_arena_allocate(&arena));
  batten_surface *surface = bt_arena_take(&arena, 1, sizeof *surface);
  build(surface, desc, &arena);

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
