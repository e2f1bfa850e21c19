#include "spline/curve_walk.h"

enum {
  MAX_SCATTERED = 8 * BT_CHUNK, /* parameters between two looks for a run */
  MIN_SWEEP = 16,     /* fewer parameters do not repay searching for the first and the last */
  LONG_RUN = 16,      /* from this length, runs beat a sweep */
  SWEEP_PAUSE = 2048, /* parameters after a failed try at a sweep, before the next */
  MAX_MISSES = 4      /* failed probes in a row, after which every other one is skipped */
};

/* n <= MAX_SCATTERED parameters. The searches of several chunks hide each other's latency. */
BT_INLINE void evaluate_scattered(const bt_curve_pass *pass, const void *u, bool single, size_t n,
                                  const bt_curve_out *out) {
  const bt_curve_data *data = &pass->curve->data;
  _Alignas(64) uint32_t spans[MAX_SCATTERED];
  uint64_t out_of_domain[MAX_SCATTERED / BT_CHUNK], any_out = 0;
  bool all_out = true;
  for (size_t i = 0; i < n; i += BT_CHUNK) {
    const size_t length = bt_min_size(BT_CHUNK, n - i);
    const uint64_t found =
        pass->kernels->locate(&data->axis, bt_skip(u, i, single), single, length, spans + i);
    out_of_domain[i / BT_CHUNK] = found;
    any_out |= found;
    all_out &= found == bt_low_bits(length);
  }
  if (!all_out)
    pass->kernel->scatter(data, spans, u, n, out);
  for (size_t i = 0; (any_out || pass->fallback) && i < n; i += BT_CHUNK)
    bt_redo_chunk(pass, spans + i, bt_skip(u, i, single), single, bt_min_size(BT_CHUNK, n - i),
                  out_of_domain[i / BT_CHUNK],
                  (bt_curve_out){bt_sink_from(out->sink, i), out->lowest, out->highest});
}

/* Tries a sweep of the next parameters, if there are a few to each span. */
static BT_NOINLINE size_t evaluate_sweep(const bt_curve_pass *pass, const void *u, bool single,
                                         size_t left, const bt_sink *sink) {
  const bt_axis_data *axis = &pass->curve->data.axis;
  const size_t n = bt_min_size(left, BT_MAX_SWEEP);
  const uint32_t span = bt_span_of(axis, bt_read(u, 0, single));
  const uint32_t crossed = bt_span_of(axis, bt_read(u, n - 1, single)) - span;
  if (!bt_is_dense(crossed, n, single) || (n < left && crossed < n / LONG_RUN) ||
      !pass->kernel->sweep(&pass->curve->data, span, u, n, sink))
    return 0;
  if (bt_reaches_an_end(pass->curve, u, single, n))
    bt_redo_ends(pass->curve, pass->kernels, u, single, n, sink);
  return n;
}

BT_INLINE bool may_sweep(const bt_curve_pass *pass, const void *u, bool single, size_t n) {
  return n >= MIN_SWEEP && pass->kernel->sweep && !pass->fallback && !pass->has_tried_sweep &&
         bt_seems_to_rise(u, single);
}

/* Tries a run if the first parameter and one a little further on share a span. Sorted ones are in
 * *next_span, and the CPU can start on that before a search would end. */
BT_INLINE size_t evaluate_run(const bt_curve_pass *pass, const void *u, bool single, size_t n,
                              const bt_curve_out *out, uint32_t *next_span) {
  if (n < BT_RUN_PROBE || !pass->kernel->run)
    return 0;
  const bt_curve_data *data = &pass->curve->data;
  const double first = bt_read(u, 0, single);
  const double probe = bt_read(u, BT_RUN_PROBE - 1, single);
  uint32_t span = *next_span;
  if (!(first > data->axis.breaks[span] && first < data->axis.breaks[span + 1]))
    span = bt_span_of(&data->axis, first);
  *next_span = span + 1;
  if (!((probe >= data->axis.breaks[span]) & (probe < bt_span_end(&data->axis, span))))
    return 0;
  if (first > data->axis.breaks[span])
    return bt_kernel_on(pass, span)->run(data, span, u, n, out);
  bt_evaluate_one(pass, first, out);
  return 1;
}

BT_INLINE void walk(const bt_curve_pass *pass, const void *u, bool single, size_t n,
                    size_t output) {
  /* Field by field: a wide copy of what was only just stored would wait for it. */
  const bt_sink *sink = &pass->out.sink;
  bt_curve_out out = {{sink->base + output * sink->stride, sink->stride, sink->single},
                      pass->out.lowest,
                      pass->out.highest};
  size_t chunk = n <= (size_t)2 * BT_RUN_PROBE ? n : BT_RUN_PROBE;
  size_t misses = 0;
  uint32_t next_span = 0;
  bool expect_sweep = n <= BT_MAX_SWEEP;
  size_t next_sweep = n; /* no try until only so many are left */
  for (bool expect_run = true, at_start = true; n > 0; at_start = false) {
    size_t done;
    if (BT_UNLIKELY(expect_sweep)) {
      while (may_sweep(pass, u, single, n) &&
             (done = evaluate_sweep(pass, u, single, n, &out.sink)) > 0) {
        u = bt_skip(u, done, single);
        out.sink = bt_sink_from(out.sink, done);
        n -= done;
      }
      if (n == 0)
        return;
      next_sweep = n - bt_min_size(n, SWEEP_PAUSE);
    }
    done = expect_run ? evaluate_run(pass, u, single, n, &out, &next_span) : 0;
    if (done >= BT_RUN_PROBE) {
      chunk = BT_RUN_PROBE;
      misses = 0;
    } else if (done > 0) {
      expect_run = chunk == BT_RUN_PROBE; /* else the probe matched by chance, amid random ones */
      chunk = bt_min_size(2 * chunk, BT_CHUNK);
    } else {
      chunk = at_start && n >= BT_CHUNK ? BT_CHUNK : chunk; /* whole ones are searched fastest */
      done = bt_min_size(chunk, n);
      evaluate_scattered(pass, u, single, done, &out);
      chunk = chunk < BT_CHUNK ? BT_CHUNK : bt_min_size(2 * chunk, MAX_SCATTERED);
      misses++;
      expect_run = misses < MAX_MISSES || misses % 2 == 0;
    }
    expect_sweep = n - done <= next_sweep && (done < LONG_RUN || misses > 0);
    u = bt_skip(u, done, single);
    out.sink = bt_sink_from(out.sink, done);
    n -= done;
  }
}

void bt_walk_doubles(const bt_curve_pass *pass, const void *u, size_t n, size_t output) {
  walk(pass, u, false, n, output);
}

void bt_walk_floats(const bt_curve_pass *pass, const void *u, size_t n, size_t output) {
  walk(pass, u, true, n, output);
}
