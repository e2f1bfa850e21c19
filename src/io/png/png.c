/* Through libpng, which reports an error by longjmp() to decode() or encode(). */
#include "io/png/png.h"
#include "core/system/file.h"
#include <png.h>
#include <zlib.h>

/* These are copied unread. The last marks an animation, and is not written again. */
static const unsigned char kept_chunks[] = "gAMA\0cHRM\0sRGB\0iCCP\0cICP\0eXIf\0acTL";
enum { CHUNK_NAME_SIZE = 5, KEPT_CHUNK_COUNT = sizeof kept_chunks / CHUNK_NAME_SIZE };

enum { MAX_SIDE = 1 << 24 }; /* bounds libpng's own buffers, which hold whole rows */

static void on_error(png_structp png, const char *message) {
  batten_set_error(BATTEN_INVALID, "%s: %s", (const char *)png_get_error_ptr(png), message);
  png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) {
  (void)png;
  (void)message;
}

static int bit_depth(const batten_image *image) { return image->type == BATTEN_PIXEL_U16 ? 16 : 8; }

static size_t row_size(const batten_image *image) {
  return image->width * (size_t)image->channels * (size_t)(bit_depth(image) / 8);
}

static void use_host_byte_order(png_structp png) {
  if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
    png_set_swap(png);
}

batten_status bt_png_allocate_pixels(const char *name, batten_image *image) {
  if (bt_size_mul(image->width, image->height) > BT_PNG_MAX_PIXELS || image->width > MAX_SIDE ||
      image->height > MAX_SIDE)
    return bt_unsupported("%s: %zu by %zu is past the limit of %zu pixels, or %d on a side", name,
                          image->width, image->height, BT_PNG_MAX_PIXELS, MAX_SIDE);
  image->pixels = bt_allocate(image->height, row_size(image));
  return image->pixels ? BATTEN_OK : BATTEN_NO_MEMORY;
}

typedef struct {
  FILE *file;
  bt_png *picture;
  png_byte last_bytes[4]; /* read: at the end of a chunk, its CRC */
  bool past_pixels;
  batten_status status;
} reader;

static void read_bytes(png_structp png, png_bytep bytes, size_t count) {
  reader *input = png_get_io_ptr(png);
  if (fread(bytes, 1, count, input->file) != count)
    png_error(png, ferror(input->file) ? "it cannot be read" : "the file ends too soon");
  if (count == sizeof input->last_bytes)
    memcpy(input->last_bytes, bytes, count);
}

static bool is_chunk(const png_unknown_chunk *chunk, const void *name) {
  return memcmp(chunk->name, name, CHUNK_NAME_SIZE) == 0;
}

/* A viewer heeds only the first of a kind, and after the pixels only Exif data. */
static bool is_wanted(const reader *input, const png_unknown_chunk *chunk) {
  bool wanted = false;
  for (size_t i = 0; i < KEPT_CHUNK_COUNT; i++)
    wanted |= is_chunk(chunk, kept_chunks + i * CHUNK_NAME_SIZE);
  for (size_t i = 0; i < input->picture->chunks.count; i++)
    wanted &= !is_chunk(chunk, input->picture->chunks.items[i].name);
  return wanted && (!input->past_pixels || is_chunk(chunk, "eXIf"));
}

/* libpng hands a chunk over even if it is damaged, and would write it with a CRC that hides that.
 */
static bool is_intact(const reader *input, const png_unknown_chunk *chunk) {
  uLong crc = crc32(0, chunk->name, CHUNK_NAME_SIZE - 1);
  if (chunk->size > 0)
    crc = crc32_z(crc, chunk->data, chunk->size);
  return crc == png_get_uint_32(input->last_bytes);
}

static batten_status keep_chunk(const reader *input, const png_unknown_chunk *chunk) {
  bt_png *picture = input->picture;
  if (!is_intact(input, chunk)) {
    memcpy(picture->damaged, chunk->name, sizeof picture->damaged);
    return BATTEN_OK;
  }
  if (is_chunk(chunk, "acTL")) {
    picture->animated = true;
    return BATTEN_OK;
  }
  BT_TRY(BT_RESERVE(picture->chunks, picture->chunks.count + 1));
  png_unknown_chunk copy = *chunk;
  copy.location = PNG_HAVE_IHDR;
  copy.data = bt_allocate(copy.size, 1);
  if (!copy.data)
    return BATTEN_NO_MEMORY;
  if (copy.size > 0)
    memcpy(copy.data, chunk->data, copy.size);
  picture->chunks.items[picture->chunks.count++] = copy;
  return BATTEN_OK;
}

