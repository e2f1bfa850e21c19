/* Parameters that are worth trying, and the oracle's answers with their tolerances. */
#ifndef CONFORMANCE_ANSWERS_H
#define CONFORMANCE_ANSWERS_H

#include "test_case.h"

enum { MAX_POINTS = 64, MAX_KNOTS = MAX_POINTS + BATTEN_MAX_DEGREE + 1, MAX_DIM = 9 };

/* Sorted: long runs in a few spans, knots and their neighbours, both ends, and beyond; the last is
 * NaN. `whole` is for a basis's whole knot range. */
void hard_parameters(rng *r, const batten_axis *axis, bool whole, bool single, size_t n, double *u);

void round_to_floats(double *values, size_t count);

/* The basis at a parameter after the outside rule. */
typedef struct {
  enum { KNOWN, UNDEFINED, UNCHECKED } state; /* extrapolated and wrapped values have other tests */
  oracle_basis basis;
} oracle_site;

/* With `orders` 0, as for a digest, nothing is worked out. */
oracle_site oracle_site_at(const batten_axis *axis, bool whole, double u, int orders);

/* The accuracy promise for a point, and its like for a derivative of the given size. */
answer with_error_bound(long double value, long double size, int degree, bool single);

/* The `dim` answers for one partial derivative. v is NULL for a curve. */
void answer_partial(const oracle_net *net, const oracle_site *u, const oracle_site *v, int order_u,
                    int order_v, bool single, answer *answers);

void answer_normal(const oracle_net *net, const oracle_site *u, const oracle_site *v, bool single,
                   answer *answers);

/* The same for BATTEN_METHOD_FLOATS. */
void answer_normal_in_floats(const oracle_net *net, const oracle_site *u, const oracle_site *v,
                             answer *answers);

#endif
