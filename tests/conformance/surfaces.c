#include "answers.h"
#include "buffer.h"
#include <stdio.h>
#include <stdlib.h>

enum { SITES = 40, LINES = 10 };

typedef struct {
  const batten_surface *surface;
  int order_u, order_v;
  bool jet;
  /* For a grid, the parameters of the side that is not the items, in the case's precision. */
  const void *fixed;
  size_t fixed_count;
  bool items_are_columns;
} surface_call;

static batten_status call_scattered(const test_case *s, void *const *in, size_t n, void *out,
                                    void *normals, const batten_options *options) {
  const surface_call *c = s->context;
  const batten_surface *surface = c->surface;
  const int a = c->order_u;
  const int b = c->order_v;
  if (c->jet)
    return s->single ? batten_surface_eval_jet_f32(surface, a, in[0], n, out, options)
                     : batten_surface_eval_jet(surface, a, in[0], n, out, options);
  if (a + b > 0)
    return s->single ? batten_surface_eval_derivative_f32(surface, a, b, in[0], n, out, options)
                     : batten_surface_eval_derivative(surface, a, b, in[0], n, out, options);
  return s->single ? batten_surface_eval_f32(surface, in[0], n, out, normals, options)
                   : batten_surface_eval(surface, in[0], n, out, normals, options);
}

static batten_status call_grid(const test_case *s, void *const *in, size_t n, void *out,
                               void *normals, const batten_options *given) {
  const surface_call *c = s->context;
  batten_options options = *given;
  const void *u = in[0];
  const void *v = c->fixed;
  size_t nu = n;
  size_t nv = c->fixed_count;
  if (c->items_are_columns) { /* one row, which a range cannot divide */
    u = c->fixed;
    nu = 1;
    v = in[0];
    nv = n;
    options.range = NULL;
  }
  return s->single ? batten_surface_eval_grid_f32(c->surface, u, nu, v, nv, out, normals, &options)
                   : batten_surface_eval_grid(c->surface, u, nu, v, nv, out, normals, &options);
}

/* Parameters along both sides of one surface, in one precision. */
typedef struct {
  oracle_net net;
  test_case base;
  double u[SITES], v[SITES];
  oracle_site at_u[SITES], at_v[SITES];
} surface_fixture;

static void normal_of(const surface_fixture *set, const oracle_site *u, const oracle_site *v,
                      answer *normal) {
  if (set->base.method == BATTEN_METHOD_FLOATS)
    answer_normal_in_floats(&set->net, u, v, normal);
  else
    answer_normal(&set->net, u, v, set->base.single, normal);
}

static void check_scattered(harness *h, rng *r, const surface_fixture *set, surface_call orders,
                            bool normals) {
  static answer points[SITES * 15 * MAX_DIM], vectors[SITES * 3];
  double uv[2 * SITES];
  answer *next = points;
  for (size_t i = 0; i < SITES; i++) {
    const size_t j = random_below(r, SITES);
    const oracle_site *u = set->at_u + i;
    const oracle_site *v = set->at_v + j;
    uv[2 * i] = set->u[i];
    uv[2 * i + 1] = set->v[j];
    if (!orders.jet) {
      answer_partial(&set->net, u, v, orders.order_u, orders.order_v, set->base.single, next);
      next += set->net.dim;
    }
    for (int total = 0; orders.jet && total <= orders.order_u; total++)
      for (int b = 0; b <= total; b++, next += set->net.dim)
        answer_partial(&set->net, u, v, total - b, b, set->base.single, next);
    if (normals)
      normal_of(set, u, v, vectors + 3 * i);
  }
  test_case s = set->base;
  s.items = SITES;
  s.inputs[0].values = uv;
  s.inputs[0].width = 2;
  s.outputs = 1;
  s.width = (size_t)(next - points) / SITES;
  s.points = points;
  s.vectors = normals ? vectors : NULL;
  s.context = &orders;
  s.call = call_scattered;
  check_case(h, &s);
}

