/* Holds every kernel that runs here to a long double oracle, to the scalar reference, and to the
 * same bits as the other vector kernels. */
#include "sabotage.h"
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SKIPPED = 77 };

static const char usage[] =
    "usage: conformance [--quick] [--expect KERNEL]   check, and fail unless AUTO is KERNEL\n"
    "       conformance --digest                      hash the vector output, to compare CPUs\n"
    "       conformance --sabotage                    show that broken kernels are caught\n";

static void check_all(harness *h) {
  static const struct {
    const char *name;
    void (*check)(harness *);
  } groups[] = {
      {"curves", check_curves}, {"surfaces", check_surfaces}, {"floats", check_float_surfaces},
      {"bases", check_bases},   {"plans", check_plans},       {"sparse", check_sparse},
      {"rows", check_rows},     {"easings", check_easings},   {"functions", check_elementary}};
  for (size_t i = 0; i < sizeof groups / sizeof *groups && h->verdict == PASSED; i++) {
    h->values = 0;
    h->worst_share = 0;
    groups[i].check(h);
    if (!h->digest_only)
      printf("%-9s %9zu values; the worst error is %.2f of its bound\n", groups[i].name, h->values,
             h->worst_share);
  }
}

int main(int argc, char **argv) {
  harness h = {0};
  const char *expected = NULL;
  bool sabotage = false;
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--quick") == 0) {
      h.quick = true;
    } else if (strcmp(argv[i], "--digest") == 0) {
      h.digest_only = true;
    } else if (strcmp(argv[i], "--sabotage") == 0) {
      sabotage = true;
    } else if (strcmp(argv[i], "--expect") == 0 && i + 1 < argc) {
      expected = argv[++i];
    } else {
      fputs(usage, stderr);
      return 2;
    }
  }
  batten_kernel kernel = BATTEN_KERNEL_AUTO;
  require_ok(&h, batten_kernel_resolve(BATTEN_KERNEL_AUTO, &kernel));
  if (expected && strcmp(expected, batten_kernel_name(kernel)) != 0) {
    fprintf(stderr, "FAILED: AUTO is %s, not %s\n", batten_kernel_name(kernel), expected);
    return 1;
  }
  if ((sabotage || h.digest_only) && kernel == BATTEN_KERNEL_SCALAR) {
    fputs("no vector kernel runs here\n", stderr);
    return SKIPPED;
  }
  if (sabotage)
    return count_uncaught_sabotage() > 0;
  check_all(&h);
  if (h.digest_only)
    printf("%016" PRIx64 "\n", h.digest);
  else
    printf("%zu calls checked; AUTO is %s\n", h.cases, batten_kernel_name(kernel));
  return h.verdict != PASSED;
}
