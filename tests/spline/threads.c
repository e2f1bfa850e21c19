#include "support/helpers.h"

#ifdef _OPENMP
#include <dirent.h>
#include <omp.h>

enum { LARGE = 400000 };

static int running_threads(void) {
  DIR *tasks = opendir("/proc/self/task");
  if (!tasks)
    return -1;
  int count = -2; /* . and .. */
  while (readdir(tasks))
    count++;
  closedir(tasks);
  return count;
}

Test(threads, start_only_when_the_work_pays_for_them) {
  static double out[2 * LARGE];
  batten_curve *curve = curve_of(KNOTS_A, 2, SIX_POINTS, NULL);
  const int before = running_threads();
  if (before < 0)
    cr_skip_test("cannot count threads here");
  omp_set_num_threads(2);
  OK(batten_curve_sample(curve, LARGE, out, &(batten_options){.threads = 1}));
  OK(batten_curve_sample(curve, 1000, out, NULL));
  OK(batten_curve_sample(curve, 100, out, &(batten_options){.threads = 2}));
  cr_assert_eq(running_threads(), before);
  OK(batten_curve_sample(curve, LARGE, out, &(batten_options){.threads = 2}));
  cr_assert_eq(running_threads(), before + 1);
  OK(batten_curve_sample(curve, LARGE, out, &(batten_options){.threads = INT32_MAX}));
  batten_curve_destroy(curve);
}

Test(threads, a_callers_parallel_region_is_not_nested_in) {
  static double alone[2 * LARGE], shared[2][2 * LARGE];
  batten_curve *curve = curve_of(KNOTS_A, 2, SIX_POINTS, NULL);
  OK(batten_curve_sample(curve, LARGE, alone, &(batten_options){.threads = 1}));
  const int before = running_threads();
  int most = 0;
  omp_set_max_active_levels(4);
#pragma omp parallel for num_threads(2) reduction(max : most)
  for (int i = 0; i < 2; i++) {
    batten_curve_sample(curve, LARGE, shared[i], &(batten_options){.threads = 4});
    most = running_threads();
  }
  cr_assert(most <= before + 1);
  cr_assert(same_bits(shared[0], alone, sizeof alone) && same_bits(shared[1], alone, sizeof alone));
  batten_curve_destroy(curve);
}

Test(threads, each_has_its_own_error) {
  bool own[2] = {false, false};
#pragma omp parallel num_threads(2)
  {
    const int me = omp_get_thread_num();
    batten_set_error(BATTEN_INVALID, "%d", me);
#pragma omp barrier
    own[me] = batten_last_error()[0] == '0' + me;
  }
  cr_assert(own[0] && own[1]);
}
#endif
