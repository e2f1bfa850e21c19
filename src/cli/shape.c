#include "cli/shape.h"
#include "io/read/readers.h"

const cli_option cli_index_option = {"--index", "I", "which shape of the file, counted from 0",
                                     NULL};

batten_status cli_read_model(const char *path, batten_model **model) {
  BT_TRY(bt_model_read(&(bt_input){.name = path}, model));
  if (batten_model_warning(*model))
    cli_note("%s", batten_model_warning(*model));
  return BATTEN_OK;
}

cli_status cli_pick_shape(const cli_arguments *arguments, batten_model **model,
                          const batten_shape **shape) {
  const char *path = arguments->files[0];
  size_t index = 0;
  CLI_TRY(cli_count(arguments, &cli_index_option, 0, UINT32_MAX, &index));
  CLI_TRY(cli_check(cli_read_model(path, model)));
  for (size_t i = 0; i < batten_model_omission_count(*model); i++) {
    const batten_omission *omission = batten_model_omission(*model, i);
    cli_note("%s: not read: %s: %zu, the first at %s", path, omission->what, omission->count,
             omission->first);
  }

  const size_t count = (*model)->shape_count;
  if (count == 0)
    return cli_refuse("%s holds no spline curve or surface", path);
  if (index >= count)
    return cli_refuse("%s has no shape %zu: the last is %zu", path, index, count - 1);
  if (count > 1 && !cli_value(arguments, &cli_index_option)) {
    while (index + 1 < count && (*model)->entries.items[index].is_hidden)
      index++;
    cli_note("%s holds %zu shapes; this is shape %zu, and --index picks another", path, count,
             index);
  }
  CLI_TRY(cli_check(bt_model_make_shapes(*model, path, (batten_range){index, index + 1})));
  *shape = batten_model_shape(*model, 0);
  if ((*model)->hidden_count > 0 && (*model)->entries.items[index].is_hidden)
    return cli_refuse("%s: shape %zu: %s", path, index, (*shape)->refusal);
  return (*shape)->refusal ? cli_refuse("%s", (*shape)->refusal) : CLI_DONE;
}
