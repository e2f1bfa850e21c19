#include "io/missing/missing.h"
#include "io/text/expand.h"
#include "io/write/formats.h"

bool bt_is_compressed(const unsigned char *bytes, size_t size) {
  return size >= 4 && (memcmp(bytes, "\x1f\x8b", 2) == 0 || memcmp(bytes, "PK\3\4", 4) == 0);
}

batten_status bt_expand(const char *name, const bt_chars *packed, size_t max_size,
                        bt_chars *expanded) {
  (void)packed;
  (void)max_size;
  (void)expanded;
  return bt_refuse_without(name, "reading a compressed file", "zlib");
}

batten_status bt_write_3mf(const bt_scene *scene, bt_output *output) {
  (void)scene;
  return bt_refuse_without(output->file.name, "writing 3MF", "zlib");
}
