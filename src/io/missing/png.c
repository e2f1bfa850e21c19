#include "io/png/png.h"
#include "io/missing/missing.h"

batten_status bt_png_read(const char *path, bt_png *picture) {
  (void)picture;
  return bt_refuse_without(path, "reading PNG", "libpng");
}

void bt_png_release(bt_png *picture) { (void)picture; }

batten_status bt_png_allocate_pixels(const char *name, batten_image *image) {
  (void)image;
  return bt_refuse_without(name, "writing PNG", "libpng");
}

batten_status bt_png_write(const bt_png *picture, bt_output *output) {
  (void)picture;
  return bt_refuse_without(output->file.name, "writing PNG", "libpng");
}
