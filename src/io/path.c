#include "io/path.h"
#include "io/text.h"
#include <errno.h>

bool bt_path_ends_with(const char *path, const char *ending) {
  const char *dot = strrchr(path, '.');
  return dot && bt_word_is(dot, ending);
}

batten_status bt_path_error(const char *verb, const char *path) {
  char reason[128] = "unknown error";
  strerror_r(errno, reason, sizeof reason);
  return batten_set_error(BATTEN_IO, "cannot %s %s: %s", verb, path, reason);
}
