#include "core/error.h"
#include <batten/allocator.h>
#include <stdlib.h>

static void *system_allocate(void *context, size_t size) {
  (void)context;
  return malloc(size);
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
