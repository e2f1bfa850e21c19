/* The span search, in a uniform grid of buckets. Parameters are converted to fixed point a vector
 * at a time; each then costs one load and one addition. */
#include "vector.h"

typedef uint32_t integers __attribute__((vector_size(sizeof(wide)), may_alias, aligned(4)));
enum { INTEGERS = 2 * LANES };

/* For whole vectors of integers. False if some spans may be too low, because a bucket is crowded or
 * a parameter equals a break in fixed point. */
BT_INLINE bool spans_by_carry(const bt_axis_data *axis, const uint32_t *restrict fixed, size_t n,
                              uint32_t *restrict spans) {
  const uint32_t *buckets = axis->buckets;
  const uint32_t bits = axis->fraction_bits;
  const uint32_t fraction = (1u << bits) - 1;
  /* Without this barrier the compiler extracts lanes, which is slower than loading. */
  __asm__("" : : "r"(fixed) : "memory");
  for (size_t i = 0; i < n; i += INTEGERS)
    for (size_t lane = 0; lane < INTEGERS; lane++)
      spans[i + lane] = buckets[fixed[i + lane] >> bits];
  integers ambiguous = {0};
  for (size_t i = 0; i < n; i += INTEGERS) {
    const integers sum = *(integers *)(spans + i) + (*(const integers *)(fixed + i) & fraction);
    ambiguous |= sum | ((sum & fraction) + 1) << (31 - bits);
    *(integers *)(spans + i) = (sum & ~BT_CROWDED) >> bits;
  }
  return !wide_any_top_bit((wide)ambiguous);
}

/* Moves spans on by the number of breaks ahead that their parameters have passed. No branch depends
 * on one parameter, so they all wait for memory together. */
BT_INLINE void pass_breaks(const bt_axis_data *axis, const uint32_t *fixed, const void *u,
                           bool single, size_t n, uint32_t *spans) {
  enum {
    WINDOW = BT_PADDING, /* breaks compared at once */
    MAX_ROUNDS = 4       /* bisection takes over in a larger cluster */
  };
  /* The knots serve too, and evaluation will want their cache lines anyway. */
  const double *breaks = bt_has_no_empty_span(axis) ? axis->knots + axis->degree : axis->breaks;
  for (size_t i = 0; bt_outgrows_caches(axis) && i < n; i++) {
    __builtin_prefetch(breaks + spans[i] + 1);
    __builtin_prefetch(breaks + spans[i] + WINDOW + 1);
  }
  uint8_t unresolved[BT_CHUNK];
  for (size_t round = 0; n > 0 && round < MAX_ROUNDS; round++) {
    size_t still_unresolved = 0;
    for (size_t k = 0; k < n; k++) {
      const size_t i = round ? unresolved[k] : k;
      const wide x = wide_splat(bt_read(u, i, single));
      unsigned passed = 0;
      for (size_t j = 0; j < WINDOW; j += LANES)
        passed |= wide_le_mask(wide_load(breaks + spans[i] + 1 + j), x) << j;
      spans[i] = (uint32_t)bt_min_size(spans[i] + (uint32_t)__builtin_popcount(passed),
                                       axis->span_count - 1);
      unresolved[still_unresolved] = (uint8_t)i;
      still_unresolved += passed >> (WINDOW - 1);
    }
    n = still_unresolved;
  }
  for (size_t k = 0; k < n; k++)
    spans[unresolved[k]] =
        bt_span_at_fixed(axis, fixed[unresolved[k]], bt_read(u, unresolved[k], single));
}

/* Out of the domain, fixed point saturates at either end, which is cheaper to look for. */
BT_INLINE bool chunk_reaches_an_end(const bt_axis_data *axis, const uint32_t *fixed) {
  const uint32_t past_last = 0x80000000u - (uint32_t)(int32_t)axis->max_fixed;
  integers ends = {0};
  for (size_t i = 0; i < BT_CHUNK; i += INTEGERS)
    ends |= (*(const integers *)(fixed + i) - 1) | (*(const integers *)(fixed + i) + past_last);
  return wide_any_top_bit((wide)ends);
}

BT_INLINE uint64_t find_out_of_domain(const bt_axis_data *axis, const void *u, bool single,
                                      size_t n) {
  const size_t tail = n / LANES * LANES;
  const wide start = wide_splat(axis->start);
  const wide end = wide_splat(axis->end);
  uint64_t out_of_domain = 0;
  for (size_t i = 0; i < tail; i += LANES)
    out_of_domain |=
        (uint64_t)(wide_within_mask(parameters_at(u, i, single), start, end) ^ ALL_LANES) << i;
  for (size_t i = tail; i < n; i++)
    out_of_domain |= (uint64_t)bt_is_out_of_domain(axis, bt_read(u, i, single)) << i;
  return out_of_domain;
}

