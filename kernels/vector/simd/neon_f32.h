#include <arm_neon.h>

#include "neon_partial.h"

typedef float32x4_t wide, quad;
typedef int32_t lane_numbers __attribute__((vector_size(sizeof(wide))));
#define BT_WIDE_HOLDS_QUADS
enum { LANES = 4 };

#define wide_splat vdupq_n_f32
#define wide_add vaddq_f32
#define wide_sub vsubq_f32
#define wide_mul vmulq_f32
#define wide_div vdivq_f32
#define wide_abs vabsq_f32

BT_INLINE wide wide_load(const void *from) { return vld1q_f32(from); }
BT_INLINE void wide_store(void *to, wide x) { vst1q_f32(to, x); }
BT_INLINE wide wide_fma(wide a, wide b, wide c) { return vfmaq_f32(c, a, b); }
BT_INLINE wide wide_fnma(wide a, wide b, wide c) { return vfmsq_f32(c, a, b); }
BT_INLINE wide wide_max(wide a, wide b) { return vbslq_f32(vcgtq_f32(a, b), a, b); }

BT_INLINE unsigned wide_between(wide low, wide a, wide b, wide high) {
  const uint32x4_t bits = {1, 2, 4, 8};
  return vaddvq_u32(vandq_u32(vandq_u32(vcgtq_f32(a, low), vcltq_f32(b, high)), bits));
}

BT_INLINE void wide_zip2(wide x, wide y, wide *out) {
  out[0] = vzip1q_f32(x, y), out[1] = vzip2q_f32(x, y);
}

BT_INLINE void wide_zip3(wide x, wide y, wide z, wide *out) {
  const wide xy = vtrn1q_f32(x, y), yz = vtrn2q_f32(y, z), zx = vtrn1q_f32(z, vrev64q_f32(x));
  out[0] = vcombine_f32(vget_low_f32(xy), vget_low_f32(zx));
  out[1] = vcombine_f32(vget_low_f32(yz), vget_high_f32(xy));
  out[2] = vcombine_f32(vget_high_f32(zx), vget_high_f32(yz));
}

BT_INLINE void wide_to_quads(const wide *in, quad *out) {
  wide xz[2], yw[2];
  wide_zip2(in[0], in[2], xz);
  wide_zip2(in[1], in[3], yw);
  wide_zip2(xz[0], yw[0], out);
  wide_zip2(xz[1], yw[1], out + 2);
}

#define wide_from_quads wide_to_quads

#define quad_splat wide_splat
#define quad_load wide_load
#define quad_store wide_store
#define quad_add wide_add
#define quad_sub wide_sub
#define quad_mul wide_mul
#define quad_div wide_div
#define quad_abs wide_abs
#define quad_fma wide_fma
#define quad_fnma wide_fnma
#define quad_max wide_max
#define quad_load_first neon_load_floats
#define quad_store_first neon_store_floats

BT_INLINE quad quad_last(quad q) { return vdupq_laneq_f32(q, 3); }

BT_INLINE wide wide_min(wide a, wide b) { return vbslq_f32(vcltq_f32(a, b), a, b); }

BT_INLINE wide wide_load_levels(const void *from, size_t size) {
  uint64_t bits = 0;
  memcpy(&bits, from, LANES * size);
  return vcvtq_f32_u32(
      vmovl_u16(size == 1 ? vget_low_u16(vmovl_u8(vcreate_u8(bits))) : vcreate_u16(bits)));
}

BT_INLINE void wide_store_levels(void *to, wide x, size_t size) {
  const uint16x4_t shorts = vmovn_u32(vcvtnq_u32_f32(x));
  const uint8x8_t bytes =
      size == 1 ? vmovn_u16(vcombine_u16(shorts, shorts)) : vreinterpret_u8_u16(shorts);
  memcpy(to, &bytes, LANES * size);
}

BT_INLINE wide wide_pick(wide x, lane_numbers lanes) {
  return vreinterpretq_f32_u8(
      vqtbl1q_u8(vreinterpretq_u8_f32(x), (uint8x16_t)(lanes * 0x04040404 + 0x03020100)));
}

#define wide_transpose(rows) wide_to_quads(rows, rows)

/* A wide is one quad. */
#define wide_transpose_quads(rows) ((void)(rows))
#define wide_last_of_quads quad_last
#define wide_transpose_blocks wide_to_quads
