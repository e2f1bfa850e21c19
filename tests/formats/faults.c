/* Reading, meshing and writing when memory runs out, and under a host's locale. */
#include "support/ledger.h"
#include <batten/write.h>
#include <glob.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

enum { MAX_SHAPES = 32 }; /* more than any seed has */

static const char *input;
static batten_model *model;
static char folder[] = "/tmp/batten-XXXXXX";
static const char *const outputs[] = {"splines.obj", "splines.json", "pieces.obj"};

static const char *output_path(size_t index) {
  static char path[64];
  snprintf(path, sizeof path, "%s/%s", folder, outputs[index]);
  return path;
}

static batten_status read_input(void) {
  batten_model *read;
  const batten_status status = batten_model_read(input, &read);
  batten_model_destroy(read);
  return status;
}

static batten_status write_splines(void) {
  const batten_shape *first = batten_model_shape(model, 0);
  size_t splines = 0; /* faces that are given as triangles come last, and are none */
  while (splines < batten_model_shape_count(model) && !first[splines].refusal)
    splines++;
  const batten_status status = batten_shapes_write(first, splines, output_path(0));
  return status ? status : batten_shapes_write(first, 1, output_path(1));
}

static batten_status write_pieces(void) {
  batten_face faces[MAX_SHAPES];
  size_t count = 0;
  for (size_t i = 0; i < batten_model_shape_count(model); i++)
    if (batten_model_shape(model, i)->surface)
      faces[count++] = batten_shape_face(batten_model_shape(model, i));
  const batten_curve *curve = batten_model_shape(model, 0)->curve;
  batten_mesh *mesh = NULL;
  batten_polyline *line = NULL;
  batten_status status = BATTEN_OK;
  if (count > 0)
    status = batten_tessellate(faces, count, &(batten_mesh_options){0.05, .threads = 1}, &mesh);
  if (!status && curve)
    status = batten_curve_flatten(curve, NULL, &line);
  if (!status)
    status = batten_geometry_write(&(batten_geometry){mesh, &(batten_line){line}, line != NULL},
                                   output_path(2));
  batten_mesh_destroy(mesh);
  batten_polyline_destroy(line);
  return status;
}

static void convert(void) {
  OK(batten_model_read(input, &model));
  OK(write_splines());
  OK(write_pieces());
  batten_model_destroy(model);
}

/* Also removes them. */
static uint64_t digest_of_outputs(void) {
  uint64_t digest = 0;
  for (size_t i = 0; i < COUNT(outputs); i++) {
    FILE *file = fopen(output_path(i), "rb");
    cr_assert(file);
    for (int c = getc(file); c != EOF; c = getc(file))
      digest = digest * 1000003 + (uint64_t)c;
    fclose(file);
    unlink(output_path(i));
  }
  return digest;
}

static void for_each_seed(void (*check)(void)) {
  glob_t seeds;
  cr_assert(mkdtemp(folder) && glob(SEEDS "/model.*/*", 0, NULL, &seeds) == 0);
  for (size_t i = 0; i < seeds.gl_pathc; i++) {
    input = seeds.gl_pathv[i];
    check();
  }
  globfree(&seeds);
  cr_assert_eq(rmdir(folder), 0, "a temporary file was left");
}

/* A stage at a time, as each failure repeats all the work before it. */
static void run_out_of_memory(void) {
  OK(batten_model_read(input, &model));
  cr_assert_gt(fail_each_allocation(read_input), 10);
  cr_assert_gt(fail_each_allocation(write_splines), 0);
  cr_assert_gt(fail_each_allocation(write_pieces), batten_model_shape(model, 0)->curve ? 1 : 10);
  batten_model_destroy(model);
  digest_of_outputs();
}

Test(faults, every_allocation_may_fail) { for_each_seed(run_out_of_memory); }

static void compare_locales(void) {
  convert();
  const uint64_t plain = digest_of_outputs();
  cr_assert(setlocale(LC_ALL, "de_DE.ISO-8859-1") && *localeconv()->decimal_point == ',');
  convert();
  cr_assert_eq(digest_of_outputs(), plain, "%s", input);
  batten_curve *curve;
  REFUSED(batten_curve_create(&(batten_curve_desc){{0, 1}, 1, VALUES(1), VALUES(-0.5)}, &curve),
          BATTEN_INVALID, "-0.5");
  setlocale(LC_ALL, "C");
}

Test(faults, the_locale_changes_nothing) {
  setenv("LOCPATH", LOCALES, 1);
  if (access(LOCALES "/de_DE.ISO-8859-1/LC_NUMERIC", R_OK) != 0)
    cr_skip("localedef could not make a German locale");
  for_each_seed(compare_locales);
}
