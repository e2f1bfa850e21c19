#include "answers.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The bound on a normal is of the first order, and says nothing once it is this large. */
#define MAX_NORMAL_TOLERANCE 0.01
/* What BATTEN_METHOD_FLOATS promises, however much the tangents cancel. */
#define MAX_FLOAT_NORMAL_ERROR 0.002

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static size_t first_knot(const batten_axis *axis, bool whole) {
  return whole ? 0 : (size_t)axis->degree;
}

static size_t last_knot(const batten_axis *axis, bool whole) {
  return whole ? axis->knot_count - 1 : axis->count;
}

void round_to_floats(double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    values[i] = (float)values[i];
}

void hard_parameters(rng *r, const batten_axis *axis, bool whole, bool single, size_t n,
                     double *u) {
  const size_t first = first_knot(axis, whole);
  const size_t last = last_knot(axis, whole);
  const double start = axis->knots[first];
  const double end = axis->knots[last];
  const double fixed[] = {start, end, start - (end - start) / 3, end + (end - start) / 7, INFINITY};
  size_t busy = 0;
  for (size_t i = 0; i + 1 < n; i++) {
    const size_t any = first + random_below(r, last - first);
    const size_t kind = random_below(r, 12);
    busy = i % 48 == 0 ? any : busy;
    const double *span = axis->knots + (kind < 8 ? busy : any);
    const double toward = kind % 2 ? -1e30 : 1e30;
    const double knot = span[random_below(r, 2)];
    if (i < sizeof fixed / sizeof *fixed)
      u[i] = fixed[i];
    else if (kind == 0 || kind == 11)
      u[i] = single ? nextafterf((float)knot, (float)toward) : nextafter(knot, toward);
    else
      u[i] = kind == 1 || kind == 10 ? knot : random_between(r, span[0], span[1]);
    u[i] += 0.0; /* no negative zero, which qsort could put on either side of the positive */
  }
  qsort(u, n - 1, sizeof *u, ascending);
  u[n - 1] = NAN;
  round_to_floats(u, single ? n : 0);
}

oracle_site oracle_site_at(const batten_axis *axis, bool whole, double u, int orders) {
  const double start = axis->knots[first_knot(axis, whole)];
  const double end = axis->knots[last_knot(axis, whole)];
  if (orders == 0)
    return (oracle_site){UNCHECKED};
  if (isnan(u))
    return (oracle_site){UNDEFINED};
  if ((u < start || u > end) && axis->outside != BATTEN_OUTSIDE_CLAMP)
    return (oracle_site){axis->outside == BATTEN_OUTSIDE_NAN || isinf(u) ? UNDEFINED : UNCHECKED};
  return (oracle_site){KNOWN, oracle_basis_at(axis, fmin(fmax(u, start), end), end, orders)};
}

answer with_error_bound(long double value, long double size, int degree, bool single) {
  if (size > (single ? FLT_MAX : DBL_MAX))
    return (answer){value, INFINITY};
  return (answer){value, 8 * (degree + 1) * size * (single ? FLT_EPSILON : DBL_EPSILON) +
                             (single ? FLT_TRUE_MIN : DBL_TRUE_MIN)};
}

static bool answer_unknown(const oracle_site *u, const oracle_site *v, int count, answer *answers) {
  if (u->state == KNOWN && (!v || v->state == KNOWN))
    return false;
  const bool undefined = u->state == UNDEFINED || (v && v->state == UNDEFINED);
  for (int c = 0; c < count; c++)
    answers[c] = (answer){NAN, undefined ? 0 : INFINITY};
  return true;
}

void answer_partial(const oracle_net *net, const oracle_site *u, const oracle_site *v, int order_u,
                    int order_v, bool single, answer *answers) {
  if (answer_unknown(u, v, net->dim, answers))
    return;
  const oracle_basis *along_v = v ? &v->basis : &oracle_constant;
  for (int c = 0; c < net->dim; c++) {
    const oracle_jet jet = oracle_jet_of(net, &u->basis, along_v, c, order_u + 1, order_v + 1);
    answers[c] = with_error_bound(jet.values[order_u][order_v], jet.sizes[order_u][order_v],
                                  (int)(u->basis.width + along_v->width) - 2, single);
  }
}

static long double length_of(const answer *x) {
  return sqrtl(x[0].value * x[0].value + x[1].value * x[1].value + x[2].value * x[2].value);
}

/* The normal, and what the bounds on its tangents in one precision allow it. */
static long double normal_from_tangents(const oracle_net *net, const oracle_site *u,
                                        const oracle_site *v, bool single, answer *answers) {
  answer a[MAX_DIM] = {{0}}, b[MAX_DIM] = {{0}};
  answer_partial(net, u, v, 1, 0, single, a);
  answer_partial(net, u, v, 0, 1, single, b);
  for (int c = 0; c < 3; c++)
    answers[c].value =
        a[(c + 1) % 3].value * b[(c + 2) % 3].value - a[(c + 2) % 3].value * b[(c + 1) % 3].value;
  const long double area = length_of(answers);
  for (int c = 0; c < 3; c++)
    answers[c].value /= area;
  return (a[0].tolerance * length_of(b) + b[0].tolerance * length_of(a)) / area;
}

static void set_tolerance(long double tolerance, answer *normal) {
  for (int c = 0; c < 3; c++)
    normal[c].tolerance = tolerance < MAX_NORMAL_TOLERANCE ? tolerance : INFINITY;
}

void answer_normal(const oracle_net *net, const oracle_site *u, const oracle_site *v, bool single,
                   answer *answers) {
  if (!answer_unknown(u, v, 3, answers))
    set_tolerance(normal_from_tangents(net, u, v, false, answers) +
                      2 * (single ? FLT_EPSILON : DBL_EPSILON),
                  answers);
}

void answer_normal_in_floats(const oracle_net *net, const oracle_site *u, const oracle_site *v,
                             answer *answers) {
  if (answer_unknown(u, v, 3, answers))
    return;
  const long double in_floats = normal_from_tangents(net, u, v, true, answers);
  const long double in_doubles = normal_from_tangents(net, u, v, false, answers);
  set_tolerance(fminl(in_floats, MAX_FLOAT_NORMAL_ERROR + in_doubles) + 4 * FLT_EPSILON, answers);
}
