/* A test case is one public call on one spline, with the oracle's answers. check_case() holds
 * every kernel to them, and to the same bits however the call is made. */
#ifndef CONFORMANCE_TEST_CASE_H
#define CONFORMANCE_TEST_CASE_H

#include "core/dispatch.h"
#include "support/oracle.h"
#include "support/random_splines.h"
#include <batten/batten.h>
#include <stdbool.h>

typedef struct {
  long double value, tolerance; /* infinite where only the bits are checked */
} answer;

enum { CASE_INPUTS = 3 };

typedef struct test_case test_case;
struct test_case {
  char name[160];
  bool single;
  batten_method method;
  size_t items;
  struct {
    const double *values;
    size_t width; /* values an item */
  } inputs[CASE_INPUTS];
  size_t outputs, width; /* outputs an item, and values an output */
  bool range_counts_outputs;
  answer *points, *vectors; /* no vectors: none are asked for */
  bool thorough;            /* every batch length, and a batch that threads share */
  const void *context;
  /* Inputs arrive in the case's precision, for a selection of n of its items. */
  batten_status (*call)(const test_case *s, void *const *inputs, size_t n, void *points,
                        void *vectors, const batten_options *options);
};

typedef enum { PASSED, WRONG_VALUE, WRONG_BITS, OUT_OF_BOUNDS_WRITE, CALL_FAILED } verdict;

typedef struct {
  bool quick, quiet;
  bool digest_only; /* skips the oracle and all but one vector kernel */
  verdict verdict;  /* of the first failure, after which nothing more is checked */
  size_t cases, values;
  double worst_share; /* of a tolerance that an error has used */
  uint64_t digest;
} harness;

void check_case(harness *h, const test_case *s);
void require_ok(harness *h, batten_status status);

/* For a test case that calls an entry of the table itself: the items to do, and where they go. */
typedef struct {
  const bt_kernels *kernels;
  size_t first, count;
  bt_sink out;
} kernel_call;

kernel_call kernel_call_for(const test_case *s, size_t n, void *out, const batten_options *options);

void check_curves(harness *h);
void check_surfaces(harness *h);
void check_float_surfaces(harness *h);
void check_bases(harness *h);
void check_plans(harness *h);
void check_sparse(harness *h);
void check_rows(harness *h);
void check_easings(harness *h);
void check_elementary(harness *h);

#endif
