/* Writing assemblies, meshes, polylines and splines. Link batten_io.
 *
 * The path's ending picks the format. A file appears whole under its name or not at all. Each call
 * gives BATTEN_IO if the system refuses, BATTEN_UNSUPPORTED for another ending or for content that
 * the format cannot hold, or BATTEN_NO_MEMORY. */
#ifndef BATTEN_WRITE_H
#define BATTEN_WRITE_H

#include <batten/assembly.h>
#include <batten/io.h>
#include <batten/polyline.h>

BATTEN_BEGIN_C

typedef struct {
  const batten_polyline *polyline; /* of dim 1 to 3 */
  const char *name;                /* UTF-8, or NULL */
} batten_line;

typedef struct {
  const batten_mesh *mesh; /* or NULL. Its `uv` may be NULL, and its `faces` are not used. */
  const batten_line *lines;
  size_t line_count;
  int y_down; /* for .svg and .dxf: y runs down the page, as it does in curves read from SVG */
  int quads;  /* triangles come in pairs (a, b, c), (a, c, d), which .obj and .ply keep as quads */
} batten_geometry;

/* A mesh as .stl (binary), .ply, .glb or .3mf; lines as .csv, .svg or .dxf; or both as .obj or a
 * shaded .png. STL and GLB hold floats, and refuse a mesh so far from the origin that rounding
 * would spoil its tolerance. Coordinates are written as they come, though GLB means metres by them.
 */
BATTEN_API batten_status batten_geometry_write(const batten_geometry *geometry, const char *path);

/* Which of the model's axes points up. */
typedef enum { BATTEN_UP_DEFAULT, BATTEN_UP_X, BATTEN_UP_Y, BATTEN_UP_Z } batten_up_axis;

/* Zero means the default in every field, and a NULL pointer means all defaults. */
typedef struct {
  size_t size; /* sizeof (batten_write_options); 0 stands for the fields up to `line_count` */
  /* It is turned to y in .glb, to z in .3mf, and to the top of a .png; other formats have no up.
   * By default it is z, save that a model with no unit goes into .glb as it is. */
  batten_up_axis up;
  int y_down;               /* as in batten_geometry */
  const batten_line *lines; /* in the assembly's coordinates, for the formats that hold lines */
  size_t line_count;
} batten_write_options;

/* A meshed assembly, in the formats of batten_geometry_write(). GLB and 3MF hold each
 * body once, with its names, colours and instances; GLB is in metres if the unit is known. OBJ has
 * a group for each instance, and any colours in a .mtl file beside it.
 *
 * With lines, the assembly may be NULL or not meshed; without, that is BATTEN_INVALID. The formats
 * that repeat a body for each instance refuse what batten_assembly_placed_mesh() would. */
BATTEN_API batten_status batten_assembly_write(const batten_assembly *assembly,
                                               const batten_write_options *options,
                                               const char *path);

/* Splines, with their trims, as .obj (up to dim 3) or geomdl .json (curves or surfaces, not both).
 * Numbers read back to the bit. JSON has no ranges, so there a spline is cut to its range. Loops
 * become boundaries or holes by how they nest. */
BATTEN_API batten_status batten_shapes_write(const batten_shape *shapes, size_t count,
                                             const char *path);

BATTEN_END_C
#endif
