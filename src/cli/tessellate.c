#include "cli/folder_job.h"
#include "cli/mesh_task.h"
#include "cli/unit.h"
#include "core/system/file.h"
#include "core/system/heap.h"
#include "core/system/path.h"
#include "io/text/number.h"

static const cli_option output_option = {
    "--output", "OUT", "a file, whose ending picks the format, or a folder", "-o"};
static const cli_option format_option = {"--format", "stl|obj|ply|glb|3mf|png|csv|svg|dxf",
                                         "for a folder (default stl), a pipe or a device", NULL};
static const cli_option tolerance_option = {
    "--tolerance", "T", "in the output's unit (default 1/1000 of the diagonal)", NULL};
static const cli_option angle_option = {
    "--angle", "DEGREES", "the most that a curve or a face may turn along an edge", NULL};
static const cli_option grid_option = {"--grid", "NUxNV",
                                       "a fixed grid of cells on each face instead", NULL};
static const cli_option max_edge_option = {"--max-edge", "L", "the longest edge of a triangle",
                                           NULL};
static const cli_option prove_option = {
    "--prove", NULL, "prove the tolerance on splines too, not only sample it", NULL};
static const cli_option only_option = {"--only", "surfaces|curves",
                                       "leave the rest out, and call that no problem", NULL};
static const cli_option up_option = {
    "--up", "x|y|z", "the model's axis that is up in GLB, 3MF and PNG (default z)", NULL};
static const cli_option split_option = {"--split", NULL,
                                        "a file for each distinct part: OUT.PART.stl", NULL};
static const cli_option join_option = {"--join", NULL, "chain curves whose ends meet into paths",
                                       NULL};
static const cli_option gap_option = {
    "--gap", "G", "the widest that --join closes (default T, or a tenth of T's default)", NULL};
static const cli_option timeout_option = {
    "--timeout", "SECONDS", "give up on an output that takes longer, and go on", NULL};
static const cli_option limit_option = {
    "--max-triangles", "N", "refuse an output that needs more (default 20000000)", NULL};
static const cli_option threads_option = {"--threads", "N", "at most so many (default: all cores)",
                                          NULL};
static const cli_option report_option = {
    "--report", "FILE", "a line of JSON for each output; - is standard output", NULL};
static const cli_option resume_option = {"--resume", NULL,
                                         "skip outputs that are whole and up to date", NULL};
static const cli_option shard_option = {"--shard", "K/N",
                                        "do only share K, from 1, of N of the inputs", NULL};

static cli_status positive_number(const cli_arguments *arguments, const cli_option *option,
                                  double *number) {
  const char *value = cli_value(arguments, option);
  if (!value)
    return CLI_DONE;
  if (bt_parse_number(value, number) != BATTEN_OK || !(*number > 0 && isfinite(*number)))
    return cli_misuse("%s %s: expected a number above 0", option->name, value);
  return CLI_DONE;
}

static cli_status read_mesh_options(const cli_arguments *arguments, cli_mesh_settings *settings) {
  size_t threads = 0;
  int sides = 2;
  CLI_TRY(positive_number(arguments, &tolerance_option, &settings->options.tolerance));
  CLI_TRY(positive_number(arguments, &angle_option, &settings->options.angle));
  CLI_TRY(positive_number(arguments, &max_edge_option, &settings->options.max_edge));
  CLI_TRY(cli_unit(arguments, &settings->options.unit));
  CLI_TRY(
      cli_count_pair(arguments, &grid_option, 'x', 1, INT32_MAX, settings->options.grid, &sides));
  CLI_TRY(cli_count(arguments, &limit_option, 1, INT64_MAX, &settings->options.max_triangles));
  CLI_TRY(cli_count(arguments, &threads_option, 1, INT32_MAX, &threads));
  settings->options.grid[1] = settings->options.grid[sides - 1];
  settings->options.threads = (int)threads;
  settings->options.angle *= BT_PI / 180;
  return CLI_DONE;
}

static cli_status read_settings(const cli_arguments *arguments, cli_mesh_settings *settings) {
  int up = -1;
  int only = -1;
  CLI_TRY(read_mesh_options(arguments, settings));
  CLI_TRY(positive_number(arguments, &timeout_option, &settings->timeout));
  CLI_TRY(positive_number(arguments, &gap_option, &settings->gap));
  CLI_TRY(cli_choice(arguments, &up_option, &up));
  CLI_TRY(cli_choice(arguments, &only_option, &only));
  settings->up = (batten_up_axis)(BATTEN_UP_X + up);
  settings->shapes = (cli_shape_choice)(CLI_ONLY_SURFACES + only);
  settings->split = cli_value(arguments, &split_option);
  settings->join = cli_value(arguments, &join_option);
  settings->resume = cli_value(arguments, &resume_option);
  if (settings->gap > 0 && !settings->join)
    return cli_misuse("--gap goes with --join");
  settings->options.prove = cli_value(arguments, &prove_option) != NULL;
  if (settings->options.prove && settings->options.grid[0])
    return cli_misuse("--prove does not go with --grid, which holds no tolerance");
  if (settings->options.max_edge > 0 && settings->options.grid[0])
    return cli_misuse("--max-edge does not go with --grid, whose cells are fixed");
  return CLI_DONE;
}

