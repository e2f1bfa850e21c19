/* The calls that read a caller's control points in place: plans and channels. */
#include "answers.h"
#include <stdio.h>

enum { CURVES = 35, MAX_SAMPLES = 24 };

/* Control points for many curves on one axis or, read together, for one surface. */
typedef struct {
  batten_axis axis;
  int dim;
  double knots[MAX_KNOTS];
  double points[CURVES * MAX_POINTS * MAX_DIM], weights[CURVES * MAX_POINTS];
  test_case base;
  const batten_plan *plan, *across;
  const batten_channels *channels;
  size_t samples;
  oracle_site sites[MAX_SAMPLES];
} plan_fixture;

static oracle_net curve_of(const plan_fixture *b, size_t curve) {
  const size_t first = curve * b->axis.count;
  return (oracle_net){1, b->dim, b->points + first * (size_t)b->dim,
                      b->base.inputs[1].values ? b->weights + first : NULL};
}

static batten_status call_curves(const test_case *s, void *const *in, size_t n, void *out,
                                 void *tangents, const batten_options *options) {
  const plan_fixture *b = s->context;
  return s->single
             ? batten_plan_eval_curves_f32(b->plan, n, b->dim, in[0], in[1], out, tangents, options)
             : batten_plan_eval_curves(b->plan, n, b->dim, in[0], in[1], out, tangents, options);
}

static void check_strands(harness *h, const plan_fixture *b, bool tangents) {
  static answer points[CURVES * MAX_SAMPLES * MAX_DIM], vectors[CURVES * MAX_SAMPLES * MAX_DIM];
  test_case s = b->base;
  for (size_t output = 0; output < CURVES * b->samples; output++) {
    const oracle_net net = curve_of(b, output / b->samples);
    for (int order = 0; order <= tangents; order++)
      answer_partial(&net, b->sites + output % b->samples, NULL, order, 0, s.single,
                     (order ? vectors : points) + output * s.width);
  }
  s.outputs = b->samples;
  s.range_counts_outputs = true;
  s.points = points;
  s.vectors = tangents ? vectors : NULL;
  s.call = call_curves;
  check_case(h, &s);
}

static batten_status call_channels(const test_case *s, void *const *in, size_t n, void *out,
                                   void *vectors, const batten_options *options) {
  (void)vectors;
  const plan_fixture *b = s->context;
  return s->single
             ? batten_channels_eval_f32(b->channels, n, b->dim, in[0], in[1], in[2], out, options)
             : batten_channels_eval(b->channels, n, b->dim, in[0], in[1], in[2], out, options);
}

static void check_channels(harness *h, rng *r, plan_fixture *b) {
  static answer points[CURVES * MAX_DIM];
  batten_channels *channels;
  require_ok(h, batten_channels_create(&b->axis, &channels));
  b->channels = channels;
  test_case s = b->base;
  double u[CURVES];
  hard_parameters(r, &b->axis, false, s.single, CURVES, u);
  for (size_t curve = 0; curve < CURVES; curve++) {
    const oracle_net net = curve_of(b, curve);
    const oracle_site at = oracle_site_at(&b->axis, false, u[curve], !h->digest_only);
    answer_partial(&net, &at, NULL, 0, 0, s.single, points + curve * s.width);
  }
  s.inputs[2].values = u;
  s.inputs[2].width = 1;
  s.outputs = 1;
  s.points = points;
  s.call = call_channels;
  check_case(h, &s);
  batten_channels_destroy(channels);
}

/* An item is a whole net, so that its buffers are guarded too; n of them make n calls. */
static batten_status call_grid(const test_case *s, void *const *in, size_t n, void *out,
                               void *normals, const batten_options *given) {
  const plan_fixture *b = s->context;
  const size_t size = s->single ? sizeof(float) : sizeof(double);
  const size_t step = s->outputs * (given->stride ? given->stride : s->width * size);
  const batten_range nets = given->range ? *given->range : (batten_range){0, n};
  batten_options options = *given;
  options.range = NULL;
  batten_status status = BATTEN_OK;
  for (size_t i = nets.begin; i < nets.end && status == BATTEN_OK; i++) {
    const void *control = (char *)in[0] + i * s->inputs[0].width * size;
    const void *weights = in[1] ? (char *)in[1] + i * s->inputs[1].width * size : NULL;
    void *p = (char *)out + i * step;
    void *v = normals ? (char *)normals + i * step : NULL;
    status = s->single ? batten_plan_eval_grid_f32(b->across, b->plan, b->dim, control, weights, p,
                                                   v, &options)
                       : batten_plan_eval_grid(b->across, b->plan, b->dim, control, weights, p, v,
                                               &options);
  }
  return status;
}

