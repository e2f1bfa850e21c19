#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "core/error.h"
#include <batten/allocator.h>
#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

static void *system_allocate(void *context, size_t size) {
  (void)context;
  char *block = malloc(size);
#ifdef MADV_HUGEPAGE
  /* Faulting a large block in, a small page at a time, can cost more than all that is done with it.
   */
  const size_t huge_page = (size_t)2 << 20, before = -(uintptr_t)block % huge_page;
  if (block && size >= 4 * huge_page)
    madvise(block + before, (size - before) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
  return block;
}

static void system_release(void *context, void *block) {
  (void)context;
  free(block);
}

static batten_allocator in_force = {system_allocate, system_release, NULL};

batten_status batten_set_allocator(const batten_allocator *allocator) {
  if (allocator && (!allocator->allocate || !allocator->release))
    return bt_invalid("allocator->%s is NULL", allocator->allocate ? "release" : "allocate");
  in_force = allocator ? *allocator : (batten_allocator){system_allocate, system_release, NULL};
  return BATTEN_OK;
}

batten_allocator batten_get_allocator(void) { return in_force; }
