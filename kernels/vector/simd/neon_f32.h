#include <arm_neon.h>

#include "neon_partial.h"

typedef float32x4_t wide, vec4;
typedef int32_t lane_indices __attribute__((vector_size(sizeof(wide))));
#define BT_WIDE_HOLDS_VEC4S
enum { LANES = 4 };

#define wide_splat vdupq_n_f32
#define wide_add vaddq_f32
#define wide_sub vsubq_f32
#define wide_mul vmulq_f32
#define wide_div vdivq_f32
#define wide_abs vabsq_f32
#define wide_sqrt vsqrtq_f32

BT_INLINE wide wide_load(const void *from) { return vld1q_f32(from); }
BT_INLINE void wide_store(void *to, wide x) { vst1q_f32(to, x); }
BT_INLINE wide wide_fma(wide a, wide b, wide c) { return vfmaq_f32(c, a, b); }
BT_INLINE wide wide_fnma(wide a, wide b, wide c) { return vfmsq_f32(c, a, b); }
BT_INLINE wide wide_max(wide a, wide b) { return vbslq_f32(vcgtq_f32(a, b), a, b); }

BT_INLINE unsigned wide_between_mask(wide low, wide a, wide b, wide high) {
  const uint32x4_t bits = {1, 2, 4, 8};
  return vaddvq_u32(vandq_u32(vandq_u32(vcgtq_f32(a, low), vcltq_f32(b, high)), bits));
}

BT_INLINE void wide_zip2(wide x, wide y, wide *out) {
  out[0] = vzip1q_f32(x, y);
  out[1] = vzip2q_f32(x, y);
}

BT_INLINE void wide_zip3(wide x, wide y, wide z, wide *out) {
  const wide xy = vtrn1q_f32(x, y);
  const wide yz = vtrn2q_f32(y, z);
  const wide zx = vtrn1q_f32(z, vrev64q_f32(x));
  out[0] = vcombine_f32(vget_low_f32(xy), vget_low_f32(zx));
  out[1] = vcombine_f32(vget_low_f32(yz), vget_high_f32(xy));
  out[2] = vcombine_f32(vget_high_f32(zx), vget_high_f32(yz));
}

BT_INLINE void wide_to_vec4s(const wide *in, vec4 *out) {
  wide xz[2], yw[2];
  wide_zip2(in[0], in[2], xz);
  wide_zip2(in[1], in[3], yw);
  wide_zip2(xz[0], yw[0], out);
  wide_zip2(xz[1], yw[1], out + 2);
}

#define wide_from_vec4s wide_to_vec4s

#define vec4_splat wide_splat
#define vec4_load wide_load
#define vec4_store wide_store
#define vec4_add wide_add
#define vec4_sub wide_sub
#define vec4_mul wide_mul
#define vec4_div wide_div
#define vec4_abs wide_abs
#define vec4_fma wide_fma
#define vec4_fnma wide_fnma
#define vec4_max wide_max
#define vec4_load_partial neon_load_floats
#define vec4_store_partial neon_store_floats

BT_INLINE vec4 vec4_splat_w(vec4 q) { return vdupq_laneq_f32(q, 3); }

BT_INLINE wide wide_min(wide a, wide b) { return vbslq_f32(vcltq_f32(a, b), a, b); }

BT_INLINE wide wide_load_uints(const void *from, size_t size) {
  uint64_t bits = 0;
  memcpy(&bits, from, LANES * size);
  return vcvtq_f32_u32(
      vmovl_u16(size == 1 ? vget_low_u16(vmovl_u8(vcreate_u8(bits))) : vcreate_u16(bits)));
}

BT_INLINE void wide_store_uints(void *to, wide x, size_t size) {
  const uint16x4_t shorts = vmovn_u32(vcvtnq_u32_f32(x));
  const uint8x8_t bytes =
      size == 1 ? vmovn_u16(vcombine_u16(shorts, shorts)) : vreinterpret_u8_u16(shorts);
  memcpy(to, &bytes, LANES * size);
}

BT_INLINE wide wide_permute(wide x, lane_indices lanes) {
  return vreinterpretq_f32_u8(
      vqtbl1q_u8(vreinterpretq_u8_f32(x), (uint8x16_t)(lanes * 0x04040404 + 0x03020100)));
}

#define wide_transpose(rows) wide_to_vec4s(rows, rows)

/* A wide is one vec4. */
#define wide_transpose_vec4s(rows) ((void)(rows))
#define wide_splat_w vec4_splat_w
#define wide_transpose_blocks wide_to_vec4s
