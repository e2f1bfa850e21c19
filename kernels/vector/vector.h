/* What every vector kernel source starts from: the vector layer and the names of its entries. */
#ifndef BT_VECTOR_H
#define BT_VECTOR_H

#include "simd/simd.h"
#include "table.h"

#define BT_JOIN_(a, b) a##_##b
#define BT_JOIN(a, b) BT_JOIN_(a, b)
#define BT_FOR_ISA(name) BT_JOIN(name, BT_ISA)
#define BT_FOR_ISA_AND_PRECISION(name) BT_JOIN(BT_FOR_ISA(name), BT_PRECISION)
#define BT_FOR_DOUBLES(name) BT_JOIN(BT_FOR_ISA(name), f64)
#define BT_FOR_FLOATS(name) BT_JOIN(BT_FOR_ISA(name), f32)

bt_locate_fn BT_FOR_ISA(bt_locate);
bt_make_keys_fn BT_FOR_ISA(bt_make_keys);
bt_reciprocals_fn BT_FOR_ISA(bt_reciprocals);
bt_prepare_fn BT_FOR_ISA(bt_prepare);
extern const bt_curve_kernel BT_FOR_ISA(bt_de_boor)[BT_VARIANTS];
extern const bt_curve_kernel BT_FOR_ISA(bt_derivative)[BT_VARIANTS];
extern const bt_curve_kernel BT_FOR_DOUBLES(bt_horner)[BT_VARIANTS];
extern const bt_curve_kernel BT_FOR_FLOATS(bt_horner)[BT_VARIANTS];
bt_basis_fn BT_FOR_ISA(bt_basis);
bt_store_stencil_fn BT_FOR_ISA(bt_store_stencil);
bt_combine_fn BT_FOR_DOUBLES(bt_combine), BT_FOR_FLOATS(bt_combine);
bt_strands_fn BT_FOR_DOUBLES(bt_strands), BT_FOR_FLOATS(bt_strands);
bt_surface_fn BT_FOR_ISA(bt_surface);
bt_partials_fn BT_FOR_ISA(bt_partials);
bt_grid_fn BT_FOR_DOUBLES(bt_grid), BT_FOR_FLOATS(bt_grid);
bt_grid_normals_fn BT_FOR_DOUBLES(bt_grid_normals), BT_FOR_FLOATS(bt_grid_normals);
bt_round_net_fn BT_FOR_ISA(bt_round_net);
bt_float_surface_fn BT_FOR_ISA(bt_float_surface);
bt_sparse_fn BT_FOR_DOUBLES(bt_sparse), BT_FOR_FLOATS(bt_sparse);
bt_unit_cross_fn BT_FOR_ISA(bt_unit_cross);
bt_blend_rows_fn BT_FOR_ISA(bt_blend_rows);
bt_unpack_fn BT_FOR_ISA(bt_unpack);
bt_pack_fn BT_FOR_ISA(bt_pack);
bt_look_up_fn BT_FOR_DOUBLES(bt_look_up), BT_FOR_FLOATS(bt_look_up);
bt_solve_cubics_fn BT_FOR_ISA(bt_solve_cubics);
bt_power_fn BT_FOR_ISA(bt_power);
bt_sincos_fn BT_FOR_ISA(bt_sincos);

BT_INLINE real real_at(const void *values, size_t index) {
  real value;
  memcpy(&value, bt_skip(values, index, BT_SINGLE), sizeof value);
  return value;
}

#if !BT_SINGLE
BT_INLINE wide parameters_at(const void *u, size_t i, bool single) {
  return single ? wide_load_floats(bt_skip(u, i, true)) : wide_load(bt_skip(u, i, false));
}
#endif

#endif
