#include "spline/surface_floats.h"
#include "core/error.h"

static size_t pitch_of(const bt_net *net) { return bt_net_pitch(net->dim, net->weights); }

static BT_COLD size_t count_unsafe(const bt_net *net, size_t first, size_t count) {
  size_t unsafe = 0;
  for (size_t i = first * pitch_of(net); i < (first + count) * pitch_of(net); i++)
    unsafe += !bt_is_safe_in_floats(net->rows[i]);
  return unsafe;
}

static void round_points(bt_surface_floats *floats, const bt_net *net, size_t first, size_t count) {
  const size_t begin = first * pitch_of(net);
  const size_t end = begin + count * pitch_of(net);
  if (!floats->round_net ||
      floats->round_net(net->rows + begin, end - begin, NULL, floats->net + begin))
    return;
  floats->unsafe_values += count_unsafe(net, first, count);
  for (size_t i = begin; i < end; i++)
    floats->net[i] = bt_is_safe_in_floats(net->rows[i]) ? (float)net->rows[i] : 0;
}

/* With control points `step` values apart. False if floats cannot hold the records. */
static bool fill_spans(const bt_axis_data *axis, size_t step, float *records) {
  const size_t degree = (size_t)axis->degree;
  const double low = axis->knots[0];
  const double high = axis->knots[axis->count + degree];
  if (low < -BT_SAFE_MAX_F32 || high > BT_SAFE_MAX_F32)
    return false;
  const double least = (high - low > 1 ? high - low : 1) * BT_SAFE_MIN_F32;
  for (uint32_t span = 0; span < axis->span_count; span++) {
    const double *ends = axis->knots + axis->first[span] + degree;
    const double length = ends[1] - ends[0];
    if (length < least)
      return false;
    const float start = (float)ends[0];
    records[BT_SPAN_START] = start;
    records[BT_SPAN_START_REST] = (float)(ends[0] - start);
    records[BT_SPAN_LENGTH] = (float)length;
    const uint32_t index = (uint32_t)(axis->first[span] * step);
    memcpy(records + BT_SPAN_INDEX, &index, sizeof index);
    records += BT_SPAN_NEIGHBOURS;
    const double scale = 1 / length;
    for (size_t i = 1; i < degree; i++) {
      *records++ = (float)((ends[0] - *(ends - i)) * scale);
      *records++ = (float)((ends[1 + i] - ends[1]) * scale);
    }
  }
  memset(records, 0, BT_FLOAT_PADDING * sizeof *records);
  return true;
}

static size_t floats_of_spans(const batten_axis *axis) {
  const size_t degree = (size_t)axis->degree;
  return (axis->count - degree) * bt_span_record_size(degree);
}

bt_surface_floats_layout bt_surface_floats_lay_out(size_t *lines, const batten_surface_desc *desc) {
  bt_surface_floats_layout at = {0};
  at.in_net = desc->u.count * desc->v.count * bt_net_pitch(desc->dim, desc->weights);
  if (desc->dim == 3 && at.in_net <= UINT32_MAX && desc->u.degree <= BT_MAX_FLOAT_DEGREE &&
      desc->v.degree <= BT_MAX_FLOAT_DEGREE) {
    at.in_u = floats_of_spans(&desc->u);
    at.in_v = floats_of_spans(&desc->v);
  }
  /* Each table is the padding of the one before. */
  at.line = bt_lay_out(lines, at.in_net + at.in_u + at.in_v + BT_FLOAT_PADDING, sizeof(float));
  return at;
}

void bt_surface_floats_fill(bt_surface_floats *floats, const bt_axis *u, const bt_axis *v,
                            const bt_net *net, bt_round_net_fn *round_net,
                            const bt_surface_floats_layout *at, bt_line *block) {
  floats->net = (void *)(block + at->line);
  floats->u_spans = floats->net + at->in_net;
  floats->v_spans = floats->u_spans + at->in_u;
  floats->round_net = round_net;
  floats->unsafe_values = 0;
  round_points(floats, net, 0, net->count);
  floats->has_spans = at->in_u > 0 &&
                      fill_spans(&u->data, v->data.count * pitch_of(net), floats->u_spans) &&
                      fill_spans(&v->data, pitch_of(net), floats->v_spans);
}

static bool lies_within(const bt_net *net, const bt_net_update *update) {
  return update->first <= net->count && update->count <= net->count - update->first;
}

static BT_NOINLINE batten_status set_then_round(bt_surface_floats *floats, bt_net *net,
                                                const bt_net_update *update) {
  const size_t replaced = floats->unsafe_values && lies_within(net, update)
                              ? count_unsafe(net, update->first, update->count)
                              : 0;
  BT_TRY(bt_net_set(net, update));
  floats->unsafe_values -= replaced;
  round_points(floats, net, update->first, update->count);
  return BATTEN_OK;
}

/* With no weights, one kernel checks, copies and rounds in the time that checking and copying take.
 */
static bool set_at_once(bt_surface_floats *floats, bt_net *net, const bt_net_update *update) {
  if (net->weights || update->weights || update->single || !update->points ||
      floats->unsafe_values || !lies_within(net, update))
    return false;
  const size_t dim = (size_t)net->dim;
  const bool is_own_data =
      (uintptr_t)update->points - (uintptr_t)net->points < net->count * dim * sizeof(double);
  return !is_own_data && floats->round_net &&
         floats->round_net(update->points, update->count * dim, net->points + update->first * dim,
                           floats->net + update->first * dim);
}

batten_status bt_surface_floats_set(bt_surface_floats *floats, bt_net *net,
                                    const bt_net_update *update) {
  return set_at_once(floats, net, update) ? BATTEN_OK : set_then_round(floats, net, update);
}
