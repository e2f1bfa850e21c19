/* Between nine named colours and six greys lies a wheel of 24 hues. Each has five shades, and each
 * shade a full and a pale form. */
#include "io/dxf/palette.h"
#include <stdlib.h>

enum { FIRST_HUE = 10, FIRST_GREY = 250, PER_HUE = 10, HUES = 24, HUES_PER_SEXTANT = 4 };

uint32_t bt_dxf_palette_rgb(int index) {
  static const uint32_t named[] = {0,        0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
                                   0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0};
  static const uint32_t greys[] = {0x333333, 0x5b5b5b, 0x848484, 0xadadad, 0xd6d6d6, 0xffffff};
  static const int shades[] = {100, 65, 50, 30, 15}; /* per cent */
  if (index < FIRST_HUE)
    return named[index];
  if (index >= FIRST_GREY)
    return greys[index - FIRST_GREY];
  const int hue = (index - FIRST_HUE) / PER_HUE;
  const int shade = shades[index % PER_HUE / 2];
  uint32_t rgb = 0;
  for (int primary = 0; primary < HUES; primary += HUES / 3) {
    /* A primary is full within a sextant of its own hue, and fades over the next. */
    int share = abs((hue - primary + HUES) % HUES - HUES / 2) - HUES_PER_SEXTANT;
    share = share < 0 ? 0 : share > HUES_PER_SEXTANT ? HUES_PER_SEXTANT : share;
    const int eighths = index % 2 ? HUES_PER_SEXTANT + share : 2 * share;
    rgb = rgb << 8 | (uint32_t)(UINT8_MAX * shade * eighths / (100 * 8));
  }
  return rgb;
}
