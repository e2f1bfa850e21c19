/* The hot steps of flattening, compiled once for each common form of curve and once for any. */
#ifndef BT_FLATTEN_FORMS_H
#define BT_FLATTEN_FORMS_H

#include "tessellate/flatten/chord.h"
#include "tessellate/flatten/planar.h"

/* Adds the part of the span at knots[span] between two parameters to the stretch. */
BT_INLINE batten_status bt_add_piece(bt_flattener *state, bt_piece_form form, size_t span,
                                     double from, double to, double *net) {
  BT_TRY(bt_spill_reserve(&state->pieces, bt_piece_size(form)));
  const batten_curve_desc *curve = &state->curve;
  const size_t first = span - form.degree;
  const double per_unit = state->per_unit;
  BT_UNROLL
  for (size_t i = 0; i <= form.degree; i++) {
    const double *point = curve->points + (first + i) * (size_t)curve->dim;
    const double weight = form.rational ? curve->weights[first + i] / state->max_weight : 1;
    double *weighted = net + i * bt_point_width(form);
    BT_UNROLL
    for (size_t c = 0; c < form.dim; c++)
      weighted[c] = (point[c] - curve->points[c]) * per_unit * weight;
    if (form.rational)
      weighted[form.dim] = weight;
  }
  const double *knots = curve->u.knots + first;
  if (knots[1] != from || knots[2 * form.degree] != to)
    bt_span_to_piece(form, knots, from, to, net);
  double *piece = state->pieces.items + state->pieces.count;
  piece[0] = from;
  piece[1] = to;
  bt_copy_net(form, net, piece + BT_PIECE_HEADER);
  state->pieces.count += bt_piece_size(form);
  state->piece_count++;
  return BATTEN_OK;
}

/* Leaves the plan empty if the stretch is one piece, which is proved to fit its chord. */
BT_INLINE batten_status bt_plan_stretch(bt_flattener *state, bt_piece_form form, bool planar,
                                        double *scratch) {
  state->plan.count = 0;
  for (size_t i = 0; i < state->piece_count; i++) {
    const double *net = bt_net_of_piece(state, form, i);
    const double squared =
        planar ? bt_planar_bound_piece(form, net) : bt_bound_piece(form, net, scratch);
    if (squared <= 1 && state->piece_count == 1 && state->options.angle == 0)
      break;
    BT_TRY(bt_spill_reserve(&state->plan, 4));
    if (i == 0)
      bt_add_cell(state, 0, 0);
    if (squared < bt_power_of(BT_SLIGHT_LOAD))
      bt_add_cell(state, (double)(ptrdiff_t)(i + 1), bt_plan_total(state) + bt_load_of(squared));
    else if (planar)
      BT_TRY(bt_planar_sample_piece(state, form, i, squared));
    else
      BT_TRY(bt_sample_piece(state, form, i, bt_cells_for(bt_load_of(squared)), scratch));
  }
  return BATTEN_OK;
}

typedef struct {
  batten_status (*add_piece)(bt_flattener *state, size_t span, double from, double to);
  batten_status (*plan_stretch)(bt_flattener *state);
  double (*bound_chord)(const bt_flattener *state, double from, double to, double *end_point);
} bt_flatten_steps;

/* `declare` declares `scratch`. Where that is local to the step, it stays in registers. */
#define BT_DEFINE_STEPS(name, form, planar, declare)                                               \
  static batten_status add_piece_##name(bt_flattener *state, size_t span, double from,             \
                                        double to) {                                               \
    declare;                                                                                       \
    return bt_add_piece(state, form, span, from, to, scratch);                                     \
  }                                                                                                \
  static batten_status plan_stretch_##name(bt_flattener *state) {                                  \
    declare;                                                                                       \
    return bt_plan_stretch(state, form, planar, scratch);                                          \
  }                                                                                                \
  static double bound_chord_##name(const bt_flattener *state, double from, double to,              \
                                   double *end_point) {                                            \
    declare;                                                                                       \
    return (planar) ? bt_planar_bound_chord(state, form, from, to, end_point)                      \
                    : bt_bound_chord(state, form, from, to, scratch, end_point);                   \
  }                                                                                                \
  static const bt_flatten_steps name##_steps = {add_piece_##name, plan_stretch_##name,             \
                                                bound_chord_##name};

#define BT_DEFINE_FIXED_STEPS(name, degree, dim, rational)                                         \
  BT_DEFINE_STEPS(name, ((bt_piece_form){degree, dim, rational}), (dim) == 2,                      \
                  double scratch[BT_SCRATCH_NETS * ((degree) + 1) * ((dim) + (rational))])

BT_DEFINE_FIXED_STEPS(parabola, 2, 2, false)
BT_DEFINE_FIXED_STEPS(conic, 2, 2, true)
BT_DEFINE_FIXED_STEPS(cubic, 3, 2, false)
BT_DEFINE_FIXED_STEPS(rational_cubic, 3, 2, true)
BT_DEFINE_FIXED_STEPS(space_cubic, 3, 3, false)
BT_DEFINE_STEPS(general, state->form, false, double *scratch = state->scratch.items)

static const bt_flatten_steps *bt_steps_for(bt_piece_form form) {
  if (form.dim == 2 && form.degree == 2)
    return form.rational ? &conic_steps : &parabola_steps;
  if (form.dim == 2 && form.degree == 3)
    return form.rational ? &rational_cubic_steps : &cubic_steps;
  return form.dim == 3 && form.degree == 3 && !form.rational ? &space_cubic_steps : &general_steps;
}

#endif
