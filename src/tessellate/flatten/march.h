/* Placing the vertices of a stretch. Each chord is tried where the plan has it. Where that does not
 * fit, or is much shorter than it could be, a search finds how far a chord can reach, and the rest
 * of the plan is shared out anew. */
#ifndef BT_FLATTEN_MARCH_H
#define BT_FLATTEN_MARCH_H

#include "tessellate/flatten/forms.h"

/* The load that chords aim at, which leaves room for errors in the plan. */
#define BT_TARGET_LOAD 0.96

/* Of a chord: a plan that is over a whole number of them by so little may need no more. */
#define BT_PLAN_OPTIMISM 0.08

/* A chord that has less than this share of its planned load shows that the plan is wrong. */
#define BT_MIN_SHARE_OF_PLAN 0.7

/* A search aims at the first load, and is content with the second, or with a chord if one that is
 * longer by the given share does not fit. */
#define BT_SEARCH_LOAD 0.93
#define BT_FULL_LOAD 0.85
#define BT_SEARCH_PRECISION (1.0 / 16)

/* The same share where the load leaps, as it does where the curve turns back. */
#define BT_TURN_PRECISION (1.0 / 1024)

/* In pieces. A longer chord may owe its load to noise, and then one far longer still would fit. */
#define BT_LONG_CHORD 2
#define BT_MIN_SHARE_IF_LONG 0.93 /* so it must bear the plan out closely */

/* Of a chord: a rest that is so much shorter is likely to fit as well. */
#define BT_SHORT_REST 0.8

/* The most that one step of a search multiplies or divides a chord's length by. */
#define BT_MAX_GROWTH 8.0

/* Of a piece. At a cusp the tangent turns by a half turn, however short the chord. */
#define BT_MIN_TURNING_CHORD 0x1p-20

/* Keeps the count of chords an integer, whatever extreme weights make of a plan. */
#define BT_MAX_PLANNED 1e15

enum { BT_GUIDED_STEPS = 3 }; /* of a search, after which it halves what is left */

static batten_status bt_too_many_segments(const bt_flattener *state) {
  return bt_unsupported("more than %zu segments would be needed for a tolerance of %s%s",
                        state->options.max_segments, bt_number(state->options.tolerance).text,
                        state->options.angle > 0 ? " and the angle" : "");
}

/* Makes room for one more vertex. Here and below, `dim` is form.dim, as a constant if it can be. */
BT_INLINE batten_status bt_begin_vertex(bt_flattener *state, size_t dim) {
  if (BT_UNLIKELY(state->vertex_count > state->options.max_segments))
    return bt_too_many_segments(state);
  return bt_spill_reserve(&state->vertices, 1 + dim);
}

BT_INLINE double *bt_next_point(const bt_flattener *state) {
  return state->vertices.items + state->vertices.count + 1;
}

BT_INLINE void bt_end_vertex(bt_flattener *state, size_t dim, double parameter) {
  state->vertices.items[state->vertices.count] = parameter;
  state->vertices.count += 1 + dim;
  state->vertex_count++;
}

/* From the coordinates of the pieces to those of the curve. */
BT_INLINE void bt_restore_coordinates(const bt_flattener *state, size_t dim, double *point) {
  const double unit = state->unit;
  for (size_t c = 0; c < dim; c++)
    point[c] = point[c] * unit + state->curve.points[c];
}

/* Not for the end of the stretch. */
BT_INLINE double bt_parameter_at(const bt_flattener *state, double position) {
  const size_t piece = (size_t)(ptrdiff_t)position;
  const double *ends = state->pieces.items + piece * bt_piece_size(state->form);
  return bt_min(ends[0] + (position - (double)(ptrdiff_t)piece) * (ends[1] - ends[0]), ends[1]);
}

/* The fourth power of a chord's load, which takes no root. Its end becomes the next point. */
BT_INLINE double bt_try_chord(const bt_flattener *state, const bt_flatten_steps *steps, double from,
                              double to) {
  const double power = steps->bound_chord(state, from, to, bt_next_point(state));
  if (state->options.angle == 0 || to - from <= BT_MIN_TURNING_CHORD)
    return power;
  const double load = bt_bound_turning(state, from, to) / state->options.angle;
  return bt_max(bt_power_of(load), power);
}

/* From a chord that was tried, finds one that fits and is nearly as long as can be. Returns its
 * end, which is `from` if there is none. */
