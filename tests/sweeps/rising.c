/* Rising parameters take a path of their own, which must give the bits of single calls. */
#include "core/dispatch.h"
#include "spline/curve.h"
#include "support/helpers.h"
#include <stdlib.h>

enum { MAX_COUNT = 100, MAX_N = 600, MAX_STRIDE = 5, MARGIN = 8 };

typedef struct {
  double knots[MAX_COUNT + 32], points[MAX_COUNT * 4], weights[MAX_COUNT];
  batten_curve *curve;
} sample;

static void draw(rng *r, sample *s, int degree, int dim, bool rational) {
  const size_t intervals = 1 + random_below(r, random_below(r, 2) ? 6 : 80);
  batten_axis axis = random_axis(r, (knot_style)random_below(r, KNOT_STYLES), degree,
                                 (size_t)degree + intervals, s->knots);
  axis.outside = (batten_outside)random_below(r, BATTEN_OUTSIDE_NAN + 1);
  random_values(r, -1, 1, COUNT(s->points), s->points);
  random_values(r, 0.5, 2, MAX_COUNT, s->weights);
  s->curve = curve_of(axis, dim, s->points, rational ? s->weights : NULL);
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Strictly rising, with some at or beside breaks and ends, and at times some out of the domain. */
static size_t rising_parameters(rng *r, const bt_axis_data *axis, bool single, void *u) {
  const size_t wanted = 1 + random_below(r, random_below(r, 4) ? 70 : MAX_N);
  const double beyond = random_below(r, 4) ? 0 : (axis->end - axis->start) / 3;
  double values[MAX_N];
  for (size_t i = 0; i < wanted; i++) {
    const uint32_t span = (uint32_t)random_below(r, axis->span_count);
    const double edge = random_below(r, 2) ? axis->breaks[span] : bt_span_end(axis, span);
    const double hard[] = {edge, nextafter(edge, INFINITY), nextafter(edge, -INFINITY),
                           beyond > 0 ? INFINITY : axis->end, beyond > 0 ? -INFINITY : axis->start};
    const double value = random_below(r, 8)
                             ? random_between(r, axis->start - beyond, axis->end + beyond)
                             : hard[random_below(r, COUNT(hard))];
    values[i] = single ? (float)value : value;
  }
  qsort(values, wanted, sizeof *values, compare);
  size_t n = 0;
  for (size_t i = 0; i < wanted; i++)
    if (i == 0 || values[i] > values[i - 1])
      bt_write(u, n++, values[i], single);
  return n;
}

static void evaluate(const batten_curve *curve, const void *u, size_t n, bool single, void *out,
                     const batten_options *options) {
  const batten_status status = single ? batten_curve_eval_f32(curve, u, n, out, options)
                                      : batten_curve_eval(curve, u, n, out, options);
  if (status != BATTEN_OK)
    cr_assert_fail("%s", batten_last_error());
}

/* The bytes around and between the outputs are compared too. */
static bool matches_single_calls(const batten_curve *curve, const void *u, size_t n, bool single,
                                 bool strided) {
  static double batch[MAX_N * MAX_STRIDE + 2 * MARGIN], alone[COUNT(batch)];
  const size_t stride = ((size_t)curve->data.dim + strided) * bt_value_size(single);
  const size_t size = n * stride + sizeof(double) * 2 * MARGIN;
  FOR_EACH_KERNEL_AND_METHOD (options) {
    if (options.kernel == BATTEN_KERNEL_SCALAR || options.method != BATTEN_METHOD_AUTO)
      continue;
    options.stride = strided ? stride : 0;
    memset(batch, 1, size);
    memset(alone, 1, size);
    evaluate(curve, u, n, single, batch + MARGIN, &options);
    for (size_t i = 0; i < n; i++)
      evaluate(curve, bt_skip(u, i, single), 1, single, (char *)(alone + MARGIN) + i * stride,
               &options);
    if (!same_bits(batch, alone, size))
      return false;
  }
  return true;
}

/* One parameter that breaks the order, anywhere. */
static void spoil(rng *r, void *u, size_t n, bool single) {
  const double other = bt_read(u, random_below(r, n), single);
  bt_write(u, random_below(r, n), random_below(r, 3) ? other : NAN, single);
}

Test(rising, parameters_give_the_bits_of_single_calls) {
  rng r = {61};
  for (int round = 0; round < 7 * 4 * 2 * 12; round++) {
    sample s;
    draw(&r, &s, 1 + round % 7, 1 + round / 7 % 4, round / 28 % 2);
    for (int call = 0; call < 8; call++) {
      const bool single = call % 2;
      double u[MAX_N];
      const size_t n = rising_parameters(&r, &s.curve->data.axis, single, u);
      if (call >= 6)
        spoil(&r, u, n, single);
      if (!matches_single_calls(s.curve, u, n, single, random_below(&r, 3) == 0))
        cr_assert_fail("round %d, call %d", round, call);
    }
    batten_curve_destroy(s.curve);
  }
}

Test(rising, samples_give_the_bits_of_single_calls) {
  rng r = {62};
  for (int round = 0; round < 600; round++) {
    sample s;
    const int dim = 1 + round / 6 % 4;
    draw(&r, &s, 1 + round % 6, dim, round / 24 % 2);
    const bt_axis_data *axis = &s.curve->data.axis;
    const size_t n = 1 + random_below(&r, round % 5 ? 70 : MAX_N);
    static double doubles[MAX_N * 4], alone[MAX_N * 4];
    static float floats[MAX_N * 4];
    OK(batten_curve_sample(s.curve, n, doubles, NULL));
    OK(batten_curve_sample_f32(s.curve, n, floats, NULL));
    for (size_t i = 0; i < n; i++)
      evaluate(s.curve, &(double){batten_sample_parameter(axis->start, axis->end, n, i)}, 1, false,
               alone + i * (size_t)dim, NULL);
    bool same = same_bits(doubles, alone, n * (size_t)dim * sizeof(double));
    for (size_t i = 0; i < n * (size_t)dim; i++)
      same &= floats[i] == (float)alone[i];
    cr_assert(same, "round %d", round);
    batten_curve_destroy(s.curve);
  }
}

/* Otherwise the tests above could pass without a sweep. */
Test(rising, sweeps_take_what_rises_and_nothing_else) {
  enum { N = 75 };
  const bt_kernels *kernels = bt_widest_kernels();
  if (!kernels->de_boor)
    cr_skip_test("no vector kernel runs here");
  batten_curve *curve = curve_of(KNOTS_A, 2, SIX_POINTS, NULL);
  for (int single = 0; single < 2; single++) {
    const bt_curve_kernel *kernel = kernels->horner[single] + curve->variant;
    double u[N], out[2 * N];
    const bt_sink sink = {(char *)out, 2 * bt_value_size(single), single};
    for (size_t n = 17; n <= N; n++) {
      for (size_t repeated = 0; repeated < n; repeated++) { /* 0: none */
        for (size_t i = 0; i < n; i++)
          bt_write(u, i, (double)(i - (i > 0 && i == repeated)) / N, single);
        if (kernel->sweep(&curve->data, 0, u, n, &sink) != (repeated == 0))
          cr_assert_fail("%zu parameters, with number %zu repeated", n, repeated);
      }
    }
  }
  batten_curve_destroy(curve);
}

Test(rising, brief_calls_refuse_what_others_do) {
  batten_curve *curve = curve_of(KNOTS_A, 2, SIX_POINTS, NULL);
  const double u[] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
  double out[2 * COUNT(u)];
  OK(batten_curve_eval(curve, u, COUNT(u), out, NULL));
  REFUSED(batten_curve_eval(NULL, u, COUNT(u), out, NULL), BATTEN_INVALID, "curve");
  REFUSED(batten_curve_eval(curve, NULL, COUNT(u), out, NULL), BATTEN_INVALID, "u ");
  REFUSED(batten_curve_eval(curve, u, COUNT(u), NULL, NULL), BATTEN_INVALID, "out");
  const struct {
    batten_options options;
    const char *words;
  } bad[] = {{{.threads = -9}, "threads"},
             {{.kernel = (batten_kernel)99}, "kernel"},
             {{.method = (batten_method)99}, "method"},
             {{.stride = 8}, "stride"},
             {{.range = &(batten_range){0, 10}}, "range"}};
  for (size_t i = 0; i < COUNT(bad); i++)
    REFUSED(batten_curve_eval(curve, u, COUNT(u), out, &bad[i].options), BATTEN_INVALID,
            bad[i].words);
  batten_curve_destroy(curve);
}
