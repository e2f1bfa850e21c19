/* From a file's name to its writer. */
#include "core/system/path.h"
#include "io/write/formats.h"

static const bt_geometry_format formats[] = {
    {".stl", .holds_mesh = true, .write_scene = bt_write_stl},
    {".ply", .holds_mesh = true, .write_scene = bt_write_ply},
    {".glb", .holds_mesh = true, .holds_instances = true, .write_scene = bt_write_glb,
     .write_geometry = bt_write_bare_glb},
    {".3mf", .holds_mesh = true, .holds_instances = true, .write_scene = bt_write_3mf},
    {".obj", .holds_mesh = true, .holds_lines = true, .write_scene = bt_write_obj},
    {".png", .holds_mesh = true, .holds_lines = true, .write_scene = bt_write_png},
    {".csv", .holds_lines = true, .write_geometry = bt_write_csv},
    {".svg", .holds_lines = true, .has_page = true, .write_scene = bt_write_svg},
    {".dxf", .holds_lines = true, .has_page = true, .write_scene = bt_write_dxf}};

const bt_geometry_format *bt_geometry_format_of(const char *path) {
  for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
    if (bt_path_ends_with(path, formats[i].extension))
      return formats + i;
  return NULL;
}

static batten_status check_mesh(const batten_geometry *geometry) {
  const batten_mesh *mesh = geometry->mesh;
  if (!mesh->positions || !mesh->normals || !mesh->welded || !mesh->triangles)
    return bt_invalid("the mesh lacks its positions, normals, welded or triangles");
  if (geometry->quads && mesh->triangle_count % 2)
    return bt_invalid("%zu triangles do not pair up into quads", mesh->triangle_count);
  for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
    if (mesh->triangles[i] >= mesh->vertex_count)
      return bt_invalid("triangle %zu uses vertex %u, which is not there", i / 3,
                        mesh->triangles[i]);
  return BATTEN_OK;
}

batten_status bt_scene_write(const bt_scene *scene, const char *path) {
  const batten_geometry *geometry = &scene->geometry;
  const bt_geometry_format *format = bt_geometry_format_of(path);
  if (!format)
    return bt_unsupported("%s: the ending must be " BT_GEOMETRY_ENDINGS, path);
  const bool has_mesh = scene->triangle_count > 0;
  const bool has_lines = geometry->line_count > 0;
  if (!has_mesh && !has_lines)
    return bt_invalid("%s: there is nothing to write", path);
  if ((has_mesh && !format->holds_mesh) || (has_lines && !format->holds_lines))
    return bt_unsupported("%s: this format holds no %s", path,
                          format->holds_mesh ? "lines" : "mesh");
  if (has_mesh && geometry->mesh)
    BT_TRY(check_mesh(geometry));
  for (size_t i = 0; i < geometry->line_count; i++)
    if (!geometry->lines || !geometry->lines[i].polyline || geometry->lines[i].polyline->dim > 3)
      return bt_unsupported("%s: line %zu is NULL, or has more than 3 dimensions", path, i);
  bt_output output;
  BT_TRY(bt_output_open(&output, path));
  const bool as_geometry = format->write_geometry && (geometry->mesh || !has_mesh);
  return bt_output_close(&output, as_geometry ? format->write_geometry(geometry, &output)
                                              : format->write_scene(scene, &output));
}

batten_status batten_geometry_write(const batten_geometry *geometry, const char *path) {
  BT_REQUIRE(geometry);
  BT_REQUIRE(path);
  bt_scene scene = {0};
  batten_status status = bt_scene_of_geometry(&scene, geometry);
  if (status == BATTEN_OK)
    status = bt_scene_write(&scene, path);
  bt_scene_release(&scene);
  return status;
}

batten_status batten_shapes_write(const batten_shape *shapes, size_t count, const char *path) {
  BT_REQUIRE(path);
  const bool json = bt_path_ends_with(path, ".json");
  if (!json && !bt_path_ends_with(path, ".obj"))
    return bt_unsupported("%s: the ending must be .json or .obj", path);
  if (!shapes || count == 0)
    return bt_invalid("%s: there is nothing to write", path);
  for (size_t i = 0; i < count; i++)
    if (!shapes[i].curve == !shapes[i].surface)
      return bt_invalid("shape %zu must be either a curve or a surface", i);
  bt_output output;
  BT_TRY(bt_output_open(&output, path));
  const batten_status status = json ? bt_write_json_shapes(shapes, count, &output)
                                    : bt_write_obj_shapes(shapes, count, &output);
  return bt_output_close(&output, status);
}
