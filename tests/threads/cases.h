/* For programs that run one named case, in a process that has started no thread. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include <batten/status.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fprintf(stderr, "%s:%d: not %s (%s)\n", __FILE__, __LINE__, #condition,                      \
              batten_last_error());                                                                \
      _Exit(1);                                                                                    \
    }                                                                                              \
  } while (0)

#define OK(call) CHECK((call) == BATTEN_OK)

enum { SKIPPED = 77 };

typedef struct {
  const char *name;
  void (*run)(void);
} test_case;

/* The list ends with zeros. */
static inline int run_case(const test_case *cases, int count, char **words) {
  while (cases->name && (count != 2 || strcmp(cases->name, words[1]) != 0))
    cases++;
  CHECK(cases->name);
  cases->run();
  return 0;
}

static inline int same_bytes(const void *a, const void *b, size_t size) {
  return memcmp(a, b, size) == 0;
}

static inline int running_threads(void) {
  DIR *tasks = opendir("/proc/self/task");
  if (!tasks)
    exit(SKIPPED);
  int count = -2; /* . and .. */
  while (readdir(tasks))
    count++;
  closedir(tasks);
  return count;
}

#endif
