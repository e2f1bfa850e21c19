/* A surface as kernels see it, and the signatures of the surface kernels. */
#ifndef BT_SURFACE_DATA_H
#define BT_SURFACE_DATA_H

#include "stencil_data.h"

/* A span's record for the float kernel at scattered sites: its start as the sum of two floats, its
 * length, and as a uint32_t its part of the index of a patch in the net's values. The degree - 1
 * knots on either side follow in pairs, nearest first, as distances from the span in lengths of it.
 */
enum { BT_SPAN_START, BT_SPAN_START_REST, BT_SPAN_LENGTH, BT_SPAN_INDEX, BT_SPAN_NEIGHBOURS };

enum {
  BT_MAX_FLOAT_DEGREE = 15, /* at scattered sites, whose sums are on the stack */
  BT_FLOAT_PADDING = 16     /* readable floats behind each table: the widest vector */
};

BT_INLINE size_t bt_span_record_size(size_t degree) {
  return BT_SPAN_NEIGHBOURS + 2 * (degree > 0 ? degree - 1 : 0);
}

/* Floats in this range can be multiplied by basis functions, added and inverted with no overflow,
 * and with no underflow that matters. */
#define BT_SAFE_MIN_F32 0x1p-100
#define BT_SAFE_MAX_F32 0x1p100

BT_INLINE bool bt_is_safe_in_floats(double value) {
  const double size = __builtin_fabs(value);
  return size <= BT_SAFE_MAX_F32 && (size >= BT_SAFE_MIN_F32 || size == 0);
}

/* Rounds n values and, unless `copy` is NULL, copies them. Returns false, having written nothing,
 * if any is not bt_is_safe_in_floats(); it may do so too if some come close. */
typedef bool bt_round_net_fn(const double *values, size_t n, double *copy, float *rounded);

typedef struct {
  const bt_axis_data *u, *v;
  bt_control control;
  bool extrapolates; /* so that basis functions may be negative, and of any size */
  /* Plans have none of these, and grids can do without. */
  const double *net;      /* as in bt_curve_data */
  const float *float_net; /* the same, rounded */
  const float *u_spans, *v_spans;
} bt_surface_data;

/* A site is a pair of parameters, with their spans. */
typedef struct {
  double u, v;
  uint32_t span_u, span_v;
} bt_site;

/* One partial derivative or, for a jet, all up to the total order u (which v then equals). */
typedef struct {
  int u, v;
  bool jet;
} bt_orders;

enum { BT_MAX_VECTOR_ORDER = 3 }; /* of partial derivatives; higher ones go to the reference */

BT_INLINE size_t bt_jet_slot(size_t order_u, size_t order_v) {
  return (order_u + order_v) * (order_u + order_v + 1) / 2 + order_v;
}

/* A normal is ill-conditioned where cancellation may have taken more than 22 of its bits. With the
 * point S, and tangents a and b that are each scaled by bt_slope_scale(), that is where
 *   |a x b|^2 < BT_CANCELLATION_LIMIT (|S|^2 + |a|^2 + |b|^2) (|a|^2 + |b|^2).
 * bt_robust_normal() redoes those. In floats the limit is 12 bits, and doubles redo them. */
#define BT_CANCELLATION_LIMIT 0x1p-44
#define BT_CANCELLATION_LIMIT_F32 0x1p-24

/* One over the sum of the absolute slopes: it frees a tangent from the knots' scale. */
BT_INLINE double bt_slope_scale(const double *slopes, size_t count, size_t step) {
  double total = 0;
  for (size_t j = 0; j < count; j++)
    total += __builtin_fabs(slopes[j * step]);
  return total == 0 ? 0 : 1 / total;
}

/* Points and normals at n <= BT_CHUNK sites. Returns a bit for each ill-conditioned normal. */
typedef uint64_t bt_surface_fn(const bt_surface_data *surface, const bt_stencil *u,
                               const bt_stencil *v, size_t n, const bt_sinks *out);

/* Up to BT_CHUNK sites inside the domain. The arrays are filled to a multiple of BT_FLOAT_PADDING.
 */
typedef struct {
  _Alignas(64) float u[BT_CHUNK];
  float v[BT_CHUNK];
  uint32_t u_spans[BT_CHUNK], v_spans[BT_CHUNK];
} bt_float_sites;

/* As bt_surface_fn, but all in floats, and in three dimensions. A site outside the domain gets
 * outputs that mean nothing. */
typedef uint64_t bt_float_surface_fn(const bt_surface_data *surface, const bt_float_sites *sites,
                                     size_t n, const bt_sinks *out);

/* The stencils hold every order from 0 if the surface is rational or a jet is wanted. */
typedef void bt_partials_fn(const bt_surface_data *surface, const bt_stencil *u,
                            const bt_stencil *v, size_t n, bt_orders orders, bt_sink out);

enum { BT_TILE_SIDE = 128 }; /* the stencils of a tile are on the stack */

/* Up to BT_TILE_SIDE rows and columns of a grid. The stencils are in the kernel's own precision,
 * and hold slopes too if normals are wanted. At high degrees a tile has fewer rows and columns, as
 * tile_size.h demands. */
typedef struct {
  bt_stencil u, v;
  size_t rows, columns;
  size_t row_step; /* outputs from one row to the next */
} bt_tile;

typedef void bt_grid_fn(const bt_surface_data *surface, const bt_tile *tile, bt_sink out);

/* A bit for each site of a tile. */
typedef struct {
  uint64_t rows[BT_TILE_SIDE][BT_TILE_SIDE / 64];
} bt_tile_marks;

/* Normals, and points unless their sink's base is NULL. Returns whether any normal is
 * ill-conditioned, and only then fills `ill_conditioned`. In doubles, a call for normals alone may
 * name the `only` sites to do. */
typedef bool bt_grid_normals_fn(const bt_surface_data *surface, const bt_tile *tile,
                                const bt_tile_marks *only, const bt_sinks *out,
                                bt_tile_marks *ill_conditioned);

#endif
