/* PNG files. */
#ifndef BT_IO_PNG_H
#define BT_IO_PNG_H

#include "io/write/output.h"
#include <batten/image.h>

/* At most 2 GiB of pixels, however small the file that asks for them. */
#define BT_PNG_MAX_PIXELS ((size_t)1 << 28)

typedef struct {
  batten_image image; /* packed, in 8 or 16 bits; with 2 or 4 channels it has alpha */
  /* The ancillary chunks that say what its colours mean and which way is up, to be written again.
   */
  BT_ARRAY(struct png_unknown_chunk_t) chunks;
  char damaged[5]; /* the name of such a chunk that was dropped for its CRC, or empty */
  bool animated;   /* and this is only its first frame */
} bt_png;

/* Palettes and depths below 8 bits are expanded. Release the picture even if this fails. */
batten_status bt_png_read(const char *path, bt_png *picture);
void bt_png_release(bt_png *picture);

/* For an image whose other fields are set. Refuses more than BT_PNG_MAX_PIXELS. */
batten_status bt_png_allocate_pixels(const char *name, batten_image *image);

batten_status bt_png_write(const bt_png *picture, bt_output *output);

#endif
