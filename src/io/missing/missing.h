/* Each file here takes the place of the code that needs one library, in a build without it. */
#ifndef BT_IO_MISSING_H
#define BT_IO_MISSING_H

#include "core/error.h"

static inline batten_status bt_refuse_without(const char *path, const char *task,
                                              const char *library) {
  return bt_unsupported("%s: %s needs %s, and this Batten was built without it", path, task,
                        library);
}

#endif