BT_INLINE uint64_t locate(const bt_axis_data *shared, const void *u, bool single, size_t n,
                          uint32_t *spans) {
  const bt_axis_data axis = *shared; /* a copy, which the stores cannot alias */
  const wide start = wide_splat(axis.start);
  const wide scale = wide_splat(axis.fixed_scale);
  const wide last = wide_splat(axis.max_fixed);
  _Alignas(64) uint32_t fixed[BT_CHUNK];
  const size_t tail = n / LANES * LANES;
  for (size_t i = 0; i < tail; i += LANES) {
    const wide position = wide_mul(wide_sub(parameters_at(u, i, single), start), scale);
    wide_store_indices(fixed + i, wide_min(wide_max(position, wide_splat(0)), last));
  }
  for (size_t i = tail; i < n; i++)
    fixed[i] = bt_to_fixed(&axis, bt_read(u, i, single));
  /* The vector passes wait on each other's stores, which only a long chunk hides. */
  enum { MIN_VECTOR_CHUNK = BT_CHUNK / 2 };
  const size_t whole = n < MIN_VECTOR_CHUNK ? 0 : n / INTEGERS * INTEGERS;
  if (whole > 0 && !spans_by_carry(&axis, fixed, whole, spans))
    pass_breaks(&axis, fixed, u, single, whole, spans);
  for (size_t i = whole; i < n; i++)
    spans[i] = bt_span_at_fixed(&axis, fixed[i], bt_read(u, i, single));
  return n < BT_CHUNK || chunk_reaches_an_end(&axis, fixed)
             ? find_out_of_domain(&axis, u, single, n)
             : 0;
}

static BT_NOINLINE uint64_t locate_by_buckets(const bt_axis_data *axis, const void *u, bool single,
                                              size_t n, uint32_t *spans) {
  if (n == BT_CHUNK)
    return single ? locate(axis, u, true, BT_CHUNK, spans)
                  : locate(axis, u, false, BT_CHUNK, spans);
  return single ? locate(axis, u, true, n, spans) : locate(axis, u, false, n, spans);
}

static BT_NOINLINE uint64_t locate_in_only_span(const bt_axis_data *axis, const void *u,
                                                bool single, size_t n, uint32_t *spans) {
  if (n < BT_CHUNK) {
    for (size_t i = 0; i < n; i++)
      spans[i] = 0;
    return find_out_of_domain(axis, u, single, n);
  }
  for (size_t i = 0; i < BT_CHUNK; i += INTEGERS)
    *(integers *)(spans + i) = (integers){0};
  return single ? find_out_of_domain(axis, u, true, BT_CHUNK)
                : find_out_of_domain(axis, u, false, BT_CHUNK);
}

#ifdef u16x32_permute2
#include "span_keys.h"

static BT_NOINLINE uint64_t resolve_ties(const bt_axis_data *axis, const void *u, bool single,
                                         uint64_t unresolved, uint32_t *spans) {
  enum { MAX_SINGLE_SEARCHES = BT_CHUNK / 4 }; /* more cost as much as the whole chunk */
  if (__builtin_popcountll(unresolved) > MAX_SINGLE_SEARCHES)
    return locate_by_buckets(axis, u, single, BT_CHUNK, spans);
  uint64_t out_of_domain = 0;
  for (; unresolved; unresolved &= unresolved - 1) {
    const size_t i = (size_t)__builtin_ctzll(unresolved);
    spans[i] = bt_span_of(axis, bt_read(u, i, single));
    out_of_domain |= (uint64_t)bt_is_out_of_domain(axis, bt_read(u, i, single)) << i;
  }
  return out_of_domain;
}
#endif

uint64_t BT_FOR_ISA(bt_locate)(const bt_axis_data *axis, const void *u, bool single, size_t n,
                               uint32_t *spans) {
#ifdef u16x32_permute2
  if (n == BT_CHUNK && axis->keys) {
    const uint64_t unresolved =
        single ? spans_by_keys(axis, u, true, spans) : spans_by_keys(axis, u, false, spans);
    return BT_UNLIKELY(unresolved) ? resolve_ties(axis, u, single, unresolved, spans) : 0;
  }
#endif
  return axis->span_count == 1 ? locate_in_only_span(axis, u, single, n, spans)
                               : locate_by_buckets(axis, u, single, n, spans);
}