static void check_plan_grid(harness *h, rng *r, plan_fixture *b) {
  enum { ROWS = 7, NET_ROWS = 6 };
  static answer points[ROWS * MAX_SAMPLES * MAX_DIM], normals[ROWS * MAX_SAMPLES * 3];
  static answer in_floats[ROWS * MAX_SAMPLES * 3];
  double knots[MAX_KNOTS], u[ROWS];
  const batten_axis axis =
      random_axis(r, KNOTS_CLAMPED, 1 + (int)random_below(r, 3), NET_ROWS, knots);
  random_values(r, knots[0], knots[NET_ROWS], ROWS, u);
  batten_plan *across;
  require_ok(h, batten_plan_create(&(batten_plan_desc){axis, ROWS, u}, &across));
  b->across = across;
  test_case s = b->base;
  oracle_net net = curve_of(b, 0);
  net.columns = b->axis.count;
  for (size_t output = 0; output < ROWS * b->samples; output++) {
    const oracle_site row =
        oracle_site_at(&axis, false, u[output / b->samples], h->digest_only ? 0 : 2);
    const oracle_site *column = b->sites + output % b->samples;
    answer_partial(&net, &row, column, 0, 0, s.single, points + output * s.width);
    if (b->dim == 3) {
      answer_normal(&net, &row, column, s.single, normals + output * 3);
      answer_normal_in_floats(&net, &row, column, in_floats + output * 3);
    }
  }
  s.items = 1;
  s.inputs[0].width *= NET_ROWS;
  s.inputs[1].width *= NET_ROWS;
  s.outputs = ROWS * b->samples;
  s.thorough = false;
  s.points = points;
  s.vectors = b->dim == 3 ? normals : NULL;
  s.call = call_grid;
  check_case(h, &s);
  if (s.single && s.vectors) {
    s.method = BATTEN_METHOD_FLOATS;
    s.vectors = in_floats;
    check_case(h, &s);
  }
  batten_plan_destroy(across);
}

static void check_plan(harness *h, rng *r, int degree, int dim, bool rational, bool single,
                       bool thorough) {
  static plan_fixture b;
  const size_t count = (size_t)degree + 1 + random_below(r, degree > 5 ? 32 : 14);
  b.axis = random_axis(r, (knot_style)random_below(r, KNOT_STYLES), degree, count, b.knots);
  b.axis.outside = (batten_outside)(random_below(r, 2) ? 0 : random_below(r, 4));
  b.dim = dim;
  random_points(r, CURVES * count * (size_t)dim, b.points);
  random_weights(r, CURVES * count, b.weights);
  round_to_floats(b.points, (size_t)single * CURVES * count * (size_t)dim);
  round_to_floats(b.weights, (size_t)single * CURVES * count);
  b.base =
      (test_case){.single = single,
                  .items = CURVES,
                  .width = (size_t)dim,
                  .thorough = thorough,
                  .inputs = {{b.points, count * (size_t)dim}, {rational ? b.weights : 0, count}},
                  .context = &b};
  snprintf(b.base.name, sizeof b.base.name, "%s plan of degree %d, dim %d, %zu control points",
           rational ? "rational" : "polynomial", degree, dim, count);

  double u[MAX_SAMPLES];
  b.samples = 7 + random_below(r, MAX_SAMPLES - 6);
  hard_parameters(r, &b.axis, false, false, b.samples, u);
  for (size_t i = 0; i < b.samples; i++)
    b.sites[i] = oracle_site_at(&b.axis, false, u[i], h->digest_only ? 0 : 2);
  batten_plan *plan;
  require_ok(h, batten_plan_create(&(batten_plan_desc){b.axis, b.samples, u}, &plan));
  b.plan = plan;
  check_strands(h, &b, random_below(r, 2));
  check_channels(h, r, &b);
  check_plan_grid(h, r, &b);
  batten_plan_destroy(plan);
}

void check_plans(harness *h) {
  static const int degrees[] = {3, 1, 2, 0, 5, 31};
  rng r = {4};
  for (size_t i = 0; i < sizeof degrees / sizeof *degrees; i++) {
    for (int variant = 0; variant < 20; variant++) {
      const int dim = variant / 4 < 4 ? 1 + variant / 4 : MAX_DIM;
      const bool skip = (h->quick && i > 0) || degrees[i] > 5 ? random_below(&r, 5) > 0 : false;
      if (!skip)
        check_plan(h, &r, degrees[i], dim, variant % 2, variant / 2 % 2,
                   i == 0 && dim == 3 && !h->quick);
    }
  }
}
