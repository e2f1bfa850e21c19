/* Quadratic and cubic pieces in the plane, which is what drawings hold. A point is one vector, and
 * nothing branches on the data. */
#ifndef BT_FLATTEN_PLANAR_H
#define BT_FLATTEN_PLANAR_H

#include "tessellate/flatten/plan.h"

/* Of the tolerance: a chord is taken to be at least so long, which gives it a direction. */
#define BT_MIN_CHORD 1e-30

typedef double bt_pair __attribute__((vector_size(2 * sizeof(double))));

typedef struct {
  bt_pair weighted;
  double weight;
} bt_planar_point;

typedef struct {
  bt_planar_point points[4];
} bt_planar_net;

BT_INLINE bt_planar_net bt_planar_load(bt_piece_form form, const double *values) {
  bt_planar_net net = {0};
  BT_UNROLL
  for (size_t i = 0; i <= form.degree; i++, values += bt_point_width(form))
    net.points[i] = (bt_planar_point){{values[0], values[1]}, form.rational ? values[2] : 1};
  return net;
}

BT_INLINE bt_planar_point bt_planar_blend(bt_planar_point a, bt_planar_point b, double t) {
  return (bt_planar_point){(1 - t) * a.weighted + t * b.weighted,
                           (1 - t) * a.weight + t * b.weight};
}

BT_INLINE bt_pair bt_planar_project(bt_piece_form form, bt_planar_point point) {
  return form.rational ? point.weighted / point.weight : point.weighted;
}

/* De Casteljau's algorithm but for its last step, which leaves two points on the tangent. */
BT_INLINE bt_planar_net bt_planar_tangent(bt_piece_form form, bt_planar_net net, double t) {
  BT_UNROLL
  for (size_t count = form.degree; count > 1; count--) {
    BT_UNROLL
    for (size_t i = 0; i < count; i++)
      net.points[i] = bt_planar_blend(net.points[i], net.points[i + 1], t);
  }
  return net;
}

/* Up to degree 3, each control point of a part lies on the tangent at one of its ends. */
BT_INLINE bt_planar_net bt_planar_part(bt_piece_form form, const double *values, double from,
                                       double to) {
  const bt_planar_net whole = bt_planar_load(form, values);
  const bt_planar_net start = bt_planar_tangent(form, whole, from);
  const bt_planar_net end = bt_planar_tangent(form, whole, to);
  bt_planar_net part = {0};
  part.points[0] = bt_planar_blend(start.points[0], start.points[1], from);
  part.points[1] = bt_planar_blend(start.points[0], start.points[1], to);
  part.points[form.degree - 1] = bt_planar_blend(end.points[0], end.points[1], from);
  part.points[form.degree] = bt_planar_blend(end.points[0], end.points[1], to);
  return part;
}

/* A box around a chord and some points, with its sides along and across the chord. Lengths in it
 * are multiplied by that of the chord. */
typedef struct {
  bt_pair start, direction;
  double squared_length;
  double back, forth, aside;
} bt_chord_box;

BT_INLINE bt_chord_box bt_box_of_chord(bt_pair start, bt_pair end) {
  bt_pair direction = end - start;
  direction[0] += copysign(BT_MIN_CHORD, direction[0]);
  const double squared = direction[0] * direction[0] + direction[1] * direction[1];
  /* Its own start, but not as a constant, which would make the compiler branch on it. */
  const double zero = 0 * squared;
  return (bt_chord_box){start, direction, squared, zero, squared, zero};
}

BT_INLINE void bt_box_take(bt_piece_form form, bt_chord_box *box, bt_planar_point point) {
  const bt_pair offset = bt_planar_project(form, point) - box->start;
  const bt_pair along = offset * box->direction;
  const bt_pair across = offset * (bt_pair){box->direction[1], box->direction[0]};
  box->back = bt_min(along[0] + along[1], box->back);
  box->forth = bt_max(along[0] + along[1], box->forth);
  box->aside = bt_max(fabs(across[0] - across[1]), box->aside);
}

/* As bt_farthest_of_halves(). */
BT_INLINE void bt_box_take_halves(bt_piece_form form, bt_chord_box *box, bt_planar_net net) {
  BT_UNROLL
  for (size_t count = form.degree; count > 1; count--) {
    BT_UNROLL
    for (size_t i = 0; i < count; i++)
      net.points[i] = bt_planar_blend(net.points[i], net.points[i + 1], 0.5);
    bt_box_take(form, box, net.points[0]);
    bt_box_take(form, box, net.points[count - 1]);
  }
}

/* The squared distance from the chord to the farthest corner. */
BT_INLINE double bt_box_reach(const bt_chord_box *box) {
  const double beyond = bt_max(-box->back, box->forth - box->squared_length);
  return (beyond * beyond + box->aside * box->aside) / box->squared_length;
}

