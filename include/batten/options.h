/* How an evaluation runs: threads, kernel, method and output layout. */
#ifndef BATTEN_OPTIONS_H
#define BATTEN_OPTIONS_H

#include <batten/status.h>
#include <stddef.h>

BATTEN_BEGIN_C

typedef enum {
  BATTEN_KERNEL_AUTO, /* the widest that runs here, or what $BATTEN_KERNEL names */
  BATTEN_KERNEL_SCALAR,
  BATTEN_KERNEL_AVX2,
  BATTEN_KERNEL_AVX512,
  BATTEN_KERNEL_NEON
} batten_kernel;

typedef enum {
  BATTEN_METHOD_AUTO, /* Horner's rule where it provably holds the accuracy bound */
  BATTEN_METHOD_DE_BOOR,
  /* For shading: as AUTO, but the float calls of surfaces work out normals and scattered points in
   * floats too. Points keep their bound, and normals are within 0.002; mostly within 1e-5. */
  BATTEN_METHOD_FLOATS
} batten_method;

/* The items begin to end - 1 of a call. */
typedef struct {
  size_t begin, end;
} batten_range;

/* Zero means the default in every field, and a NULL pointer means all defaults. */
typedef struct {
  /* 0: as many as pay off; 1: the caller's alone, OpenMP untouched; n: at most n do the work.
   * <batten/threads.h> has what to expect of them. */
  int threads;
  batten_kernel kernel; /* one that this CPU lacks: BATTEN_UNSUPPORTED */
  batten_method method;
  size_t stride; /* bytes from one output to the next, for vertex buffers; 0: packed */
  /* For a job system: do these items alone, and put them where the whole call would, with the same
   * bits. Items are parameters unless a function says otherwise. NULL: all of them. */
  const batten_range *range;
} batten_options;

/* Sets *chosen, unless it is NULL, to the kernel that a call asking for `wanted` would run.
 * BATTEN_UNSUPPORTED if this CPU or build lacks it; BATTEN_INVALID if $BATTEN_KERNEL, which is read
 * once, names no kernel. */
BATTEN_API batten_status batten_kernel_resolve(batten_kernel wanted, batten_kernel *chosen);

/* "auto", "scalar", "avx2", "avx512" or "neon"; NULL for any other value. */
BATTEN_API const char *batten_kernel_name(batten_kernel kernel);

BATTEN_END_C
#endif
