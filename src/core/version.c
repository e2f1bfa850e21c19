#include <batten/version.h>

#define TEXT(value) #value
#define DOTTED(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *batten_version(void) {
  return DOTTED(BATTEN_VERSION_MAJOR, BATTEN_VERSION_MINOR, BATTEN_VERSION_PATCH);
}
