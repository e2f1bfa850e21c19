#include "cli/mesh_output.h"
#include "cli/part_files.h"
#include "core/system/file.h"
#include "core/system/path.h"
#include "io/write/assembly.h"

batten_status cli_check_output(const cli_mesh_task *task, const char *path) {
  for (size_t i = 0; i < task->report.input_count; i++)
    if (bt_same_file(task->report.inputs[i], path))
      return bt_invalid("the output would overwrite it");
  return BATTEN_OK;
}

/* An OBJ file with colours has them in a file beside it. */
static batten_status add_materials(cli_mesh_task *task, const char *path) {
  bt_chars materials = {0};
  batten_status status = BT_APPEND(materials, path, strlen(path) - strlen(".obj"));
  if (status == BATTEN_OK)
    status = bt_append_text(&materials, ".mtl");
  if (status == BATTEN_OK && bt_file_kind_of(materials.items) == BT_FILE_REGULAR)
    cli_receipt_add_output(&task->receipt, materials.items);
  BT_RELEASE(materials);
  return status;
}

static batten_status add_written(cli_mesh_task *task, const char *path) {
  cli_receipt_add_output(&task->receipt, path);
  if (bt_path_ends_with(path, ".obj"))
    BT_TRY(add_materials(task, path));
  return bt_problems_add_text(&task->report.outputs, path);
}

static batten_status write_part(const cli_mesh_task *task, const batten_assembly *assembly,
                                const batten_write_options *options, const cli_part_file *part) {
  BT_TRY(cli_check_output(task, part->path.items));
  if (part->body == BATTEN_NO_INDEX)
    return batten_assembly_write(NULL, options, part->path.items);
  return bt_assembly_write_part(assembly, part->body, options, part->path.items);
}

static batten_status write_parts(cli_mesh_task *task, const batten_assembly *assembly,
                                 const batten_write_options *options) {
  cli_part_files parts = {0};
  batten_status status =
      cli_name_part_files(assembly, options->line_count > 0, task->output, &parts);
  for (size_t i = 0; i < parts.count && status == BATTEN_OK; i++) {
    if (write_part(task, assembly, options, parts.items + i) == BATTEN_OK)
      status = add_written(task, parts.items[i].path.items);
    else
      status = bt_problems_add(&task->report.problems, "%s: %s", task->report.inputs[0],
                               batten_last_error());
  }
  cli_part_files_release(&parts);
  return status;
}

static batten_status write_scene(const bt_scene *scene, const bt_geometry_format *format,
                                 const char *path) {
  bt_output output;
  BT_TRY(bt_output_open(&output, path));
  return bt_output_close(&output, format->write_scene
                                      ? format->write_scene(scene, &output)
                                      : format->write_geometry(&scene->geometry, &output));
}

/* In a format that the path need not tell, and with no file beside it for an OBJ's colours. */
static batten_status write_alone(const batten_assembly *assembly,
                                 const batten_write_options *options, const cli_polylines *lines,
                                 const bt_geometry_format *format, const char *path) {
  const bt_mesh_settings *settings = &assembly->meshes.settings;
  bt_scene scene = {.up = options->up,
                    .geometry = {.lines = options->lines,
                                 .line_count = options->line_count,
                                 .y_down = options->y_down},
                    .sheet = {lines->page, lines->pens.items, lines->layers.list.items,
                              lines->layers.list.count}};
  batten_status status =
      assembly->meshes.bodies ? bt_scene_of_assembly(&scene, assembly) : BATTEN_OK;
  if (status == BATTEN_OK && !format->holds_instances &&
      (scene.triangle_count > settings->max_triangles || scene.vertex_count >= BT_NONE))
    status = bt_assembly_refuse_size(settings);
  if (format->write_scene == bt_write_obj)
    scene.materials.count = 0;
  if (status == BATTEN_OK)
    status = write_scene(&scene, format, path);
  bt_scene_release(&scene);
  return status;
}

batten_status cli_write_output(cli_mesh_task *task, const cli_mesh_settings *settings,
                               const batten_assembly *assembly, const cli_polylines *lines) {
  const batten_write_options options = {.size = sizeof options,
                                        .up = settings->up,
                                        .y_down = lines->page.y_down,
                                        .lines = lines->lines.items,
                                        .line_count = lines->lines.count};
  if (settings->split)
    return write_parts(task, assembly, &options);
  if (settings->to_stream) {
    BT_TRY(write_alone(assembly, &options, lines, settings->format, task->output));
    task->receipt.is_void = true;
    return bt_problems_add_text(&task->report.outputs, task->output);
  }
  BT_TRY(settings->format->has_page
             ? write_alone(assembly, &options, lines, settings->format, task->output)
             : batten_assembly_write(assembly, &options, task->output));
  return add_written(task, task->output);
}
