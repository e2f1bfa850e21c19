#include "core/dispatch.h"
#include "core/cpu.h"
#include "core/error.h"
#include <stdlib.h>

static const struct {
  const char *name;
  const bt_kernels *table; /* NULL if this build lacks it */
} choices[BT_KERNEL_CHOICES] = {
    [BATTEN_KERNEL_AUTO] = {"auto", NULL},
    [BATTEN_KERNEL_SCALAR] = {"scalar", &bt_kernels_scalar},
#ifdef BT_HAVE_X86_KERNELS
    [BATTEN_KERNEL_AVX2] = {"avx2", &bt_kernels_avx2},
    [BATTEN_KERNEL_AVX512] = {"avx512", &bt_kernels_avx512},
#else
    [BATTEN_KERNEL_AVX2] = {"avx2", NULL}, [BATTEN_KERNEL_AVX512] = {"avx512", NULL},
#endif
#ifdef BT_HAVE_NEON_KERNELS
    [BATTEN_KERNEL_NEON] = {"neon", &bt_kernels_neon},
#else
    [BATTEN_KERNEL_NEON] = {"neon", NULL},
#endif
};

_Atomic(const bt_kernels *) bt_dispatch_cache[BT_KERNEL_CHOICES];

const char *batten_kernel_name(batten_kernel kernel) {
  return (unsigned)kernel < BT_KERNEL_CHOICES ? choices[kernel].name : NULL;
}

static bool runs_here(batten_kernel kernel) {
  return choices[kernel].table && (kernel == BATTEN_KERNEL_SCALAR || bt_cpu_runs(kernel));
}

/* Remembered, because CPUID takes microseconds in a virtual machine. */
static batten_kernel widest_kernel(void) {
  static _Atomic(batten_kernel) widest;
  batten_kernel kernel = atomic_load_explicit(&widest, memory_order_relaxed);
  if (kernel == BATTEN_KERNEL_AUTO) {
    for (kernel = BATTEN_KERNEL_NEON; !runs_here(kernel);)
      kernel--;
    atomic_store_explicit(&widest, kernel, memory_order_relaxed);
  }
  return kernel;
}

/* BATTEN_KERNEL_AUTO if it is no other's. */
static batten_kernel kernel_named(const char *name) {
  batten_kernel kernel = BATTEN_KERNEL_NEON;
  while (kernel != BATTEN_KERNEL_AUTO && strcmp(name, choices[kernel].name) != 0)
    kernel--;
  return kernel;
}

static _Atomic(batten_kernel) preparing_kernel;

static BT_COLD const bt_kernels *choose_preparing_kernel(void) {
  const char *name = getenv("BATTEN_KERNEL");
  batten_kernel kernel = name ? kernel_named(name) : BATTEN_KERNEL_AUTO;
  if (kernel == BATTEN_KERNEL_SCALAR || !runs_here(kernel))
    kernel = widest_kernel();
  const bt_kernels *table;
  bt_dispatch(kernel, &table);
  atomic_store_explicit(&preparing_kernel, kernel, memory_order_relaxed);
  return table;
}

const bt_kernels *bt_widest_kernels(void) {
  const batten_kernel kernel = atomic_load_explicit(&preparing_kernel, memory_order_relaxed);
  const bt_kernels *table = kernel == BATTEN_KERNEL_AUTO ? NULL : bt_dispatch_cached(kernel);
  return table ? table : choose_preparing_kernel();
}

static batten_status kernel_from_environment(batten_kernel *kernel) {
  const char *name = getenv("BATTEN_KERNEL");
  *kernel = widest_kernel();
  if (!name || !*name || strcmp(name, "auto") == 0)
    return BATTEN_OK;
  *kernel = kernel_named(name);
  if (*kernel == BATTEN_KERNEL_AUTO)
    return bt_invalid("BATTEN_KERNEL=%s is not one of auto, scalar, avx2, avx512 and neon", name);
  return runs_here(*kernel)
             ? BATTEN_OK
             : bt_unsupported("BATTEN_KERNEL=%s: this CPU cannot run that kernel", name);
}

batten_status bt_dispatch_lookup(batten_kernel wanted, const bt_kernels **table) {
  batten_kernel kernel = wanted;
  if ((unsigned)wanted >= BT_KERNEL_CHOICES)
    return bt_invalid("kernel = %d is not a batten_kernel", (int)wanted);
  if (wanted == BATTEN_KERNEL_AUTO)
    BT_TRY(kernel_from_environment(&kernel));
  else if (!runs_here(wanted))
    return bt_unsupported("this CPU cannot run the %s kernel", choices[wanted].name);
  *table = choices[kernel].table;
  atomic_store_explicit(&bt_dispatch_cache[wanted], *table, memory_order_relaxed);
  return BATTEN_OK;
}

batten_status batten_kernel_resolve(batten_kernel wanted, batten_kernel *chosen) {
  const bt_kernels *table;
  BT_TRY(bt_dispatch(wanted, &table));
  for (batten_kernel kernel = BATTEN_KERNEL_SCALAR; chosen && kernel <= BATTEN_KERNEL_NEON;
       kernel++)
    if (choices[kernel].table == table)
      *chosen = kernel;
  return BATTEN_OK;
}
