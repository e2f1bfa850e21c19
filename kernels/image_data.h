/* Rows of an image, as floats. */
#ifndef BT_IMAGE_DATA_H
#define BT_IMAGE_DATA_H

#include "buffer.h"

enum { BT_ROW_BLOCK = 64 }; /* floats */

/* The weighted sum of `taps` rows of n values; `to` may be one of them. A vector kernel reads and
 * writes on to the end of a block. */
typedef void bt_blend_rows_fn(const float *const *rows, const float *weights, size_t taps, size_t n,
                              float *to);

/* Between floats and unsigned integers of 1 or 2 bytes, of which the largest stands for 1. Packing
 * clips, rounds to the nearest, and takes NaN for 0. */
typedef void bt_unpack_fn(const void *from, size_t size, size_t n, float *to);
typedef void bt_pack_fn(const float *from, size_t size, size_t n, void *to);

BT_INLINE float bt_full_scale(size_t size) { return size == 1 ? 255 : 65535; }

#endif
