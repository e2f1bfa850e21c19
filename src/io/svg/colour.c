/* By CSS Color 4. */
#include "io/svg/colour.h"
#include "io/text/words.h"
#include <math.h>
#include <string.h>

static const bt_svg_paint bad = {.kind = BT_SVG_BAD_PAINT};
static const bt_svg_paint unknown = {.kind = BT_SVG_UNKNOWN_PAINT};

static bt_svg_paint colour_of(uint32_t rgb, bool is_transparent) {
  return (bt_svg_paint){.kind = is_transparent ? BT_SVG_NO_PAINT : BT_SVG_RGB, .rgb = rgb};
}

/* Three or four channels, of one or two digits each. */
static bt_svg_paint take_hexadecimal(bt_svg_scanner *scanner) {
  size_t count = 0;
  while (bt_hex_digit(scanner->at[count]) >= 0)
    count++;
  const size_t digits = count > 4 ? 2 : 1;
  const size_t channels = count / digits;
  if (count % digits || channels < 3 || channels > 4)
    return bad;
  uint32_t bits = 0;
  for (size_t i = 0; i < 2 * channels; i++)
    bits = bits << 4 | (uint32_t)bt_hex_digit(scanner->at[i * digits / 2]);
  scanner->at += count;
  return channels == 3 ? colour_of(bits, false) : colour_of(bits >> 8, (bits & 0xff) == 0);
}

/* From 0 to 1, where a bare number of `full` is 1. */
static bool take_share(bt_svg_scanner *scanner, double full, double *share) {
  if (!bt_svg_take_number(scanner, share))
    return false;
  *share = fmin(fmax(*share / (bt_svg_take(scanner, '%') ? 100 : full), 0), 1);
  return true;
}

/* In place, from degrees of hue, saturation and lightness. */
static void convert_hsl(double channels[3]) {
  static const double offsets[] = {0, 8, 4}; /* in twelfths of the wheel */
  const double hue = fmod(channels[0], 360) / 30 + 12;
  const double lightness = channels[2];
  const double reach = channels[1] * fmin(lightness, 1 - lightness);
  for (int i = 0; i < 3; i++) {
    const double place = fmod(offsets[i] + hue, 12);
    channels[i] = lightness - reach * fmax(fmin(fmin(place - 3, 9 - place), 1), -1);
  }
}

static bt_svg_paint take_arguments(bt_svg_scanner *scanner, bool is_hsl) {
  double channels[3];
  double alpha = 1;
  bool has_unit;
  for (int i = 0; i < 3; i++) {
    if (!(is_hsl && i == 0 ? bt_svg_take_angle(scanner, channels, &has_unit)
                           : take_share(scanner, is_hsl ? 100 : UINT8_MAX, channels + i)))
      return bad;
    bt_svg_take(scanner, ',');
  }
  bt_svg_take(scanner, '/');
  if (!bt_svg_take(scanner, ')') && !(take_share(scanner, 1, &alpha) && bt_svg_take(scanner, ')')))
    return bad;
  if (is_hsl)
    convert_hsl(channels);
  uint32_t rgb = 0;
  for (int i = 0; i < 3; i++)
    rgb = rgb << 8 | (uint32_t)lround(UINT8_MAX * channels[i]);
  return colour_of(rgb, alpha == 0);
}

static bt_svg_paint take_colour(bt_svg_scanner *scanner) {
  uint32_t rgb;
  if (bt_svg_take(scanner, '#'))
    return take_hexadecimal(scanner);
  if (bt_svg_take_word(scanner, "none") || bt_svg_take_word(scanner, "transparent"))
    return colour_of(0, true);
  if (bt_svg_take_colour_name(scanner, &rgb))
    return colour_of(rgb, false);
  if (bt_svg_take_word(scanner, "rgb(") || bt_svg_take_word(scanner, "rgba("))
    return take_arguments(scanner, false);
  if (bt_svg_take_word(scanner, "hsl(") || bt_svg_take_word(scanner, "hsla("))
    return take_arguments(scanner, true);
  if (bt_svg_take_word(scanner, "currentcolor"))
    return (bt_svg_paint){.kind = BT_SVG_CURRENT_COLOUR};
  if (bt_svg_take_word(scanner, "context-fill") || bt_svg_take_word(scanner, "context-stroke"))
    return unknown;
  return strchr(scanner->at, '(') ? unknown : bad;
}

bt_svg_paint bt_svg_parse_paint(const char *value) {
  bt_svg_scanner scanner = bt_svg_scan("", value);
  if (bt_svg_take_word(&scanner, "url(")) {
    const char *close = strchr(scanner.at, ')');
    return (bt_svg_paint){.kind = BT_SVG_SERVER, .fallback = close ? close + 1 : ""};
  }
  const bt_svg_paint paint = take_colour(&scanner);
  /* SVG 1.1 lets a printer's colour follow. */
  const bool is_whole = !bt_svg_peek(&scanner) || bt_svg_take_word(&scanner, "icc-color(");
  return is_whole || paint.kind == BT_SVG_UNKNOWN_PAINT ? paint : bad;
}
