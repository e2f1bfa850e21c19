#include "spline/curve_pass.h"
#include <math.h>

/* Gathers the parameters that need the fallback, as it is much faster on many at once. */
static void redo_unproven(const bt_curve_pass *pass, const uint32_t *spans, const void *u, size_t n,
                          const bt_curve_out *out) {
  enum { MAX_VALUES = 4 * BT_CHUNK };
  uint32_t own_spans[BT_CHUNK];
  double own_u[BT_CHUNK], results[MAX_VALUES];
  uint8_t indices[BT_CHUNK] = {0};
  size_t count = 0;
  for (size_t i = 0; i < n; i++) {
    own_spans[count] = spans[i];
    own_u[count] = bt_read(u, i, false);
    indices[count] = (uint8_t)i;
    count += pass->curve->span_grades[spans[i]] < BT_GRADE_HORNER;
  }
  const size_t dim = (size_t)pass->curve->data.dim;
  const size_t size = dim * bt_value_size(out->sink.single);
  if (count > 0 && dim <= 4) {
    size_t padded = count;
    for (; count > 1 && padded % BT_BLOCK; padded++) {
      own_spans[padded] = own_spans[0];
      own_u[padded] = own_u[0];
    }
    pass->fallback->scatter(&pass->curve->data, own_spans, own_u, padded,
                            &(bt_curve_out){{(char *)results, size, out->sink.single}, 0, 0});
  }
  for (size_t i = 0; i < count; i++) {
    const bt_curve_out one = {bt_sink_from(out->sink, indices[i]), 0, 0};
    if (dim <= 4)
      memcpy(one.sink.base, (char *)results + i * size, size);
    else
      pass->fallback->scatter(&pass->curve->data, own_spans + i, own_u + i, 1, &one);
  }
}

/* The control point that a clamped curve passes through at u, if u is an end. */
static const double *end_point_at(const batten_curve *curve, double u) {
  return u == curve->data.axis.start ? curve->start_point
         : u == curve->data.axis.end ? curve->end_point
                                     : NULL;
}

void bt_evaluate_out_of_domain(const bt_curve_pass *pass, const void *parameters, bool single,
                               size_t n, bt_curve_out out) {
  const batten_curve *curve = pass->curve;
  const size_t dim = (size_t)curve->data.dim;
  double u[BT_CHUNK];
  bool needs_de_boor = false;
  for (size_t i = 0; i < n; i++) {
    u[i] = bt_axis_map(&curve->axis, bt_read(parameters, i, single));
    needs_de_boor |= !isnan(u[i]) && (out.highest > 0 || !end_point_at(curve, u[i]));
  }
  if (needs_de_boor) {
    uint32_t spans[BT_CHUNK];
    pass->kernels->locate(&curve->data.axis, u, false, n, spans);
    bt_de_boor_for(curve, pass->kernels, out.highest)->scatter(&curve->data, spans, u, n, &out);
  }
  for (size_t i = 0; i < n; i++, out.sink.base += out.sink.stride) {
    const double *end_point = out.highest == 0 ? end_point_at(curve, u[i]) : NULL;
    if (isnan(u[i]))
      bt_fill(out.sink.base, dim * ((size_t)(out.highest - out.lowest) + 1), NAN, out.sink.single);
    for (size_t c = 0; end_point && c < dim; c++)
      bt_write(out.sink.base, c, end_point[c], out.sink.single);
  }
}

/* A curve's own ends are so common that they get a short cut. */
static void redo_outside(const batten_curve *curve, const bt_kernels *kernels, const void *u,
                         bool single, size_t n, bt_sink sink) {
  const double *end_point = n == 1 ? end_point_at(curve, bt_read(u, 0, single)) : NULL;
  if (end_point) {
    for (size_t c = 0; c < (size_t)curve->data.dim; c++)
      bt_write(sink.base, c, end_point[c], sink.single);
    return;
  }
  const bt_curve_pass pass = {.curve = curve, .kernels = kernels};
  for (size_t i = 0; i < n; i += BT_CHUNK)
    bt_evaluate_out_of_domain(&pass, bt_skip(u, i, single), single, bt_min_size(BT_CHUNK, n - i),
                              (bt_curve_out){bt_sink_from(sink, i), 0, 0});
}

void bt_redo_ends(const batten_curve *curve, const bt_kernels *kernels, const void *u, bool single,
                  size_t n, const bt_sink *sink) {
  size_t begin = 0;
  while (begin < n && bt_read(u, begin, single) <= curve->data.axis.start)
    begin++;
  size_t end = n;
  while (end > begin && bt_read(u, end - 1, single) >= curve->data.axis.end)
    end--;
  redo_outside(curve, kernels, u, single, begin, *sink);
  redo_outside(curve, kernels, bt_skip(u, end, single), single, n - end, bt_sink_from(*sink, end));
}

void bt_redo_chunk(const bt_curve_pass *pass, const uint32_t *spans, const void *u, bool single,
                   size_t n, uint64_t out_of_domain, bt_curve_out out) {
  if (pass->fallback)
    redo_unproven(pass, spans, u, n, &out);
  while (out_of_domain) {
    const size_t first = (size_t)__builtin_ctzll(out_of_domain);
    const uint64_t after =
        out_of_domain +
        (out_of_domain & -out_of_domain); /* the carry runs through the lowest row */
    const size_t end = after ? (size_t)__builtin_ctzll(after) : BT_CHUNK;
    bt_evaluate_out_of_domain(
        pass, bt_skip(u, first, single), single, end - first,
        (bt_curve_out){bt_sink_from(out.sink, first), out.lowest, out.highest});
    out_of_domain &= after;
  }
}