static double bt_farthest_reach(const bt_flattener *state, const bt_flatten_steps *steps,
                                double from, double to, double power) {
  const double end = (double)state->piece_count;
  double good = from;
  double good_load = 0;
  double bad = INFINITY;
  double bad_load = 0;
  for (int step = 0;; step++) {
    const double load = bt_load_of(power);
    if (power <= 1) {
      /* Where one chord cannot reach the end, two that can are as good as any. */
      const bool leaves_less = bad <= end && end - to <= BT_SHORT_REST * (to - from);
      const bool is_full = load >= BT_FULL_LOAD && (bad <= end || to - from <= BT_LONG_CHORD);
      if (to == end || is_full || leaves_less)
        return to;
      good = to;
      good_load = load;
    } else {
      bad = to;
      bad_load = load;
    }
    double next;
    if (bad > end) {
      const double least = step < BT_GUIDED_STEPS && to - from <= BT_LONG_CHORD ? 1 : 2;
      next =
          bt_min(from + (to - from) * bt_clamp(BT_SEARCH_LOAD / load, least, BT_MAX_GROWTH), end);
    } else {
      const double share = (BT_SEARCH_LOAD - good_load) / (bad_load - good_load);
      next =
          good + (bad - good) * (step < BT_GUIDED_STEPS ? bt_max(share, 1 / BT_MAX_GROWTH) : 0.5);
    }
    const double precision = good_load < BT_SLIGHT_LOAD ? BT_TURN_PRECISION : BT_SEARCH_PRECISION;
    const bool is_found =
        bad - good <= precision * (good - from) || (bad <= end && good_load >= BT_FULL_LOAD);
    if (is_found || next <= good || next >= bad)
      break;
    to = next;
    power = bt_try_chord(state, steps, from, to);
  }
  if (good > from && good != to)
    bt_try_chord(state, steps, from, good);
  return good;
}

/* The chords that are planned for the rest of a stretch. */
typedef struct {
  double done, load; /* the sum of loads so far, and that of each chord */
  ptrdiff_t count;
} bt_chord_shares;

BT_INLINE bt_chord_shares bt_share_out(const bt_flattener *state, double done) {
  const double rest = bt_clamp(bt_plan_total(state) - done, 0, BT_MAX_PLANNED);
  const ptrdiff_t count = (ptrdiff_t)(rest * (1 / BT_TARGET_LOAD) - BT_PLAN_OPTIMISM) + 1;
  const double load = rest / (double)count;
  return (bt_chord_shares){done, load, count};
}

/* Adds the vertices between the ends of a stretch that has a plan. */
BT_INLINE batten_status bt_march(bt_flattener *state, size_t dim, const bt_flatten_steps *steps) {
  const double end = (double)(ptrdiff_t)state->piece_count;
  bt_plan_cursor cursor = bt_plan_start(state);
  bt_chord_shares shares = bt_share_out(state, 0);
  double reach = end; /* how long to try a chord at most */
  for (double from = 0;;) {
    BT_TRY(bt_begin_vertex(state, dim));
    const bt_plan_cursor before = cursor;
    shares.done += shares.load;
    shares.count--;
    double planned = shares.count > 0 ? bt_plan_look_up(&cursor, BT_BY_LOAD, shares.done) : end;
    planned = planned > from ? planned : end;
    double to = bt_min(planned, from + reach);
    const double power = bt_try_chord(state, steps, from, to);
    const double min_power = bt_power_of(
        shares.load * (to - from <= BT_LONG_CHORD ? BT_MIN_SHARE_OF_PLAN : BT_MIN_SHARE_IF_LONG));
    if (!(power <= 1 && (to == end || (to == planned && power >= min_power)))) {
      to = bt_farthest_reach(state, steps, from, to, power);
      if (to == from)
        return bt_unsupported("the curve changes too abruptly to follow at u = %s",
                              bt_number(bt_parameter_at(state, from)).text);
      cursor = before;
      shares = bt_share_out(state, bt_plan_look_up(&cursor, BT_BY_POSITION, to));
      /* The plan knows nothing of angles, and one that is far off must not cost a pass over all the
       * pieces for each chord. */
      reach = state->options.angle > 0 ? to - from : BT_MAX_GROWTH * (to - from) + 1;
    }
    if (to == end)
      return BATTEN_OK;
    bt_restore_coordinates(state, dim, bt_next_point(state));
    bt_end_vertex(state, dim, bt_parameter_at(state, to));
    from = to;
  }
}

#endif
