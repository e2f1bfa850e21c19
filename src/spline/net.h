/* Control points and weights, checked and stored the way kernels read them. */
#ifndef BT_NET_H
#define BT_NET_H

#include "curve_data.h"
#include "spline/layout.h"

typedef struct {
  size_t count;
  int dim;
  double *points, *weights; /* as given; `weights` is NULL unless rational */
  double *rows;             /* see `net` in bt_curve_data */
  size_t badly_scaled;      /* weighted points that overflow, or lose digits to underflow */
} bt_net;

/* New values for some control points. Either array may be NULL. */
typedef struct {
  size_t first, count;
  const void *points, *weights;
  bool single;
} bt_net_update;

batten_status bt_net_check(size_t count, int dim, const double *points, const double *weights);
batten_status bt_weights_check(const void *weights, size_t count, bool single);

typedef struct {
  size_t points, weights, rows; /* the first line of each */
} bt_net_layout;

/* The sizes have been checked. */
BT_INLINE bt_net_layout bt_net_lay_out(size_t *lines, size_t count, int dim, bool rational) {
  const size_t points = bt_lay_out(lines, count * (size_t)dim + BT_PADDING, sizeof(double));
  if (!rational)
    return (bt_net_layout){points, 0, points};
  const size_t weights = bt_lay_out(lines, count, sizeof(double));
  const size_t rows = bt_lay_out(lines, count * bt_pitch(dim, true) + BT_PADDING, sizeof(double));
  return (bt_net_layout){points, weights, rows};
}

/* Copies the weights of a new net, and makes its rows. */
void bt_net_fill_weights(bt_net *net, const double *weights);

BT_INLINE void bt_net_fill(bt_net *net, size_t count, int dim, const double *points,
                           const double *weights, bt_net_layout at, bt_line *block) {
  double *copy = (void *)(block + at.points);
  *net = (bt_net){
      count, dim, copy, weights ? (void *)(block + at.weights) : NULL, (void *)(block + at.rows),
      0};
  memset(copy + count * (size_t)dim, 0, BT_PADDING * sizeof *copy);
  memcpy(copy, points, count * (size_t)dim * sizeof *copy);
  if (weights)
    bt_net_fill_weights(net, weights);
}

/* Changes nothing unless all of the update is valid. */
batten_status bt_net_set(bt_net *net, const bt_net_update *update);

#endif
