#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */
#include "core/system/cores.h"
#include "buffer.h"
#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_SIZE = 1024, LINE_SIZE = 128, GROUP_LIST_SIZE = 4096 };

/* The text is empty if the file cannot be read. */
static void read_text(const char *folder, const char *name, char *text, size_t size) {
  char path[PATH_SIZE];
  text[0] = '\0';
  if (snprintf(path, sizeof path, "%s/%s", folder, name) >= PATH_SIZE)
    return;
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return;
  const ssize_t length = read(file, text, size - 1);
  text[length > 0 ? length : 0] = '\0';
  close(file);
}

/* Linux gives three averages, and then the threads that are ready and all: "1 0.5 0.2 3/158 77". */
size_t bt_free_cores(size_t own_threads) {
  static atomic_long known_cores;
  char text[LINE_SIZE];
  read_text("/proc", "loadavg", text, sizeof text);
  const char *ready = strchr(text, '/');
  if (!ready)
    return SIZE_MAX;
  while (ready > text && ready[-1] != ' ')
    ready--;
  if (known_cores == 0)
    known_cores = sysconf(_SC_NPROCESSORS_ONLN);
  const long others = strtol(ready, NULL, 10) - (long)own_threads;
  const long cores = known_cores - (others > 0 ? others : 0);
  return cores > 0 ? (size_t)cores : 0;
}

/* Rounded down, since a group that overdraws its quota is stopped for the rest of the period. No
 * limit is written "max" in version 2, and -1 in version 1. */
static size_t whole_cores(const char *quota_text, const char *period_text) {
  const long long quota = strtoll(quota_text, NULL, 10);
  const long long period = strtoll(period_text, NULL, 10);
  return quota > 0 && period > 0 ? bt_max_size((size_t)(quota / period), 1) : SIZE_MAX;
}

static size_t quota_of_version_1(const char *folder) {
  char quota[LINE_SIZE];
  char period[LINE_SIZE];
  read_text(folder, "cpu.cfs_quota_us", quota, sizeof quota);
  read_text(folder, "cpu.cfs_period_us", period, sizeof period);
  return whole_cores(quota, period);
}

static size_t quota_of_version_2(const char *folder) {
  char text[LINE_SIZE];
  read_text(folder, "cpu.max", text, sizeof text);
  return whole_cores(text, text + strcspn(text, " "));
}

/* The least of a group's quota and its ancestors'. A container may have its own group mounted as
 * the top, so that the folders below are missing. */
static size_t least_quota(const char *mount, const char *group,
                          size_t (*quota_of)(const char *folder)) {
  char folder[PATH_SIZE];
  snprintf(folder, sizeof folder, "/sys/fs/cgroup/%s%s", mount, group);
  const size_t top = strlen("/sys/fs/cgroup/") + strlen(mount);
  size_t least = quota_of(folder);
  for (char *slash = strrchr(folder, '/'); slash && (size_t)(slash - folder) >= top;
       slash = strrchr(folder, '/')) {
    *slash = '\0';
    least = bt_min_size(least, quota_of(folder));
  }
  return least;
}

static bool lists_cpu(const char *controllers) {
  char list[LINE_SIZE];
  snprintf(list, sizeof list, ",%s,", controllers);
  return strstr(list, ",cpu,") != NULL;
}

/* A line is "0::/group" in version 2, and such as "4:cpu,cpuacct:/group" in version 1, whose folder
 * is named "cpu" or after all its controllers. */
static size_t quota_of_line(char *line) {
  char *controllers = strchr(line, ':');
  char *group = controllers ? strchr(++controllers, ':') : NULL;
  if (!group)
    return SIZE_MAX;
  *group++ = '\0';
  if (controllers[0] == '\0')
    return least_quota("", group, quota_of_version_2);
  if (!lists_cpu(controllers))
    return SIZE_MAX;
  return bt_min_size(least_quota("cpu", group, quota_of_version_1),
                     least_quota(controllers, group, quota_of_version_1));
}

static size_t read_quota(void) {
  char groups[GROUP_LIST_SIZE];
  read_text("/proc/self", "cgroup", groups, sizeof groups);
  size_t least = SIZE_MAX;
  char *rest;
  for (char *line = strtok_r(groups, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
    least = bt_min_size(least, quota_of_line(line));
  return least;
}

size_t bt_cpu_quota(void) {
  static atomic_size_t quota;
  if (quota == 0)
    quota = read_quota();
  return quota;
}
