/* Reading and meshing CAD files on a pool of POSIX threads. */
#include "threads/pool.h"
#include <batten/assembly.h>

static pool workers;

typedef struct {
  batten_mesh *mesh;
  size_t reading_loops, meshing_loops;
} outcome;

static char bytes[1 << 19];
static size_t size;

static void load(const char *path) {
  FILE *file = fopen(path, "rb");
  CHECK(file);
  size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
}

static outcome mesh_file(const char *name, int threads) {
  const batten_assembly_options options = {.threads = threads};
  outcome result;
  batten_assembly *assembly;
  workers.loops = 0;
  OK(batten_assembly_read_memory(name, bytes, size, &options, &assembly));
  result.reading_loops = workers.loops;
  OK(batten_assembly_tessellate(assembly, &options));
  result.meshing_loops = workers.loops - result.reading_loops;
  CHECK(batten_assembly_problem_count(assembly) == 0);
  OK(batten_assembly_placed_mesh(assembly, &result.mesh));
  batten_assembly_destroy(assembly);
  return result;
}

/* Returns how many loops its reading gave to the pool. */
static size_t compare_with_one_thread(const char *name) {
  const int threads_before = running_threads();
  const outcome alone = mesh_file(name, 1);
  const outcome shared = mesh_file(name, 0);
  CHECK(alone.reading_loops + alone.meshing_loops == 0 && shared.meshing_loops > 0);
  CHECK(running_threads() == threads_before);
  const size_t vertices = alone.mesh->vertex_count;
  CHECK(vertices > 0 && shared.mesh->vertex_count == vertices);
  CHECK(same_bytes(alone.mesh->positions, shared.mesh->positions, 3 * vertices * sizeof(double)));
  batten_mesh_destroy(alone.mesh);
  batten_mesh_destroy(shared.mesh);
  return shared.reading_loops;
}

/* Blank lines make the file large enough to be read on several threads. */
static void step(void) {
  load(MODELS "/propeller_rig.step");
  char *data = strstr(bytes, "\nDATA;") + strlen("\nDATA;");
  const size_t padding = sizeof bytes - size;
  memmove(data + padding, data, size - (size_t)(data - bytes));
  memset(data, '\n', padding);
  size = sizeof bytes;
  CHECK(compare_with_one_thread("rig.step") > 0);
}

static void iges(void) {
  load(MODELS "/flange.igs");
  compare_with_one_thread("flange.igs");
}

int main(int count, char **words) {
  static const test_case cases[] = {{"step", step}, {"iges", iges}, {0}};
  pool_start(&workers);
  const int status = run_case(cases, count, words);
  pool_stop(&workers);
  return status;
}
