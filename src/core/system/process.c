#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */
#include "core/system/process.h"
#include "core/memory.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

void bt_ignore_file_size_signal(void) { signal(SIGXFSZ, SIG_IGN); }

void bt_prefer_sleeping_threads(void) {
  if (!getenv("GOMP_SPINCOUNT") && !getenv("KMP_BLOCKTIME") && !getenv("KMP_LIBRARY"))
    setenv("OMP_WAIT_POLICY", "passive", 0);
}

double bt_monotonic_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* That of Linux's cgroup v2, or 0 if there is none. */
static size_t container_memory_limit(void) {
  FILE *file = fopen("/sys/fs/cgroup/memory.max", "r");
  if (!file)
    return 0;
  char text[32];
  const size_t bytes = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
  fclose(file);
  return bytes;
}

size_t bt_memory_limit(void) {
  size_t bytes = bt_size_mul((size_t)sysconf(_SC_PHYS_PAGES), (size_t)sysconf(_SC_PAGESIZE));
  struct rlimit address_space;
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur < bytes)
    bytes = address_space.rlim_cur;
  const size_t container = container_memory_limit();
  return container > 0 && container < bytes ? container : bytes;
}

bool bt_stderr_is_terminal(void) { return isatty(STDERR_FILENO); }

void bt_stderr_lock(void) { flockfile(stderr); }

void bt_stderr_unlock(void) { funlockfile(stderr); }
