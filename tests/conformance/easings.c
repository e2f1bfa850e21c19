/* y for x on chains of cubics, some with vertical tangents. */
#include "answers.h"
#include <math.h>
#include <stdio.h>

enum { COUNT = 300, WITHOUT_TABLE = 3, MAX_PIECES = 70, BISECTIONS = 64 };

static batten_status call(const test_case *s, void *const *in, size_t n, void *out, void *vectors,
                          const batten_options *options) {
  (void)vectors;
  return s->single ? batten_easing_eval_f32(s->context, in[0], n, out, options)
                   : batten_easing_eval(s->context, in[0], n, out, options);
}

static long double cubic_at(const double *values, long double t) {
  const long double s = 1 - t;
  return s * s * (s * values[0] + 3 * t * values[2]) + t * t * (3 * s * values[4] + t * values[6]);
}

static long double y_at(const double *points, size_t pieces, long double x) {
  for (; pieces > 1 && x >= points[6]; pieces--)
    points += 6;
  long double t = 0, step = 0.5;
  for (int i = 0; i < BISECTIONS; i++) {
    t += cubic_at(points, t + step) < x ? step : 0;
    step /= 2;
  }
  return cubic_at(points + 1, t);
}

static void check_chain(harness *h, rng *r, size_t pieces, bool single) {
  double points[2 * (3 * MAX_PIECES + 1)], knots[3 * MAX_PIECES + 5], x[COUNT];
  const size_t count = 3 * pieces + 1;
  random_values(r, -1, 1, 2 * count, points);
  for (size_t i = 0; i < count; i++) {
    const size_t key = i / 3;
    const double reach = random_below(r, 2) ? random_between(r, 0, 1) : (double)random_below(r, 2);
    points[2 * i] = ((double)key + (i % 3 ? reach : 0)) / (double)pieces;
  }
  for (size_t i = 0; i < count + 4; i++) {
    const size_t key = i > 0 ? (i - 1) / 3 : 0;
    knots[i] = (double)(key < pieces ? key : pieces);
  }
  random_values(r, -0.02, 1.02, COUNT, x);
  for (size_t i = 0; i <= 2 * pieces; i++)
    x[i] = (double)i / (double)(2 * pieces);
  x[COUNT - 1] = NAN;
  round_to_floats(x, single ? COUNT : 0);

  answer answers[COUNT];
  for (size_t i = 0; i < COUNT && !h->digest_only; i++) {
    const long double y = isnan(x[i]) ? NAN : y_at(points, pieces, x[i]);
    const long double in_x = with_error_bound(x[i], 1, 3, single).tolerance;
    answers[i] = with_error_bound(y, 1, 3, single);
    answers[i].tolerance += isnan(x[i]) ? 0
                                        : fmaxl(fabsl(y_at(points, pieces, x[i] - in_x) - y),
                                                fabsl(y_at(points, pieces, x[i] + in_x) - y));
  }
  batten_curve *curve = NULL;
  batten_easing *easing = NULL;
  require_ok(h, batten_curve_create(&(batten_curve_desc){{3, count, knots, count + 4}, 2, points},
                                    &curve));
  require_ok(h, batten_easing_create(curve, pieces == WITHOUT_TABLE, &easing));
  test_case s = {.single = single,
                 .items = COUNT,
                 .inputs = {{x, 1}},
                 .outputs = 1,
                 .width = 1,
                 .points = answers,
                 .thorough = pieces == 5 && !h->quick,
                 .context = easing,
                 .call = call};
  snprintf(s.name, sizeof s.name, "y for x on %zu pieces", pieces);
  check_case(h, &s);
  batten_easing_destroy(easing);
  batten_curve_destroy(curve);
}

void check_easings(harness *h) {
  rng r = {8};
  for (int single = 0; single < 2; single++) {
    for (int i = 0; i < 12; i++)
      check_chain(h, &r, 1, single);
    check_chain(h, &r, WITHOUT_TABLE, single);
    check_chain(h, &r, 5, single);
    check_chain(h, &r, MAX_PIECES, single);
  }
}
