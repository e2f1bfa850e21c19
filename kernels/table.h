/* The kernel table: one for the scalar reference and one for each instruction set.
 *
 * A kernel gets plain arrays and sizes. It never allocates, reports errors or starts threads. All
 * vector tables give the same bits. */
#ifndef BT_TABLE_H
#define BT_TABLE_H

#include "curve_data.h"
#include "easing_data.h"
#include "image_data.h"
#include "sparse_data.h"
#include "surface_data.h"

typedef void bt_power_fn(const double *bases, double exponent, size_t n, double *powers);
typedef void bt_sincos_fn(const double *half_turns, size_t n, double *sines, double *cosines);

typedef struct {
  bt_locate_fn *locate;
  bt_make_keys_fn *make_keys; /* NULL where `locate` has no use for them */

  /* Families, indexed by bt_variant_of(). The scalar table has none: all of its curves, and the
   * ones that are graded unsafe for vectors, run on bt_curve_reference. */
  const bt_curve_kernel *de_boor;
  const bt_curve_kernel *derivative; /* orders 1 to BT_MAX_DEGREE */
  const bt_curve_kernel *horner[2];  /* indexed by `single` */
  bt_reciprocals_fn *reciprocals;
  bt_prepare_fn *prepare;

  bt_basis_fn *basis;
  bt_store_stencil_fn *store_stencil;
  bt_combine_fn *combine[2]; /* indexed by `single` */
  bt_strands_fn *strands[2]; /* NULL in the scalar table */

  /* NULL in the scalar table, whose surfaces go a site at a time through the functions below. */
  bt_surface_fn *surface;
  bt_partials_fn *partials;
  bt_grid_fn *grid[2]; /* indexed by `single` */
  bt_grid_normals_fn *grid_normals[2];
  bt_round_net_fn *round_net;
  bt_float_surface_fn *float_surface;

  bt_sparse_fn *sparse[2]; /* indexed by `single` */
  bt_unit_cross_fn *unit_cross;

  bt_blend_rows_fn *blend_rows;
  bt_unpack_fn *unpack;
  bt_pack_fn *pack;

  /* NULL in the scalar table, where y for x is a root of a Bézier piece. */
  bt_look_up_fn *look_up[2]; /* indexed by `single` */
  bt_solve_cubics_fn *solve_cubics;

  bt_power_fn *power;
  bt_sincos_fn *sincos;
} bt_kernels;

extern const bt_kernels bt_kernels_scalar, bt_kernels_avx2, bt_kernels_avx512, bt_kernels_neon;

/* The textbook de Boor algorithm, for any curve and any order of derivative. */
extern const bt_curve_kernel bt_curve_reference;

/* Partial derivatives at one site, into the output at out.base. */
void bt_partials_reference(const bt_surface_data *surface, bt_site site, bt_orders orders,
                           bt_sink out);

/* The unit normal at one site, or its limit, into the output at out.base. Pass `ill_conditioned` if
 * a kernel has found so already. */
void bt_robust_normal(const bt_surface_data *surface, bt_site site, bool ill_conditioned,
                      bt_sink out);

#endif
