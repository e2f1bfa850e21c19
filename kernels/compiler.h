/* What the hot paths ask of the compiler (gcc or clang). */
#ifndef BT_COMPILER_H
#define BT_COMPILER_H

/* Kernels are specialised by passing constants to a body that is always inlined. */
#define BT_INLINE static inline __attribute__((always_inline))
#define BT_NOINLINE __attribute__((noinline))
#define BT_COLD __attribute__((cold, noinline))
#define BT_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* A body that is specialised dozens of times. With a sanitizer's checks that takes many minutes to
 * compile, so there one copy serves all. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define BT_FAMILY_BODY static __attribute__((noinline))
#else
#define BT_FAMILY_BODY BT_INLINE
#endif

/* A fact that the static analyser cannot see from one file. It makes no code. */
#ifdef __clang_analyzer__
#define BT_ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#else
#define BT_ASSUME(condition) ((void)0)
#endif

#endif
