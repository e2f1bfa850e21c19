#include "cli/shape.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include <batten/write.h>

static const cli_option output_option = {"--output", "OUT", "write OUT.json or OUT.obj", "-o"};

typedef BT_ARRAY(batten_shape) shape_array;

static cli_status convert(const cli_arguments *arguments, batten_model **model,
                          shape_array *shapes) {
  const char *path = cli_value(arguments, &output_option);
  const char *file = arguments->files[0];
  if (!path || !(bt_path_ends_with(path, ".json") || bt_path_ends_with(path, ".obj")))
    return cli_misuse("convert needs -o OUT.json or -o OUT.obj");
  if (bt_same_file(path, file))
    return cli_refuse("%s is the input, and would be overwritten", path);
  if (cli_value(arguments, &cli_index_option)) {
    const batten_shape *shape;
    CLI_TRY(cli_pick_shape(arguments, model, &shape));
    return cli_check(batten_shapes_write(shape, 1, path));
  }
  CLI_TRY(cli_check(cli_read_model(file, model)));
  CLI_TRY(cli_check(bt_model_make_shapes(*model, file, (batten_range){0, (*model)->shape_count})));
  cli_status status = CLI_DONE;
  for (size_t i = 0; i < batten_model_shape_count(*model); i++) {
    const batten_shape *shape = batten_model_shape(*model, i);
    /* A drawing has an entry for each shape. */
    if ((*model)->hidden_count > 0 && (*model)->entries.items[i].is_hidden)
      continue;
    if (shape->refusal)
      status = cli_refuse("%s", shape->refusal);
    else
      CLI_TRY(cli_check(BT_PUSH(*shapes, *shape)));
  }
  for (size_t i = 0; i < batten_model_omission_count(*model); i++) {
    const batten_omission *omission = batten_model_omission(*model, i);
    status = cli_refuse("%s: not read: %s: %zu, the first at %s", file, omission->what,
                        omission->count, omission->first);
  }
  CLI_TRY(cli_check(batten_shapes_write(shapes->items, shapes->count, path)));
  return status;
}

static cli_status run(const cli_arguments *arguments) {
  batten_model *model = NULL;
  shape_array shapes = {0};
  const cli_status status = convert(arguments, &model, &shapes);
  BT_RELEASE(shapes);
  batten_model_destroy(model);
  return status;
}

const cli_verb cli_convert = {
    .name = "convert",
    .synopsis = "FILE -o OUT [--index I]",
    .summary = "Write a file's splines, with their trims, as geomdl JSON or OBJ",
    .details = "Numbers read back to the bit. JSON holds curves or surfaces, not both.",
    .min_files = 1,
    .max_files = 1,
    .options = {&cli_index_option, &output_option},
    .run = run};
