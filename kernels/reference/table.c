#include "reference.h"

const bt_kernels bt_kernels_scalar = {
    .locate = bt_locate_reference,
    .basis = bt_basis_reference,
    .store_stencil = bt_store_stencil_reference,
    .combine = {bt_combine_reference, bt_combine_reference},
    .sparse = {bt_sparse_reference, bt_sparse_reference},
    .unit_cross = bt_unit_cross_reference,
    .blend_rows = bt_blend_rows_reference,
    .unpack = bt_unpack_reference,
    .pack = bt_pack_reference,
    .power = bt_power_reference,
    .sincos = bt_sincos_reference,
};
