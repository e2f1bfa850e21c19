#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr */
#include "core/system/runtime.h"
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define IS_SINGLE_THREADED __libc_single_threaded
#else
#define IS_SINGLE_THREADED false
#endif

/* A program that has no use for these unloads nothing, and need not link them. */
#pragma weak dladdr
#pragma weak dlopen

static bool is_passive;
static atomic_bool has_forked_with_threads;
static _Thread_local bool may_have_lost_threads;

static void before_fork(void) { has_forked_with_threads = !IS_SINGLE_THREADED; }

static void in_child(void) { may_have_lost_threads |= has_forked_with_threads; }

/* libgomp too reads the environment when it is loaded, and never again. */
__attribute__((constructor)) static void on_load(void) {
  const char *policy = getenv("OMP_WAIT_POLICY");
  is_passive = policy && strcasecmp(policy, "passive") == 0 && !getenv("GOMP_SPINCOUNT");
  pthread_atfork(before_fork, NULL, in_child);
}

bool bt_runtime_is_passive(void) { return is_passive; }

bool bt_runtime_may_have_lost_threads(void) { return may_have_lost_threads; }

/* A linker flag would not do: the static library may be part of a plug-in that we do not link. */
void bt_runtime_keep_loaded(void (*function)(void)) {
  static atomic_bool is_kept;
  if (is_kept || atomic_exchange(&is_kept, true) || !dladdr || !dlopen)
    return;
  void *address;
  memcpy(&address, &function, sizeof address);
  Dl_info library;
  if (dladdr(address, &library))
    dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}
