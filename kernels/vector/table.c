#include "vector.h"

const bt_kernels BT_FOR_ISA(bt_kernels) = {
    .locate = BT_FOR_ISA(bt_locate),
#ifdef u16x32_permute2
    .make_keys = BT_FOR_ISA(bt_make_keys),
#endif
    .de_boor = BT_FOR_ISA(bt_de_boor),
    .derivative = BT_FOR_ISA(bt_derivative),
    .horner = {BT_FOR_DOUBLES(bt_horner), BT_FOR_FLOATS(bt_horner)},
    .reciprocals = BT_FOR_ISA(bt_reciprocals),
    .prepare = BT_FOR_ISA(bt_prepare),
    .basis = BT_FOR_ISA(bt_basis),
    .store_stencil = BT_FOR_ISA(bt_store_stencil),
    .combine = {BT_FOR_DOUBLES(bt_combine), BT_FOR_FLOATS(bt_combine)},
    .strands = {BT_FOR_DOUBLES(bt_strands), BT_FOR_FLOATS(bt_strands)},
    .surface = BT_FOR_ISA(bt_surface),
    .partials = BT_FOR_ISA(bt_partials),
    .grid = {BT_FOR_DOUBLES(bt_grid), BT_FOR_FLOATS(bt_grid)},
    .grid_normals = {BT_FOR_DOUBLES(bt_grid_normals), BT_FOR_FLOATS(bt_grid_normals)},
    .round_net = BT_FOR_ISA(bt_round_net),
    .float_surface = BT_FOR_ISA(bt_float_surface),
    .sparse = {BT_FOR_DOUBLES(bt_sparse), BT_FOR_FLOATS(bt_sparse)},
    .unit_cross = BT_FOR_ISA(bt_unit_cross),
    .blend_rows = BT_FOR_ISA(bt_blend_rows),
    .unpack = BT_FOR_ISA(bt_unpack),
    .pack = BT_FOR_ISA(bt_pack),
    .look_up = {BT_FOR_DOUBLES(bt_look_up), BT_FOR_FLOATS(bt_look_up)},
    .solve_cubics = BT_FOR_ISA(bt_solve_cubics),
    .power = BT_FOR_ISA(bt_power),
    .sincos = BT_FOR_ISA(bt_sincos),
};