static void check_grid(harness *h, rng *r, const surface_fixture *set, surface_call grid,
                       bool normals) {
  static answer points[SITES * LINES * MAX_DIM], vectors[SITES * LINES * 3];
  double fixed[LINES];
  size_t picks[LINES];
  const bool columns = grid.items_are_columns;
  const bool single = set->base.single;
  grid.fixed = fixed;
  grid.fixed_count = columns ? 1 : 1 + random_below(r, LINES);
  for (size_t j = 0; j < grid.fixed_count; j++) {
    picks[j] = random_below(r, SITES);
    bt_write(fixed, j, (columns ? set->u : set->v)[picks[j]], single);
  }
  for (size_t output = 0; output < SITES * grid.fixed_count; output++) {
    const size_t item = output / grid.fixed_count;
    const size_t pick = picks[output % grid.fixed_count];
    const oracle_site *u = set->at_u + (columns ? pick : item);
    const oracle_site *v = set->at_v + (columns ? item : pick);
    answer_partial(&set->net, u, v, 0, 0, single, points + output * (size_t)set->net.dim);
    if (normals)
      normal_of(set, u, v, vectors + 3 * output);
  }
  test_case s = set->base;
  s.items = SITES;
  s.inputs[0].values = columns ? set->v : set->u;
  s.inputs[0].width = 1;
  s.outputs = grid.fixed_count;
  s.width = (size_t)set->net.dim;
  s.points = points;
  s.vectors = normals ? vectors : NULL;
  s.context = &grid;
  s.call = call_grid;
  check_case(h, &s);
}

static void check_surface(harness *h, rng *r, const batten_surface_desc *desc, test_case base) {
  static surface_fixture set;
  batten_surface *surface;
  require_ok(h, batten_surface_create(desc, &surface));
  set.net = (oracle_net){desc->v.count, desc->dim, desc->points, desc->weights};
  set.base = base;
  snprintf(set.base.name, sizeof set.base.name, "%s surface of degrees %d and %d, dim %d",
           desc->weights ? "rational" : "polynomial", desc->u.degree, desc->v.degree, desc->dim);
  hard_parameters(r, &desc->u, false, set.base.single, SITES, set.u);
  hard_parameters(r, &desc->v, false, set.base.single, SITES, set.v);
  for (size_t i = 0; i < SITES; i++) {
    set.at_u[i] = oracle_site_at(&desc->u, false, set.u[i], h->digest_only ? 0 : ORACLE_ORDERS);
    set.at_v[i] = oracle_site_at(&desc->v, false, set.v[i], h->digest_only ? 0 : ORACLE_ORDERS);
  }
  for (int normals = 0; normals <= (desc->dim == 3); normals++) {
    check_scattered(h, r, &set, (surface_call){surface}, normals);
    check_grid(h, r, &set, (surface_call){surface, .items_are_columns = false}, normals);
    check_grid(h, r, &set, (surface_call){surface, .items_are_columns = true}, normals);
  }
  const int a = (int)random_below(r, ORACLE_ORDERS);
  const int b = (int)random_below(r, ORACLE_ORDERS);
  check_scattered(h, r, &set, (surface_call){surface, a, b, false}, false);
  check_scattered(h, r, &set, (surface_call){surface, a, a, true}, false);
  batten_surface_destroy(surface);
}

typedef struct {
  double points[MAX_POINTS * MAX_POINTS * MAX_DIM], weights[MAX_POINTS * MAX_POINTS];
  double knots[2][MAX_KNOTS];
} surface_arrays;