/* Takes every chunk that libpng does not read itself. A capital first letter marks a critical one.
 */
static int on_chunk(png_structp png, png_unknown_chunkp chunk) {
  reader *input = png_get_io_ptr(png);
  if (input->status == BATTEN_OK && is_wanted(input, chunk))
    input->status = keep_chunk(input, chunk);
  if (chunk->name[0] < 'a')
    png_chunk_error(png, "unhandled critical chunk");
  return 1;
}

static batten_status decode(png_structp png, png_infop info, reader *input) {
  if (setjmp(png_jmpbuf(png)))
    return BATTEN_INVALID;
  png_set_read_fn(png, input, read_bytes);
  png_set_read_user_chunk_fn(png, NULL, on_chunk);
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
  png_read_info(png, info);
  const int colour_type = png_get_color_type(png, info);
  const bool alpha = colour_type & PNG_COLOR_MASK_ALPHA || png_get_valid(png, info, PNG_INFO_tRNS);
  batten_image *image = &input->picture->image;
  *image = (batten_image){.width = png_get_image_width(png, info),
                          .height = png_get_image_height(png, info),
                          .channels = (colour_type & PNG_COLOR_MASK_COLOR ? 3 : 1) + alpha,
                          .type = png_get_bit_depth(png, info) == 16 ? BATTEN_PIXEL_U16
                                                                     : BATTEN_PIXEL_U8,
                          .alpha = alpha};
  BT_TRY(bt_png_allocate_pixels(png_get_error_ptr(png), image));

  png_set_expand(png);
  use_host_byte_order(png);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  if (png_get_rowbytes(png, info) != row_size(image))
    png_error(png, "its rows have an unexpected layout");
  for (size_t i = 0; i < (size_t)passes * image->height; i++)
    png_read_row(png, (png_bytep)image->pixels + i % image->height * row_size(image), NULL);
  input->past_pixels = true;
  png_read_end(png, info);
  return input->status;
}

static batten_status out_of_memory(void) {
  return batten_set_error(BATTEN_NO_MEMORY, "out of memory for libpng");
}

batten_status bt_png_read(const char *path, bt_png *picture) {
  *picture = (bt_png){0};
  FILE *file;
  BT_TRY(bt_file_open(path, &file));
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, (void *)path, on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  reader input = {.file = file, .picture = picture};
  const batten_status status = info ? decode(png, info, &input) : out_of_memory();
  png_destroy_read_struct(&png, &info, NULL);
  fclose(file);
  return status;
}

void bt_png_release(bt_png *picture) {
  for (size_t i = 0; i < picture->chunks.count; i++)
    bt_release(picture->chunks.items[i].data);
  BT_RELEASE(picture->chunks);
  bt_release(picture->image.pixels);
}

static void write_bytes(png_structp png, png_bytep bytes, size_t count) {
  bt_output_bytes(png_get_io_ptr(png), bytes, count);
}

/* bt_output_close() flushes. */
static void skip_flush(png_structp png) { (void)png; }

static batten_status encode(png_structp png, png_infop info, const bt_png *picture,
                            bt_output *output) {
  if (setjmp(png_jmpbuf(png)))
    return BATTEN_INVALID;
  const batten_image *image = &picture->image;
  png_set_write_fn(png, output, write_bytes, skip_flush);
  png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, bit_depth(image),
               (image->channels > 2 ? PNG_COLOR_MASK_COLOR : 0) |
                   (image->channels % 2 ? 0 : PNG_COLOR_MASK_ALPHA),
               PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, kept_chunks, KEPT_CHUNK_COUNT);
  png_set_unknown_chunks(png, info, picture->chunks.items, (int)picture->chunks.count);
  png_write_info(png, info);
  use_host_byte_order(png);
  for (size_t y = 0; y < image->height && !output->file.error; y++)
    png_write_row(png, (png_const_bytep)image->pixels + y * row_size(image));
  if (!output->file.error)
    png_write_end(png, NULL);
  return BATTEN_OK;
}

batten_status bt_png_write(const bt_png *picture, bt_output *output) {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, (void *)output->file.name,
                                            on_error, on_warning);
  png_infop info = png_create_info_struct(png);
  const batten_status status = info ? encode(png, info, picture, output) : out_of_memory();
  png_destroy_write_struct(&png, &info);
  return status;
}
