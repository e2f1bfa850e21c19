/* The writers, one a format. */
#ifndef BT_WRITE_FORMATS_H
#define BT_WRITE_FORMATS_H

#include "io/write/output.h"
#include "io/write/scene.h"

typedef batten_status bt_geometry_writer(const batten_geometry *geometry, bt_output *output);
typedef batten_status bt_scene_writer(const bt_scene *scene, bt_output *output);

typedef struct {
  const char *extension;
  bool holds_mesh, holds_lines;
  bool holds_instances; /* it stores a part once, however often it is placed */
  bool has_page;        /* it knows which way is up, and keeps what a bt_sheet has */
  bt_scene_writer *write_scene;
  bt_geometry_writer *write_geometry; /* if there is one, it takes what is no assembly */
} bt_geometry_format;

#define BT_GEOMETRY_ENDINGS ".stl, .obj, .ply, .glb, .3mf, .png, .csv, .svg or .dxf"

/* NULL if the extension is none of theirs. */
const bt_geometry_format *bt_geometry_format_of(const char *path);

/* In the format of the path's ending, if that holds all that the scene has. */
batten_status bt_scene_write(const bt_scene *scene, const char *path);

bt_scene_writer bt_write_stl, bt_write_ply, bt_write_glb, bt_write_3mf, bt_write_obj, bt_write_png,
    bt_write_svg, bt_write_dxf;
bt_geometry_writer bt_write_bare_glb, bt_write_csv;

batten_status bt_write_json_shapes(const batten_shape *shapes, size_t count, bt_output *output);
batten_status bt_write_obj_shapes(const batten_shape *shapes, size_t count, bt_output *output);

#endif
