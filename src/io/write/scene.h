/* What the writers of meshes are given: distinct parts, and a tree of nodes that places them. It
 * borrows its meshes and names from an assembly or a geometry. */
#ifndef BT_WRITE_SCENE_H
#define BT_WRITE_SCENE_H

#include "core/array.h"
#include "io/write/mapped_mesh.h"
#include "io/write/sheet.h"

/* In sRGB, each from 0 to 1. */
typedef struct {
  float rgba[4];
} bt_material;

/* For faces with no colour, in formats where either all have one or none. */
#define BT_DEFAULT_MATERIAL ((bt_material){{0.8f, 0.8f, 0.8f, 1}})

/* A run of a part's triangles. */
typedef struct {
  size_t first_triangle, end_triangle;
  uint32_t material; /* or BT_NONE */
} bt_scene_face;

typedef struct {
  const char *name;
  const batten_mesh *mesh;
  size_t first_face, end_face;
} bt_scene_part;

typedef struct {
  const char *name;
  uint32_t parent, part; /* either may be BT_NONE; a parent comes before its children */
  uint32_t material;     /* unless BT_NONE, it overrides those of the part's faces */
  bool has_children;
  bt_affine placement; /* into the scene's space, not the parent's */
} bt_scene_node;

/* A zeroed one is empty. */
typedef struct {
  BT_ARRAY(bt_scene_part) parts;
  BT_ARRAY(bt_scene_face) faces;
  BT_ARRAY(bt_scene_node) nodes;
  BT_ARRAY(bt_material) materials; /* distinct, and each seen on some triangle */
  bool needs_default_material;     /* some face is seen without a colour */
  batten_geometry geometry;        /* for its lines and flags; `mesh` is set only for a bare mesh */
  bt_sheet sheet;                  /* for the lines */
  double unit;                     /* in millimetres; 0 if none is known */
  double tolerance, deviation;     /* as placed */
  size_t vertex_count, triangle_count; /* as placed */
  size_t max_part_vertices;
  batten_up_axis up;
} bt_scene;

/* Each of these fills an empty scene, which must be released even if they fail. */
batten_status bt_scene_of_geometry(bt_scene *scene, const batten_geometry *geometry);
batten_status bt_scene_of_assembly(bt_scene *scene, const batten_assembly *assembly);
batten_status bt_scene_of_body(bt_scene *scene, const batten_assembly *assembly, size_t body);

void bt_scene_release(bt_scene *scene);

/* The rotation that takes the scene's up axis to z. */
bt_affine bt_scene_upright(const bt_scene *scene);

/* False if the node only holds others. */
static inline bool bt_scene_place(const bt_scene *scene, size_t node, bt_mapped_mesh *placed) {
  const bt_scene_node *item = scene->nodes.items + node;
  if (item->part == BT_NONE)
    return false;
  *placed = bt_map_mesh(scene->parts.items[item->part].mesh, &item->placement);
  return true;
}

static inline uint32_t bt_face_material(const bt_scene_face *face, uint32_t override) {
  return override != BT_NONE ? override : face->material;
}

static inline bt_material bt_scene_material(const bt_scene *scene, size_t index) {
  return index < scene->materials.count ? scene->materials.items[index] : BT_DEFAULT_MATERIAL;
}

/* A polygon is a triangle, or a quad of two. */
static inline size_t bt_triangles_per_polygon(const bt_scene *scene) {
  return scene->geometry.quads ? 2 : 1;
}

#endif
