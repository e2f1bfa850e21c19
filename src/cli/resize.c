#include "cli/verb.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include "io/png/png.h"

static const cli_option output_option = {"--output", "OUT.png", "the file to write", "-o"};
static const cli_option size_option = {"--size", "WxH|W",
                                       "in pixels; a width alone keeps the shape", NULL};
static const cli_option degree_option = {
    "--degree", "P", "0 nearest, 1 bilinear, 3 bicubic (default), up to 5", NULL};
static const cli_option smooth_option = {
    "--smooth", NULL, "do not pass through the pixels: softer, with no ringing", NULL};
static const cli_option edge_option = {"--edge", "mirror|clamp|wrap",
                                       "what lies beyond the image (default mirror)", NULL};
static const cli_option linear_option = {"--linear", NULL, "mix sRGB colours as light", NULL};

enum { DEFAULT_DEGREE = 3, MAX_DEGREE = 5 /* batten_filter's highest */ };

/* Rounded to the nearest, and at least 1. */
static size_t proportional_height(const batten_image *image, size_t width) {
  return bt_max_size((image->height * width + image->width / 2) / image->width, 1);
}

static batten_status replace_image(bt_png *picture, const size_t *size, const batten_filter *filter,
                                   const char *name) {
  batten_image resized = picture->image;
  resized.width = size[0];
  resized.height = size[1] ? size[1] : proportional_height(&picture->image, size[0]);
  BT_TRY(bt_png_allocate_pixels(name, &resized));
  const batten_status status = batten_image_resize(&picture->image, &resized, filter, NULL);
  bt_release(picture->image.pixels);
  picture->image = resized;
  return status;
}

static cli_status resize(const cli_arguments *arguments, bt_png *picture) {
  const char *path = cli_value(arguments, &output_option);
  const char *input = arguments->files[0];
  if (!path || !bt_path_ends_with(path, ".png") || !cli_value(arguments, &size_option))
    return cli_misuse("resize needs -o OUT.png and --size WxH");
  size_t size[] = {0, 0};
  size_t degree = DEFAULT_DEGREE;
  int edge = 0;
  CLI_TRY(cli_count_pair(arguments, &size_option, 'x', 1, INT32_MAX, size, NULL));
  CLI_TRY(cli_count(arguments, &degree_option, 0, MAX_DEGREE, &degree));
  CLI_TRY(cli_choice(arguments, &edge_option, &edge));
  if (bt_same_file(path, input))
    return cli_refuse("%s is the input, and would be overwritten", path);
  const batten_filter filter = {degree ? (int)degree : BATTEN_FILTER_NEAREST,
                                cli_value(arguments, &smooth_option) != NULL, (batten_edge)edge,
                                cli_value(arguments, &linear_option) != NULL};

  CLI_TRY(cli_check(bt_png_read(input, picture)));
  CLI_TRY(cli_check(replace_image(picture, size, &filter, path)));
  bt_output output;
  CLI_TRY(cli_check(bt_output_open(&output, path)));
  CLI_TRY(cli_check(bt_output_close(&output, bt_png_write(picture, &output))));
  if (*picture->damaged)
    cli_note("%s: its %s chunk is damaged, and is left out", input, picture->damaged);
  return picture->animated ? cli_refuse("%s is animated, and only its first frame was read", input)
                           : CLI_DONE;
}

static cli_status run(const cli_arguments *arguments) {
  bt_png picture = {0};
  const cli_status status = resize(arguments, &picture);
  bt_png_release(&picture);
  return status;
}

const cli_verb cli_resize = {
    .name = "resize",
    .synopsis = "IN.png -o OUT.png --size WxH [OPTION]...",
    .summary = "Resample a picture with B-splines",
    .details =
        "It keeps the depth, the alpha and the colour profile. Either picture may have up to\n"
        "268435456 pixels.",
    .min_files = 1,
    .max_files = 1,
    .options = {&output_option, &size_option, &degree_option, &smooth_option, &edge_option,
                &linear_option},
    .run = run};