static batten_surface_desc random_surface(rng *r, const int *degrees, int dim, bool rational,
                                          surface_arrays *in) {
  batten_axis axes[2];
  for (int side = 0; side < 2; side++) {
    const size_t count = (size_t)degrees[side] + 1 + random_below(r, 30);
    axes[side] = random_axis(r, (knot_style)random_below(r, KNOT_STYLES), degrees[side], count,
                             in->knots[side]);
    axes[side].outside = (batten_outside)(random_below(r, 2) ? 0 : random_below(r, 4));
  }
  random_points(r, axes[0].count * axes[1].count * (size_t)dim, in->points);
  random_weights(r, axes[0].count * axes[1].count, in->weights);
  return (batten_surface_desc){axes[0], axes[1], dim, in->points, rational ? in->weights : NULL};
}

static void check_random_surface(harness *h, rng *r, const int *degrees, int dim, bool rational,
                                 bool thorough) {
  static surface_arrays arrays;
  const batten_surface_desc desc = random_surface(r, degrees, dim, rational, &arrays);
  check_surface(h, r, &desc, (test_case){.single = random_below(r, 2), .thorough = thorough});
}

void check_surfaces(harness *h) {
  static const int degrees[][2] = {{3, 3}, {1, 1}, {2, 2}, {2, 3},  {3, 1},  {0, 2},  {5, 0},
                                   {4, 5}, {1, 9}, {7, 2}, {2, 31}, {31, 1}, {12, 17}};
  rng r = {2};
  for (size_t i = 0; i < sizeof degrees / sizeof *degrees - h->quick; i++) {
    const bool low = degrees[i][0] + degrees[i][1] <= 10;
    for (int round = 0; round < (h->quick || !low ? 2 : 24); round++) {
      const int dim = round % 4 < 2 ? 3 : 1 + (int)random_below(&r, MAX_DIM);
      check_random_surface(h, &r, degrees[i], dim, round % 2, i == 0 && round < (h->quick ? 1 : 4));
    }
  }
}

/* Moves a surface away from the origin, or takes its points or weights to the ends of the range of
 * floats, and past them. */
static void strain(rng *r, const batten_surface_desc *desc, surface_arrays *arrays) {
  static const double offsets[] = {30, 300, 3000, 1e5};
  static const double scales[] = {0x1p-140, 0x1p-120, 0x1p-90, 0x1p-24,
                                  0x1p24,   0x1p68,   0x1p97,  0x1p140};
  const size_t way = random_below(r, 6);
  const double offset = way < 2 ? offsets[random_below(r, 4)] : 0;
  const double scale = scales[random_below(r, 8)];
  for (size_t i = 0; i < desc->u.count * desc->v.count * (size_t)desc->dim; i++)
    arrays->points[i] = arrays->points[i] * (way == 2 ? scale : 1) + offset;
  for (size_t i = 0; way == 3 && i < desc->u.count * desc->v.count; i++)
    arrays->weights[i] *= scale;
}

void check_float_surfaces(harness *h) {
  static const int degrees[][2] = {{3, 3}, {1, 1}, {2, 2},  {1, 2},  {3, 1},  {2, 3}, {0, 3},
                                   {4, 0}, {5, 4}, {15, 2}, {1, 15}, {16, 1}, {2, 31}};
  static surface_arrays arrays;
  rng r = {16};
  for (size_t i = 0; i < sizeof degrees / sizeof *degrees; i++) {
    const bool low = degrees[i][0] + degrees[i][1] <= 10;
    for (int round = 0; round < (!low ? 2 : h->quick ? 4 : 16); round++) {
      const int dim = round % 8 < 6 ? 3 : 1 + (int)random_below(&r, MAX_DIM);
      const batten_surface_desc desc = random_surface(&r, degrees[i], dim, round % 2, &arrays);
      const bool thorough = i == 0 && round < 2 && !h->quick;
      if (!thorough)
        strain(&r, &desc, &arrays);
      const batten_method method = random_below(&r, 4) > 0 || thorough
                                       ? BATTEN_METHOD_FLOATS
                                       : (batten_method)random_below(&r, 2);
      check_surface(h, &r, &desc,
                    (test_case){.single = true, .method = method, .thorough = thorough});
    }
  }
}
