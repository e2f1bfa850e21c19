/* The vector layer. Each kernel source is compiled once for each instruction set (BT_ISA) and,
 * where it works in floats too, once more with BT_SINGLE set to 1.
 *
 * `wide` is a full register of LANES values: one lane for each parameter. `vec4` holds x, y, z and
 * w of one point. Every operation is one correctly rounded IEEE operation a lane, so a result
 * depends neither on the type nor on the instruction set. Pointers need no alignment. A mask has a
 * bit for each lane.
 *
 * Each header gives, for both types:
 *   splat, load, store, add, sub, mul, div, abs
 *   fma(a, b, c), fnma(a, b, c)         c + a b and c - a b, rounded once
 *   max(a, b)                           b if either is NaN
 * and:
 *   wide_sqrt
 *   wide_min(a, b)                      b if either is NaN
 *   wide_between_mask(low, a, b, high)  low < a and b < high
 *   wide_zip2, wide_zip3                vectors of x, y (and z) in; x y z x y z ... out
 *   wide_to_vec4s, wide_from_vec4s      transposes between four wides and LANES vec4s
 *   wide_transpose(rows)                LANES wides, in place
 *   wide_permute(x, lanes)              any of x's lanes in each lane
 *   wide_permute2(a, b, lanes)          a macro, only where that is one instruction
 *   vec4_load_partial, _store_partial   touch only the first 1 to 4 values; loads fill with zeros
 *   vec4_splat_w(q)                     the last value in every lane
 * and, where BT_WIDE_HOLDS_VEC4S says that a wide is one or more vec4s side by side:
 *   wide_transpose_vec4s(rows)          as many wides as one has vec4s, in place
 *   wide_transpose_blocks(in, out)      four wides, each 4 x 4 block by itself
 *   wide_splat_w(x)                     vec4_splat_w of each
 * and, where eight values fit a register, the type `vec8` with macros for splat, load and fma;
 * and, for floats alone:
 *   wide_load_uints, wide_store_uints   unsigned integers of 1 or 2 bytes; stores round
 * and, for doubles alone:
 *   wide_round_to_float
 *   wide_floor_pow2(x)                  x with its sign and fraction cleared
 *   wide_le_mask(a, b)                  a <= b
 *   wide_select_if_zero(test, a, b)     test == 0 ? a : b
 *   wide_load_floats, wide_store_floats, vec4_load_floats, vec4_store_floats   with conversion
 *   wide_load_pairs(from, out)          two values from each lane's address, into two wides
 *   wide_any_top_bit(x)                 of any 32 bits
 *   wide_store_indices                  truncates to 32-bit integers */
#ifndef BT_SIMD_H
#define BT_SIMD_H

#include "buffer.h"
#include <stdint.h>

#if BT_SINGLE
typedef float real;
#define BT_PRECISION f32
#else
typedef double real;
#define BT_PRECISION f64
#endif

#define BT_QUOTE(text) #text
#define BT_SIMD_HEADER_(isa, precision) BT_QUOTE(isa##_##precision.h)
#define BT_SIMD_HEADER(isa, precision) BT_SIMD_HEADER_(isa, precision)
#include BT_SIMD_HEADER(BT_ISA, BT_PRECISION)

#define ALL_LANES ((1u << LANES) - 1)

BT_INLINE unsigned wide_within_mask(wide x, wide low, wide high) {
  return wide_between_mask(low, x, x, high);
}

#endif
