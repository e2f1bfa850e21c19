/* Loads and stores of the first 1 to 4 floats of a register. */

BT_INLINE float32x4_t neon_load_floats(const void *from, size_t count) {
  if (count == 4)
    return vld1q_f32(from);
  const float32x2_t zero = vdup_n_f32(0);
  if (count == 2)
    return vcombine_f32(vld1_f32(from), zero);
  const float32x2_t odd = vset_lane_f32((float)bt_read(from, count - 1, true), zero, 0);
  return count == 1 ? vcombine_f32(odd, zero) : vcombine_f32(vld1_f32(from), odd);
}

BT_INLINE void neon_store_floats(void *to, float32x4_t values, size_t count) {
  if (count == 4) {
    vst1q_f32(to, values);
    return;
  }
  if (count >= 2)
    vst1_f32(to, vget_low_f32(values));
  if (count != 2) {
    const float odd = count == 1 ? vgetq_lane_f32(values, 0) : vgetq_lane_f32(values, 2);
    memcpy((char *)to + (count - 1) * sizeof odd, &odd, sizeof odd);
  }
}
