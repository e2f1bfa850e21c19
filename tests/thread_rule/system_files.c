/* The threads that a default call gets, with mock files in place of those of /proc and /sys. */
#include <batten/threads.h>
#include <criterion/criterion.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { CORES = 8, MANY_ITEMS = 6400 };

static const char *const *files; /* paths and texts in turn, and then NULL */

static bool is_same_path(const char *plain, const char *path) {
  for (; *plain && *plain == *path; plain++, path++)
    while (path[0] == '/' && path[1] == '/')
      path++;
  return *plain == *path;
}

int __wrap_open(const char *path, int flags, ...) { /* NOLINT(bugprone-reserved-identifier) */
  (void)flags;
  for (const char *const *file = files; file && *file; file += 2) {
    int ends[2];
    if (!is_same_path(file[0], path) || pipe(ends) != 0)
      continue;
    cr_assert(write(ends[1], file[1], strlen(file[1])) >= 0);
    close(ends[1]);
    return ends[0];
  }
  return -1;
}

static atomic_int team;

static void note_team(const void *job, size_t begin, size_t end) {
  (void)job;
  (void)begin;
  (void)end;
  team = omp_get_num_threads();
}

static int team_of_call(double seconds, int threads) {
  omp_set_num_threads(CORES);
  cr_assert(!batten_share_work(note_team, NULL, (batten_range){0, CORES}, 1e9 * seconds, threads));
  return team;
}

#define MOCK(...)                                                                                  \
  files = (const char *const[]) { __VA_ARGS__, NULL }
#define GROUPS "/proc/self/cgroup"

Test(quota, none_without_files) { cr_assert_eq(team_of_call(10, 0), CORES); }

Test(quota, version_2_in_a_container_is_rounded_down) {
  MOCK(GROUPS, "0::/\n", "/sys/fs/cgroup/cpu.max", "350000 100000\n");
  cr_assert_eq(team_of_call(10, 0), 3);
  cr_assert_eq(team_of_call(10, 5), 5, "a count that is asked for stands");
}

Test(quota, under_one_core) {
  MOCK(GROUPS, "0::/\n", "/sys/fs/cgroup/cpu.max", "20000 100000\n");
  cr_assert_eq(team_of_call(10, 0), 1);
}

Test(quota, the_least_of_the_ancestors) {
  MOCK(GROUPS, "0::/a.slice/b:c/d\n", "/sys/fs/cgroup/a.slice/b:c/d/cpu.max", "max 100000\n",
       "/sys/fs/cgroup/a.slice/b:c/cpu.max", "500000 100000\n", "/sys/fs/cgroup/a.slice/cpu.max",
       "100000 50000\n");
  cr_assert_eq(team_of_call(10, 0), 2);
}

Test(quota, version_1_with_the_group_mounted_as_the_top) {
  MOCK(GROUPS, "5:cpuset:/x\n4:cpu,cpuacct:/docker/f00\n0::/\n",
       "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "400000\n",
       "/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n",
       "/sys/fs/cgroup/cpu/x/cpu.cfs_quota_us", "1\n", "/sys/fs/cgroup/cpu/x/cpu.cfs_period_us",
       "1\n");
  cr_assert_eq(team_of_call(10, 0), 4);
}

Test(quota, version_1_on_a_host) {
  MOCK(GROUPS, "2:cpuacct,cpu:/job", "/sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "200000\n",
       "/sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000\n",
       "/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us",
       "100000\n");
  cr_assert_eq(team_of_call(10, 0), 2);
}

Test(quota, none_from_nonsense) {
  static char groups[6000] = "\n:\nx\n0::/a\n0::/b\n0::";
  memset(groups + strlen(groups), '/', sizeof groups - strlen(groups) - 1);
  MOCK(GROUPS, groups, "/sys/fs/cgroup/cpu.max", "100000 0\n", "/sys/fs/cgroup/a/cpu.max", "100000",
       "/sys/fs/cgroup/b/cpu.max", "");
  cr_assert_eq(team_of_call(10, 0), CORES);
}

#ifndef KMP_VERSION_MAJOR /* whose threads spin so long that only long calls get any */
static void mock_other_threads(long count) {
  static char load[64];
  static const char *const load_file[] = {"/proc/loadavg", load, NULL};
  snprintf(load, sizeof load, "9.50 0.25 0.10 %ld/300 4567\n", count + 1);
  files = load_file;
}

Test(load, one_core_left_is_the_callers) {
  mock_other_threads(sysconf(_SC_NPROCESSORS_ONLN) - 1);
  cr_assert_eq(team_of_call(0.15, 0), 1);
  cr_assert_eq(team_of_call(10, 0), CORES);
}

Test(load, two_cores_left_make_a_team) {
  if (sysconf(_SC_NPROCESSORS_ONLN) < 2)
    cr_skip_test("there is one core");
  mock_other_threads(sysconf(_SC_NPROCESSORS_ONLN) - 2);
  cr_assert_eq(team_of_call(0.15, 0), 2);
}

/* The first piece takes 5 ms, and so promises over 0.3 s in all. */
static void start_slowly(const void *job, size_t begin, size_t end) {
  if (begin == 0)
    nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
  note_team(job, begin, end);
}

static int team_after_slow_start(double seconds) {
  omp_set_num_threads(CORES);
  cr_assert(
      !batten_share_work(start_slowly, NULL, (batten_range){0, MANY_ITEMS}, 1e9 * seconds, 0));
  return team;
}

Test(probe, one_that_loses_its_core_does_not_make_a_long_call) {
  mock_other_threads(sysconf(_SC_NPROCESSORS_ONLN));
  cr_assert_eq(team_after_slow_start(0.03), 1);
}

Test(probe, a_confirmed_estimate_buys_all_its_threads) {
  cr_assert_eq(team_after_slow_start(0.15), CORES);
}
#endif
