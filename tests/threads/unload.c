/* A host with no OpenMP of its own loads a plug-in, has it use threads, and unloads it. */
#include <dlfcn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static int fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  return 1;
}

int main(int count, char **words) {
  if (count != 2)
    return fail("Usage: unload PLUG_IN");
  for (int round = 0; round < 5; round++) {
    void *plug_in = dlopen(words[1], RTLD_NOW);
    if (!plug_in)
      return fail(dlerror());
    int (*run)(void) = (int (*)(void))dlsym(plug_in, "plug_in_run");
    if (!run || run() != 0)
      return fail("the plug-in failed");
    if (dlclose(plug_in) != 0 || dlopen(words[1], RTLD_NOW | RTLD_NOLOAD))
      return fail("the plug-in is still loaded");
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL); /* for idle threads to run on */
  }
  const pid_t child = fork(); /* the plug-in's handlers for this must be gone */
  if (child == 0)
    _exit(0);
  int status;
  return waitpid(child, &status, 0) != child || status != 0;
}