/* As bt_bound_chord(). */
BT_INLINE double bt_planar_bound_chord(const bt_flattener *state, bt_piece_form form, double from,
                                       double to, double *end_point) {
  const size_t first = (size_t)(ptrdiff_t)from;
  const double start_t = from - (double)(ptrdiff_t)first;
  double end_t = to - (double)(ptrdiff_t)first;
  const bt_planar_net head =
      bt_planar_part(form, bt_net_of_piece(state, form, first), start_t, bt_min(end_t, 1));
  const bt_pair start = bt_planar_project(form, head.points[0]);
  bt_pair end = bt_planar_project(form, head.points[form.degree]);
  bt_chord_box box = bt_box_of_chord(start, end);
  if (end_t > 1) {
    const size_t last = bt_piece_before(to);
    end_t = to - (double)(ptrdiff_t)last;
    const bt_planar_net tail = bt_planar_part(form, bt_net_of_piece(state, form, last), 0, end_t);
    end = bt_planar_project(form, tail.points[form.degree]);
    box = bt_box_of_chord(start, end);
    bt_box_take_halves(form, &box, tail);
    for (size_t i = first + 1; i < last; i++)
      bt_box_take_halves(form, &box, bt_planar_load(form, bt_net_of_piece(state, form, i)));
  }
  bt_box_take_halves(form, &box, head);
  memcpy(end_point, &end, sizeof end);
  return bt_box_reach(&box);
}

/* As bt_bound_piece(). */
BT_INLINE double bt_planar_bound_piece(bt_piece_form form, const double *values) {
  const bt_planar_net net = bt_planar_load(form, values);
  bt_chord_box box = bt_box_of_chord(bt_planar_project(form, net.points[0]),
                                     bt_planar_project(form, net.points[form.degree]));
  bt_box_take_halves(form, &box, net);
  return bt_box_reach(&box);
}

enum { BT_CELL_LANES = 4 }; /* a plan needs no more than floats, and so many fill a vector */

/* The power series of one homogeneous coordinate, taken from `origin`. */
BT_INLINE void bt_power_series(bt_piece_form form, const double *net, size_t coordinate,
                               double origin, float series[4]) {
  double values[4] = {0};
  BT_UNROLL
  for (size_t i = 0; i <= form.degree; i++, net += bt_point_width(form))
    values[i] = net[coordinate] - (form.rational ? origin * net[2] : 0);
  const double degree = (double)form.degree;
  series[0] = (float)values[0];
  series[1] = (float)(degree * (values[1] - values[0]));
  series[2] = (float)(degree * (degree - 1) / 2 * (values[2] - 2 * values[1] + values[0]));
  series[3] = form.degree < 3 ? 0 : (float)(values[3] - 3 * (values[2] - values[1]) - values[0]);
}

typedef struct {
  float value, slope, bend;
} bt_jet;

BT_INLINE bt_jet bt_jet_at(const float series[4], float t) {
  return (bt_jet){series[0] + t * (series[1] + t * (series[2] + t * series[3])),
                  series[1] + t * (2 * series[2] + t * (3 * series[3])),
                  2 * series[2] + t * (6 * series[3])};
}

/* The load for each unit of t. A chord of length s sags by the curvature times s^2 / 8. */
BT_INLINE float bt_load_density(bool rational, bt_jet x, bt_jet y, bt_jet w) {
  float cross = x.slope * y.bend - y.slope * x.bend;
  float dx = x.slope;
  float dy = y.slope;
  if (rational) {
    cross = w.value * cross - w.slope * (x.value * y.bend - y.value * x.bend) +
            w.bend * (x.value * y.slope - y.value * x.slope);
    dx = w.value * (w.value * dx - w.slope * x.value);
    dy = w.value * (w.value * dy - w.slope * y.value);
  }
  return sqrtf(fabsf(cross) / (8 * sqrtf(dx * dx + dy * dy + FLT_MIN)));
}

/* As bt_sample_piece(), from the curvature in the middle of each cell. */
BT_INLINE batten_status bt_planar_sample_piece(bt_flattener *state, bt_piece_form form,
                                               size_t piece, double squared_bound) {
  /* Most pieces need one round, and a branch for that need not wait for the roots. */
  int cells = BT_CELL_LANES;
  double step = 1.0 / BT_CELL_LANES;
  if (squared_bound >= bt_power_of(BT_CELL_LANES - 1)) {
    cells += bt_cells_for(bt_load_of(squared_bound)) / BT_CELL_LANES * BT_CELL_LANES;
    step = 1.0 / cells;
  }
  BT_TRY(bt_spill_reserve(&state->plan, 2 * (size_t)cells));
  const double *net = bt_net_of_piece(state, form, piece);
  const bt_pair origin = bt_planar_project(form, bt_planar_load(form, net).points[0]);
  float x[4], y[4], w[4] = {1};
  bt_power_series(form, net, 0, origin[0], x);
  bt_power_series(form, net, 1, origin[1], y);
  if (form.rational)
    bt_power_series(form, net, 2, 0, w);
  const double position = (double)(ptrdiff_t)piece;
  double total = bt_plan_total(state);
  for (int first = 0; first < cells; first += BT_CELL_LANES) {
    float density[BT_CELL_LANES];
    _Pragma("GCC unroll 1") /* so that it is vectorized */
        for (int i = 0; i < BT_CELL_LANES; i++) {
      const float t = ((float)(first + i) + 0.5f) * (float)step;
      density[i] =
          bt_load_density(form.rational, bt_jet_at(x, t), bt_jet_at(y, t), bt_jet_at(w, t));
    }
    BT_UNROLL
    for (int i = 0; i < BT_CELL_LANES; i++) {
      total += density[i] * step;
      bt_add_cell(state, position + (first + i + 1) * step, total);
    }
  }
  state->plan.items[state->plan.count - 2] = position + 1;
  return BATTEN_OK;
}

#endif
