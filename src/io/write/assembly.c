/* From an assembly and a caller's options to a scene, and on to its writer. */
#include "io/write/assembly.h"
#include "io/assembly/contents.h"
#include "io/write/formats.h"

/* What a size of 0 stands for, whatever fields later releases add. */
static const size_t FIRST_SIZE = offsetof(batten_write_options, line_count) + sizeof(size_t);

static batten_status read_options(const batten_write_options *given, bt_scene *scene) {
  if (!given)
    return BATTEN_OK;
  if (given->size > 0 && given->size < FIRST_SIZE)
    return bt_invalid("size = %zu is not that of a batten_write_options", given->size);
  for (size_t i = sizeof *given; i < given->size; i++)
    if (((const unsigned char *)given)[i])
      return bt_unsupported("the options set a field that only a later release has");
  if ((unsigned)given->up > BATTEN_UP_Z)
    return bt_invalid("up = %d is no axis", (int)given->up);
  scene->up = given->up;
  scene->geometry = (batten_geometry){
      .lines = given->lines, .line_count = given->line_count, .y_down = given->y_down};
  return BATTEN_OK;
}

static batten_status write_whole(const batten_assembly *assembly, const char *path,
                                 bt_scene *scene) {
  scene->sheet.page.unit[0] = batten_assembly_unit(assembly);
  scene->sheet.page.unit[1] = batten_assembly_unit(assembly);
  if (!assembly || !assembly->meshes.bodies)
    return scene->geometry.line_count > 0
               ? bt_scene_write(scene, path)
               : bt_invalid("%s: there is nothing to write before batten_assembly_tessellate()",
                            path);
  BT_TRY(bt_scene_of_assembly(scene, assembly));
  const bt_geometry_format *format = bt_geometry_format_of(path);
  const bt_mesh_settings *settings = &assembly->meshes.settings;
  if (format && !format->holds_instances &&
      (scene->triangle_count > settings->max_triangles || scene->vertex_count >= BT_NONE))
    return bt_assembly_refuse_size(settings);
  return bt_scene_write(scene, path);
}

batten_status batten_assembly_write(const batten_assembly *assembly,
                                    const batten_write_options *options, const char *path) {
  BT_REQUIRE(path);
  bt_scene scene = {0};
  BT_TRY(read_options(options, &scene));
  const batten_status status = write_whole(assembly, path, &scene);
  bt_scene_release(&scene);
  return status;
}

batten_status bt_assembly_write_part(const batten_assembly *assembly, size_t body,
                                     const batten_write_options *options, const char *path) {
  bt_scene scene = {0};
  BT_TRY(read_options(options, &scene));
  scene.geometry.line_count = 0;
  batten_status status = bt_scene_of_body(&scene, assembly, body);
  if (status == BATTEN_OK)
    status = bt_scene_write(&scene, path);
  bt_scene_release(&scene);
  return status;
}
