#include "cli/measures.h"
#include "cli/parts.h"
#include "cli/shape.h"
#include "io/text/number.h"
#include <batten/batten.h>
#include <batten/io.h>

static cli_status describe_build(void) {
  printf("batten %s\nkernels:", batten_version());
  for (batten_kernel kernel = BATTEN_KERNEL_SCALAR; batten_kernel_name(kernel); kernel++)
    if (batten_kernel_resolve(kernel, NULL) == BATTEN_OK)
      printf(" %s", batten_kernel_name(kernel));
  putchar('\n');
  batten_kernel chosen;
  CLI_TRY(cli_check(batten_kernel_resolve(BATTEN_KERNEL_AUTO, &chosen)));
  printf("in use: %s\n", batten_kernel_name(chosen));
  return CLI_DONE;
}

static void describe_axis(char name, batten_axis axis, const double range[2]) {
  const double start = axis.knots[axis.degree];
  const double end = axis.knots[axis.count];
  printf("  %c: degree %d, %zu control points, domain [%s, %s]", name, axis.degree, axis.count,
         bt_shortest(start).text, bt_shortest(end).text);
  if (range[0] != start || range[1] != end)
    printf(", range [%s, %s]", bt_shortest(range[0]).text, bt_shortest(range[1]).text);
  putchar('\n');
}

static cli_status describe_shape(size_t index, const batten_shape *shape) {
  printf("shape %zu", index);
  cli_print_name(shape->name);
  if (shape->curve) {
    const batten_curve_desc curve = batten_curve_describe(shape->curve);
    printf(": %s curve in %d-D\n", curve.weights ? "NURBS" : "B-spline", curve.dim);
    describe_axis('u', curve.u, shape->u_range);
  } else if (shape->surface) {
    const batten_surface_desc surface = batten_surface_describe(shape->surface);
    printf(": %s surface in %d-D\n", surface.weights ? "NURBS" : "B-spline", surface.dim);
    describe_axis('u', surface.u, shape->u_range);
    describe_axis('v', surface.v, shape->v_range);
    if (shape->loop_count > 0)
      printf("  trimming loops: %zu\n", shape->loop_count);
  } else {
    puts(": refused");
    fflush(stdout); /* the reason follows its shape on a terminal and in a joint log */
    return cli_refuse("%s", shape->refusal);
  }
  return cli_check(cli_print_measures(shape));
}

/* A drawing's curves are prepared one at a time, as all together would take much memory. */
static cli_status describe_entry(const bt_model_entry *entry) {
  if (!entry->plain_curve)
    return describe_shape(entry->index, &entry->shape);
  bt_model_entry prepared = *entry;
  CLI_TRY(cli_check(bt_entry_prepare(&prepared)));
  const cli_status status = describe_shape(entry->index, &prepared.shape);
  bt_shape_destroy(&prepared.shape);
  return status;
}

static void describe_hidden(const bt_model_entry *entry) {
  printf("shape %zu", entry->index);
  cli_print_name(entry->shape.name);
  puts(": hidden");
}

static cli_status describe_model(const char *path, const batten_model *model) {
  const size_t shapes = model->shape_count;
  const size_t omissions = batten_model_omission_count(model);
  bool complete = omissions == 0;
  printf("shapes: %zu\n", shapes);
  for (size_t i = 0; i < model->entries.count; i++) {
    const bt_model_entry *entry = model->entries.items + i;
    if (entry->is_hidden)
      describe_hidden(entry);
    else if (entry->kind != BT_ENTRY_SHAPE)
      cli_print_faces(model, entry);
    else if (describe_entry(entry) != CLI_DONE)
      complete = false;
  }
  CLI_TRY(cli_check(cli_print_parts(&model->assembly)));
  for (size_t i = 0; i < omissions; i++) {
    const batten_omission *omission = batten_model_omission(model, i);
    printf("not read: %s: %zu, the first at %s\n", omission->what, omission->count,
           omission->first);
  }
  fflush(stdout);
  if (cli_note_refused_faces(model) > 0)
    complete = false;
  if (shapes == 0 && omissions == 0)
    return cli_refuse("%s holds no spline curve or surface", path);
  if (omissions > 0)
    return cli_refuse("%s: not all of it was read, starting with the %s at %s", path,
                      batten_model_omission(model, 0)->what,
                      batten_model_omission(model, 0)->first);
  return complete ? CLI_DONE : CLI_REFUSED;
}

static cli_status describe_file(const cli_arguments *arguments, batten_model **model) {
  if (!cli_value(arguments, &cli_index_option)) {
    CLI_TRY(cli_check(cli_read_model(arguments->files[0], model)));
    return describe_model(arguments->files[0], *model);
  }
  size_t index = 0;
  const batten_shape *shape;
  CLI_TRY(cli_count(arguments, &cli_index_option, 0, UINT32_MAX, &index));
  CLI_TRY(cli_pick_shape(arguments, model, &shape));
  return describe_shape(index, shape);
}

static cli_status run(const cli_arguments *arguments) {
  if (arguments->file_count == 0)
    return cli_value(arguments, &cli_index_option) ? cli_misuse("--index needs a file")
                                                   : describe_build();
  batten_model *model = NULL;
  const cli_status status = describe_file(arguments, &model);
  batten_model_destroy(model);
  return status;
}

const cli_verb cli_info = {
    .name = "info",
    .synopsis = "[FILE] [--index I]",
    .summary = "List what a file holds, or with no file the version and kernels",
    .details =
        "FILE is STEP, IGES, OBJ, JSON, DXF, SVG or Bezier patches. It lists the shapes, the unit\n"
        "and the tree of parts. Faces of solids are only counted; --index shows one as a spline.\n"
        "The exit status is 1 if any of the file was refused or not read.",
    .max_files = 1,
    .options = {&cli_index_option},
    .run = run};
