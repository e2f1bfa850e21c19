/* What the hot paths ask of the compiler (gcc or clang). */
#ifndef BT_COMPILER_H
#define BT_COMPILER_H

/* Kernels are specialised by passing constants to a body that is always inlined. */
#define BT_INLINE static inline __attribute__((always_inline))
#define BT_NOINLINE __attribute__((noinline))
#define BT_COLD __attribute__((cold, noinline))
#define BT_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#endif