static cli_status read_shard(const cli_arguments *arguments, cli_shard *shard) {
  size_t numbers[] = {1, 1};
  int given = 2;
  CLI_TRY(cli_count_pair(arguments, &shard_option, '/', 1, INT32_MAX, numbers, &given));
  if (given < 2 || numbers[0] > numbers[1])
    return cli_misuse("--shard takes K/N, with K from 1 to N");
  *shard = (cli_shard){numbers[0], numbers[1]};
  return CLI_DONE;
}

static cli_status choose_format(const cli_arguments *arguments, const char *output,
                                cli_mesh_settings *settings) {
  int choice;
  CLI_TRY(cli_choice(arguments, &format_option, &choice));
  const char *named = cli_value(arguments, &format_option);
  char ending[sizeof ".stl"];
  snprintf(ending, sizeof ending, ".%s", named ? named : "stl");
  const bool has_ending = strchr(bt_path_file_name(output), '.');
  const bool to_stream = bt_is_stream(output);
  settings->to_stream = to_stream;
  settings->to_folder = bt_is_folder(output) || (!has_ending && !to_stream);
  const bool by_option = settings->to_folder || (to_stream && (named || !has_ending));
  settings->format = bt_geometry_format_of(by_option ? ending : output);
  if (!settings->format)
    return cli_misuse("-o %s: the ending must be " BT_GEOMETRY_ENDINGS "; end a folder with /",
                      output);
  if ((named && !by_option) || (!settings->to_folder && cli_value(arguments, &shard_option)))
    return cli_misuse("--format and --shard go with a folder for -o");
  if (to_stream && settings->split)
    return cli_misuse("--split needs a file's name or a folder for -o");
  const bool needs_mesh = settings->split || settings->shapes == CLI_ONLY_SURFACES;
  if (needs_mesh && !settings->format->holds_mesh)
    return cli_misuse("%s holds no surfaces, so it does not go with %s",
                      settings->format->extension, settings->split ? "--split" : "--only surfaces");
  if (settings->shapes == CLI_ONLY_CURVES && !settings->format->holds_lines)
    return cli_misuse("%s holds no curves, so it does not go with --only curves",
                      settings->format->extension);
  return CLI_DONE;
}

static cli_status fill_file(char *const *inputs, size_t count, const char *output,
                            const cli_mesh_settings *settings) {
  if (settings->resume && cli_is_finished(inputs, count, output, settings))
    return CLI_DONE;
  cli_mesh_task task = {.output = output, .report = {.inputs = inputs, .input_count = count}};
  cli_mesh_task_run(&task, settings);
  return cli_mesh_task_finish(&task, settings);
}

static cli_status run(const cli_arguments *arguments) {
  const char *output = cli_value(arguments, &output_option);
  const char *report_path = cli_value(arguments, &report_option);
  if (!output || !*output)
    return cli_misuse("tessellate needs -o OUT");
  cli_mesh_settings settings = {.options = {.size = sizeof settings.options}};
  cli_shard shard;
  CLI_TRY(read_settings(arguments, &settings));
  CLI_TRY(read_shard(arguments, &shard));
  CLI_TRY(choose_format(arguments, output, &settings));

  const size_t count = (size_t)arguments->file_count;
  for (size_t i = 0; report_path && i < count; i++)
    if (bt_same_file(report_path, arguments->files[i]))
      return cli_refuse("the report would overwrite %s", report_path);
  bt_output report;
  if (report_path) {
    const char *path = strcmp(report_path, "-") ? report_path : NULL;
    CLI_TRY(cli_check(bt_output_open_log(&report, path, settings.resume)));
    settings.report = &report;
  }
  bt_heap_prepare();
  const cli_status status = settings.to_folder
                                ? cli_fill_folder(arguments->files, count, output, shard, &settings)
                                : fill_file(arguments->files, count, output, &settings);
  if (report_path)
    CLI_TRY(cli_check(bt_output_close(&report, BATTEN_OK)));
  return status;
}

const cli_verb cli_tessellate = {
    .name = "tessellate",
    .synopsis = "FILE... -o OUT [OPTION]...",
    .summary = "Turn surfaces into meshes and curves into polylines, within a tolerance",
    .details =
        "With a file for OUT, all the inputs go into it. With a folder, each input gets a file\n"
        "there, and inputs may be folders. One bad file or face does not stop the rest.\n"
        "With neither --tolerance nor --angle, faces also keep to 30 degrees. A file that names "
        "no\n"
        "unit is taken to be in the output's. GLB is in metres, if the unit is known.",
    .min_files = 1,
    .max_files = INT32_MAX,
    .options = {&output_option, &format_option, &tolerance_option, &angle_option, &max_edge_option,
                &prove_option, &cli_unit_option, &grid_option, &only_option, &up_option,
                &split_option, &join_option, &gap_option, &limit_option, &timeout_option,
                &threads_option, &report_option, &resume_option, &shard_option},
    .run = run};
